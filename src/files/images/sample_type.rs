//! The ways in which TIFF and PSD files store a number.

use half::f16;

use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct SampleType {
    pub bits: usize,
    pub is_float: bool,
    /// Samples that are not whole bytes start at the top bit in either byte order.
    pub is_big_endian: bool,
}

impl SampleType {
    pub fn new(bits: usize, is_float: bool, is_big_endian: bool) -> Result<Self> {
        match (is_float, bits) {
            (false, 1..=16 | 32) | (true, 16 | 32 | 64) => {
                Ok(Self { bits, is_float, is_big_endian })
            }
            (false, _) => Err(Error::unsupported(format!("{bits}-bit integers are unsupported"))),
            (true, _) => Err(Error::unsupported(format!("{bits}-bit floats are unsupported"))),
        }
    }

    pub fn row_bytes(self, samples: u64) -> u64 {
        (samples * self.bits as u64).div_ceil(8)
    }

    /// Sample number `index` of `row`. Integers are scaled to 0..1.
    #[inline]
    pub fn read(self, row: &[u8], index: usize) -> f32 {
        let integer = match (self.is_float, self.bits) {
            (true, 16) => return f16::from_be_bytes(self.bytes(row, index)).to_f32(),
            (true, 32) => return f32::from_be_bytes(self.bytes(row, index)),
            (true, _) => return f64::from_be_bytes(self.bytes(row, index)) as f32,
            (false, 8) => row[index].into(),
            (false, 16) => u16::from_be_bytes(self.bytes(row, index)).into(),
            (false, 32) => u32::from_be_bytes(self.bytes(row, index)),
            (false, bits) => (index * bits..(index + 1) * bits)
                .fold(0, |value, bit| value << 1 | u32::from(row[bit / 8] >> (7 - bit % 8) & 1)),
        };
        integer as f32 / (u32::MAX >> (32 - self.bits)) as f32
    }

    /// The most significant comes first.
    fn bytes<const N: usize>(self, row: &[u8], index: usize) -> [u8; N] {
        let mut bytes = row.as_chunks::<N>().0[index];
        if !self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }
}
