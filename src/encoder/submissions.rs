//! Gathering like windows into jobs, and jobs into submissions.

use std::collections::HashMap;

use super::job::{Job, Task, Window, Work};

/// Every job holds some device objects, however small it is.
const SUBMISSION_JOBS: u64 = 128;
/// A full submission, in the units of [`share`].
const FULL: u64 = 1 << 24;
/// An optimised job waits for each of its many steps in turn, however few blocks it has.
const OPTIMISED_JOB: u64 = FULL / 16;

pub(super) fn share(texels: u64, most: u64) -> u64 {
    (texels * FULL).div_ceil(most.max(1))
}

/// Submissions that are being filled.
pub(super) struct Submissions<'a> {
    /// The longest side of a texture.
    pub side: u32,
    pub list: Vec<Vec<Job<'a>>>,
    /// How much of the last one is taken, and which of its jobs does what.
    taken: u64,
    open_jobs: HashMap<Work<'a>, usize>,
}

impl<'a> Submissions<'a> {
    pub fn new(side: u32) -> Self {
        Self { side, list: Vec::new(), taken: 0, open_jobs: HashMap::new() }
    }

    pub fn add(&mut self, work: Work<'a>, window: Window<'a>, share: u64) {
        let has_room = |jobs: &Vec<Job<'a>>| {
            (jobs.len() as u64) < SUBMISSION_JOBS && self.taken + share <= FULL
        };
        if !self.list.last().is_some_and(has_room) {
            self.list.push(Vec::new());
            self.open_jobs.clear();
            self.taken = 0;
        }
        self.taken += share;
        let last = self.list.len() - 1;
        let jobs = &mut self.list[last];
        let rows = match &work.task {
            Task::Resize(axes) => axes.size().1.max(work.size.1),
            _ => work.options.whole_blocks(work.size).1,
        };
        let most_windows = (self.side / rows) as usize;
        match self.open_jobs.get(&work) {
            Some(&index) if jobs[index].windows.len() < most_windows => {
                jobs[index].windows.push(window)
            }
            _ => {
                self.taken += if work.is_optimised() { OPTIMISED_JOB } else { 0 };
                self.open_jobs.insert(work.clone(), jobs.len());
                jobs.push(Job { work, windows: vec![window] });
            }
        }
    }
}
