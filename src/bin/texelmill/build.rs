//! `texelmill build`.

use std::cell::OnceCell;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Map, Value, json};
use texelmill::{BuildReason, Error, PlannedOutput};

use crate::failure::{Failure, Outcome};
use crate::flags::DeviceFlags;
use crate::output::{self, counted, json_path, printable};
use crate::reporting::{ReportFlags, Reporter, Subject};

const FILE_NAME: &str = "texelmill.toml";

/// Build a project's textures by the rules in its texelmill.toml, and only those that changed
#[derive(Args)]
pub struct Build {
    /// The settings file, or its folder
    #[arg(value_name = "PROJECT", default_value = FILE_NAME)]
    project: PathBuf,

    /// Write a commented settings file to start from
    #[arg(long, conflicts_with_all = ["dry_run", "target", "cache", "shard", "report"])]
    init: bool,

    /// Show each file's settings and why it would be rebuilt, and write nothing
    #[arg(long)]
    dry_run: bool,

    /// Build only this target; it may be given several times
    #[arg(long, value_name = "NAME")]
    target: Vec<String>,

    /// Share results through this folder, with other checkouts and machines
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,

    /// Build only share I, from 1 to N, of shares that are even by size
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u32, u32)>,

    /// Write a page with each target's memory, and the textures by lowest PSNR
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    #[command(flatten)]
    reports: ReportFlags,

    #[command(flatten)]
    device: DeviceFlags,
}

fn shard(text: &str) -> Result<(u32, u32), &'static str> {
    let (index, count) = text.split_once('/').unwrap_or_default();
    index.parse().ok().zip(count.parse().ok()).ok_or("use two numbers, such as 2/8")
}

/// A mistake in the settings is one in the command line: nothing has been done.
fn failure(error: Error) -> Failure {
    match error {
        Error::InvalidSettings { .. } | Error::InvalidOption { .. } => Failure::usage(error),
        _ => error.into(),
    }
}

impl Build {
    pub fn run(self) -> Outcome {
        let is_folder =
            self.project.is_dir() || self.project.extension().is_none() && !self.project.exists();
        let file = if is_folder { self.project.join(FILE_NAME) } else { self.project.clone() };
        if self.init {
            texelmill::Build::init(&file)?;
            if !self.reports.quiet {
                output::note(format!("wrote {}; set its input and output", file.display()));
            }
            return Ok(());
        }
        if !file.exists() {
            let advice = "there is no such file; texelmill build --init writes one";
            return Err(Failure::usage(format!("{}: {advice}", file.display())));
        }
        self.device.check()?;
        let build = self.with_flags(texelmill::Build::open(file).map_err(failure)?);
        if self.dry_run {
            return self.show(&build.plan().map_err(failure)?);
        }
        let (encoder, mut reporter) =
            (OnceCell::new(), Reporter::start(Subject::Build, &self.reports));
        let open = || self.device.batch_encoder().map(|opened| encoder.get_or_init(|| opened));
        let summary =
            build.run(open, |event| reporter.follow(event, encoder.get())).map_err(failure)?;
        reporter.finish(&summary, encoder.get(), self.device.is_left_to_us())
    }

    fn with_flags(&self, mut build: texelmill::Build) -> texelmill::Build {
        build = self.target.iter().fold(build, texelmill::Build::with_target);
        build = self.cache.iter().fold(build, texelmill::Build::with_cache);
        build = self.report.iter().fold(build, texelmill::Build::with_report);
        self.shard.iter().fold(build, |build, &(index, count)| build.with_shard(index, count))
    }

    fn show(&self, plan: &[PlannedOutput]) -> Outcome {
        for planned in plan {
            output::line(if self.reports.json {
                to_json(planned).to_string()
            } else {
                to_text(planned)
            })?;
        }
        let count = |reason| plan.iter().filter(|planned| planned.reason == reason).count();
        let (current, obsolete) = (count(BuildReason::UpToDate), count(BuildReason::Obsolete));
        if !self.reports.quiet {
            let stale = counted(plan.len() - current - obsolete, "file");
            output::note(format!(
                "would build {stale} and remove {obsolete}; {current} up to date"
            ));
        }
        Ok(())
    }
}

fn to_text(PlannedOutput { inputs, output, settings, reason, .. }: &PlannedOutput) -> String {
    let mut text = format!("{}: {reason}", output.display());
    if !inputs.is_empty() {
        let inputs: Vec<_> = inputs.iter().map(|input| input.to_string_lossy()).collect();
        let settings: Vec<_> =
            settings.iter().map(|(key, value)| format!("{key}={value}")).collect();
        text += &format!("; from {}; {}", inputs.join(", "), settings.join(" "));
    }
    printable(text)
}

fn to_json(planned: &PlannedOutput) -> Value {
    let settings = planned.settings.iter().map(|(key, value)| (key.to_string(), json!(value)));
    json!({
        "input": planned.inputs.first().map(|input| json_path(input)),
        "output": json_path(&planned.output),
        "target": planned.target,
        "settings": Map::from_iter(settings),
        "reason": planned.reason.to_string(),
    })
}
