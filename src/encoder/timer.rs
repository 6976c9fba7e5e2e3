//! Timing a kernel alone.

use std::fmt;
use std::time::{Duration, Instant};

use super::on_gpu::Gpu;
use super::plan::Piece;
use crate::codecs::kernel_for;
use crate::common::encode_image;
use crate::gpu::version::submit;
use crate::gpu::{Chain, IN_BROWSER, catch_errors, wait_for};
use crate::kernel::Kernel;
use crate::vocabulary::Edits;
use crate::{Encoder, Error, Image, Options, Result};

/// Times a kernel on an image that is already on the device. Upload, read-back, mips and changes
/// to the source are left out.
///
/// ```
/// use texelmill::{DeviceChoice, Encoder, Format, Image, KernelTimer, Options, Quality};
///
/// let image = Image::from_rgba8(64, 64, vec![128; 64 * 64 * 4])?;
/// let options = Options::new(Format::Bc1, Quality::Realtime);
/// let timer = KernelTimer::new(&Encoder::new(DeviceChoice::Auto)?, &image, &options)?;
/// timer.run()?; // The warm-up.
/// println!("{:?} for each frame", timer.run()?);
/// # Ok::<(), texelmill::Error>(())
/// ```
pub struct KernelTimer {
    work: Work,
    pipeline_time: Duration,
}

enum Work {
    Gpu { gpu: Gpu, submissions: Vec<Vec<Chain>> },
    Cpu { kernel: &'static Kernel, image: Image, options: Options },
}

impl KernelTimer {
    /// Builds the pipeline anew on the encoder's device, and uploads `image`. It fails in a
    /// browser, where Rust has no clock.
    pub fn new(encoder: &Encoder, image: &Image, options: &Options) -> Result<Self> {
        if IN_BROWSER {
            let reason = "a browser cannot run a KernelTimer; use Target::read_time".to_owned();
            return Err(Error::Unsupported { reason });
        }
        options.validate_without_rdo()?;
        let kernel = kernel_for(options)?;
        let Some(gpu) = encoder.runner().working_gpu() else {
            let work = Work::Cpu { kernel, image: image.clone(), options: options.clone() };
            return Ok(Self { work, pipeline_time: Duration::ZERO });
        };
        let gpu = Gpu::new(&gpu.context.device, &gpu.queue);
        let start = Instant::now();
        // The width decides the shape of the workgroups.
        let width = image.width().min(256);
        let strip = Image::from_rgba8(width, 1, vec![0; 4 * width as usize])?;
        run(&gpu, &upload(&gpu, kernel, &strip, options)?)?;
        let pipeline_time = start.elapsed();
        let submissions = upload(&gpu, kernel, image, options)?;
        Ok(Self { work: Work::Gpu { gpu, submissions }, pipeline_time })
    }

    /// How long the pipeline took to be ready: until its first dispatch, of a few blocks, had
    /// finished. It is zero on the CPU.
    pub fn pipeline_time(&self) -> Duration {
        self.pipeline_time
    }

    /// Encodes the image once, and returns the time from submit to idle. The first run also pays
    /// for the first use of the output's memory.
    pub fn run(&self) -> Result<Duration> {
        match &self.work {
            Work::Gpu { gpu, submissions } => run(gpu, submissions),
            Work::Cpu { kernel, image, options } => {
                let bytes = options.format().encoded_bytes(image.width(), image.height());
                let mut output = vec![0; bytes as usize];
                let start = Instant::now();
                encode_image(kernel.twin, image, options, &mut output);
                Ok(start.elapsed())
            }
        }
    }
}

impl fmt::Debug for KernelTimer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("KernelTimer")
            .field("pipeline_time", &self.pipeline_time)
            .finish_non_exhaustive()
    }
}

fn upload(
    gpu: &Gpu,
    kernel: &'static Kernel,
    image: &Image,
    options: &Options,
) -> Result<Vec<Vec<Chain>>> {
    let device = &gpu.context.device;
    let size = (image.width(), image.height());
    let piece = Piece {
        image,
        options,
        kernel,
        conversion: None,
        edits: Edits::default(),
        size,
        levels: 1,
        resize: None,
    };
    let mut submissions = Vec::new();
    for jobs in gpu.budget().plan(&[piece]) {
        submissions
            .push(catch_errors(device, || jobs.iter().map(|job| Ok(gpu.chain(job)?.0)).collect())?);
        wait_for(device, catch_errors(device, || Ok(submit(&gpu.queue, [])))?)?;
    }
    Ok(submissions)
}

fn run(gpu: &Gpu, submissions: &[Vec<Chain>]) -> Result<Duration> {
    let record = |chains: &Vec<Chain>| {
        let mut commands = gpu.commands();
        for chain in chains {
            chain.record(&mut commands.begin_compute_pass(&Default::default()));
        }
        commands.finish()
    };
    catch_errors(&gpu.context.device, || {
        let recorded: Vec<_> = submissions.iter().map(record).collect();
        let start = Instant::now();
        for commands in recorded {
            gpu.queue.submit([commands]);
        }
        wait_for(&gpu.context.device, None)?;
        Ok(start.elapsed())
    })
}
