//! The block mode field, and the room that it leaves for endpoints.

use std::ops::RangeInclusive;

use super::range::{Range, WEIGHT_LEVELS};
use crate::common::BitField;

/// The specification's limits on a block's weights: their number, and their length in bits.
pub(crate) const MOST_WEIGHTS: u32 = 64;
const LEGAL_WEIGHT_BITS: RangeInclusive<u32> = 24..=96;

/// A mode in the tables: the block mode field, and the weights' length in bits.
pub(crate) const MODE_FIELD: BitField = BitField::lowest(16);
pub(crate) const WEIGHT_BITS: BitField = MODE_FIELD.next(16);

/// How a block stores its weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlockMode {
    pub width: u32,
    pub height: u32,
    pub planes: u32,
    pub range: Range,
}

impl BlockMode {
    /// The low 11 bits of a block, for a legal mode.
    pub fn field(self) -> u32 {
        let index = WEIGHT_LEVELS.iter().take_while(|&&n| n < self.range.levels()).count() as u32;
        let (precision, rho) = (index / 6, index % 6 + 2);
        let (width, height, top) = (self.width, self.height, precision | (self.planes - 1) << 1);
        let short =
            |layout: u32, a: u32, b: u32| rho >> 1 | layout << 2 | a << 5 | b << 7 | top << 9;
        let long = |a: u32, b: u32, top: u32| rho >> 1 << 2 | a << 5 | b << 7 | top << 9;
        (rho & 1) << 4
            | match (width, height) {
                (..=3, ..=5) => short(3, height - 2, width),
                (..=7, ..=5) => short(0, height - 2, width - 4),
                (..=11, ..=5) => short(1, height - 2, width - 8),
                (_, ..=5) => long(height - 2, 0, top),
                (..=5, ..=7) => short(3, width - 2, height - 6),
                (..=5, ..=11) => short(2, width - 2, height - 8),
                (..=5, _) => long(width - 2, 1, top),
                (..=9, ..=9) => long(width - 6, 2, height - 6),
                _ => long(u32::from(width > height), 3, top),
            }
    }

    /// [`MODE_FIELD`] and [`WEIGHT_BITS`].
    pub fn entry(self) -> u32 {
        MODE_FIELD.pack_plain(self.field()) | WEIGHT_BITS.pack_plain(self.weight_bits())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_mode_is_written_as_it_is_read() {
        let modes: Vec<_> =
            (0..1 << 11).filter_map(|field| BlockMode::from_field(field, (12, 12))).collect();
        assert!(modes.len() > 1000);
        for mode in modes {
            assert_eq!(BlockMode::from_field(mode.field(), (12, 12)), Some(mode));
        }
    }
}
