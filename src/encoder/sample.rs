//! The few blocks of each submission that the reference computes too.
//!
//! Metal reports a command buffer that the system has ended as finished, so one strip is what a
//! submission writes last. The other moves from submission to submission. Their size is fixed:
//! the reference must keep up with a device that is a hundred times as fast.

use super::job::{Job, Task, Window, Work};
use super::on_cpu;
use crate::Result;
use crate::filter::{Axes, Tap, Taps};
use crate::rdo::Grid;

/// As many blocks as the widest SIMD set encodes at once.
const STRIP_CELLS: u32 = 16;

/// Neighbouring blocks or texels of one row of a job's largest level, or the first rows of a segment.
pub(super) struct Strip {
    pub job: usize,
    pub window: u32,
    pub first_cell: (u32, u32),
    pub expected: Vec<u8>,
}

pub(super) struct Sample {
    pub roaming: Strip,
    pub last: Strip,
}

impl Sample {
    /// Submissions with different `number`s are sampled in different places.
    pub fn of(jobs: &[Job<'_>], number: u32) -> Result<Self> {
        // Multiples of irrational numbers spread evenly: here of the roots of 2, 3, 5 and 7.
        let steps = [0x6a09_e667_u32, 0xbb67_ae85, 0x3c6e_f372, 0xa54f_f53a];
        let roaming = steps.map(|step| step.wrapping_mul(number));
        Ok(Self { roaming: Strip::at(jobs, roaming)?, last: Strip::at(jobs, [u32::MAX; 4])? })
    }
}

impl Strip {
    /// `place` has the job, window, column and row, each as a 32-bit fraction of how many there are.
    fn at(jobs: &[Job<'_>], place: [u32; 4]) -> Result<Self> {
        let pick =
            |axis: usize, count: u32| ((u64::from(place[axis]) * u64::from(count)) >> 32) as u32;
        let index = pick(0, jobs.len() as u32) as usize;
        let job = &jobs[index];
        let level = job.layout().levels[0];
        let window = pick(1, job.windows.len() as u32);
        let (first_cell, (count, rows)) = if job.work.is_optimised() {
            // Any other block would need all the rows above it.
            ((0, 0), (level.cells.0, Grid::of(level.size).telling_rows()))
        } else {
            let count = level.cells.0.min(STRIP_CELLS);
            ((pick(2, level.cells.0 - count + 1), pick(3, level.cells.1)), (count, 1))
        };
        let mut expected = on_cpu::run(&narrowed(job, window, first_cell, (count, rows)))?;
        expected.truncate((count * rows * level.cell_bytes) as usize);
        Ok(Self { job: index, window, first_cell, expected })
    }

    /// Where it starts in its job's result.
    pub fn offset(&self, jobs: &[Job<'_>]) -> u64 {
        jobs[self.job].layout().levels[0].offset_of(self.window, self.first_cell)
    }

    /// What is put in its place beforehand. Memory that was never written holds zeros, and so do
    /// black blocks.
    pub fn opposite(&self) -> Vec<u8> {
        self.expected.iter().map(|byte| !byte).collect()
    }
}

/// The job whose whole result is `count` cells of `job`'s, from `(x, y)`. Only blocks come in
/// several `rows`.
fn narrowed<'a>(
    job: &Job<'a>,
    window: u32,
    (x, y): (u32, u32),
    (count, rows): (u32, u32),
) -> Job<'a> {
    let (work, window) = (&job.work, &job.windows[window as usize]);
    let ((left, top), size, task) = match &work.task {
        Task::Encode { .. } => {
            let (width, height) = work.options.format().footprint();
            let (left, top) = (x * width, y * height);
            let size =
                ((count * width).min(work.size.0 - left), (rows * height).min(work.size.1 - top));
            ((left, top), size, Task::Encode { size, levels: 1 })
        }
        Task::Shrink(taps) => {
            let columns = taps.columns[x as usize..][..count as usize].to_vec();
            let (left, width, columns) = Tap::into_window(columns, work.size.0);
            let (top, height, rows) = Tap::into_window(vec![taps.rows[y as usize]], work.size.1);
            ((left, top), (width, height), Task::Shrink(Taps { columns, rows }))
        }
        Task::Resize(Axes { columns, rows }) => {
            let axes = Axes { columns: columns.part(x..x + count), rows: rows.part(y..y + 1) };
            ((0, 0), axes.window(), Task::Resize(axes))
        }
    };
    let top = if work.edits.flip_y { work.size.1 - top - size.1 } else { top };
    let origin = (window.origin.0 + left, window.origin.1 + top);
    Job { work: Work { size, task, ..*work }, windows: vec![Window { origin, ..*window }] }
}
