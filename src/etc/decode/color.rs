//! Telling the modes of a colour block apart.

use super::field;

#[derive(Clone, Copy)]
pub(in crate::etc) enum Mode {
    Individual,
    Differential,
    T,
    H,
    Planar,
}

/// Set in all but individual blocks. With punch-through alpha there are none of those, and it says
/// that a block is opaque.
pub(super) const DIFFERENTIAL_BIT: u32 = 33;

/// One channel of both colours of a differential block. The second may be out of range.
pub(super) fn differential_codes(block: u64, channel: u32) -> [i32; 2] {
    let first = field(block, 59 - 8 * channel, 5);
    [first, first + (field(block, 56 - 8 * channel, 3) ^ 4) - 4]
}

impl Mode {
    pub fn of(block: u64, has_punch_through: bool) -> Self {
        if field(block, DIFFERENTIAL_BIT, 1) == 0 && !has_punch_through {
            return Self::Individual;
        }
        let overflows = |&channel: &u32| !(0..32).contains(&differential_codes(block, channel)[1]);
        let first = (0..3).find(overflows);
        first.map_or(Self::Differential, |channel| {
            [Self::T, Self::H, Self::Planar][channel as usize]
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Individual => "individual",
            Self::Differential => "differential",
            Self::T => "T",
            Self::H => "H",
            Self::Planar => "planar",
        }
    }
}
