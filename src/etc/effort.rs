//! How widely each quality searches for a colour block: the constants of `effort.wgsl`.

pub(super) struct Effort {
    /// How many codes are tried for each planar corner.
    pub corner_codes: u32,
    /// How many pairs of halves are fitted: two, four or six.
    pub attempts: u32,
    /// How many tables are scanned for a half.
    pub tables: u32,
    /// How many places along grey are scanned with each: an odd number.
    pub shifts: u32,
    /// Those places are this far apart, and a share of the large step more.
    pub least_shift: f32,
    pub shift_share: f32,
    /// How many moves may follow the scan.
    pub most_half_moves: u32,
    /// The error at or below which T and H blocks are not tried.
    pub good_error: f32,
    /// How many splits of the texels are tried for those: 14 at most.
    pub splits: u32,
    /// How many spacings are scanned for each kind of block: six at most.
    pub spacings: u32,
    /// The multiple of the best error within which a scan is followed by moves.
    pub cluster_slack: f32,
    pub most_cluster_moves: u32,
}

pub(super) const BALANCED: Effort = Effort {
    corner_codes: 2,
    attempts: 2,
    tables: 3,
    shifts: 3,
    least_shift: 3.0,
    shift_share: 0.25,
    most_half_moves: 10,
    good_error: 128.0,
    splits: 2,
    spacings: 2,
    cluster_slack: 1.25,
    most_cluster_moves: 18,
};

pub(super) const BEST: Effort = Effort {
    corner_codes: 3,
    attempts: 6,
    tables: 8,
    shifts: 9,
    least_shift: 2.0,
    shift_share: 0.125,
    most_half_moves: 30,
    good_error: 16.0,
    splits: 6,
    spacings: 4,
    cluster_slack: 2.0,
    most_cluster_moves: 72,
};
