//! How a block's texels are divided among lines: by a partition pattern, or by giving one channel a
//! plane of weights of its own. Either way, the passes see up to three lines and who lies on each.

use super::lines::{MOST_LINES, Waves};
use super::totals::Texels;
use crate::astc::spread::NO_CHANNEL;
use crate::astc::tables::large_patterns::{SEEDS, WAVE};
use crate::astc::tables::large_search::LargeTables;
use crate::common::*;

/// A subject is the index of a pattern in the tables, or this plus the channel with the second plane.
pub(super) const WHOLE: u32 = 2 * SEEDS as u32;
pub(super) const UNDIVIDED: u32 = WHOLE + NO_CHANNEL;

#[derive(Clone, Copy)]
pub(super) struct Shape<S: Simd> {
    pub partitions: Word<S>,
    pub channel: Word<S>,
    waves: Waves<S>,
    pub seed: Word<S>,
}

varying!(Shape { partitions, channel, waves, seed });

#[simd]
pub(super) fn unpack_shape<S: Simd>(subject: Word<S>, tables: &LargeTables) -> Shape<S> {
    let (is_whole, pattern) = (subject.ge(WHOLE), subject & (WHOLE - 1));
    let mut entry = [subject; 4];
    for (i, word) in entry.iter_mut().enumerate() {
        *word = is_whole.select(0, pattern.look_up(|pattern| tables.patterns[pattern][i]));
    }
    Shape {
        partitions: is_whole.select(1, subject.ge(SEEDS as u32).select(3, 2)),
        channel: is_whole.select(pattern, NO_CHANNEL),
        waves: Waves { start: entry[0], steps: [entry[1], entry[2]] },
        seed: entry[3],
    }
}

impl<S: Simd> Shape<S> {
    #[inline(always)]
    pub fn is_dual(&self) -> Flag<S> {
        self.channel.ne(NO_CHANNEL)
    }

    #[inline(always)]
    pub fn planes(&self) -> Word<S> {
        self.is_dual().to_word() + 1
    }

    /// The most planes of any of the blocks.
    #[inline(always)]
    pub fn most_planes(&self) -> usize {
        1 + usize::from(self.is_dual().any())
    }

    #[inline(always)]
    pub fn most_partitions(&self) -> usize {
        1 + (1..MOST_LINES).filter(|&index| self.has_partition(index).any()).count()
    }

    #[inline(always)]
    pub fn most_lines(&self) -> usize {
        self.most_partitions().max(self.most_planes())
    }

    #[inline(always)]
    pub fn has_partition(&self, index: usize) -> Flag<S> {
        self.partitions.gt(index as u32)
    }

    /// The waves of a plane, and which blocks have it. In the second, every texel lies on the
    /// second line.
    #[inline(always)]
    pub fn plane(&self, plane: usize) -> (Waves<S>, Flag<S>) {
        if plane == 0 {
            return (self.waves, self.splat(true));
        }
        let start = self.splat(WAVE.nth(1).pack_plain(1));
        (Waves { start, ..Waves::flat(self.token()) }, self.is_dual())
    }
}

/// The moments of a partition. It takes them off the `rest` of the block, or is that if it is a
/// block's last.
#[simd]
pub(super) fn next_partition<S: Simd>(
    texels: &Texels<'_, S>,
    shape: &Shape<S>,
    index: usize,
    rest: &mut Moments<S>,
) -> Moments<S> {
    let has_more = shape.has_partition(index + 1);
    if !has_more.any() {
        return *rest;
    }
    let own = texels.totals_where(
        #[inline(always)]
        |x, y| shape.waves.members(x, y)[index] & has_more,
    );
    *rest = rest.without(&own);
    Moments {
        count: has_more.select(own.count, rest.count),
        sums: has_more.select(own.sums, rest.sums),
        products: Matrix(has_more.select(own.products.0, rest.products.0)),
    }
}
