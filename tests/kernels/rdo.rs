//! What rate-distortion optimisation keeps, and what it gains.

use std::collections::HashSet;
use std::sync::LazyLock;

use texelmill::{CompressedTexture, Encoder, Format, Image, Options, Quality};

use crate::hash::stable_hash;
use crate::images::{SCENES, draw, terrain};
use crate::linear;
use crate::patterns::{Atlas, Random};
use crate::rig::rig;

/// Each pass, and each setting that steers one.
fn all_options() -> [Options; 7] {
    let balanced = |format| linear(format, Quality::Balanced);
    [
        balanced(Format::Bc7),
        balanced(Format::Bc1),
        balanced(Format::Bc1).with_alpha_cutoff(128),
        balanced(Format::Bc1).with_transparent_black(true),
        balanced(Format::Bc3),
        balanced(Format::Bc4),
        balanced(Format::Bc5Signed),
    ]
}

static LANDSCAPE: LazyLock<Image> = LazyLock::new(|| draw(254, 127, terrain));

/// Blocks of a few extreme colours, which give the largest sums. Their alpha is opaque, cut out or
/// anything, and neighbours share colours, so that there is something to copy.
static EXTREMES: LazyLock<Image> = LazyLock::new(|| {
    let mut random = Random(7);
    draw(127, 126, |x, y| {
        let mut own = Random(u64::from(x / 4 + y / 4 * 32));
        let (colours, alpha_kind) = (1 + own.below(4), own.below(3));
        let mut palette =
            Random(u64::from(x / 16 + y / 16 * 8) << 8 | random.below(colours) as u64);
        let [r, g, b, a] = palette.colour().map(|any| [0, 1, 128, 254, 255, any][palette.below(6)]);
        [r, g, b, [255, a / 128 * 255, a][alpha_kind]]
    })
});

fn encode(image: &Image, options: &Options, strength: u8) -> CompressedTexture {
    Encoder::cpu().encode(image, &options.clone().with_rdo(strength)).unwrap()
}

fn decoded(texture: &CompressedTexture) -> Vec<[u8; 4]> {
    texture.decode(0, 0).unwrap().to_rgba8().as_chunks().0.to_vec()
}

fn packed_size(texture: &CompressedTexture) -> usize {
    zstd::bulk::compress(&texture.levels()[0], 19).unwrap().len()
}

fn psnr(image: &Image, texture: &CompressedTexture) -> f64 {
    let (source, channels) = (image.to_rgba8(), texture.format().channels().min(3));
    let pairs = source.chunks(4).zip(decoded(texture));
    let square = |(a, b): (&u8, u8)| f64::from(a.abs_diff(b)).powi(2);
    let error: f64 = pairs.flat_map(|(a, b)| a.iter().zip(b).take(channels)).map(square).sum();
    10.0 * (255.0 * 255.0 * (source.len() / 4 * channels) as f64 / error).log10()
}

/// A debug build of the reference also checks that no operation rounds on these.
#[test]
fn gpu_equals_reference() {
    let atlas = Atlas::new(4).image;
    for options in all_options() {
        let scenes = SCENES.iter().map(|(_, image)| (image, 25));
        for (image, strength) in scenes.chain([(&*EXTREMES, 100), (&atlas, 40)]) {
            let options = options.clone().with_rdo(strength);
            assert_eq!(rig().encoder.verify(image, &options).unwrap(), None, "{options:?}");
        }
    }
}

#[test]
fn files_shrink_steadily_and_25_costs_little() {
    for format in [Format::Bc7, Format::Bc1, Format::Bc3, Format::Bc4Signed, Format::Bc5] {
        let options = linear(format, Quality::Balanced);
        let textures = [0, 25, 50, 100].map(|strength| encode(&LANDSCAPE, &options, strength));
        let sizes = textures.each_ref().map(packed_size);
        let scores = textures.each_ref().map(|texture| psnr(&LANDSCAPE, texture));
        println!("{format} {sizes:?} {scores:.2?}");
        assert!(
            sizes.is_sorted_by(|a, b| a > b) && sizes[3] < sizes[0] * 4 / 5,
            "{format}: {sizes:?}"
        );
        assert!(scores[1] > scores[0] - 1.5 && scores[3] > 30.0, "{format}: {scores:?}");
    }
}

