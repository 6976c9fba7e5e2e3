//! The order in which blocks become final, and which of them each may copy from.
//!
//! A segment's rows are laid end to end and cut into runs, and step `k` finishes cell `k` of every
//! run. Each row is padded to whole runs and a few cells, so the steps sweep over the image as
//! slanted fronts, which have the blocks to the left and above behind them.

use std::sync::LazyLock;

/// A level is cut into squares of this many texels a side, which know nothing of each other. One
/// fits a brief submission at any quality.
pub(crate) const SEGMENT_SIDE: u32 = 256;

/// The cells of a run.
pub(crate) const STEPS: u32 = 32;

/// How many steps a row is behind the one above.
const SLANT: u32 = 2;

pub(super) const MOST_DONORS: usize = 32;

/// A row up is as far as this many blocks to the side, because its match has a longer offset.
const ROW_DISTANCE: i32 = 2;

/// For each step, the nearest cells that are earlier in the file and final: rows up, and columns left.
static NEAREST: LazyLock<Vec<Vec<(i32, i32)>>> = LazyLock::new(|| {
    let steps = STEPS as i32;
    let mut cells: Vec<_> =
        (0..steps).flat_map(|up| (-steps..=steps).map(move |left| (up, left))).collect();
    cells.retain(|&cell| cell > (0, 0));
    cells.sort_by_key(|&(up, left)| (up * ROW_DISTANCE).pow(2) + left.pow(2));
    let finals = |step: i32| {
        let is_final =
            |(up, left): &(i32, i32)| (step - left - SLANT as i32 * up).rem_euclid(steps) < step;
        cells.iter().copied().filter(is_final).take(MOST_DONORS).collect()
    };
    (0..steps).map(finals).collect()
});

/// The cells of a segment.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    /// In blocks.
    pub across: u32,
    pub down: u32,
}

impl Grid {
    pub fn of((width, height): (u32, u32)) -> Self {
        Self { across: width.div_ceil(4), down: height.div_ceil(4) }
    }

    /// The cells of a row.
    pub fn pitch(self) -> u32 {
        self.across.next_multiple_of(STEPS) + SLANT
    }

    pub fn runs(self) -> u32 {
        (self.pitch() * self.down).div_ceil(STEPS)
    }

    /// The texels that it has if the padding counts too, as it does for a device's time.
    pub fn padded_texels(self) -> u64 {
        16 * u64::from(self.pitch() * self.down)
    }

    /// How many cells back the donors of a step are, the nearest first.
    pub(super) fn distances(self, step: u32) -> impl Iterator<Item = u32> {
        let pitch = self.pitch() as i32;
        NEAREST[step as usize].iter().map(move |(up, left)| (up * pitch + left) as u32)
    }

    /// A few rows that have a block below another, and a block of the last step that has any. No
    /// block depends on the rows below it.
    pub fn telling_rows(self) -> u32 {
        (STEPS.saturating_sub(self.across).div_ceil(SLANT) + 1).max(2).min(self.down)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_donor_is_earlier_and_final() {
        for across in 1..=SEGMENT_SIDE / 4 {
            let grid = Grid { across, down: SEGMENT_SIDE / 4 };
            for step in 0..STEPS {
                assert_eq!(grid.distances(step).count(), if step > 0 { MOST_DONORS } else { 0 });
                for distance in grid.distances(step) {
                    assert!((1..1 << 16).contains(&distance));
                    assert!(step.wrapping_sub(distance) % STEPS < step);
                }
            }
            let last_step = |rows| {
                (0..rows * across)
                    .map(|at| (at / across * grid.pitch() + at % across) % STEPS)
                    .max()
            };
            assert_eq!(last_step(grid.telling_rows()), last_step(grid.down));
        }
    }
}
