//! Radiance, PNG, BMP and JPEG, the kinds that are not read, and what saving keeps.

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
    let bottom_first = Image::open(fault("hdr_plus_y.hdr")).unwrap();
    assert_eq!(*bottom_first.to_rgba32f(), [1.0, 0.5, 0.25, 1.0].repeat(16));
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

fn turned_pngs() -> [Vec<u8>; 2] {
    let keyword = || "Raw profile type exif".to_owned();
    let half_turn =
        || "\nexif\n 28\n4578696600004d4d002a00000008\n0001011200030000000100030000\n".to_owned();
    [
        png(|encoder| encoder.add_text_chunk(keyword(), half_turn()).unwrap()),
        png(|encoder| encoder.add_ztxt_chunk(keyword(), half_turn()).unwrap()),
    ]
}

#[test]
fn a_png_may_keep_its_orientation_in_text_and_overstate_its_transparent_value() {
    for file in turned_pngs() {
        assert_eq!(texels(&file), [grey(255), grey(0)]);
    }
    assert_eq!(
        texels(&png(|encoder| encoder.set_trns(vec![0, 255]))),
        [grey(0), [255, 255, 255, 0]]
    );
}

fn bmp(words: &[u32]) -> Vec<u8> {
    b"BM".iter().copied().chain(words.iter().flat_map(|word| word.to_le_bytes())).collect()
}

fn bmp_with_unused_alpha() -> Vec<u8> {
    bmp(&[0, 0, 70, 56, 1, 1, 16 << 16 | 1, 3, 0, 0, 0, 0, 0, 0x7C00, 0x3E0, 0x1F, 0x8000, 0x7C00])
}

fn bmp_with_forgotten_palette() -> Vec<u8> {
    bmp(&[0, 0, 54, 40, 1, 1, 8 << 16 | 1, 0, 0, 0, 0, 2, 0, 0, 0x01_0203, 1])
}

pub fn samples() -> Vec<Vec<u8>> {
    let mut files = vec![bmp_with_unused_alpha(), bmp_with_forgotten_palette()];
    files.extend(turned_pngs());
    files.push(std::fs::read(fault("hdr_plus_y.hdr")).unwrap());
    files
}

#[test]
fn a_bmp_may_have_an_unused_alpha_mask_or_an_offset_that_forgets_the_palette() {
    assert_eq!(texels(&bmp_with_unused_alpha()), [[255, 0, 0, 255]]);
    assert_eq!(texels(&bmp_with_forgotten_palette()), [[1, 2, 3, 255]]);
}

#[test]
fn the_kinds_of_bmp_that_are_not_read_are_named() {
    for (file, field, name) in [
        (bmp_with_unused_alpha(), (14, 64), "OS/2"),
        (bmp_with_unused_alpha(), (30, 6), "Windows CE"),
        (bmp_with_unused_alpha(), (62, 0), "no bits"),
        (bmp_with_forgotten_palette(), (46, 300), "oversized palette"),
    ] {
        assert_unsupported(&patched(&file, &[field]), name);
    }
}

fn jpeg() -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut file);
    let noise = Random::new(1).bytes(8 * 64 * 3);
    encoder.encode(&noise, 8, 64, image::ExtendedColorType::Rgb8).unwrap();
    file
}

fn marker(jpeg: &[u8], code: u8) -> usize {
    jpeg.windows(2).position(|pair| pair == [0xFF, code]).unwrap()
}

#[test]
fn the_methods_of_jpeg_that_are_not_read_are_named() {
    for (offset, value, name) in [
        (1, 0xC3, "lossless"),
        (1, 0xC5, "hierarchical"),
        (1, 0xC9, "arithmetic"),
        (1, 0xF7, "JPEG-LS"),
        (4, 12, "12-bit"),
        (9, 2, "two components"),
    ] {
        let mut file = jpeg();
        let frame = marker(&file, 0xC0);
        file[frame + offset] = value;
        assert_unsupported(&file, name);
    }
}

#[test]
fn a_jpeg_may_have_stray_bytes_between_its_headers_but_not_in_its_scan() {
    let (whole, mut stray, mut damaged) = (jpeg(), jpeg(), jpeg());
    let (frame, scan) = (marker(&whole, 0xC0), marker(&whole, 0xDA));
    stray.splice(frame..frame, [7; 9]);
    assert_eq!(open(&stray), open(&whole));
    // No Huffman code is all ones.
    damaged.splice(scan + 40..scan + 40, [0xFF, 0].repeat(8));
    assert_contains(try_open(&damaged).unwrap_err(), "invalid JPEG");
}

#[test]
fn other_kinds_are_unsupported_by_name() {
    assert_unsupported(b"GIF89a\x01\0\x01\0", "GIF");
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
