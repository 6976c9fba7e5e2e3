//! The block mode field, and the room that it leaves for endpoints.

use std::ops::RangeInclusive;

use super::range::{Range, WEIGHT_LEVELS};

/// The specification's limits on a block's weights: their number, and their length in bits.
const MOST_WEIGHTS: u32 = 64;
const LEGAL_WEIGHT_BITS: RangeInclusive<u32> = 24..=96;

/// How a block stores its weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlockMode {
    pub width: u32,
    pub height: u32,
    pub planes: u32,
    pub range: Range,
}

impl BlockMode {
    /// The low 11 bits of a block, for a grid of two to four weights a side.
    pub fn field(self) -> u32 {
        let index = WEIGHT_LEVELS.iter().take_while(|&&n| n < self.range.levels()).count() as u32;
        let (precision, rho) = (index / 6, index % 6 + 2);
        // A narrower grid takes the last of the layouts in `from_field`.
        let width = if self.width == 4 { 0 } else { 3 << 2 | 1 << 8 | (self.width - 2) << 7 };
        let grid = width | (self.height - 2) << 5;
        rho >> 1 | (rho & 1) << 4 | grid | precision << 9 | (self.planes - 1) << 10
    }

    /// The inverse of [`Self::field`], for any grid that fits a block of this footprint.
    pub fn from_field(field: u32, footprint: (u32, u32)) -> Option<Self> {
        let (a, b, top) = (field >> 5 & 3, field >> 7 & 3, field >> 9);
        // `top` holds the precision and the second plane, except where the grid needs its bits.
        let (width, height, top) = match (field & 3, field >> 2 & 3, b) {
            (0, _, 0) => (12, a + 2, top),
            (0, _, 1) => (a + 2, 12, top),
            (0, _, 2) => (a + 6, top + 6, 0),
            (0, ..) if a == 0 => (6, 10, top),
            (0, ..) if a == 1 => (10, 6, top),
            (0, ..) => return None,
            (_, 0, _) => (b + 4, a + 2, top),
            (_, 1, _) => (b + 8, a + 2, top),
            (_, 2, _) => (a + 2, b + 8, top),
            (_, _, 0 | 1) => (a + 2, b + 6, top),
            _ => (b, a + 2, top),
        };
        let rho_high = if field & 3 == 0 { field >> 2 & 3 } else { field & 3 };
        let index = (rho_high << 1 | field >> 4 & 1).checked_sub(2)? + 6 * (top & 1);
        let (range, planes) = (Range::with_levels(WEIGHT_LEVELS[index as usize]), 1 + (top >> 1));
        let fits = width <= footprint.0
            && height <= footprint.1
            && width * height * planes <= MOST_WEIGHTS;
        fits.then_some(Self { width, height, planes, range })
    }

    pub fn weight_bits(self) -> u32 {
        self.range.sequence_bits(self.width * self.height * self.planes)
    }

    /// The range of `values` endpoint values after a header of `header_bits`, if that is legal.
    pub fn color_range(self, header_bits: u32, values: u32) -> Option<Range> {
        let weight_bits =
            Some(self.weight_bits()).filter(|bits| LEGAL_WEIGHT_BITS.contains(bits))?;
        let room = 128_u32.checked_sub(header_bits + 2 * (self.planes - 1) + weight_bits)?;
        Range::for_colors(values, room)
    }
}
