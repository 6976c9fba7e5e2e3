//! Some texels in some channels, which one line serves. Every mode is one to three such parts.

use crate::common::*;

/// What a block must keep exactly.
#[derive(Clone, Copy)]
pub(super) struct Traits<S: Simd> {
    pub binary_alpha: Flag<S>,
    pub grey: Flag<S>,
}

pub(super) struct Part<S: Simd> {
    /// A bit for each of its texels.
    pub mask: Word<S>,
    /// The texel whose level is stored without its top bit.
    pub anchor: Word<S>,
    /// 1 for each of its channels.
    pub channels: Vec4<S>,
    /// With the p-bit, if there is one.
    pub endpoint_bits: Word<S>,
    pub p_bits: Word<S>,
    pub index_bits: Word<S>,
}

impl<S: Simd> Part<S> {
    /// The highest level.
    #[inline(always)]
    pub fn steps(&self) -> Float<S> {
        ((1 << self.index_bits) - 1).to_float()
    }

    /// How many codes an endpoint has in each channel.
    #[inline(always)]
    pub fn codes(&self) -> Float<S> {
        (1 << self.endpoint_bits).to_float()
    }

    /// The distance between codes with the same p-bit.
    #[inline(always)]
    pub fn stride(&self) -> Float<S> {
        self.p_bits.eq(0).select(1.0, 2.0)
    }
}
