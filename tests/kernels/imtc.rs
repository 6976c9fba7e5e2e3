//! ImTC's layouts, its alpha threshold, and its CPU decoder.

use std::array::from_fn;

use texelmill::{ColorSpace, CompressedTexture, Encoder, Format, Options, Quality, Shape};

use crate::images::draw;
use crate::patterns::ATLAS;
use crate::rig::rig;

fn decode(block: [u8; 16]) -> Vec<[u8; 4]> {
    let levels = vec![block.to_vec()];
    let texture =
        CompressedTexture::new(Format::Imtc, ColorSpace::Linear, (4, 4), Shape::Single, levels);
    texture.unwrap().decode(0, 0).unwrap().to_rgba8().as_chunks().0.to_vec()
}

/// Indices 0 to 7 of three bits each.
const COUNTING: [u8; 3] = [0x88, 0xc6, 0xfa];

#[test]
fn equal_bytes_mean_one_alpha_and_sixteen_colours() {
    let block = [77, 77, 0, 255, 10, 255, 0, 11, 0x10, 0x32, 0x54, 0x76, 0x98, 0xba, 0xdc, 0xfe];
    let expected: [_; 16] = from_fn(|i| [17 * i as u8, 255 - 17 * i as u8, 10 + i as u8 / 8, 77]);
    assert_eq!(decode(block), expected);
}

#[test]
fn ascending_bytes_without_bit_127_mean_two_alphas_and_eight_colours() {
    let [a, b, c] = COUNTING;
    let block = [3, 200, 0x0f, 0x80, 0, 70, 9, 255, 0, 9, a, b, c, 0, 0, 0x60];
    let reds = [0, 36, 73, 109, 146, 182, 219, 255];
    let indices = [0, 1, 2, 3, 4, 5, 6, 7, 0, 0, 0, 0, 0, 0, 0, 3];
    let expected: [_; 16] = from_fn(|i| {
        [reds[indices[i]], 70 - 10 * indices[i] as u8, 9, if i < 4 || i == 15 { 200 } else { 3 }]
    });
    assert_eq!(decode(block), expected);
}

/// Each row's colour, from RGB565 0xf810 to 0x07f0.
const ROWS_565: [[u8; 3]; 4] = [[255, 0, 132], [170, 85, 132], [85, 170, 132], [0, 255, 132]];

#[test]
fn ascending_bytes_with_bit_127_mean_four_alphas() {
    let block = [5, 6, 250, 0, 0xe4, 0xe4, 0xe4, 0xe4, 0x10, 0xf8, 0xf0, 0x07, 0, 0x55, 0xaa, 0xff];
    let expected: [_; 16] = from_fn(|i| {
        let [r, g, b] = ROWS_565[i / 4];
        [r, g, b, [5, 6, 250, 0][i % 4]]
    });
    assert_eq!(decode(block), expected);
}

#[test]
fn descending_bytes_mean_a_ramp_of_alpha() {
    let [a, b, c] = COUNTING;
    let block = [110, 100, a, b, c, a, b, c, 0x10, 0xf8, 0xf0, 0x07, 0xff, 0xaa, 0x55, 0];
    let expected: [_; 16] = from_fn(|i| {
        let [r, g, b] = ROWS_565[3 - i / 4];
        [r, g, b, [110, 109, 107, 106, 104, 103, 101, 100][i % 8]]
    });
    assert_eq!(decode(block), expected);
}

/// The layout and the decoded alphas of a block whose colour needs more than RGB565.
fn encode_alphas(alphas: &[u8], options: &Options) -> (String, Vec<u8>) {
    let image = draw(4, 4, |x, y| {
        let i = (4 * y + x) as usize;
        [15 * i as u8, 100 + 7 * i as u8, 50, alphas[i % alphas.len()]]
    });
    let encoded = Encoder::cpu().encode(&image, options).unwrap();
    let decoded = decode(encoded.levels()[0][..].try_into().unwrap());
    let layout = encoded.block_statistics().remove(0).value;
    (layout, decoded[..alphas.len()].iter().map(|texel| texel[3]).collect())
}

#[test]
fn each_kind_of_alpha_gets_its_layout_and_stays_exact() {
    let cases: [(&[u8], _); 5] = [
        (&[140], "one alpha"),
        (&[9, 201], "two alphas"),
        (&[0, 31, 255], "four alphas"),
        (&[250, 3, 17, 101], "four alphas"),
        (&[10, 20, 30, 40, 50, 60, 70, 80], "alpha ramp"),
    ];
    for &quality in Quality::ALL {
        for (alphas, layout) in cases {
            let found = encode_alphas(alphas, &Options::new(Format::Imtc, quality));
            assert_eq!(found, (layout.to_owned(), alphas.to_vec()), "{quality}");
        }
    }
}

#[test]
fn the_threshold_says_which_alphas_may_merge() {
    for &quality in Quality::ALL {
        let with = |threshold| Options::new(Format::Imtc, quality).with_alpha_threshold(threshold);
        assert_eq!(encode_alphas(&[100, 104], &with(3)).1, [100, 104], "{quality}");
        assert_eq!(encode_alphas(&[100, 104], &with(4)).1, [102, 102], "{quality}");
        assert_eq!(encode_alphas(&[0, 4, 200, 202], &with(4)).1, [2, 2, 201, 201], "{quality}");
        assert_eq!(encode_alphas(&[0, 255], &with(255)).1, [0, 255], "{quality}");
    }
}

#[test]
fn gpu_equals_reference_at_any_threshold() {
    for &quality in Quality::ALL {
        for threshold in [0, 30, 255] {
            let options = Options::new(Format::Imtc, quality).with_alpha_threshold(threshold);
            let mismatch = rig().encoder.verify(&ATLAS, &options).unwrap();
            assert!(mismatch.is_none(), "{options:?}: {mismatch:?}");
        }
    }
}
