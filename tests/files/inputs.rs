//! The image files that artists save.

use std::io::Write;
use std::path::Path;

use texelmill::{Comparison, Image};

use crate::support::*;

#[test]
fn saved_images_come_back_whatever_they_are_named() {
    let (folder, source) = (Folder::new(), translucent_sample());
    for extension in ["png", "TGA", "bmp", "tif", "webp", "qoi", "exr"] {
        let name = format!("a.{extension}");
        source.save(folder.path(&name)).unwrap();
        let misleading = if extension == "TGA" { "b.Tga" } else { "b.jpg" };
        folder.write(misleading, folder.read(&name));
        assert_eq!(
            Image::open(folder.path(misleading)).unwrap().to_rgba8(),
            source.to_rgba8(),
            "{name}"
        );
    }
    assert_contains(source.save(folder.path("a.gif")).unwrap_err(), "must end in .png");
}

#[test]
fn hdr_files_keep_values_above_one() {
    let folder = Folder::new();
    let source =
        Image::from_rgba32f(2, 1, vec![512.0, 64.0, 8.0, 1.0, 0.25, 0.0, 0.125, 1.0]).unwrap();
    for name in ["a.exr", "a.hdr"] {
        source.save(folder.path(name)).unwrap();
        assert_eq!(Image::open(folder.path(name)).unwrap(), source, "{name}");
    }
    folder.write("rgbe.hdr", [b"#?RGBE", &folder.read("a.hdr")[b"#?RADIANCE".len()..]].concat());
    assert_eq!(Image::open(folder.path("rgbe.hdr")).unwrap(), source);
}

#[test]
fn height_maps_of_one_float_channel_open_as_grey() {
    use exr::prelude::{SpecificChannels, Vec2, WritableImage};

    let (folder, heights) = (Folder::new(), [0.25_f32, 300.0]);
    let channel = SpecificChannels::build()
        .with_channel("Y")
        .with_pixel_fn(|at: Vec2<usize>| (heights[at.x()],));
    exr::image::Image::from_channels((2, 1), channel)
        .write()
        .to_file(folder.path("a.exr"))
        .unwrap();
    let mut tiff =
        tiff::encoder::TiffEncoder::new(std::fs::File::create(folder.path("a.tif")).unwrap())
            .unwrap();
    tiff.write_image::<tiff::encoder::colortype::Gray32Float>(2, 1, &heights).unwrap();
    for name in ["a.exr", "a.tif"] {
        let image = Image::open(folder.path(name)).unwrap();
        assert_eq!(
            *image.to_rgba32f(),
            [0.25, 0.25, 0.25, 1.0, 300.0, 300.0, 300.0, 1.0],
            "{name}"
        );
    }
}

#[test]
fn sixteen_bit_values_round_to_nearest() {
    let folder = Folder::new();
    let value = |x: u32, y: u32| (y * 256 + x) as u16;
    let nearest = |value: u16| (f64::from(value) * 255.0 / 65_535.0).round() as u8;
    image::ImageBuffer::from_fn(256, 256, |x, y| image::LumaA([value(x, y), !value(x, y)]))
        .save(folder.path("la.png"))
        .unwrap();
    image::ImageBuffer::from_fn(256, 256, |x, y| image::Rgb([value(x, y), 0, u16::MAX]))
        .save(folder.path("rgb.png"))
        .unwrap();
    let grey = |x, y| nearest(value(x, y));
    assert_eq!(
        Image::open(folder.path("la.png")).unwrap(),
        image(256, 256, |x, y| [grey(x, y), grey(x, y), grey(x, y), 255 - grey(x, y)])
    );
    assert_eq!(
        Image::open(folder.path("rgb.png")).unwrap(),
        image(256, 256, |x, y| [grey(x, y), 0, 255, 255])
    );
}

#[test]
fn a_gamma_chunk_changes_no_value() {
    let folder = Folder::with_images(&["plain.png"]);
    let png = folder.read("plain.png");
    let gamma_of_one = b"\0\0\0\x04gAMA\0\x01\x86\xA0\x31\xE8\x96\x5F";
    folder.write("gamma.png", [&png[..33], gamma_of_one, &png[33..]].concat());
    assert_eq!(Image::open(folder.path("gamma.png")).unwrap(), gradient(16, 16, 0));
}

#[test]
fn a_png_of_16384_texels_a_side_opens() {
    let folder = Folder::new();
    let mut source = image::GrayImage::new(16_384, 16_384);
    source.put_pixel(16_383, 16_383, image::Luma([7]));
    source.save(folder.path("huge.png")).unwrap();
    drop(source);
    assert!(
        Image::open(folder.path("huge.png"))
            .unwrap()
            .to_rgba8()
            .ends_with(&[0, 0, 0, 255, 7, 7, 7, 255])
    );
}

/// Has Pillow decode the `names` in `source`, and compares its texels with ours.
fn assert_open_as_in_pillow(source: &Path, names: &[String], tolerance: impl Fn(&str) -> u8) {
    let seen = Folder::new();
    Run::of(seen.pillow_command("decode .").args(names.iter().map(|name| source.join(name))))
        .succeeds();
    let differences = names.iter().filter_map(|name| {
        let theirs = Image::open(seen.path(format!("{name}.png"))).unwrap();
        let difference = Image::open(source.join(name))
            .and_then(|ours| Ok(Comparison::new(&ours, &theirs, 4)?.max_error()));
        (!difference.as_ref().is_ok_and(|&difference| difference <= tolerance(name)))
            .then(|| format!("{name}: {difference:?}"))
    });
    assert_eq!(differences.collect::<Vec<_>>(), [""; 0]);
}

#[test]
#[ignore = "needs Pillow; run by tests/run"]
fn what_pillow_writes_opens_as_it_does_there() {
    let folder = Folder::new();
    image(45, 30, |x, y| [x * 5, y * 8, 200 - x - y, 255 - x * 3].map(|value| value as u8))
        .save(folder.path("source.png"))
        .unwrap();
    folder.pillow("write files source.png");
    let is_lossy =
        |name: &str| name.ends_with(".jpg") || name.starts_with("lossy") || name.starts_with("dxt");
    assert_open_as_in_pillow(&folder.path("files"), &folder.files("files"), |name| {
        if is_lossy(name) { 4 } else { 0 }
    });
}

#[test]
#[ignore = "needs Pillow; run by tests/run"]
fn the_png_suite_opens_as_in_pillow() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus/pngsuite");
    let Ok(entries) = suite.read_dir() else {
        let note = format!("note: PngSuite was not checked, since {} is absent\n", suite.display());
        return std::io::stderr().write_all(note.as_bytes()).unwrap();
    };
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    // Pillow clips 16-bit grey, misses the transparency of 4-bit grey, and cuts where we round.
    let pillow_is_wrong = |name: &String| name.ends_with("0g16.png") || name == "tbbn0g04.png";
    let (grey, rest): (Vec<_>, Vec<_>) =
        names.filter(|name| name.ends_with(".png")).partition(pillow_is_wrong);
    assert_eq!(Image::open(suite.join("tbbn0g04.png")).unwrap().to_rgba8()[3], 0);
    assert_open_as_in_pillow(&suite, &rest, |name| u8::from(name.ends_with("16.png")));
    for name in grey {
        let theirs = image::open(suite.join(&name)).unwrap().into_rgba8();
        assert_eq!(*Image::open(suite.join(&name)).unwrap().to_rgba8(), *theirs, "{name}");
    }
}
