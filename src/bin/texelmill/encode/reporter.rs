//! Telling the user how a batch goes: as text, as JSON, or only its errors.

use std::time::Instant;

use indicatif::{HumanBytes, ProgressBar};
use serde_json::{Value, json};
use texelmill::{
    BatchEvent, BatchSummary, Encoder, FileOutcome, FileReport, Format, Quality, Warning, WorkDone,
    Written,
};

use super::progress;
use crate::failure::Outcome;
use crate::output::{self, counted, json_path, shape_name};

pub struct Reporter<'a> {
    encoder: &'a Encoder,
    quality: Quality,
    json: bool,
    quiet: bool,
    bar: ProgressBar,
    start: Instant,
    has_noted: bool,
    /// The summary of a batch of one file describes that file.
    last_written: Option<String>,
    /// The first failure to print. It does not stop the batch.
    printed: Outcome,
}

impl<'a> Reporter<'a> {
    pub fn new(encoder: &'a Encoder, quality: Quality, json: bool, quiet: bool) -> Self {
        let (bar, start) = (progress::new_bar(quiet), Instant::now());
        Self {
            encoder,
            quality,
            json,
            quiet,
            bar,
            start,
            has_noted: false,
            last_written: None,
            printed: Ok(()),
        }
    }

    pub fn note_once(&mut self, note: impl FnOnce() -> Option<String>) {
        if !self.quiet
            && !self.has_noted
            && let Some(note) = note()
        {
            self.bar.suspend(|| output::note(note));
            self.has_noted = true;
        }
    }

    pub fn show(&mut self, event: BatchEvent<'_>) {
        match event {
            BatchEvent::Progress(totals) => progress::update(&self.bar, totals),
            BatchEvent::File(report) => self.show_file(report),
            BatchEvent::PassedOver(reason) if !self.quiet => {
                self.bar.suspend(|| output::warning(format!("{reason}; it is passed over")));
            }
            _ => {}
        }
    }

    fn show_file(&mut self, report: &FileReport) {
        match (&report.outcome, &report.output) {
            (FileOutcome::Failed(error), _) => self.bar.suspend(|| output::error(error)),
            (FileOutcome::Written(written), Some(path)) if !self.quiet => {
                for warning in warnings(written) {
                    let message = format!("{}: {warning}", report.input.display());
                    self.bar.suspend(|| output::warning(message));
                }
                self.last_written =
                    Some(format!("{} ({})", path.display(), self.describe(written)));
            }
            _ => {}
        }
        if self.json && self.printed.is_ok() {
            self.printed = self.bar.suspend(|| output::line(self.to_json(report)));
        }
    }

    fn describe(&self, written: &Written) -> String {
        let (width, height) = written.size;
        let mut text = format!("{width}x{height}, {} {}", written.format, self.quality);
        if written.shape.layers() > 1 {
            text +=
                &format!(", {} of {} images", shape_name(written.shape), written.shape.layers());
        }
        if written.levels > 1 {
            text += &format!(", {} levels", written.levels);
        }
        text
    }

    fn to_json(&self, report: &FileReport) -> Value {
        let mut line = match &report.outcome {
            FileOutcome::Written(written) => json!({
                "status": "written",
                "format": written.format.name(),
                "quality": self.quality.name(),
                "color_space": written.color_space.name(),
                "width": written.size.0,
                "height": written.size.1,
                "shape": shape_name(written.shape),
                "layers": written.shape.layers(),
                "levels": written.levels,
                "bytes": written.bytes,
                "warnings": warnings(written),
            }),
            FileOutcome::Failed(error) => json!({ "status": "failed", "error": error.to_string() }),
            _ => json!({ "status": "skipped" }),
        };
        line["input"] = json_path(&report.input);
        line["output"] = report.output.as_deref().map(json_path).into();
        line
    }

    /// If the device `was_our_choice`, it says why no GPU took part.
    pub fn finish(self, summary: &BatchSummary, was_our_choice: bool) -> Outcome {
        self.bar.finish_and_clear();
        // The error of a batch of one file has said it all.
        let only_failure = (summary.total, summary.failed, summary.passed_over) == (1, 1, 0);
        if !self.quiet && !only_failure {
            output::note(self.summarize(summary, was_our_choice));
        }
        self.printed
    }

    fn summarize(&self, summary: &BatchSummary, was_our_choice: bool) -> String {
        let what = self.last_written.clone().filter(|_| summary.total == 1);
        let mut text =
            format!("wrote {}", what.unwrap_or_else(|| counted(summary.written, "file")));
        if summary.written > 0 {
            let (size, seconds) = (HumanBytes(summary.bytes), self.start.elapsed().as_secs_f64());
            let done = self.encoder.work_done();
            text += &format!(", {size} in {seconds:.2} s on {}", workers(&done));
            if was_our_choice && done.on_gpu == 0 && !self.has_noted {
                text += " (using the CPU reference was quicker than starting a GPU)";
            }
        }
        let left = summary.total - summary.written - summary.skipped - summary.failed;
        for (count, what) in [
            (summary.failed, "failed"),
            (summary.skipped, "skipped (output exists)"),
            (summary.passed_over, "passed over (not an image to encode)"),
            (left, "left after the interruption (--skip-existing resumes)"),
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

fn warnings(written: &Written) -> Vec<String> {
    written.warnings.iter().map(|&warning| with_remedy(warning, written.format)).collect()
}

fn with_remedy(warning: Warning, format: Format) -> String {
    let remedy = match warning {
        Warning::Clamped => "; --format bc6h keeps them",
        Warning::PartialBlocks => "; --pad rounds it up",
        Warning::MipsDropped => "; --mips makes new ones",
        Warning::AlphaDropped if format == Format::Bc1 => {
            "; --alpha-cutoff keeps one bit of it, --format bc7 all, and --swizzle rgb1 none"
        }
        Warning::AlphaDropped => "; --format bc7 keeps it, and --swizzle rgb1 leaves it out",
        Warning::PremultipliedUnrecorded => "; .ktx2 can",
        Warning::FacesOutOfOrder => "; list them in that order, or give their folder",
        Warning::FacesUnnamed => "; call them px, nx, py, ny, pz and nz, or list them",
        _ => "",
    };
    format!("{warning}{remedy}")
}
