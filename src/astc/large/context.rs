//! What every step of a block's search reads.

use super::effort::Effort;
use super::scatter::Whole;
use super::totals::Texels;
use crate::astc::tables::large_search::LargeTables;
use crate::common::*;

pub(super) struct Search<'a, S: Simd> {
    pub texels: &'a Texels<'a, S>,
    pub whole: Whole<S>,
    /// The error above which the block is hard.
    pub hard_error: Word<S>,
    pub effort: &'a Effort,
    pub tables: &'a LargeTables,
}

impl<S: Simd> ExtractToken for Search<'_, S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.texels.token()
    }
}
