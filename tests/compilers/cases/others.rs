//! The shaders that are neither kernels nor the filter.

use super::Case;
use super::dispatch::{Binding, Dispatch};
use crate::gpu::{Program, specimen};
use crate::vocabulary::BlockRect;
use crate::{ColorSpace, CompressedTexture, Format, IMTC_WGSL, Shape};

pub fn cases() -> Vec<Case> {
    let srgb_code = include_str!("../../../shaders/source/srgb_code.wgsl");
    let imtc = [IMTC_WGSL, srgb_code, include_str!("imtc.wgsl")].concat();
    let fragment = [IMTC_WGSL, include_str!("imtc_fragment.wgsl")].concat();
    let pitfalls = include_str!("pitfalls.wgsl").to_owned();
    vec![
        Case::new("region", Program::Region.wgsl(), vec![region()]),
        Case::new("tick", Program::Tick.wgsl(), vec![in_place(&[6], &[7])]),
        Case::new("imtc-sampler", imtc, vec![imtc_samples(false), imtc_samples(true)]),
        Case::new("imtc-sampler-fragment", fragment, Vec::new()),
        Case::new("pitfalls", pitfalls, vec![in_place(&[0xffff, 8, 4, 0], &[0xf, 8, 4, 0])]),
    ]
}

/// One workgroup that changes a buffer.
fn in_place(before: &[u32], after: &[u32]) -> Dispatch {
    let bindings = vec![Binding::of_words("buffer", before)];
    Dispatch { groups: [1; 3], bindings, expected: bytemuck::pod_collect_to_vec(after) }
}

fn region() -> Dispatch {
    // Where each of a level's four slots of parameters starts, in words.
    let [whole_kernel, kernel, whole_filtering, filtering] = [0, 64, 128, 192];
    let (rect, layer) = (BlockRect { start: (21, 5), end: (37, 19) }, 2);
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for level in 0..4 {
        let (blocks, offset, stride) = ((37 >> level, 50 >> level), 3 + level, 48);
        let mut words = [0; 256];
        words[whole_kernel + 4..][..4].copy_from_slice(&[blocks.0, blocks.1, offset, stride]);
        words[whole_filtering + 2..][..2].copy_from_slice(&[4 * blocks.0, 4 * blocks.1]);
        before.extend(words);

        let part = rect.at_level(level, blocks);
        let ((x, y), (across, down)) = (part.start, part.size());
        let row = y + layer * blocks.1;
        let first_block = offset + row * stride + x;
        words[kernel..][..7].copy_from_slice(&[4 * x, 4 * row, 0, 0, across, down, first_block]);
        words[filtering..][..5].copy_from_slice(&[4 * x, 4 * y, 4 * across, 4 * down, layer]);
        after.extend(words);
    }
    let numbers = [rect.start.0, rect.start.1, rect.end.0, rect.end.1, layer];
    let mut dispatch = Dispatch { groups: [4, 1, 1], ..in_place(&before, &after) };
    dispatch.bindings.extend(numbers.map(|number| Binding::of_words("uniform", &[number])));
    dispatch
}

/// Any bytes are ImTC. `imtc.wgsl` says what it asks of these two levels.
fn imtc_samples(repeats: bool) -> Dispatch {
    const SIDE: usize = 64;
    let across = SIDE / 4;
    let blocks = specimen::bytes(((SIDE as u32, 24), 4)).unwrap().to_rgba8().into_owned();
    let (large, rest) = blocks.split_at(16 * across * across);
    let small = rest.chunks(16 * across).flat_map(|row| &row[..8 * across]).copied().collect();
    let (size, levels) = ((SIDE as u32, SIDE as u32), vec![large.to_vec(), small]);
    let texture =
        CompressedTexture::new(Format::Imtc, ColorSpace::Linear, size, Shape::Single, levels)
            .unwrap();
    assert_eq!(texture.block_statistics().len(), 4, "a mode is missing");
    let levels = [0, 1].map(|level| texture.decode(level, 0).unwrap().to_rgba8().into_owned());

    // The two texels beside a place that is given in eighths of one, with their weights.
    let neighbours = |eighths: usize, side: usize| {
        let inside =
            |at: usize| if repeats { at % side } else { at.clamp(side, 2 * side - 1) - side };
        let from_centre = eighths + 8 * side - 4;
        let (before, share) = (from_centre / 8, from_centre as u32 % 8);
        [(inside(before), 8 - share), (inside(before + 1), share)]
    };
    let mut expected = Vec::new();
    for (x, y) in (0..SIDE * SIDE).map(|at| (at % SIDE, at / SIDE)) {
        let mut filtered = [0; 4];
        for (level, values) in levels.iter().enumerate() {
            for (row, down) in neighbours((8 * y + 6) >> level, SIDE >> level) {
                for (column, across) in neighbours((8 * x + 2) >> level, SIDE >> level) {
                    let texel = &values[4 * (row * (SIDE >> level) + column)..];
                    (0..4).for_each(|c| filtered[c] += across * down * u32::from(texel[c]));
                }
            }
        }
        expected.extend(filtered);
        expected.extend(levels[0][4 * (y * SIDE + x)..][..4].iter().map(|&value| u32::from(value)));
    }
    Dispatch {
        groups: [SIDE as u32 / 8, SIDE as u32 / 8, 1],
        bindings: vec![
            Binding::of_blocks(across as u32, blocks),
            Binding::of_words("buffer", &expected).blank(),
            Binding::of_words("uniform", &[size.0, size.1, 2, 2 * u32::from(repeats)]),
        ],
        expected: bytemuck::pod_collect_to_vec(&expected),
    }
}
