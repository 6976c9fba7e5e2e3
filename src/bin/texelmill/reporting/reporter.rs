//! Telling the user how a batch goes: as text, as JSON, or only its errors.

use std::ops::ControlFlow;
use std::time::Instant;

use indicatif::{HumanBytes, ProgressBar};
use texelmill::{BatchEvent, BatchSummary, Encoder, FileOutcome, FileReport, WorkDone};

use super::lines::{describe, removed, to_json, warnings};
use super::{ReportFlags, interrupt, progress};
use crate::failure::{Failure, Outcome};
use crate::output::{self, counted};
use crate::{flags, platform};

#[derive(Clone, Copy)]
pub enum Subject {
    Batch,
    Build,
}

pub struct Reporter {
    subject: Subject,
    flags: ReportFlags,
    bar: ProgressBar,
    start: Instant,
    /// Whether it has said why the CPU took over.
    has_noted: bool,
    /// The summary of a batch of one file describes that file.
    last_written: Option<String>,
    /// The first failure to print. It does not stop the batch.
    printed: Outcome,
}

impl Reporter {
    pub fn start(subject: Subject, &flags: &ReportFlags) -> Self {
        interrupt::listen();
        let (bar, start) = (progress::new_bar(flags.quiet), Instant::now());
        Self { subject, flags, bar, start, has_noted: false, last_written: None, printed: Ok(()) }
    }

    /// Shows an event, and says whether to go on.
    pub fn follow(&mut self, event: BatchEvent<'_>, encoder: Option<&Encoder>) -> ControlFlow<()> {
        if !self.flags.quiet
            && !self.has_noted
            && let Some(reason) = encoder.and_then(Encoder::fallback_reason)
        {
            self.bar.suspend(|| output::note(flags::cpu_note(reason)));
            self.has_noted = true;
        }
        match event {
            BatchEvent::Progress(totals) => progress::update(&self.bar, totals),
            BatchEvent::File(report) => self.show_file(report),
            BatchEvent::PassedOver(reason) => self.warn(format!("{reason}; it is passed over")),
            BatchEvent::Note(note) => self.warn(note.to_string()),
            BatchEvent::Removed { output, target, .. } => self.print(|| removed(output, target)),
            _ => {}
        }
        if interrupt::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn warn(&self, message: String) {
        if !self.flags.quiet {
            self.bar.suspend(|| output::warning(message));
        }
    }

    fn print(&mut self, line: impl FnOnce() -> serde_json::Value) {
        if self.flags.json && self.printed.is_ok() {
            self.printed = self.bar.suspend(|| output::line(line()));
        }
    }

    fn show_file(&mut self, report: &FileReport) {
        match (&report.outcome, &report.output) {
            (FileOutcome::Failed(error), _) => self.bar.suspend(|| output::error(error)),
            (FileOutcome::Written(written), Some(path)) => {
                let target = report.target.as_ref().map(|name| format!(" ({name})"));
                let subject = format!("{}{}", report.input.display(), target.unwrap_or_default());
                warnings(written).iter().for_each(|it| self.warn(format!("{subject}: {it}")));
                self.last_written = Some(format!("{} ({})", path.display(), describe(written)));
                // Small files use the same buffers over and over, and are faster for keeping them.
                if written.size.0 * written.size.1 * written.shape.layers() > 1 << 20 {
                    platform::return_freed_memory();
                }
            }
            _ => {}
        }
        self.print(|| to_json(report));
    }

    /// If the device `was_our_choice`, it says why no GPU took part.
    pub fn finish(
        self,
        summary: &BatchSummary,
        encoder: Option<&Encoder>,
        was_our_choice: bool,
    ) -> Outcome {
        self.bar.finish_and_clear();
        // The error of a batch of one file has said it all.
        let only_failure = (summary.total, summary.failed, summary.passed_over) == (1, 1, 0);
        if !self.flags.quiet && !only_failure {
            output::note(self.summarize(summary, encoder, was_our_choice));
        }
        self.printed?;
        match summary {
            _ if summary.cancelled => Err(Failure::Interrupted),
            _ if summary.failed > 0 => Err(Failure::Reported),
            _ => Ok(()),
        }
    }

    fn summarize(
        &self,
        summary: &BatchSummary,
        encoder: Option<&Encoder>,
        was_our_choice: bool,
    ) -> String {
        let what = self.last_written.clone().filter(|_| summary.total == 1);
        let mut text =
            format!("wrote {}", what.unwrap_or_else(|| counted(summary.written, "file")));
        if summary.written > 0 {
            let (size, seconds) = (HumanBytes(summary.bytes), self.start.elapsed().as_secs_f64());
            let packed = HumanBytes(summary.zstd_bytes);
            let packed = match summary.rdo_files {
                0 => String::new(),
                count if count == summary.written => format!(" ({packed} after Zstandard)"),
                count => format!(" (the {count} with RDO: {packed} after Zstandard)"),
            };
            text += &format!(", {size}{packed} in {seconds:.2} s");
            if let Some(done) = encoder.map(Encoder::work_done) {
                text += &format!(" on {}", workers(&done));
                if was_our_choice && done.on_gpu == 0 && !self.has_noted {
                    text += " (using the CPU reference was quicker than starting a GPU)";
                }
            }
        }
        let (skipped, left) = match self.subject {
            Subject::Batch => {
                ("skipped (output exists)", "left after the interruption (--skip-existing resumes)")
            }
            Subject::Build => ("up to date", "left after the interruption"),
        };
        for (count, what) in [
            (summary.cached, "from the cache"),
            (summary.failed, "failed"),
            (summary.skipped, skipped),
            (summary.removed, "removed"),
            (summary.passed_over, "passed over (not an image to encode)"),
            (summary.total - summary.written - summary.skipped - summary.failed, left),
        ] {
            if count > 0 {
                text += &format!("; {count} {what}");
            }
        }
        text
    }
}

fn workers(WorkDone { on_cpu, on_gpu, adapter, .. }: &WorkDone) -> String {
    match adapter.as_ref().filter(|_| *on_gpu > 0) {
        None => "cpu".to_owned(),
        Some(adapter) if *on_cpu == 0 => adapter.clone(),
        Some(adapter) => {
            let share = (100 * on_gpu / (on_cpu + on_gpu)).max(1);
            format!("cpu ({}%) and {adapter} ({share}%)", 100 - share)
        }
    }
}
