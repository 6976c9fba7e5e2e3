//! TIFF.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::*;

const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
const STRIP_OFFSETS: u16 = 273;
const ORIENTATION: u16 = 274;
const SAMPLES: u16 = 277;
const STRIP_LENGTHS: u16 = 279;
const PLANAR: u16 = 284;
const PREDICTOR: u16 = 317;
const PALETTE: u16 = 320;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const EXTRA_SAMPLES: u16 = 338;
const SAMPLE_FORMAT: u16 = 339;
const SUBSAMPLING: u16 = 530;
const REFERENCE_BLACK_WHITE: u16 = 532;
const IMAGE_DEPTH: u16 = 32_997;

type Tags<'a> = &'a [(u16, &'a [u16])];

/// A big-endian file. It is 8-bit grey where the tags do not say otherwise.
fn tiff((width, height): (u16, u16), tags: Tags, chunks: &[&[u8]]) -> Vec<u8> {
    let usual = [(256, width), (257, height), (BITS, 8), (PHOTOMETRIC, 1)];
    let mut all: BTreeMap<_, _> = usual.map(|(tag, value)| (tag, vec![value])).into();
    all.extend(tags.iter().map(|(tag, values)| (*tag, values.to_vec())));
    let (offsets, lengths) =
        if all.contains_key(&TILE_WIDTH) { (324, 325) } else { (STRIP_OFFSETS, STRIP_LENGTHS) };
    let mut file = b"MM\0*\0\0\0\0".to_vec();
    for chunk in chunks {
        all.entry(offsets).or_default().push(file.len() as u16);
        all.entry(lengths).or_default().push(chunk.len() as u16);
        file.extend(*chunk);
    }
    let mut directory = (all.len() as u16).to_be_bytes().to_vec();
    for (tag, values) in all {
        let mut words = vec![tag, 3, 0, values.len() as u16];
        if values.len() > 2 {
            words.extend([0, file.len() as u16]);
            file.extend(values.iter().flat_map(|value| value.to_be_bytes()));
        } else {
            words.extend(values);
            words.resize(6, 0);
        }
        directory.extend(words.iter().flat_map(|word| word.to_be_bytes()));
    }
    let file = patched(&file, &[(4, (file.len() as u32).swap_bytes())]);
    [file, directory, vec![0; 4]].concat()
}

fn rgb(tags: Tags, samples: &[u8]) -> Vec<u8> {
    let count = [samples.len() as u16];
    let usual: Tags = &[(PHOTOMETRIC, &[2]), (SAMPLES, &count)];
    tiff((1, 1), &[usual, tags].concat(), &[samples])
}

fn tiled_planes() -> Vec<u8> {
    let tiles: Vec<Vec<u8>> = (0..12).map(|tile| vec![tile; 256]).collect();
    let tags: Tags = &[
        (PHOTOMETRIC, &[2]),
        (SAMPLES, &[3]),
        (PLANAR, &[2]),
        (TILE_WIDTH, &[16]),
        (TILE_HEIGHT, &[16]),
    ];
    tiff((17, 19), tags, &tiles.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

fn palette(scale: u16) -> Vec<u8> {
    let values = [1, 200, 2, 100, 3, 50].map(|value| value * scale);
    tiff((2, 1), &[(BITS, &[1]), (PHOTOMETRIC, &[3]), (PALETTE, &values)], &[&[0b1000_0000]])
}

fn subsampled() -> Vec<u8> {
    let blocks = [10, 20, 30, 40, 128, 128, 124, 0, 124, 0, 86, 182];
    tiff((3, 2), &[(PHOTOMETRIC, &[6]), (SAMPLES, &[3])], &[&blocks])
}

fn predicted_halves() -> Vec<u8> {
    // 0x3C01 and 0x4000 as their high bytes and then their low ones, as differences.
    let tags: Tags =
        &[(BITS, &[16]), (SAMPLE_FORMAT, &[3]), (PREDICTOR, &[3]), (COMPRESSION, &[32_773])];
    tiff((2, 1), tags, &[&[3, 0x3C, 0x04, 0xC1, 0xFF]])
}

pub fn samples() -> Vec<Vec<u8>> {
    let jpeg = std::fs::read(fault("tiff_jpeg_ycbcr.tif")).unwrap();
    let mut files = vec![tiled_planes(), palette(257), subsampled(), predicted_halves(), jpeg];
    files.extend(compressed_ramps());
    files.push(fax());
    files
}

/// Long enough for LZW's codes to grow, which its two kinds do at different points.
fn ramp() -> Vec<u8> {
    (0..600_u32).map(|at| (at * at / 7) as u8).collect()
}

fn compressed_ramps() -> [Vec<u8>; 4] {
    use weezl::{BitOrder, encode::Encoder};
    let mut deflated = Vec::new();
    let mut deflate = flate2::read::ZlibEncoder::new(Cursor::new(ramp()), Default::default());
    deflate.read_to_end(&mut deflated).unwrap();
    [
        (5, Encoder::with_tiff_size_switch(BitOrder::Msb, 8).encode(&ramp()).unwrap()),
        (5, Encoder::new(BitOrder::Lsb, 8).encode(&ramp()).unwrap()),
        (8, deflated),
        (50_000, zstd::encode_all(&ramp()[..], 1).unwrap()),
    ]
    .map(|(method, data)| tiff((30, 20), &[(COMPRESSION, &[method])], &[&data]))
}

/// Two rows of two white texels and a black one.
fn fax() -> Vec<u8> {
    let tags: Tags = &[(BITS, &[1]), (PHOTOMETRIC, &[0]), (COMPRESSION, &[4])];
    tiff((3, 2), tags, &[&[0b0101_1100, 0b0000_0000, 0b0100_0000, 0b0000_0100]])
}

#[test]
fn compressed_data_is_expanded() {
    for file in compressed_ramps() {
        assert_eq!(texels(&file), Vec::from_iter(ramp().into_iter().map(grey)));
    }
    assert_eq!(texels(&fax()), [255, 255, 0].map(grey).repeat(2));
}

#[test]
fn the_chunks_that_a_sparse_file_leaves_out_are_zeros() {
    for method in [1, 8] {
        let tags: Tags = &[(COMPRESSION, &[method]), (STRIP_OFFSETS, &[0]), (STRIP_LENGTHS, &[0])];
        assert_eq!(texels(&tiff((2, 1), tags, &[])), [grey(0); 2]);
    }
}

#[test]
fn few_bits_span_the_whole_range_in_either_fill_order() {
    for (bits, data, values) in [
        (1, &[0b1010_0000_u8][..], [255, 0, 255]),
        (2, &[0b0110_1100], [85, 170, 255]),
        (3, &[0b0011_0011, 0b1000_0000], [36, 146, 255]),
        (4, &[0x18, 0xF0], [17, 136, 255]),
        (12, &[0x00, 0x08, 0x08, 0xFF, 0xF0], [0, 128, 255]),
    ] {
        // Each row starts at a byte.
        let rows = data.repeat(2);
        assert_eq!(texels(&tiff((3, 2), &[(BITS, &[bits])], &[&rows])), values.map(grey).repeat(2));
        let reversed: Vec<_> = data.iter().map(|byte| byte.reverse_bits()).collect();
        let file =
            tiff((3, 1), &[(BITS, &[bits]), (FILL_ORDER, &[2]), (PHOTOMETRIC, &[0])], &[&reversed]);
        assert_eq!(texels(&file), values.map(|value| grey(255 - value)));
    }
}

#[test]
fn a_palette_may_use_either_byte_or_both() {
    for scale in [1, 256, 257] {
        assert_eq!(texels(&palette(scale)), [[200, 100, 50, 255], [1, 2, 3, 255]]);
    }
}

#[test]
fn alpha_is_the_named_extra_sample_or_else_the_first() {
    for (extras, samples, alpha, premultiplied) in [
        (&[0][..], &[1, 2, 3, 4][..], 4, false),
        (&[0, 0], &[1, 2, 3, 4, 5], 4, false),
        (&[0, 2], &[1, 2, 3, 4, 5], 5, false),
        (&[1, 0], &[1, 2, 3, 4, 5], 4, true),
        (&[1], &[1, 2, 3, 255], 255, false),
    ] {
        let expected = image(1, 1, |_, _| [1, 2, 3, alpha]).with_premultiplied(premultiplied);
        assert_same(open(&rgb(&[(EXTRA_SAMPLES, extras)], samples)), expected);
    }
    assert_eq!(texels(&rgb(&[], &[1, 2, 3, 4])), [[1, 2, 3, 4]]);
    assert_eq!(
        texels(&tiff((1, 1), &[(SAMPLES, &[2]), (PLANAR, &[2])], &[&[7], &[9]])),
        [[7, 7, 7, 9]]
    );
    assert_eq!(texels(&rgb(&[(PHOTOMETRIC, &[5])], &[0, 255, 155, 51, 9])), [[204, 0, 80, 9]]);
}

#[test]
fn tiles_of_planes_go_to_their_places() {
    let texel = |x: u32, y: u32| {
        let tile = (y / 16 * 2 + x / 16) as u8;
        [tile, tile + 4, tile + 8, 255]
    };
    assert_eq!(open(&tiled_planes()), image(17, 19, texel));
}

#[test]
fn ycbcr_follows_its_subsampling_and_range() {
    let orange = [200, 100, 50, 255];
    assert_eq!(texels(&subsampled()), [grey(10), grey(20), orange, grey(30), grey(40), orange]);
    let video: Tags = &[
        (PHOTOMETRIC, &[6]),
        (SUBSAMPLING, &[1, 1]),
        (REFERENCE_BLACK_WHITE, &[16, 235, 128, 240, 128, 240]),
    ];
    assert_eq!(texels(&rgb(video, &[235, 128, 128])), [grey(255)]);
}

#[test]
fn predictors_are_undone() {
    // The sum carries from the low byte into the high one.
    let file = tiff((2, 1), &[(BITS, &[16]), (PREDICTOR, &[2])], &[&[0x10, 0xFF, 0x0F, 0x21]]);
    assert_eq!(texels(&file), [grey(17), grey(32)]);
    let image = open(&predicted_halves());
    assert_eq!([0, 4].map(|at| image.to_rgba32f()[at]), [1.0 + 1.0 / 1024.0, 2.0]);
}

#[test]
fn the_orientation_is_applied() {
    let file = tiff((2, 1), &[(ORIENTATION, &[8])], &[&[1, 2]]);
    assert_eq!(open(&file), image(1, 2, |_, y| grey(2 - y as u8)));
}

#[test]
fn what_is_not_read_is_named() {
    assert_unsupported(&rgb(&[(PHOTOMETRIC, &[8])], &[0; 3]), "Lab");
    assert_unsupported(&rgb(&[(SAMPLE_FORMAT, &[2])], &[0; 3]), "signed");
    assert_unsupported(&rgb(&[(COMPRESSION, &[34_925])], &[0; 3]), "LZMA");
    assert_unsupported(&rgb(&[(COMPRESSION, &[7])], b"\xFF\xD8\xFF\xC1\0\x03\x0C"), "12-bit");
    assert_unsupported(&rgb(&[(PREDICTOR, &[34_894])], &[0; 3]), "predictor");
    assert_unsupported(&rgb(&[(IMAGE_DEPTH, &[2])], &[0; 3]), "3D");
    let huge_tile = tiff((1, 1), &[(TILE_WIDTH, &[65_520]), (TILE_HEIGHT, &[16])], &[&[0]]);
    for file in [tiff((30_000, 30_000), &[], &[&[0]]), huge_tile] {
        assert_contains(try_open(&file).unwrap_err(), "outside the limits");
    }
}

#[test]
fn an_offset_that_no_file_can_reach_is_a_truncation() {
    let file = [&b"II+\0\x08\0\0\0"[..], &(1_u64 << 63).to_le_bytes()].concat();
    assert_contains(try_open(&file).unwrap_err(), "truncated");
}