#[test]
fn opaque_and_cut_out_alpha_stay_exact() {
    let [bc7, bc1, cutout, _, bc3, bc4, signed] = all_options();
    let masks = [bc4, signed].map(|options| options.with_swizzle("aaaa".parse().unwrap()));
    for image in [&*EXTREMES, &SCENES[2].1] {
        let (width, source) = (image.width() as usize, image.to_rgba8());
        let alpha = |at: usize| source[4 * at + 3];
        let block_of = |at: usize| (at % width / 4, at / width / 4);
        let texels = 0..source.len() / 4;
        let soft: HashSet<_> = texels.filter(|&at| alpha(at) % 255 != 0).map(block_of).collect();
        for (options, channel) in [(&bc7, 3), (&bc3, 3), (&masks[0], 0), (&masks[1], 1)] {
            for (at, texel) in decoded(&encode(image, options, 100)).into_iter().enumerate() {
                assert!(
                    soft.contains(&block_of(at)) || texel[channel] == alpha(at),
                    "{options:?} at {at}"
                );
            }
        }
        for (at, texel) in decoded(&encode(image, &cutout, 100)).into_iter().enumerate() {
            assert_eq!(texel[3], alpha(at) / 128 * 255, "at {at}");
        }
        assert!(decoded(&encode(image, &bc1, 100)).iter().all(|texel| texel[3] == 255));
    }
}

/// Decoders disagree on both.
#[test]
fn bc3_keeps_four_colours_and_signed_endpoints_avoid_minus_128() {
    let [.., bc3, _, signed] = all_options();
    for block in encode(&EXTREMES, &bc3, 100).levels()[0].chunks(16) {
        let [start, end] = [8, 10].map(|at| u16::from_le_bytes([block[at], block[at + 1]]));
        assert!(start > end || start == end && block[12..] == [0; 4], "{block:02x?}");
    }
    let texture = encode(&EXTREMES, &signed, 100);
    assert!(texture.levels()[0].chunks(8).all(|half| !half[..2].contains(&0x80)));
}

#[test]
fn a_sky_shows_no_blocks() {
    let sky =
        draw(192, 128, |x, y| [60 + (x + y) / 9, 110 + y / 3, 200 + x / 8, 255].map(|it| it as u8));
    for (format, most) in [(Format::Bc7, 2), (Format::Bc1, 5)] {
        let result = decoded(&encode(&sky, &linear(format, Quality::Balanced), 25));
        let source = sky.to_rgba8();
        let worst = result.as_flattened().iter().zip(&*source).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(most), "{format}: {worst:?}");
    }
}

#[test]
fn a_tiled_image_is_still_stored_once() {
    let (tile, options) = (draw(84, 44, terrain), linear(Format::Bc1, Quality::Realtime));
    let tiled = draw(4 * 84, 3 * 44, |x, y| terrain(x % 84, y % 44));
    let [plain, small] = [0, 50].map(|strength| packed_size(&encode(&tiled, &options, strength)));
    assert!(
        small < plain && plain < 2 * packed_size(&encode(&tile, &options, 0)),
        "{small} {plain}"
    );
}

#[test]
fn a_map_of_small_tiles_does_not_grow() {
    let map = draw(128, 128, |x, y| {
        let kind = stable_hash(&[(x / 8) as u8, (y / 8) as u8, 0]) as u32 % 12;
        terrain(x % 8 + 20 * kind, y % 8 + 8 * kind)
    });
    for format in [Format::Bc7, Format::Bc1] {
        let options = linear(format, Quality::Realtime);
        let [plain, small] = [0, 50].map(|strength| packed_size(&encode(&map, &options, strength)));
        assert!(small < plain, "{format}: {small} {plain}");
    }
}

#[test]
fn repeats_are_found_in_the_image_as_it_is_flipped() {
    let texel = |x, y| if y < 24 { terrain(x % 12, y % 8) } else { terrain(x, y) };
    let (upright, flipped) = (draw(48, 50, texel), draw(48, 50, |x, y| texel(x, 49 - y)));
    let options = linear(Format::Bc1, Quality::Realtime);
    assert!(
        encode(&flipped, &options.clone().with_flip_y(true), 50) == encode(&upright, &options, 50)
    );
}

/// Other processors and systems must write these too. They change with any tuning.
#[test]
fn the_bytes_are_as_recorded() {
    let hashes = all_options().map(|options| {
        let blocks =
            [&*EXTREMES, &SCENES[2].1].map(|it| encode(it, &options, 40).levels()[0].clone());
        stable_hash(&blocks.concat())
    });
    let recorded = [
        0x90ab0530dcd859f4,
        0xbe8cca1d6a96181c,
        0x960b95d45fc18a83,
        0xfe558f09c9917ba9,
        0xd17047477e4e30ec,
        0xf989f1c8df471d63,
        0xbd419ea746da063c,
    ];
    assert_eq!(hashes, recorded, "{hashes:#x?}");
}
