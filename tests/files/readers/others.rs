//! Radiance, PNG and BMP, the kinds that are not read, and what saving keeps.

use texelmill::{ColorSpace, Format, Shape};

use super::*;

#[test]
fn radiance_is_read_in_all_eight_orders() {
    let upright = [1_u8, 2, 3, 4, 5, 6];
    for (resolution, stored) in [
        ("-Y 2 +X 3", upright),
        ("-Y 2 -X 3", [3, 2, 1, 6, 5, 4]),
        ("+Y 2 +X 3", [4, 5, 6, 1, 2, 3]),
        ("+Y 2 -X 3", [6, 5, 4, 3, 2, 1]),
        ("+X 3 -Y 2", [1, 4, 2, 5, 3, 6]),
        ("+X 3 +Y 2", [4, 1, 5, 2, 6, 3]),
        ("-X 3 -Y 2", [3, 6, 2, 5, 1, 4]),
        ("-X 3 +Y 2", [6, 3, 5, 2, 4, 1]),
    ] {
        let mut file = format!("#?RADIANCE\n\n{resolution}\n").into_bytes();
        file.extend(stored.iter().flat_map(|&red| [red, 0, 0, 136]));
        let values = upright.iter().flat_map(|&red| [f32::from(red), 0.0, 0.0, 1.0]).collect();
        assert_eq!(open(&file), Image::from_rgba32f(3, 2, values).unwrap(), "{resolution}");
    }
    assert_unsupported(b"#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n0000", "XYZ");
}

/// Black and then white, in one bit each.
fn png(set_up: impl FnOnce(&mut png::Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_depth(png::BitDepth::One);
    set_up(&mut encoder);
    encoder.write_header().unwrap().write_image_data(&[0b0100_0000]).unwrap();
    file
}

#[test]
fn a_png_may_keep_its_orientation_in_text_and_overstate_its_transparent_value() {
    let keyword = || "Raw profile type exif".to_owned();
    let half_turn =
        || "\nexif\n 28\n4578696600004d4d002a00000008\n0001011200030000000100030000\n".to_owned();
    for file in [
        png(|encoder| encoder.add_text_chunk(keyword(), half_turn()).unwrap()),
        png(|encoder| encoder.add_ztxt_chunk(keyword(), half_turn()).unwrap()),
    ] {
        assert_eq!(texels(&file), [grey(255), grey(0)]);
    }
    assert_eq!(
        texels(&png(|encoder| encoder.set_trns(vec![0, 255]))),
        [grey(0), [255, 255, 255, 0]]
    );
}

#[test]
fn a_bmp_may_have_an_unused_alpha_mask_or_an_offset_that_forgets_the_palette() {
    let bmp = |words: &[u32]| {
        let words = words.iter().flat_map(|word| word.to_le_bytes());
        b"BM".iter().copied().chain(words).collect::<Vec<_>>()
    };
    let masks = [0, 0, 70, 56, 1, 1, 16 << 16 | 1, 3, 0, 0, 0, 0, 0, 0x7C00, 0x3E0, 0x1F, 0x8000];
    assert_eq!(texels(&bmp(&[&masks[..], &[0x7C00]].concat())), [[255, 0, 0, 255]]);
    let palette = [0, 0, 54, 40, 1, 1, 8 << 16 | 1, 0, 0, 0, 0, 2, 0, 0, 0x01_0203, 1];
    assert_eq!(texels(&bmp(&palette)), [[1, 2, 3, 255]]);
}

#[test]
fn other_kinds_are_unsupported_by_name() {
    assert_unsupported(b"GIF89a\x01\0\x01\0", "GIF");
    assert_unsupported(b"\xABKTX 11\xBB\r\n\x1A\n", "KTX 1");
    let folder = Folder::new();
    folder.write("a.basis", "sB");
    folder.encode("a.basis").fails(1, &["a.basis", "Basis Universal", "unsupported"]);
}

#[test]
fn saving_changes_no_value_and_records_premultiplied_alpha_where_it_can() {
    let folder = Folder::new();
    for (name, records) in [("a.tif", true), ("a.exr", true), ("a.png", false), ("a.tga", false)] {
        for premultiplied in [false, true] {
            let source = image(2, 1, |_, _| [10, 20, 30, 77]).with_premultiplied(premultiplied);
            source.save(folder.path(name)).unwrap();
            let opened = Image::open(folder.path(name)).unwrap();
            assert_eq!(opened.to_rgba8(), source.to_rgba8(), "{name}");
            assert_eq!(opened.is_premultiplied(), premultiplied && records, "{name}");
        }
    }
    let texture = random_texture(Format::Bc3, ColorSpace::Linear, (4, 4), Shape::Single, false);
    let texture = texture.with_premultiplied(true);
    assert!(texture.decode(0, 0).unwrap().is_premultiplied());
    texture.save(folder.path("a.dds")).unwrap();
    assert_contains(folder.texelmill("decode a.dds -o b.png").succeeds().stderr, "premultiplied");
    assert_eq!(folder.texelmill("decode a.dds -o b.tif").succeeds().stderr, "");
    assert_same(Image::open(folder.path("b.tif")).unwrap(), texture.decode(0, 0).unwrap());
}
