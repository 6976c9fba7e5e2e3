//! Runs a pass over a segment: the counterpart of `shaders/rdo/entry.wgsl`. Each lane has a run.

use super::finals::{Finals, load_donor};
use super::fit::Target;
use super::schedule::{Grid, MOST_DONORS, STEPS};
use super::scheme::*;
use super::search::{Situation, choose};
use crate::common::*;

/// What one dispatch does. It matches `Params` in `entry.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct StepParams {
    pub(super) distances: [u32; MOST_DONORS],
    pub(super) last_texel: [u32; 2],
    pub(super) block_count: [u32; 2],
    pub(super) pitch: u32,
    pub(super) runs: u32,
    pub(super) step: u32,
    pub(super) donors: u32,
    pub(super) price: u32,
    /// The words of a block, and the first that the pass rewrites.
    pub(super) block_words: u32,
    pub(super) first_word: u32,
    /// The first channel of the source that it stores.
    pub(super) channel: u32,
    pub(super) is_signed: u32,
    pub(super) padding: [u32; 3],
}

/// A segment's texels and blocks, and what each step is to do with them.
pub(super) struct Segment<'a> {
    pub level: Level,
    pub texels: &'a [[u8; 4]],
    pub words: &'a mut [[u8; 4]],
    pub grid: Grid,
    pub steps: &'a [StepParams],
}

/// The blocks at `places`. Texels past the edge repeat the edge.
#[simd]
fn load_target<S: Simd, const C: usize>(
    simd: S,
    texels: &[[u8; 4]],
    params: &StepParams,
    places: &[(usize, usize); MOST_LANES],
) -> Target<S, C> {
    let [right, bottom] = params.last_texel.map(|last| last as usize);
    let mut block: Block<S, C> = Matrix([simd.splat([0.0; 16]); C]);
    for y in 0..4 {
        let mut rows = [[[0; 4]; 4]; MOST_LANES];
        for (row, &(across, down)) in rows.iter_mut().zip(&places[..Word::<S>::LANES]) {
            let line = &texels[(4 * down + y).min(bottom) * (right + 1)..][..=right];
            *row = std::array::from_fn(|x| line[(4 * across + x).min(right)]);
        }
        for (x, texel) in Word::load::<4>(simd, bytemuck::cast_slice(&rows)).into_iter().enumerate()
        {
            for (plane, value) in
                block.0.iter_mut().zip(&texel.channels()[params.channel as usize..])
            {
                plane[4 * y + x] = value.to_float();
            }
        }
    }
    let last = block[C - 1];
    let is_cut_out = last.dot(255.0 - last).eq(0.0) & (C != 3);
    Target { texels: block, is_cut_out, is_signed: params.is_signed != 0 }
}

pub(super) fn run<const C: usize, K: Scheme<C>>(segment: Segment<'_>) -> Finals {
    with_instruction_set!(segment.level, simd => run_with::<_, C, K>(simd, segment))
}

#[simd]
fn run_with<S: Simd, const C: usize, K: Scheme<C>>(simd: S, segment: Segment<'_>) -> Finals {
    let Segment { texels, words, grid, steps, .. } = segment;
    let (lanes, runs, pitch) = (Word::<S>::LANES, grid.runs() as usize, grid.pitch() as usize);
    let mut finals = Finals::new(grid);
    for params in steps {
        for run in (0..runs).step_by(lanes) {
            let at = (run, params.step);
            // A lane whose cell is padding works on the first block, and its result is dropped.
            let (mut places, mut starts) = ([(0, 0); MOST_LANES], [None; MOST_LANES]);
            for lane in 0..lanes {
                let cell = (run + lane) * STEPS as usize + params.step as usize;
                let (x, y) = (cell % pitch, cell / pitch);
                if x < grid.across as usize && y < grid.down as usize {
                    let block = y * grid.across as usize + x;
                    places[lane] = (x, y);
                    starts[lane] =
                        Some(block * params.block_words as usize + params.first_word as usize);
                }
            }
            if starts.iter().all(Option::is_none) {
                continue;
            }
            let mut original = [simd.splat(0); 4];
            for (index, word) in original[..K::WORDS].iter_mut().enumerate() {
                let start = |lane: usize| starts[lane].unwrap_or(params.first_word as usize);
                *word = Word::from_fn(simd, |lane| u32::from_le_bytes(words[start(lane) + index]));
            }
            let target = load_target(simd, texels, params, &places);
            let situation = Situation {
                original,
                last_match: finals.last_match(simd, at),
                price: params.price,
                distances: &params.distances[..params.donors as usize],
                donor: &|distance| load_donor(simd, &finals, at, distance, K::PARTS),
            };
            let choice = choose::<S, C, K>(&target, &situation);
            let block =
                choice.is_original.select(original, K::pack(&choice.coding, target.is_signed));
            for (lane, start) in starts.into_iter().enumerate() {
                let Some(start) = start else { continue };
                for (bytes, word) in words[start..][..K::WORDS].iter_mut().zip(&block) {
                    *bytes = word.lane(lane).to_le_bytes();
                }
                finals.keep(at, lane, &choice, K::PARTS);
            }
        }
    }
    finals
}
