//! What only BC1, BC3, BC4 and BC5 have: one-bit alpha, second modes and signed values.

use texelmill::{CompressedTexture, Encoder, Format, Image, Options, Quality};

use crate::images::draw;
use crate::patterns::ATLAS;
use crate::rig::rig;

fn encode(image: &Image, options: &Options) -> CompressedTexture {
    Encoder::cpu().encode(image, options).unwrap()
}

fn texels(texture: &CompressedTexture) -> Vec<[u8; 4]> {
    texture.decode(0, 0).unwrap().to_rgba8().as_chunks().0.to_vec()
}

fn modes(texture: &CompressedTexture) -> Vec<String> {
    let counts = texture.block_statistics().into_iter();
    counts.map(|count| format!("{}: {}", count.property, count.value)).collect()
}

/// One block whose columns have these colours.
fn columns(colours: [[u8; 4]; 4]) -> Image {
    draw(4, 4, |x, _| colours[x as usize])
}

#[test]
fn the_cutoff_makes_exactly_the_texels_below_it_transparent() {
    for &quality in Quality::ALL {
        for cutoff in [0, 1, 200, 255] {
            let options = Options::new(Format::Bc1, quality).with_alpha_cutoff(cutoff);
            let decoded = texels(&rig().encoder.encode(&ATLAS, &options).unwrap());
            for (source, decoded) in ATLAS.to_rgba8().chunks(4).zip(decoded) {
                let is_right =
                    if source[3] < cutoff { decoded == [0; 4] } else { decoded[3] == 255 };
                assert!(is_right, "{quality}, cutoff {cutoff}: {source:?} became {decoded:?}");
            }
        }
    }
}

#[test]
fn the_colour_of_cut_out_texels_does_not_disturb_the_others() {
    let (red, blue) = ([255, 0, 0, 255], [0, 0, 255, 255]);
    let image = columns([red, [0, 255, 0, 9], blue, [255, 255, 255, 0]]);
    for &quality in Quality::ALL {
        let encoded = encode(&image, &Options::new(Format::Bc1, quality).with_alpha_cutoff(128));
        assert_eq!(texels(&encoded)[..4], [red, [0; 4], blue, [0; 4]], "{quality}");
        assert_eq!(modes(&encoded), ["mode: three colours and transparent"]);
    }
}

#[test]
fn transparent_black_holds_black_beside_two_other_colours() {
    let (red, cyan) = ([255, 0, 0, 255], [0, 255, 255, 255]);
    let image = columns([red, [0, 0, 0, 255], cyan, cyan]);
    for &quality in Quality::ALL {
        let options = Options::new(Format::Bc1, quality).with_transparent_black(true);
        assert_eq!(texels(&encode(&image, &options))[..4], [red, [0; 4], cyan, cyan], "{quality}");
    }
}

#[test]
fn best_uses_three_colours_for_a_midpoint_and_stays_opaque() {
    let colours = [0, 128, 255, 255].map(|value| [value, value, value, 255]);
    let encoded = encode(&columns(colours), &Options::new(Format::Bc1, Quality::Best));
    assert_eq!(texels(&encoded)[..4], colours);
    assert_eq!(modes(&encoded), ["mode: three colours"]);
}

/// Some decoders give BC3 a three-colour mode, against the specification.
#[test]
fn bc3_colour_reads_the_same_as_a_bc1_block() {
    for &quality in Quality::ALL {
        let encoded = encode(&ATLAS, &Options::new(Format::Bc3, quality));
        for block in encoded.levels()[0].chunks(16) {
            let [first, second] = [8, 10].map(|at| u16::from_le_bytes([block[at], block[at + 1]]));
            assert!(first > second || (first == second && block[12..] == [0; 4]), "{block:?}");
        }
    }
}

#[test]
fn no_grey_ramp_of_one_code_value_a_texel_goes_flat() {
    let image = draw(4, 4 * 253, |x, y| [(y / 4 + x) as u8; 4]);
    for &quality in Quality::ALL {
        for row in texels(&encode(&image, &Options::new(Format::Bc1, quality))).chunks(4) {
            assert_ne!(row[0], row[3], "{quality}");
        }
    }
}

#[test]
fn a_channel_takes_the_mode_that_suits_it() {
    let image = draw(4, 4, |x, y| {
        [[0, 100, 110, 255][x as usize], (40 + 10 * ((4 * y + x) % 8)) as u8, 0, 255]
    });
    for quality in [Quality::Balanced, Quality::Best] {
        let encoded = encode(&image, &Options::new(Format::Bc5, quality));
        assert_eq!(texels(&encoded).as_flattened(), &*image.to_rgba8());
        assert_eq!(modes(&encoded), ["green mode: eight levels", "red mode: six levels"]);
    }
}

#[test]
fn signed_formats_span_minus_one_to_one_and_never_store_minus_128() {
    let image = columns([0, 0, 255, 255].map(|value| [value; 4]));
    for &quality in Quality::ALL {
        let options = Options::new(Format::Bc4Signed, quality);
        let encoded = encode(&image, &options);
        assert_eq!(encoded.levels()[0][..2], [127, -127i8 as u8]);
        assert_eq!(modes(&encoded), ["mode: eight levels"]);
        let encoded = encode(&ATLAS, &options);
        assert!(encoded.levels()[0].chunks(8).all(|block| !block[..2].contains(&128)));
    }
}
