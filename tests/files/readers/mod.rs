//! The variants of each kind of image file, built byte by byte or kept in `faults/`.

pub mod exr;
mod folders;
pub mod others;
pub mod psd;
pub mod tga;
pub mod tiff;

use std::path::PathBuf;

use texelmill::{Error, Image};

use crate::support::*;

pub fn fault(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "files", "faults", name].iter().collect()
}

/// Only TGA is recognised by its name.
fn try_open(file: &[u8]) -> texelmill::Result<Image> {
    let folder = Folder::new();
    folder.write("a.tga", file);
    Image::open(folder.path("a.tga"))
}

#[track_caller]
fn open(file: &[u8]) -> Image {
    try_open(file).unwrap()
}

#[track_caller]
fn texels(file: &[u8]) -> Vec<[u8; 4]> {
    open(file).to_rgba8().as_chunks().0.to_vec()
}

/// Equal images may differ in whether they are premultiplied.
#[track_caller]
fn assert_same(actual: Image, expected: Image) {
    let parts = |image: Image| (image.is_premultiplied(), image.width(), image.into_texels());
    assert_eq!(parts(actual), parts(expected));
}

fn grey(value: u8) -> [u8; 4] {
    [value, value, value, 255]
}

#[track_caller]
fn assert_unsupported(file: &[u8], name: &str) {
    let Err(Error::File { cause, .. }) = try_open(file) else { panic!("{name} was read") };
    assert!(matches!(*cause, Error::Unsupported { .. }), "{cause}");
    assert_contains(&cause, name);
    assert_contains(&cause, "unsupported");
}

#[test]
fn files_that_trouble_other_tools_have_their_values() {
    for (name, texel, premultiplied) in [
        ("dds_resource_dimension_0.dds", [200, 100, 49, 255], false),
        ("psd_flat.psd", [200, 100, 50, 255], false),
        ("tga_footer_says_no_alpha.tga", [200, 100, 50, 255], false),
        ("tga_palette_descriptor_8.tga", [200, 100, 50, 255], false),
        ("tiff_associated_alpha.tif", [128; 4], true),
        ("tiff_jpeg_ycbcr.tif", [200, 100, 50, 255], false),
        ("tiff_tiled_planar_panic.tif", grey(99), false),
        ("tiff_unspecified_alpha_dropped.tif", [200, 100, 50, 77], false),
    ] {
        let opened = Image::open(fault(name)).unwrap();
        let flat = image(opened.width(), opened.height(), |_, _| texel);
        assert_same(opened, flat.with_premultiplied(premultiplied));
    }
    for (name, texel, premultiplied) in [
        ("exr_named_layer.exr", [0.25; 4], true),
        ("exr_premultiplied_twice.exr", [0.5; 4], true),
        ("exr_two_channels.exr", [0.25, 0.5, 0.0, 1.0], false),
        ("tiff_half_float.tif", [0.5, 0.25, 2.0, 1.0], false),
    ] {
        let flat = Image::from_rgba32f(16, 16, texel.repeat(256)).unwrap();
        assert_same(Image::open(fault(name)).unwrap(), flat.with_premultiplied(premultiplied));
    }
    // This one is dithered, so only its mean is the colour.
    let dithered = texels(&std::fs::read(fault("tiff_palette.tif")).unwrap());
    for (channel, value) in [200, 100, 50].into_iter().enumerate() {
        let sum: usize = dithered.iter().map(|texel| usize::from(texel[channel])).sum();
        assert!((sum / dithered.len()).abs_diff(value) <= 2, "{sum}");
    }
    let turned = Image::open(fault("webp_exif_prefix.webp")).unwrap();
    assert_eq!((turned.width(), turned.height()), (16, 32));
}
