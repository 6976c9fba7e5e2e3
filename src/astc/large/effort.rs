//! How widely each quality searches: the constants of `balanced.wgsl` and `best.wgsl`.

use crate::common::*;

/// A pair is the effort for an easy block, and that for a hard one.
pub(super) struct Effort {
    /// A bit for each side of block at which only a drawn block can be hard.
    pub sparing_sides: u32,
    /// The error above which a block is hard: in sixteenths, for each texel and unit of side over 4.
    pub hard_error: u32,
    /// The error below which no further shape is tried, in the same unit.
    pub good_error: u32,
    /// How many shapes are tried, with the undivided block.
    pub shapes: [u32; 2],
    /// How far a shape's forecast may be above the best error, in sixteenths of it.
    pub shape_slack: [u32; 2],
    /// How many channels are listed for the second plane.
    pub channels: u32,
    /// How many patterns with two partitions are listed.
    pub pair_tries: usize,
    /// The same for three partitions, and no more.
    pub triple_tries: usize,
    /// How many splits of the texels are matched with patterns.
    pub clusterings: usize,
    /// How many passes the first of those takes.
    pub cluster_rounds: u32,
    /// How many patterns with two partitions are matched.
    pub scanned_pairs: [u32; 2],
    /// The same for three partitions.
    pub scanned_triples: [u32; 2],
    /// How many of the nearest with two partitions are ranked: eight a clustering at most.
    pub ranked_pairs: [u32; 2],
    /// The same for three partitions: eight at most.
    pub ranked_triples: [u32; 2],
    /// How many sets of endpoint classes are forecast for a shape: five at most.
    pub variants: u32,
    /// How many divisions of the bits are forecast for each grid: three at most.
    pub choices: [u32; 2],
    /// How many modes are fitted for the undivided block: four at most.
    pub undivided_fits: [u32; 2],
    /// The same for any other shape.
    pub divided_fits: [u32; 2],
    /// How far a mode's forecast may be above the best error, in sixteenths of it.
    pub mode_slack: [u32; 2],
    /// From how many first lines a mode is fitted: four at most.
    pub starts: [u32; 2],
    /// How far above the best error the first of those may end, for the others to follow.
    pub start_slack: u32,
    /// How often weights and endpoints take turns.
    pub rounds: [u32; 2],
}

pub(super) const BALANCED: Effort = Effort {
    sparing_sides: 1 << 5 | 1 << 6 | 1 << 8 | 1 << 10 | 1 << 12,
    hard_error: 400,
    good_error: 448,
    shapes: [2, 3],
    shape_slack: [16, 32],
    channels: 1,
    pair_tries: 2,
    triple_tries: 0,
    clusterings: 2,
    cluster_rounds: 1,
    scanned_pairs: [128, 1024],
    scanned_triples: [0, 0],
    ranked_pairs: [2, 8],
    ranked_triples: [0, 0],
    variants: 5,
    choices: [1, 3],
    undivided_fits: [1, 4],
    divided_fits: [1, 2],
    mode_slack: [16, 20],
    starts: [1, 1],
    start_slack: 17,
    rounds: [1, 2],
};

pub(super) const BEST: Effort = Effort {
    sparing_sides: 1 << 6 | 1 << 8,
    hard_error: 100,
    good_error: 8,
    shapes: [5, 9],
    shape_slack: [32, 256],
    channels: 2,
    pair_tries: 5,
    triple_tries: 2,
    clusterings: 3,
    cluster_rounds: 2,
    scanned_pairs: [512, 1024],
    scanned_triples: [128, 1024],
    ranked_pairs: [12, 24],
    ranked_triples: [4, 8],
    variants: 5,
    choices: [1, 3],
    undivided_fits: [4, 4],
    divided_fits: [2, 4],
    mode_slack: [20, 32],
    starts: [1, 3],
    start_slack: 18,
    rounds: [3, 3],
};

#[inline(always)]
pub(super) fn by_need<S: Simd>([easy, hard]: [u32; 2], is_hard: Flag<S>) -> Word<S> {
    is_hard.select(hard, easy)
}
