//! TGA.

use super::*;

/// One row of two texels.
fn colour(depth: u8, descriptor: u8, data: &[u8]) -> Vec<u8> {
    [&[0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, depth, descriptor], data].concat()
}

/// With a name, and two entries from number 5 on.
fn mapped(entry_bits: u8, palette: &[u8], depth: u8, descriptor: u8, indices: &[u8]) -> Vec<u8> {
    let mut file = colour(depth, descriptor, &[b"id", palette, indices].concat());
    file[..8].copy_from_slice(&[2, 1, 1, 5, 0, 2, 0, entry_bits]);
    file
}

fn with_extension_area(file: &[u8], attributes: u8) -> Vec<u8> {
    let offset = (file.len() as u32).to_le_bytes();
    [
        file,
        &495_u16.to_le_bytes(),
        &[0; 492],
        &[attributes],
        &offset,
        &[0; 4],
        b"TRUEVISION-XFILE.\0",
    ]
    .concat()
}

/// Red with its attribute bit, and blue without.
const FIVE_BITS: [u8; 4] = [0x00, 0xFC, 0x10, 0x00];

pub fn samples() -> Vec<Vec<u8>> {
    vec![mapped(16, &FIVE_BITS, 8, 1, &[5, 6]), with_extension_area(&colour(16, 1, &FIVE_BITS), 3)]
}

#[test]
fn sixteen_bits_have_alpha_where_the_file_says_so() {
    let with_alpha = |alpha| [[255, 0, 0, 255], [0, 0, 132, alpha]];
    assert_eq!(texels(&colour(16, 1, &FIVE_BITS)), with_alpha(0));
    assert_eq!(texels(&mapped(16, &FIVE_BITS, 8, 1, &[5, 6])), with_alpha(0));
    assert_eq!(texels(&with_extension_area(&colour(16, 0, &FIVE_BITS), 3)), with_alpha(0));
    for (depth, descriptor) in [(15, 0), (15, 1), (16, 0), (16, 8)] {
        assert_eq!(texels(&colour(depth, descriptor, &FIVE_BITS)), with_alpha(255));
    }
    assert_eq!(texels(&colour(16, 1, &[0; 4])), [grey(0); 2]);
}

#[test]
fn palettes_of_every_depth_are_applied() {
    let bgra = [3, 2, 1, 4, 7, 6, 5, 8];
    assert_eq!(texels(&mapped(32, &bgra, 16, 8, &[6, 0, 5, 0])), [[5, 6, 7, 8], [1, 2, 3, 4]]);
    assert_eq!(texels(&mapped(24, &bgra[..6], 8, 8, &[6, 5])), [[6, 7, 4, 255], [1, 2, 3, 255]]);
    let error = try_open(&mapped(32, &bgra, 8, 8, &[5, 4])).unwrap_err();
    assert_contains(error, "outside the palette");
}

#[test]
fn the_extension_area_says_what_alpha_is() {
    let file = colour(32, 8, &[3, 2, 1, 9, 3, 2, 1, 9]);
    for (attributes, alpha) in [(0, 255), (1, 255), (2, 9), (3, 9), (4, 9)] {
        let expected = image(2, 1, |_, _| [1, 2, 3, alpha]).with_premultiplied(attributes == 4);
        assert_same(open(&with_extension_area(&file, attributes)), expected);
    }
}

#[test]
fn alpha_that_is_not_declared_counts_unless_it_is_all_zero() {
    assert_eq!(texels(&colour(32, 0, &[0, 0, 0, 0, 0, 0, 0, 9])), [[0; 4], [0, 0, 0, 9]]);
    assert_eq!(texels(&colour(32, 0, &[0; 8])), [grey(0); 2]);
    assert_eq!(texels(&colour(32, 8, &[0; 8])), [[0; 4]; 2]);
}

#[test]
#[ignore = "needs Pillow; run by tests/run"]
fn pillow_opens_a_flat_image_of_every_kind_that_we_save() {
    let (folder, flat) = (Folder::new(), image(16, 16, |_, _| [200, 100, 50, 77]));
    for name in ["a.tga", "a.tif", "a.bmp", "a.webp", "a.qoi"] {
        flat.save(folder.path(name)).unwrap();
        folder.pillow(&format!("decode seen {name}"));
        assert_eq!(Image::open(folder.path(format!("seen/{name}.png"))).unwrap(), flat, "{name}");
    }
}
