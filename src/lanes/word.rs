//! WGSL's `u32`, whose arithmetic wraps.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Not, Shl, Shr, Sub};

use fearless_simd::{Bytes, SimdBase, SimdInt};

use super::number::number;
use super::{Broadcast, ExtractToken, Flag, Float, Simd, Varying};

/// 32 bits for each block.
#[derive(Clone, Copy)]
pub(crate) struct Word<S: Simd>(pub(super) S::u32s);

number!(Word, u32, Integer);

/// Where each of four bytes in memory is in the word that they make.
const BYTE_SHIFTS: [u32; 4] =
    if cfg!(target_endian = "big") { [24, 16, 8, 0] } else { [0, 8, 16, 24] };

impl<S: Simd> Word<S> {
    /// How many blocks are encoded at once.
    pub const LANES: usize = S::u32s::LEN;

    /// `N` words for each block, from one block's after another's. `N` is a power of two.
    #[inline(always)]
    pub fn load<const N: usize>(simd: S, bytes: &[u8]) -> [Self; N] {
        let mut words = [0.broadcast(simd); N];
        for (index, word) in words.iter_mut().enumerate() {
            let own = &bytes[4 * Self::LANES * index..][..4 * Self::LANES];
            word.0 = S::u8s::from_slice(simd, own).bitcast();
        }
        for _ in 0..N.ilog2() {
            let mixed = words;
            for i in 0..N / 2 {
                (words[i].0, words[N / 2 + i].0) = mixed[2 * i].0.deinterleave(mixed[2 * i + 1].0);
            }
        }
        words
    }

    #[inline(always)]
    pub fn from_fn(simd: S, lane: impl FnMut(usize) -> u32) -> Self {
        Self(SimdBase::from_fn(simd, lane))
    }

    /// The channels of an 8-bit texel that was read as one word.
    #[inline(always)]
    pub fn channels(self) -> [Self; 4] {
        let [r, g, b, a] = BYTE_SHIFTS;
        [self >> r & 255, self >> g & 255, self >> b & 255, self >> a & 255]
    }

    #[inline(always)]
    pub fn from_channels([r, g, b, a]: [Self; 4]) -> Self {
        r << BYTE_SHIFTS[0] | g << BYTE_SHIFTS[1] | b << BYTE_SHIFTS[2] | a << BYTE_SHIFTS[3]
    }

    /// The words one after another.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self.0.as_slice())
    }

    /// The value for one block.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> u32 {
        self.0[lane]
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: u32) {
        self.0[lane] = value;
    }

    /// Whether any of `bits` is set.
    #[inline(always)]
    pub fn has(self, bits: impl Integer<S>) -> Flag<S> {
        (self & bits).ne(0)
    }

    /// Each block's entry of a table.
    #[inline(always)]
    pub fn look_up(self, entry: impl Fn(usize) -> u32) -> Self {
        Self::from_fn(self.token(), |lane| entry(self.0[lane] as usize))
    }

    #[inline(always)]
    pub fn count_ones(self) -> Self {
        Self(self.0.count_ones())
    }

    #[inline(always)]
    pub fn reverse_bits(self) -> Self {
        Self(self.0.reverse_bits())
    }

    /// WGSL's `>>` for an `i32`.
    #[inline(always)]
    pub fn signed_shr(self, bits: u32) -> Self {
        Self((self.0.bitcast::<S::i32s>() >> bits).bitcast())
    }

    /// The float nearest to an `i32`.
    #[inline(always)]
    pub fn inexact_to_float(self) -> Float<S> {
        Float(self.0.bitcast::<S::i32s>().to_float())
    }

    /// For numbers up to 2^24.
    #[inline(always)]
    #[track_caller]
    pub fn to_float(self) -> Float<S> {
        debug_assert!(self.le(1 << 24).all(), "{self:?} may round as a float");
        self.inexact_to_float()
    }
}

/// The words of blocks that are put together one at a time.
#[inline(always)]
pub(crate) fn each_lane<S: Simd>(simd: S, block: impl Fn(usize) -> u128) -> [Word<S>; 4] {
    let mut words = [0.broadcast(simd); 4];
    for lane in 0..Word::<S>::LANES {
        let bits = block(lane);
        for (index, word) in words.iter_mut().enumerate() {
            word.0[lane] = (bits >> (32 * index)) as u32;
        }
    }
    words
}

macro_rules! arithmetic {
    ($($operator:ident :: $method:ident $(below $limit:literal)?),*) => {$(
        impl<S: Simd, T: Integer<S>> $operator<T> for Word<S> {
            type Output = Self;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: T) -> Self {
                let other = other.broadcast(self.token());
                $(debug_assert!(other.lt($limit).all(), "a shift by {other:?} is not portable");)?
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd> $operator<Word<S>> for u32 {
            type Output = Word<S>;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: Word<S>) -> Word<S> {
                self.broadcast(other.token()).$method(other)
            }
        }
    )*};
}

arithmetic!(Add::add, Sub::sub, Mul::mul, BitAnd::bitand, BitOr::bitor, BitXor::bitxor);
arithmetic!(Shl::shl below 32, Shr::shr below 32);

impl<S: Simd> Not for Word<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
