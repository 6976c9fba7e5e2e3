//! Writing a large block.

use super::fit::{Candidate, Mode, unpack_mode};
use crate::astc::fields::{Head, Queue, pack_fields};
use crate::astc::tables::budgets::WEIGHT_RANGE;
use crate::astc::tables::large_search::LargeTables;
use crate::astc::tables::range::WEIGHT_LEVELS;
use crate::common::*;

fn queue_weights<S: Simd>(
    candidate: &Candidate<S>,
    (mode, planes): (&Mode<S>, &Word<S>),
    lane: usize,
) -> Queue {
    let mut queue = Queue::new(&mode.weights, lane);
    let (range, is_mirrored) = (queue.range, candidate.is_mirrored.lane(lane));
    let [width, height] = mode.size.each_ref().map(|side| side.lane(lane) as usize);
    for at in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        for plane in 0..planes.lane(lane) as usize {
            let level = candidate.levels.of_lane(lane, at, plane);
            queue.push(range.code(if is_mirrored { range.levels() - 1 - level } else { level }));
        }
    }
    queue
}

#[simd]
pub(super) fn pack_block<S: Simd>(candidate: &Candidate<S>, tables: &LargeTables) -> [Word<S>; 4] {
    let (mode, shape) = (unpack_mode(candidate.recipe, tables), &candidate.shape);
    let ([width, height], planes, side) = (mode.size, shape.planes(), MOST_SIDE as u32);
    let grid = ((planes - 1) * side + height - 1) * side + width - 1;
    let row = grid * WEIGHT_LEVELS.len() as u32 + WEIGHT_RANGE.read(candidate.recipe);
    let head = Head {
        block_mode: row.look_up(|row| tables.block_modes[row]),
        partitions: shape.partitions,
        endpoints: &candidate.endpoints,
        matched: candidate.matched,
        seed: shape.seed,
        channel: shape.channel,
        colors: &mode.colors,
    };
    pack_fields(candidate.token(), &head, &|lane| queue_weights(candidate, (&mode, &planes), lane))
}
