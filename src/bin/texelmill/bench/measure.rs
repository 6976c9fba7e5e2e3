//! Timing one kernel.

use std::time::{Duration, Instant};

use texelmill::{Comparison, Encoder, Image, KernelTimer, Options};

use super::sample;
use crate::failure::Outcome;

/// How long to repeat a kernel for on each image.
const REPEAT_FOR: Duration = Duration::from_millis(300);
/// In a run much shorter than this, the submission costs as much as the kernel.
const LONG_ENOUGH: Duration = Duration::from_millis(40);
/// The most copies of the sample along a side.
const MOST_COPIES: u32 = 16;

#[derive(Default)]
pub struct Measurement {
    pub texels: u64,
    pub kernel: Duration,
    pub pipeline: Duration,
    /// The mean over the images. It is mPSNR for an HDR format.
    pub psnr: f64,
}

impl Measurement {
    pub fn mpixels_per_second(&self) -> f64 {
        self.texels as f64 / 1e6 / self.kernel.as_secs_f64()
    }
}

pub fn on_images(encoder: &Encoder, images: &[&Image], options: &Options) -> Outcome<Measurement> {
    let mut total = Measurement::default();
    for image in images {
        let timer = KernelTimer::new(encoder, image, options)?;
        // Drivers cache pipelines, so only the slowest build is a real one.
        total.pipeline = total.pipeline.max(timer.pipeline_time());
        total.kernel += median_time(&timer)?;
        total.texels += u64::from(image.width() * image.height());
        total.psnr += psnr(encoder, image, options)? / images.len() as f64;
    }
    Ok(total)
}

/// Measures on the built-in image, with as many copies of it as the device needs to be busy.
pub fn on_sample(encoder: &Encoder, options: &Options) -> Outcome<Measurement> {
    let tile = sample::load(options.format().is_hdr())?;
    let first = on_images(encoder, &[&tile], options)?;
    let copies = (LONG_ENOUGH.div_duration_f64(first.kernel).sqrt().ceil() as u32)
        .next_power_of_two()
        .min(MOST_COPIES);
    if copies == 1 {
        return Ok(first);
    }
    let kernel = median_time(&KernelTimer::new(encoder, &sample::tiled(&tile, copies)?, options)?)?;
    Ok(Measurement { texels: first.texels * u64::from(copies * copies), kernel, ..first })
}

fn median_time(timer: &KernelTimer) -> Outcome<Duration> {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || start.elapsed() < REPEAT_FOR {
        times.push(timer.run()?);
    }
    times.sort();
    Ok(times[times.len() / 2])
}

fn psnr(encoder: &Encoder, image: &Image, options: &Options) -> Outcome<f64> {
    let format = options.format();
    let decoded = encoder.encode(image, options)?.decode(0, 0)?;
    let comparison = Comparison::new(image, &decoded, format.channels())?.without_opaque_alpha();
    Ok(if format.is_hdr() { comparison.mpsnr() } else { comparison.psnr() })
}
