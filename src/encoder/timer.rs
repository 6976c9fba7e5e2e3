//! Timing a kernel alone.

use std::time::{Duration, Instant};

use super::tiles::{Gpu, Tile};
use crate::gpu::{Pipeline, catch_errors, wait_for};
use crate::kernel::Kernel;
use crate::{Encoder, Image, Options, Result, reference};

/// Times a kernel on an image that is already on the device, without upload or read-back.
pub struct KernelTimer {
    work: Work,
    pipeline_time: Duration,
}

enum Work {
    Gpu { gpu: Gpu, pipeline: Pipeline, tiles: Vec<Tile> },
    Cpu { kernel: &'static Kernel, image: Image, options: Options },
}

impl KernelTimer {
    /// Uploads `image` to the encoder's device and builds the pipeline anew.
    pub fn new(encoder: &Encoder, image: &Image, options: &Options) -> Result<Self> {
        let kernel = Kernel::select(options)?;
        let Some(gpu) = &encoder.gpu else {
            let work = Work::Cpu { kernel, image: image.clone(), options: options.clone() };
            return Ok(Self { work, pipeline_time: Duration::ZERO });
        };
        let gpu = Gpu::new(&gpu.device, &gpu.queue);
        let start = Instant::now();
        let pipeline = gpu.pipelines.kernel(&gpu.device, kernel, options.format())?;
        let creation = start.elapsed();
        let tiles = catch_errors(&gpu.device, || {
            Ok(gpu.upload(&pipeline, kernel, image, options).collect())
        })?;
        gpu.queue.submit([]);
        wait_for(&gpu.device, None)?;
        let mut timer = Self { work: Work::Gpu { gpu, pipeline, tiles }, pipeline_time: creation };
        timer.pipeline_time += timer.run()?.saturating_sub(timer.run()?);
        Ok(timer)
    }

    /// How long the pipeline took to be ready, including what a driver leaves to the first
    /// dispatch. It is zero on the CPU.
    pub fn pipeline_time(&self) -> Duration {
        self.pipeline_time
    }

    /// Encodes the image once, and returns the time from submit to idle.
    pub fn run(&self) -> Result<Duration> {
        match &self.work {
            Work::Gpu { gpu, pipeline, tiles } => catch_errors(&gpu.device, || {
                let commands: Vec<_> =
                    tiles.iter().map(|tile| gpu.dispatch(pipeline, tile).finish()).collect();
                let start = Instant::now();
                for commands in commands {
                    gpu.queue.submit([commands]);
                }
                wait_for(&gpu.device, None)?;
                Ok(start.elapsed())
            }),
            Work::Cpu { kernel, image, options } => {
                let mut output =
                    vec![0; options.format().encoded_bytes(image.width(), image.height()) as usize];
                let start = Instant::now();
                reference::encode_rows(kernel, image, options, 0, &mut output);
                Ok(start.elapsed())
            }
        }
    }
}
