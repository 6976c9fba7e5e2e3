//! Counting what the stages of a batch have done, and telling the caller.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::{BatchEvent, BatchSummary, FileOutcome, FileReport};
use crate::Error;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub(crate) type OnEvent<'a> = &'a mut dyn FnMut(BatchEvent<'_>) -> ControlFlow<()>;

/// The work that is done, which the stages add to.
#[derive(Default)]
pub(crate) struct Progress {
    weight: AtomicU64,
    texels: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn add(&self, weight: u64, texels: u64) {
        self.weight.fetch_add(weight, Relaxed);
        self.texels.fetch_add(texels, Relaxed);
    }
}

pub(crate) struct Tally<'a> {
    summary: BatchSummary,
    total_weight: Option<u64>,
    progress: &'a Progress,
    on_event: OnEvent<'a>,
}

impl<'a> Tally<'a> {
    /// Tells the caller the size of the batch, so that it can cancel before any work starts, and
    /// what is passed over in silence or is `left_out` for a reason.
    pub fn new(
        total: usize,
        (passed_over, left_out): (usize, &[Error]),
        progress: &'a Progress,
        on_event: OnEvent<'a>,
    ) -> Self {
        let passed_over = passed_over + left_out.len();
        let summary = BatchSummary { total, passed_over, ..BatchSummary::default() };
        let mut tally = Self { summary, total_weight: None, progress, on_event };
        tally.tell_progress();
        left_out.iter().for_each(|reason| tally.tell(BatchEvent::PassedOver(reason)));
        tally
    }

    pub fn progress(&self) -> &'a Progress {
        self.progress
    }

    /// Passes the reports on until the stages, whose jobs have this `weight`, have ended.
    pub fn follow(&mut self, weight: u64, reports: Receiver<FileReport>) {
        self.total_weight = Some(weight);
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
    }

    pub fn finish(mut self) -> BatchSummary {
        let BatchSummary { total, written, skipped, failed, .. } = self.summary;
        self.summary.cancelled = written + skipped + failed < total;
        self.total_weight.get_or_insert(0);
        self.tell_progress();
        self.summary
    }

    pub fn tell_removed(&mut self, output: &Path, target: Option<&str>) {
        self.summary.removed += 1;
        self.tell(BatchEvent::Removed { output, target });
    }

    pub fn tell_file(&mut self, report: &FileReport) {
        match &report.outcome {
            FileOutcome::Written(written) => {
                self.summary.written += 1;
                self.summary.cached += usize::from(written.cached);
                self.summary.bytes += written.bytes;
                self.summary.zstd_bytes += written.zstd_bytes.unwrap_or(0);
                self.summary.rdo_files += usize::from(written.zstd_bytes.is_some());
            }
            FileOutcome::Skipped => self.summary.skipped += 1,
            FileOutcome::Failed(_) => self.summary.failed += 1,
        }
        self.tell(BatchEvent::File(report));
    }

    pub fn tell(&mut self, event: BatchEvent<'_>) {
        let answer = (self.on_event)(event);
        self.progress.cancelled.fetch_or(answer.is_break(), Relaxed);
    }

    pub fn tell_progress(&mut self) {
        self.summary.texels = self.progress.texels.load(Relaxed);
        self.summary.fraction = match self.total_weight {
            None => 0.0,
            Some(0) => 1.0,
            Some(total) => self.progress.weight.load(Relaxed) as f64 / total as f64,
        };
        let answer = (self.on_event)(BatchEvent::Progress(&self.summary));
        self.progress.cancelled.fetch_or(answer.is_break(), Relaxed);
    }
}
