//! The tuned numbers of each kind of block. The shaders get them as constants.
//!
//! The bits are those that gave the best quality at equal size after Zstandard's level 19. They are
//! near what its matches cost, and also hold what a choice does to the blocks that follow.

use crate::common::shader::declare_words;

pub(super) struct Tuning {
    /// How many final blocks are tried.
    pub donors: u32,
    /// A factor of [`Tuning::price`].
    pub price_scale: u32,
    /// How often a shift of a block's mean counts again. The eye sees it as an edge between blocks.
    pub drift_weight: u32,
    /// The bits of a match, and of one that has the offset of the last.
    pub match_bits: u32,
    pub repeat_bits: u32,
    /// The further bits of copying only the head, or only the tail.
    pub head_match_bits: u32,
    pub tail_match_bits: u32,
    /// The bits of a part's levels if all are 0.
    pub flat_bits: u32,
}

pub(super) const MODES: Tuning = Tuning {
    donors: 32,
    price_scale: 10,
    drift_weight: 2,
    match_bits: 17,
    repeat_bits: 7,
    head_match_bits: 6,
    tail_match_bits: 0,
    flat_bits: 3,
};

pub(super) const COLOUR: Tuning = Tuning {
    donors: 16,
    price_scale: 30,
    drift_weight: 1,
    match_bits: 16,
    repeat_bits: 7,
    head_match_bits: 0,
    tail_match_bits: 2,
    flat_bits: 10,
};

pub(super) const CHANNEL: Tuning = Tuning {
    donors: 16,
    price_scale: 5,
    drift_weight: 1,
    match_bits: 17,
    repeat_bits: 12,
    head_match_bits: 2,
    tail_match_bits: 4,
    flat_bits: 10,
};

impl Tuning {
    /// The error that a bit is worth, in 64ths of a squared code value. It grows in step with a low
    /// strength, and with the square of a high one.
    pub fn price(&self, strength: u8) -> u32 {
        let strength = u32::from(strength);
        (self.price_scale * strength * (strength + 40)).div_ceil(64)
    }

    pub fn wgsl(&self) -> String {
        declare_words(&[
            ("DRIFT_WEIGHT", self.drift_weight),
            ("MATCH_BITS", self.match_bits),
            ("REPEAT_BITS", self.repeat_bits),
            ("HEAD_MATCH_BITS", self.head_match_bits),
            ("TAIL_MATCH_BITS", self.tail_match_bits),
            ("FLAT_BITS", self.flat_bits),
        ])
    }
}
