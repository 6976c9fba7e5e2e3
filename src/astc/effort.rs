//! How widely each quality searches: the constants of `balanced.wgsl` and `best.wgsl`.

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many channels are considered for the second plane.
    pub(super) channels: u32,
    /// How many pairs of grid and endpoint class are forecast for each.
    pub(super) variants: u32,
    /// How many divisions of the bits are forecast for each of those.
    pub(super) choices: usize,
    /// How many single-partition modes are fitted.
    pub(super) whole_fits: usize,
    /// How many splits of the texels are looked up.
    pub(super) clusterings: u32,
    /// How many of the nearest patterns are ranked for each.
    pub(super) neighbours: u32,
    /// How many patterns with two partitions go on to be forecast.
    pub(super) pair_tries: usize,
    /// The same for three partitions.
    pub(super) triple_tries: usize,
    /// How many modes are fitted for each pattern.
    pub(super) split_fits: usize,
    /// How many ways to span the texels with weights are fitted for each partition.
    pub(super) spans: usize,
    /// The error at or below which one partition is kept without a look at more.
    pub(super) good_enough: f32,
    /// Whether the winner's endpoints are refined, and errors are those of both linear decoders.
    pub(super) refines: bool,
}

pub(crate) const BALANCED: Effort = Effort {
    channels: 1,
    variants: 3,
    choices: 1,
    whole_fits: 1,
    clusterings: 2,
    neighbours: 2,
    pair_tries: 1,
    triple_tries: 0,
    split_fits: 1,
    spans: 1,
    good_enough: 8.0,
    refines: false,
};

pub(crate) const BEST: Effort = Effort {
    channels: 2,
    variants: 6,
    choices: 3,
    whole_fits: 8,
    clusterings: 8,
    neighbours: 3,
    pair_tries: 4,
    triple_tries: 4,
    split_fits: 3,
    spans: 3,
    good_enough: 0.0,
    refines: true,
};
