//! `texelmill bench`.

mod measure;
mod sample;

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use texelmill::{Encoder, Format, Image, Options, Quality};

use crate::failure::Outcome;
use crate::flags::{self, DeviceFlags, device_name, formats_for};
use crate::output;
use measure::Measurement;

/// Measure the kernels: throughput with the texture already resident, pipeline time and PSNR
#[derive(Args)]
pub struct Bench {
    /// Image files [default: a built-in image, tiled to keep the device busy]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// One or more, with commas between [default: every format that suits the inputs; of
    /// ASTC, 4x4 and 6x6]
    #[arg(short, long, value_parser = flags::format(), ignore_case = true, value_delimiter = ',')]
    format: Vec<Format>,

    /// One or more, with commas between [default: all]
    #[arg(short, long, value_parser = flags::quality(), ignore_case = true, value_delimiter = ',')]
    quality: Vec<Quality>,

    /// Print a line of JSON for each format and quality
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    device: DeviceFlags,
}

impl Bench {
    pub fn run(self) -> Outcome {
        let images = self.inputs.iter().map(Image::open).collect::<Result<Vec<_>, _>>()?;
        let encoder = self.device.open()?;
        if let Some(note) = self.device.cpu_note(&encoder) {
            output::note(note);
        }
        if !self.json {
            output::line(format!("adapter: {}", device_name(&encoder)))?;
            output::line("format    quality       Mpx/s  pipeline s  PSNR dB")?;
        }
        let qualities = if self.quality.is_empty() { Quality::ALL } else { &self.quality };
        for &format in Format::ALL {
            let suits = |is_hdr| formats_for(&self.format, is_hdr).contains(&format);
            let suitable: Vec<_> = images.iter().filter(|image| suits(image.is_hdr())).collect();
            for &quality in qualities {
                let options = Options::new(format, quality);
                if !suitable.is_empty() {
                    self.print(
                        &encoder,
                        &options,
                        &measure::on_images(&encoder, &suitable, &options)?,
                    )?;
                } else if images.is_empty() && suits(format.is_hdr()) {
                    self.print(&encoder, &options, &measure::on_sample(&encoder, &options)?)?;
                }
            }
        }
        Ok(())
    }

    fn print(&self, encoder: &Encoder, options: &Options, measurement: &Measurement) -> Outcome {
        let (format, quality) = (options.format(), options.quality());
        let (rate, pipeline, psnr) = (
            measurement.mpixels_per_second(),
            measurement.pipeline.as_secs_f64(),
            measurement.psnr,
        );
        if !self.json {
            let note = if format.is_hdr() { " (mPSNR)" } else { "" };
            return output::line(format!(
                "{format:<9} {quality:<8} {rate:>10.2} {pipeline:>11.3} {psnr:>8.2}{note}"
            ));
        }
        let mut line = json!({
            "format": format.name(),
            "quality": quality.name(),
            "adapter": device_name(encoder),
            "backend": encoder.adapter_info().map(|info| info.backend.to_str()),
            "pixels": measurement.texels,
            "mpixels_per_second": rate,
            "pipeline_seconds": pipeline,
        });
        line[if format.is_hdr() { "mpsnr" } else { "psnr" }] = psnr.into();
        output::line(line)
    }
}
