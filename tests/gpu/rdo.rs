//! Rate-distortion optimisation through the encoder's other features, and where it is refused.

use std::ops::ControlFlow;

use texelmill::wgpu::Limits;
use texelmill::{Encoder, Error, Format, Image, KernelTimer, Options, Request, Shape};

use crate::images::{hash, ldr, realtime, reference};
use crate::rig::{Rig, rig};

/// Slopes with some grain and some holes, in which many blocks can copy from others.
fn slopes(size: (u32, u32), seed: u32) -> Image {
    ldr(size, |x, y| {
        let grain = hash(x, y, seed) % 8;
        let alpha = if hash(x / 5, y / 5, seed).is_multiple_of(9) { 0 } else { 255 };
        [x / 3 + grain, y + grain, (x + y) / 4 + 9 * seed, alpha].map(|value| value as u8)
    })
}

fn bc3() -> Options {
    realtime(Format::Bc3).with_rdo(60)
}

fn with_longest_side(rig: &Rig, side: u32) -> Rig {
    Rig::open(
        rig.device.features(),
        Limits { max_texture_dimension_2d: side, ..Limits::defaults() },
    )
}

#[test]
fn every_level_and_layer_is_optimised_by_itself() {
    let (layers, options) = ([1, 2].map(|seed| slopes((290, 70), seed)), bc3().with_mips(true));
    let array = rig().encoder.encode_layers(&layers, Shape::Array(2), &options).unwrap();
    let [first, second] = layers.each_ref().map(|image| reference(image, &options));
    let plain = reference(&layers[0], &options.with_rdo(0));
    for (level, blocks) in array.levels().iter().enumerate() {
        assert!(*blocks == [&first, &second].map(|layer| &layer.levels()[level][..]).concat());
        assert!(level > 3 || first.levels()[level] != plain.levels()[level], "level {level}");
    }
}

#[test]
fn edits_padding_and_coverage_come_first() {
    let (width, height) = (261, 38);
    let image = slopes((width, height), 3);
    let values = image.to_rgba8();
    let edited = ldr((width, height), |x, y| {
        let [r, g, b, a] = values.as_chunks().0[((height - 1 - y) * width + x) as usize];
        [b, g, r, a]
    });
    let options = bc3().with_mips(true).with_padding(true);
    for options in [options.clone(), options.with_alpha_coverage(128)] {
        let editing = options.clone().with_flip_y(true).with_swizzle("bgra".parse().unwrap());
        assert!(rig().encoder.encode(&image, &editing).unwrap() == reference(&edited, &options));
    }
}

#[test]
fn bytes_depend_on_neither_the_batch_nor_the_limits() {
    let sizes = [(1, 1), (32768, 3), (5, 530), (40, 40), (40, 40), (258, 258)];
    let images: Vec<_> = (0..).zip(sizes).map(|(seed, size)| slopes(size, seed)).collect();
    let (rig, options) = (rig(), realtime(Format::Bc4).with_rdo(60));
    let expected: Vec<_> = images.iter().map(|image| reference(image, &options)).collect();
    let requests: Vec<_> = images.iter().map(|image| Request::single(image, &options)).collect();
    for encoder in [&rig.encoder, &with_longest_side(&rig, 256).encoder] {
        let textures = encoder.encode_many(&requests, |_| ControlFlow::Continue(()));
        assert!(textures.into_iter().map(Result::unwrap).eq(expected.iter().cloned()));
    }
}

#[test]
fn a_device_too_small_for_a_segment_gives_an_error() {
    let error = rig().cramped().encoder.encode(&slopes((200, 8), 0), &bc3()).unwrap_err();
    assert!(matches!(error, Error::DeviceLimit { needed: 200, allowed: 128, .. }), "{error}");
}

#[test]
fn what_cannot_optimise_says_so() {
    let (rig, image) = (rig(), slopes((8, 8), 0));
    let encode = |options: Options| Encoder::cpu().encode(&image, &options).map(drop);
    let folder = tempfile::tempdir().unwrap();
    for (result, reason) in [
        (encode(bc3().with_rdo(101)), "0 to 100, not 101"),
        (encode(realtime(Format::Astc4x4).with_rdo(1)), "not to astc4x4"),
        (encode(realtime(Format::Bc6h).with_rdo(1)), "not to bc6h"),
        (
            rig.compressor.target(&rig.upload(std::slice::from_ref(&image)), &bc3()).map(drop),
            "Encoder",
        ),
        (KernelTimer::new(&rig.encoder, &image, &bc3()).map(drop), "Encoder"),
        (texelmill::kernel_wgsl(&bc3()).map(drop), "Encoder"),
        #[cfg(feature = "export")]
        (
            texelmill::export_shaders(folder.path(), texelmill::Language::Wgsl, &[bc3()]).map(drop),
            "Encoder",
        ),
    ] {
        let error = result.unwrap_err();
        assert!(matches!(error, Error::InvalidOption { option: "RDO", .. }), "{error}");
        assert!(error.to_string().contains(reason), "{error}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert!(encode(realtime(Format::Astc4x4).with_rdo(0)).is_ok());
}
