//! Undoing the differences that a row is turned into so that it compresses better.

use crate::files::images::sample_type::SampleType;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predictor {
    None,
    /// Each sample is the difference from the texel before.
    Horizontal,
    /// The row has every sample's top byte, then every next byte, and the bytes are differences.
    FloatingPoint,
}

impl Predictor {
    pub fn new(number: u16) -> Self {
        match number {
            2 => Self::Horizontal,
            3 => Self::FloatingPoint,
            _ => Self::None,
        }
    }

    pub fn undo(self, row: &mut [u8], sample: SampleType, samples: usize) {
        let width = sample.bits / 8;
        match (self, width) {
            (Self::None, _) => {}
            (Self::Horizontal, 1) => accumulate::<1>(row, samples, true),
            (Self::Horizontal, 2) => accumulate::<2>(row, samples, sample.is_big_endian),
            (Self::Horizontal, 4) => accumulate::<4>(row, samples, sample.is_big_endian),
            (Self::Horizontal, _) => accumulate::<8>(row, samples, sample.is_big_endian),
            (Self::FloatingPoint, _) => {
                accumulate::<1>(row, samples, true);
                let (sorted, count) = (row.to_vec(), row.len() / width);
                for (at, bytes) in row.chunks_exact_mut(width).enumerate() {
                    (0..width).for_each(|byte| bytes[byte] = sorted[byte * count + at]);
                }
            }
        }
    }
}

/// Adds to each number of `N` bytes the one that is `distance` before it.
fn accumulate<const N: usize>(row: &mut [u8], distance: usize, is_big_endian: bool) {
    let numbers = row.as_chunks_mut::<N>().0;
    for at in distance..numbers.len() {
        let mut sum = 0_u16;
        for byte in (0..N).map(|byte| if is_big_endian { N - 1 - byte } else { byte }) {
            sum =
                (sum >> 8) + u16::from(numbers[at][byte]) + u16::from(numbers[at - distance][byte]);
            numbers[at][byte] = sum as u8;
        }
    }
}
