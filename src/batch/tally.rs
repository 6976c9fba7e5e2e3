//! Counting what the stages of a batch have done, and telling the caller.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::plan::Plan;
use super::{BatchEvent, BatchSummary, FileOutcome, FileReport};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub(super) type OnEvent<'a> = &'a mut dyn FnMut(BatchEvent<'_>) -> ControlFlow<()>;

/// The work that is done, which the stages add to.
#[derive(Default)]
pub(super) struct Progress {
    weight: AtomicU64,
    texels: AtomicU64,
}

impl Progress {
    pub fn add(&self, weight: u64, texels: u64) {
        self.weight.fetch_add(weight, Relaxed);
        self.texels.fetch_add(texels, Relaxed);
    }
}

pub(super) struct Tally<'a> {
    summary: BatchSummary,
    total_weight: u64,
    progress: &'a Progress,
    cancelled: &'a AtomicBool,
    on_event: OnEvent<'a>,
}

impl<'a> Tally<'a> {
    /// Tells the caller the size of the batch, so that it can cancel before any work starts.
    pub fn new(
        plan: &Plan,
        progress: &'a Progress,
        cancelled: &'a AtomicBool,
        on_event: OnEvent<'a>,
    ) -> Self {
        let total = plan.jobs.len() + plan.settled.len();
        let passed_over = plan.passed_over + plan.left_out.len();
        let summary = BatchSummary { total, passed_over, ..BatchSummary::default() };
        let total_weight = plan.jobs.iter().map(|job| job.weight).sum();
        let mut tally = Self { summary, total_weight, progress, cancelled, on_event };
        tally.tell_progress();
        plan.left_out.iter().for_each(|reason| tally.tell(BatchEvent::PassedOver(reason)));
        tally
    }

    /// Passes the reports on until the stages have ended.
    pub fn follow(
        mut self,
        settled: Vec<FileReport>,
        reports: Receiver<FileReport>,
    ) -> BatchSummary {
        settled.iter().for_each(|report| self.tell_file(report));
        let mut told = Instant::now();
        loop {
            match reports.recv_timeout(PROGRESS_INTERVAL.saturating_sub(told.elapsed())) {
                Ok(report) => self.tell_file(&report),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if told.elapsed() >= PROGRESS_INTERVAL {
                told = Instant::now();
                self.tell_progress();
            }
        }
        let BatchSummary { total, written, skipped, failed, .. } = self.summary;
        self.summary.cancelled = written + skipped + failed < total;
        self.tell_progress();
        self.summary
    }

    fn tell_file(&mut self, report: &FileReport) {
        match &report.outcome {
            FileOutcome::Written(written) => {
                self.summary.written += 1;
                self.summary.bytes += written.bytes;
            }
            FileOutcome::Skipped => self.summary.skipped += 1,
            FileOutcome::Failed(_) => self.summary.failed += 1,
        }
        self.tell(BatchEvent::File(report));
    }

    fn tell(&mut self, event: BatchEvent<'_>) {
        let answer = (self.on_event)(event);
        self.cancelled.fetch_or(answer.is_break(), Relaxed);
    }

    fn tell_progress(&mut self) {
        self.summary.texels = self.progress.texels.load(Relaxed);
        self.summary.fraction = match self.total_weight {
            0 => 1.0,
            total => self.progress.weight.load(Relaxed) as f64 / total as f64,
        };
        let answer = (self.on_event)(BatchEvent::Progress(&self.summary));
        self.cancelled.fetch_or(answer.is_break(), Relaxed);
    }
}
