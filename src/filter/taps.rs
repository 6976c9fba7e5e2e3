//! Which texels of a source each texel of a result covers.

use std::ops::Range;

/// The source columns that one column of a result covers, or the same for rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Tap {
    pub first: u16,
    pub last: u16,
    /// Of the first two. The third has the rest of [`Tap::TOTAL`].
    pub weights: [u16; 2],
}

impl Tap {
    pub const TOTAL: u32 = 4096;

    /// The column or row of the source that is `step` from the first.
    #[inline(always)]
    pub fn at(self, step: usize) -> usize {
        (usize::from(self.first) + step).min(self.last.into())
    }

    #[inline(always)]
    pub fn weight(self, step: usize) -> u32 {
        let [first, second] = self.weights.map(u32::from);
        [first, second, Self::TOTAL - first - second][step]
    }

    /// The taps of the result's texels `range`, when `result` of them are as long as `source`
    /// texels. Each source texel weighs as much as it overlaps, so nothing shifts.
    pub fn by_area(source: u64, result: u64, range: Range<u32>) -> Vec<Self> {
        let total = u64::from(Self::TOTAL);
        let tap = |index| {
            let start = u64::from(index) * source;
            let first = start / result;
            let share_up_to = |border: u64| {
                (((border * result - start) * total + source / 2) / source).min(total)
            };
            let (one, two) = (share_up_to(first + 1), share_up_to(first + 2));
            let last = first + u64::from(one < total) + u64::from(two < total);
            Self {
                first: first as u16,
                last: last as u16,
                weights: [one as u16, (two - one) as u16],
            }
        };
        range.map(tap).collect()
    }

    /// The start and length of the window that `taps` read of a source of `length` texels, and the
    /// same taps into that window.
    pub fn into_window(mut taps: Vec<Self>, length: u32) -> (u32, u32, Vec<Self>) {
        let edge = (length - 1) as u16;
        let (first, last) = (taps[0].first.min(edge), taps[taps.len() - 1].last.min(edge));
        for tap in &mut taps {
            tap.first -= first;
            tap.last -= first;
        }
        (first.into(), u32::from(last - first) + 1, taps)
    }
}

/// How a result is laid over its source. A tap past the source's edge reads the edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Taps {
    pub columns: Vec<Tap>,
    pub rows: Vec<Tap>,
}

impl Taps {
    /// From one mip level to the next.
    pub fn between(source: (u32, u32), result: (u32, u32)) -> Self {
        let axis = |source: u32, result: u32| Tap::by_area(source.into(), result.into(), 0..result);
        Self { columns: axis(source.0, result.0), rows: axis(source.1, result.1) }
    }

    /// The size of the result.
    pub fn size(&self) -> (u32, u32) {
        (self.columns.len() as u32, self.rows.len() as u32)
    }

    /// Whether every texel is the even mix of its own 2x2, which needs no table.
    pub fn is_halving(&self) -> bool {
        let half = (Tap::TOTAL / 2) as u16;
        let halves = |taps: &[Tap]| {
            (0..)
                .zip(taps)
                .all(|(at, tap)| u32::from(tap.first) == 2 * at && tap.weights == [half; 2])
        };
        halves(&self.columns) && halves(&self.rows)
    }
}
