//! Many images, large images, progress, and devices that fail.

use std::ops::ControlFlow;

use texelmill::{
    DeviceChoice, Encoder, Error, Format, Image, KernelTimer, Progress, Request, Shape,
};

use crate::images::*;
use crate::rig::rig;

/// Large enough for three submissions.
fn large() -> Image {
    let tile = texels(&noise((61, 67), 0));
    ldr((4100, 2100), |x, y| tile[(y % 67 * 61 + x % 61) as usize])
}

#[test]
fn small_images_share_submissions_and_keep_their_own_results() {
    let rig = rig();
    let sizes = [(64, 64), (64, 64), (64, 64), (30, 21), (7, 64)];
    let icons: Vec<_> = (0..400).map(|seed| noise(sizes[seed as usize % 5], seed)).collect();
    let options = [
        linear_bc7(),
        realtime(Format::Bc7).with_mips(true),
        linear_bc7().with_mips(true).with_flip_y(true),
    ];
    let mut requests: Vec<_> = icons
        .iter()
        .zip(options.iter().cycle())
        .map(|(icon, options)| Request::single(icon, options))
        .collect();
    requests.push(Request::new(&icons[..4], Shape::Array(4), &options[0]));
    let mut submissions = 0;
    let mut results = rig.encoder.encode_many(&requests, |_| {
        submissions += 1;
        ControlFlow::Continue(())
    });
    assert_eq!(submissions, 1);
    assert!(results.pop().unwrap().unwrap_err().to_string().contains("layer 3 is 30x21"));
    for ((result, icon), options) in results.into_iter().zip(&icons).zip(options.iter().cycle()) {
        assert_eq!(result.unwrap(), reference(icon, options));
    }
}

#[test]
fn layers_must_fit_their_shape() {
    let (faces, options) = (vec![noise((6, 6), 0); 6], linear_bc7());
    let refusal = |layers, shape, options| {
        Encoder::cpu().encode_layers(layers, shape, options).unwrap_err().to_string()
    };
    let padded = options.clone().with_padding(true);
    assert!(refusal(&[], Shape::Array(0), &options).contains("at least one"));
    assert!(refusal(&faces[..5], Shape::Cube, &options).contains("needs 6 images, not 5"));
    assert!(refusal(&faces, Shape::Cube, &padded).contains("padding"));
    assert_eq!(
        rig().encoder.verify_layers(&faces, Shape::Cube, &options.clone().with_mips(true)).unwrap(),
        None
    );
}

#[test]
fn progress_moves_within_one_image_and_can_cancel_it() {
    let (rig, small, large, options) =
        (rig(), noise((8, 8), 0), large(), realtime(Format::Bc4).with_mips(true));
    let requests = [Request::single(&small, &options), Request::single(&large, &options)];
    for encoder in [&rig.encoder, &Encoder::cpu()] {
        let mut seen: Vec<Progress> = Vec::new();
        encoder.encode_many(&requests, |progress| {
            seen.push(progress);
            ControlFlow::Continue(())
        });
        assert!(seen.len() > 3 && seen.is_sorted_by_key(|progress| progress.done));
        assert_eq!(seen[seen.len() - 1].done, seen[0].total);

        let results = encoder.encode_many(&requests, |_| ControlFlow::Break(()));
        assert!(matches!(results[..], [Ok(_), Err(Error::Cancelled)]), "{results:?}");
    }
}

#[test]
fn a_lost_device_is_answered_by_the_cpu_only_under_auto() {
    let (_turn, image, options) = (rig(), large(), realtime(Format::Bc4).with_mips(true));
    let lose_midway = |encoder: &Encoder| {
        let device = encoder.device().unwrap().clone();
        let destroy = |_| {
            device.destroy();
            ControlFlow::Continue(())
        };
        encoder.encode_many(&[Request::single(&image, &options)], destroy).remove(0)
    };
    let auto = Encoder::new(DeviceChoice::Auto).unwrap();
    assert_eq!(auto.fallback_reason(), None);
    assert_eq!(lose_midway(&auto).unwrap(), reference(&image, &options));
    assert!(
        auto.fallback_reason().unwrap().contains("lost") && auto.adapter_info().is_none(),
        "{:?}",
        auto.fallback_reason()
    );
    assert!(matches!(auto.verify(&noise((4, 4), 0), &options), Err(Error::Device { .. })));

    let strict = Encoder::new(DeviceChoice::Gpu).unwrap();
    assert!(matches!(lose_midway(&strict), Err(Error::Device { .. })));
    assert!(matches!(strict.encode(&noise((4, 4), 0), &linear_bc7()), Err(Error::Device { .. })));
    assert_eq!(strict.fallback_reason(), None);
}

#[test]
#[cfg(target_os = "linux")]
fn memory_stays_within_twice_the_image_and_400_mib() {
    use crate::steady::{is_alone, memory};
    if is_alone() {
        let image = Image::from_rgba8(32_768, 2048, vec![77; 1 << 28]).unwrap();
        let texture = rig().encoder.encode(&image, &realtime(Format::Bc5).with_mips(true)).unwrap();
        assert_eq!(texels(&texture.decode(15, 0).unwrap())[0][..2], [77, 77]);
        assert!(memory("VmHWM") <= (2 * 256 + 400) << 10, "{} KiB", memory("VmHWM"));
    }
}

#[test]
fn adapters_are_found_by_part_of_their_name() {
    let name = rig().adapter.get_info().name;
    let _turn = rig();
    assert_eq!(
        Encoder::with_adapter(&name[1..].to_uppercase()).unwrap().adapter_info().unwrap().name,
        name
    );
    assert!(Encoder::with_adapter("no such adapter").unwrap_err().to_string().contains(&name));
}

#[test]
fn a_kernel_can_be_timed_on_either_side() {
    let (rig, image) = (rig(), noise((300, 40), 0));
    for (encoder, compiles) in [(&rig.encoder, true), (&Encoder::cpu(), false)] {
        let timer = KernelTimer::new(encoder, &image, &linear_bc7()).unwrap();
        assert!(!timer.run().unwrap().is_zero());
        assert_eq!(!timer.pipeline_time().is_zero(), compiles);
    }
}
