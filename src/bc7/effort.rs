//! How widely each quality searches: the constants of `balanced.wgsl` and `best.wgsl`.

pub(crate) struct Effort {
    /// How many partitions are ranked, with two subsets and with three. The most useful come first.
    pub(super) ranked: [usize; 2],
    /// How many of the leaders of each, at most four, get a forecast.
    pub(super) measured: [usize; 2],
    /// The cost that two subsets must leave for three to be ranked.
    pub(super) worth_three: f32,
    /// How many candidates are fitted beside mode 6, and how many while the error stays high.
    pub(super) fitted: [u32; 2],
    /// A candidate is fitted if its cost is below the best error so far times this power of two.
    pub(super) slack: f32,
    /// Whether fits go on after their first round, and are annealed.
    pub(super) refines: bool,
}

pub(crate) const BALANCED: Effort = Effort {
    ranked: [24, 16],
    measured: [3, 1],
    worth_three: 1024.0,
    fitted: [2, 4],
    slack: 4.0,
    refines: false,
};

pub(crate) const BEST: Effort = Effort {
    ranked: [64, 64],
    measured: [4, 4],
    worth_three: 128.0,
    fitted: [8, 8],
    slack: 16.0,
    refines: true,
};
