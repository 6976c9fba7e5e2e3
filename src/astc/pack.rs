//! Writing a 4x4 block.

use super::candidate::Candidate;
use super::fields::*;
use super::ladder::*;
use super::mode::*;
use super::spread::NO_CHANNEL;
use super::tables::range::WEIGHT_LEVELS;
use super::tables::{GRIDS, SEARCH};
use crate::common::*;

#[simd]
fn level_codes<S: Simd>(levels: Plane<S>, ladder: &Ladder<S>) -> [Word<S>; 16] {
    let mirrored = -levels + (ladder.levels - 1.0);
    whole_codes(rank_codes(levels.min(mirrored), mirrored.below(levels), ladder), ladder)
}

fn queue_weights<S: Simd>(planes: &[[Word<S>; 16]; 2], mode: &Mode<S>, lane: usize) -> Queue {
    let (grid, is_dual) = (mode.grid.lane(lane), mode.channel.lane(lane) != NO_CHANNEL);
    let mut queue = Queue::new(&mode.weights, lane);
    for y in 0..if grid == THREE_ROWS { 3 } else { 4 } {
        for x in 0..if grid == THREE_COLUMNS { 3 } else { 4 } {
            for plane in &planes[..1 + usize::from(is_dual)] {
                queue.push(plane[4 * y + x].lane(lane));
            }
        }
    }
    queue
}

#[simd]
pub(super) fn pack_block<S: Simd>(candidate: &Candidate<S>) -> [Word<S>; 4] {
    let (mode, tables) = (unpack_mode(candidate.recipe), &**SEARCH);
    let layout = mode.channel.ne(NO_CHANNEL).select(GRIDS.len() as u32, 0) + mode.grid;
    let row = layout * WEIGHT_LEVELS.len() as u32 + mode.weight_range;
    let head = Head {
        block_mode: row.look_up(|row| tables.block_modes[row]),
        partitions: candidate.partitions,
        endpoints: &candidate.endpoints,
        matched: mode.matched,
        seed: candidate.pattern.look_up(|pattern| tables.patterns[pattern].seed),
        channel: mode.channel,
        colors: &mode.colors,
    };
    let planes = candidate.levels.map(|levels| level_codes(levels, &mode.weights));
    pack_fields(candidate.token(), &head, &|lane| queue_weights(&planes, &mode, lane))
}
