//! `texelmill verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;
use texelmill::{DeviceChoice, Encoder, Format, Mismatch, Options, Quality};

use crate::failure::{Failure, Outcome};
use crate::flags::{self, LayerFlag, SettingFlags, device_name, formats_for};
use crate::output::{self, json_path, printable};

/// Check that the GPU and the CPU reference write the same bytes
#[derive(Args)]
pub struct Verify {
    /// Image files
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    /// One or more, with commas between [default: every format that suits the input; of
    /// ASTC, 4x4 and 6x6]
    #[arg(short, long, value_parser = flags::format(), ignore_case = true, value_delimiter = ',')]
    format: Vec<Format>,

    /// One or more, with commas between
    #[arg(short, long, value_parser = flags::quality(), ignore_case = true, value_delimiter = ',', default_values_t = [Quality::default()])]
    quality: Vec<Quality>,

    /// Use the adapter whose name contains this (see `texelmill devices`)
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,

    #[command(flatten)]
    source: LayerFlag,

    /// Print a line of JSON for each check
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    settings: SettingFlags,
}

impl Verify {
    pub fn run(self) -> Outcome {
        if !self.format.is_empty() {
            self.options(false).map_err(Failure::usage)?;
        }
        let encoder = match &self.adapter {
            Some(name) => Encoder::with_adapter(name)?,
            None => Encoder::new(DeviceChoice::Gpu)?,
        };
        let mut outcome = Ok(());
        for input in &self.inputs {
            if let Err(failure) = self.verify(&encoder, input) {
                failure.report();
                outcome = Err(Failure::Reported);
            }
        }
        outcome
    }

    /// Formats that the user did not name are left out if the settings do not apply to them.
    fn options(&self, is_hdr: bool) -> texelmill::Result<Vec<Options>> {
        let formats = formats_for(&self.format, is_hdr).into_iter();
        let (valid, invalid): (Vec<_>, Vec<_>) = formats
            .flat_map(|format| {
                self.quality.iter().map(move |&quality| self.settings.options(format, quality))
            })
            .partition(|options| options.validate().is_ok());
        if valid.is_empty() || !self.format.is_empty() {
            invalid.iter().try_for_each(Options::validate)?;
        }
        Ok(valid)
    }

    fn verify(&self, encoder: &Encoder, input: &Path) -> Outcome {
        let image = self.source.open(input)?;
        let mut outcome = Ok(());
        for options in
            self.options(image.is_hdr()).map_err(|error| Failure::in_file(input, error))?
        {
            let mismatch =
                encoder.verify(&image, &options).map_err(|error| Failure::in_file(input, error))?;
            self.print(&device_name(encoder), input, &options, mismatch.as_ref())?;
            if mismatch.is_some() {
                outcome = Err(Failure::Reported);
            }
        }
        outcome
    }

    fn print(
        &self,
        adapter: &str,
        input: &Path,
        options: &Options,
        mismatch: Option<&Mismatch>,
    ) -> Outcome {
        let (format, quality) = (options.format().name(), options.quality().name());
        if self.json {
            return output::line(json!({
                "input": json_path(input),
                "format": format,
                "quality": quality,
                "adapter": adapter,
                "equal": mismatch.is_none(),
                "mismatch": mismatch.map(|Mismatch { level, layer, x, y, gpu, cpu, .. }| {
                    json!({ "level": level, "layer": layer, "x": x, "y": y, "gpu": hex(gpu), "cpu": hex(cpu) })
                }),
            }));
        }
        let subject = format!("{}: {format} {quality}", printable(input.display()));
        output::line(match mismatch {
            None => format!("{subject}: equal on {adapter} and the CPU"),
            Some(Mismatch { level, layer, x, y, gpu, cpu, .. }) => format!(
                "{subject}: DIFFERENT on {adapter}, first at block ({x}, {y}) of level {level}, layer {layer}\n  gpu {}\n  cpu {}",
                hex(gpu),
                hex(cpu)
            ),
        })
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
