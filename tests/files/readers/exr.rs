//! OpenEXR.

use std::io::Cursor;

use ::exr::meta::attribute::IntegerBounds;
use ::exr::prelude::{
    AnyChannel, AnyChannels, Encoding, FlatSamples, ImageAttributes, Layer, LayerAttributes, Vec2,
    WritableImage,
};
use texelmill::TextureFile;

use super::*;

/// Parts of one texel, in which the channels have the values 1, 2, 3 and so on in the order given.
fn exr_in(display: IntegerBounds, parts: &[(&str, &str)]) -> Vec<u8> {
    let mut value = 0.0_f32;
    let layers = parts.iter().map(|(name, channels)| {
        let channels = channels.split(' ').map(|name| {
            value += 1.0;
            AnyChannel::new(name, FlatSamples::F32(vec![value]))
        });
        let layer_name = (!name.is_empty()).then(|| (*name).into());
        let attributes = LayerAttributes { layer_name, ..LayerAttributes::default() };
        Layer::new(
            (1, 1),
            attributes,
            Encoding::UNCOMPRESSED,
            AnyChannels::sort(channels.collect()),
        )
    });
    let mut file = Cursor::new(Vec::new());
    let layers: Vec<_> = layers.collect();
    let image = ::exr::image::Image::from_layers(ImageAttributes::new(display), layers);
    image.write().to_buffered(&mut file).unwrap();
    file.into_inner()
}

fn exr(parts: &[(&str, &str)]) -> Vec<u8> {
    exr_in(IntegerBounds::from_dimensions((1, 1)), parts)
}

fn render() -> Vec<u8> {
    let channels = "V.AO.R V.AO.G V.AO.B V.Combined.R V.Combined.G V.Combined.B V.Normal.X V.Normal.Y V.Normal.Z V.Depth.Z";
    exr(&[("", channels)])
}

fn two_parts() -> Vec<u8> {
    exr(&[("left", "R G B Z"), ("right", "R G B flow.u flow.v")])
}

pub fn samples() -> Vec<Vec<u8>> {
    vec![render(), two_parts()]
}

#[test]
fn channels_are_recognised_by_name() {
    for (channels, texel) in [
        ("R G B A Z", [1.0, 2.0, 3.0, 4.0]),
        ("diffuse.red diffuse.green diffuse.blue", [1.0, 2.0, 3.0, 1.0]),
        ("R G", [1.0, 2.0, 0.0, 1.0]),
        ("u v", [1.0, 2.0, 0.0, 1.0]),
        ("Y A", [1.0, 1.0, 1.0, 2.0]),
        ("Z Y other.Y", [2.0, 2.0, 2.0, 1.0]),
        ("A", [1.0; 4]),
        ("Z N.R N.G N.B", [2.0, 3.0, 4.0, 1.0]),
    ] {
        assert_eq!(*open(&exr(&[("", channels)])).to_rgba32f(), texel, "{channels}");
    }
    assert_eq!(*open(&render()).to_rgba32f(), [4.0, 5.0, 6.0, 1.0]);
    assert_eq!(*open(&two_parts()).to_rgba32f(), [1.0, 2.0, 3.0, 1.0]);
    let unclear = try_open(&exr(&[("", "a.R a.G a.B b.R b.G b.B")]));
    assert_contains(unclear.unwrap_err(), "layer from: a, b");
}

#[test]
fn a_layer_or_a_channel_is_picked_by_its_name() {
    let folder = Folder::new();
    folder.write("render.exr", render());
    folder.write("parts.exr", two_parts());
    for (file, layer, colour) in [
        ("render.exr", "V.AO", [1.0, 2.0, 3.0]),
        ("render.exr", "Normal", [7.0, 8.0, 9.0]),
        ("render.exr", "Depth", [10.0; 3]),
        ("render.exr", "AO.G", [2.0; 3]),
        ("parts.exr", "right", [5.0, 6.0, 7.0]),
        ("parts.exr", "flow", [8.0, 9.0, 0.0]),
        ("parts.exr", "Z", [4.0; 3]),
    ] {
        let image = Image::open_exr_layer(folder.path(file), layer).unwrap();
        assert_eq!(image.to_rgba32f()[..3], colour, "{layer}");
    }
    let error = |layer| Image::open_exr_layer(folder.path("render.exr"), layer).unwrap_err();
    assert_contains(error("Mist"), "V.AO, V.Combined, V.Depth, V.Normal");
    assert_contains(error("Z"), "several layers");
}

#[test]
fn the_command_picks_a_layer() {
    let folder = Folder::with_images(&["in/plain.png"]);
    folder.write("in/a.exr", render());
    folder.encode("in -o out --exr-layer Depth").succeeds();
    assert_eq!(folder.files("out"), ["a.ktx2", "plain.ktx2"]);
    let decoded = TextureFile::open(folder.path("out/a.ktx2")).unwrap().decode(0, 0).unwrap();
    assert!((decoded.to_rgba32f()[0] - 10.0).abs() < 0.1);
    let stops = |flags| {
        let run = folder.texelmill(&format!("compare in/a.exr out/a.ktx2 --json {flags}"));
        run.json()[0]["log2_rmse"].as_f64().unwrap()
    };
    assert!(stops("--exr-layer Depth") < 0.02 && stops("") > 0.5);
    folder.encode("in/a.exr --exr-layer Mist").fails(1, &["a.exr", "\"Mist\"", "V.Normal"]);
}

#[test]
fn the_image_is_the_display_window() {
    let reds = |position: Vec2<i32>, size: (usize, usize)| {
        let image = open(&exr_in(IntegerBounds::new(position, size), &[("", "Y")]));
        image.to_rgba32f().iter().step_by(4).copied().collect::<Vec<_>>()
    };
    assert_eq!(reds(Vec2(-1, -1), (3, 2)), [0.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    assert_eq!(reds(Vec2(2, 0), (1, 1)), [0.0]);
    assert_eq!(reds(Vec2(-3, 0), (1, 1)), [0.0]);
}

#[test]
fn what_is_not_read_is_named() {
    assert_unsupported(&exr(&[("", "Y RY BY")]), "luminance and chroma");
    const DEEP: u32 = 1 << 11;
    let mut deep = patched(&exr(&[("", "Z")]), &[(4, 2 | DEEP)]);
    let attribute = b"type\0string\0\x0C\0\0\0deepscanline";
    let at = deep.windows(12).position(|bytes| bytes == &attribute[..12]).unwrap();
    deep.splice(at..at + 16 + "scanlineimage".len(), *attribute);
    assert_unsupported(&deep, "deep");
    let huge = exr_in(IntegerBounds::from_dimensions((30_000, 30_000)), &[("", "Y")]);
    assert_contains(try_open(&huge).unwrap_err(), "outside the limits");
}
