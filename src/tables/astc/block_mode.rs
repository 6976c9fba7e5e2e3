//! The block mode field, and the room that it leaves for endpoints.

use super::range::{Range, WEIGHT_LEVELS};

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
        let width = if self.width == 4 { 0 } else { 0x10c | (self.width - 2) << 7 };
        let grid = width | (self.height - 2) << 5;
        rho >> 1 | (rho & 1) << 4 | grid | precision << 9 | (self.planes - 1) << 10
    }

    /// The inverse of [`Self::field`]. No other value of the field is legal in a 4x4 block.
    pub fn from_field(field: u32) -> Option<Self> {
        let rho = (field & 3) << 1 | field >> 4 & 1;
        let index = rho.checked_sub(2)? + 6 * (field >> 9 & 1);
        let mode = Self {
            width: if field & 12 == 0 { 4 } else { 2 + (field >> 7 & 1) },
            height: 2 + (field >> 5 & 3),
            planes: 1 + (field >> 10),
            range: Range::with_levels(WEIGHT_LEVELS[index as usize]),
        };
        (mode.height <= 4 && mode.field() == field).then_some(mode)
    }

    pub fn weight_bits(self) -> u32 {
        self.range.sequence_bits(self.width * self.height * self.planes)
    }

    /// The range of `values` endpoint values after a header of `header_bits`, if that is legal.
    pub fn color_range(self, header_bits: u32, values: u32) -> Option<Range> {
        let weight_bits = Some(self.weight_bits()).filter(|bits| (24..=96).contains(bits))?;
        let room = 128_u32.checked_sub(header_bits + 2 * (self.planes - 1) + weight_bits)?;
        Range::for_colors(values, room)
    }
}
