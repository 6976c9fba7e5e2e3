//! Running jobs on a device: upload, the passes of the per-frame path, and read-back.

use std::borrow::Cow;

use wgpu::{BufferUsages, TextureUsages};

use super::job::{Job, Task, Window};
use super::plan::Budget;
use super::sample::Strip;
use crate::Result;
use crate::filter::{Mixing, Taps};
use crate::gpu::version::submit;
use crate::gpu::{
    Chain, ChainPlan, Context, Filtering, Optimising, Resizing, Sharing, Staging, Surface, Trial,
    catch_errors, check_limit, check_may_block, extent, rows_of, wait_for,
};

pub(super) struct Gpu {
    pub context: Context,
    pub queue: wgpu::Queue,
}

/// A submission that the device is working on, with a result for each job.
pub(super) struct InFlight {
    index: Option<wgpu::SubmissionIndex>,
    results: Vec<Staging>,
    /// For the pipelines that it uses.
    pub trials: Vec<Trial>,
}

/// A job whose texels are on the device.
enum Loaded {
    Encode(Chain, wgpu::Buffer),
    Optimise(Chain, Optimising),
    Shrink(Filtering),
    Resize(Box<Resizing>),
}

/// Where a job leaves its result.
enum Place<'a> {
    Blocks(&'a wgpu::Buffer),
    Texels(&'a Surface),
}

impl Loaded {
    fn result(&self) -> Place<'_> {
        match self {
            Self::Encode(_, blocks) => Place::Blocks(blocks),
            Self::Optimise(_, optimising) => Place::Blocks(&optimising.blocks),
            Self::Shrink(filtering) => Place::Texels(&filtering.sheet),
            Self::Resize(resizing) => Place::Texels(resizing.result()),
        }
    }
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { context: Context::new(device), queue: queue.clone() }
    }

    /// Windows and Linux reset a GPU that is busy for two seconds, but macOS may end a submission
    /// after less than one. A software adapter is far slower than the budget supposes.
    pub fn budget(&self) -> Budget {
        let (device, adapter) = (&self.context.device, self.context.device.adapter_info());
        let is_brief =
            adapter.backend == wgpu::Backend::Metal || adapter.device_type == wgpu::DeviceType::Cpu;
        Budget::for_device(
            device.limits().max_texture_dimension_2d,
            if is_brief { Budget::BRIEF } else { 256 },
        )
    }

    pub fn commands(&self) -> wgpu::CommandEncoder {
        self.context
            .device
            .create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("texelmill") })
    }

    /// Submits what `record` records.
    pub fn submit_with<T>(
        &self,
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<T>,
    ) -> Result<(Option<wgpu::SubmissionIndex>, T)> {
        check_may_block()?;
        let (commands, recorded) = catch_errors(&self.context.device, || {
            let mut commands = self.commands();
            let recorded = record(&mut commands)?;
            Ok((commands.finish(), recorded))
        })?;
        let index = catch_errors(&self.context.device, || Ok(submit(&self.queue, [commands])))?;
        Ok((index, recorded))
    }

    /// The strip `last` of the last job comes back wrong unless the submission runs to its end.
    pub fn submit(&self, jobs: &[Job<'_>], last: Option<&Strip>) -> Result<InFlight> {
        let (index, (results, trials)) = self.submit_with(|commands| {
            let loaded: Vec<_> = jobs.iter().map(|job| self.load(job)).collect::<Result<_>>()?;
            let trials = self.compute(jobs, &loaded, commands)?;
            let mut results = Vec::new();
            for (index, (job, loaded)) in jobs.iter().zip(&loaded).enumerate() {
                let layout = job.layout();
                let copy = |commands: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
                    match loaded.result() {
                        Place::Blocks(blocks) => {
                            commands.copy_buffer_to_buffer(blocks, 0, staging, 0, blocks.size());
                        }
                        Place::Texels(sheet) => sheet.copy_to(commands, staging, 0, &layout),
                    }
                    if let Some(strip) = last.filter(|strip| strip.job == index) {
                        self.spoil(jobs, strip, loaded, staging);
                    }
                };
                results.push(Staging::new(&self.context, commands, layout.bytes(), copy)?);
            }
            Ok((results, trials))
        })?;
        Ok(InFlight { index, results, trials })
    }

    /// Waits for the result of each job, which is laid out as [`Job::layout`] says.
    pub fn finish(&self, submission: &InFlight) -> Result<Vec<wgpu::BufferView>> {
        wait_for(&self.context.device, submission.index.clone())?;
        submission.results.iter().map(Staging::read).collect()
    }

    /// Uploads a job that encodes, and returns its dispatches and the buffer that they fill.
    pub fn chain(&self, job: &Job<'_>) -> Result<(Chain, wgpu::Buffer)> {
        let layout = job.layout();
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let blocks = self.context.buffer("texelmill blocks", layout.bytes(), usage)?;
        let plan = ChainPlan {
            options: job.work.options,
            edits: job.work.edits,
            sources: &[self.upload(job)],
            layout: &layout,
            first_layer: 0,
            output: (&blocks, 0),
            numbers: None,
            narrow: job.work.is_narrow(),
            sharing: Sharing::NONE,
        };
        Ok((Chain::new(&self.context, &plan, &mut Vec::new())?, blocks))
    }

    fn load(&self, job: &Job<'_>) -> Result<Loaded> {
        Ok(match &job.work.task {
            Task::Encode { size, .. } if job.work.is_optimised() => {
                // A segment cannot be cut to suit a device, because its bytes would change.
                let (context, most) =
                    (&self.context, self.context.device.limits().max_texture_dimension_2d);
                check_limit("max_texture_dimension_2d", size.0.max(size.1).into(), most.into())?;
                let (chain, blocks) = self.chain(job)?;
                let optimising =
                    Optimising::new(context, job.work.options, &chain.largest, &blocks)?;
                Loaded::Optimise(chain, optimising)
            }
            Task::Encode { .. } => {
                let (chain, blocks) = self.chain(job)?;
                Loaded::Encode(chain, blocks)
            }
            Task::Shrink(taps) => Loaded::Shrink(self.shrinking(job, taps)),
            Task::Resize(axes) => {
                let (edits, filter) = (job.work.edits, (axes, Mixing::new(job.work.options)));
                Loaded::Resize(Resizing::new(&self.context, self.upload(job), edits, filter).into())
            }
        })
    }

    fn shrinking(&self, job: &Job<'_>, taps: &Taps) -> Filtering {
        let (work, layers) = (&job.work, job.windows.len() as u32);
        let usage =
            TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
        Filtering {
            source: self.upload(job),
            edits: work.edits,
            taps: Some(taps.clone()),
            mixing: Mixing::new(work.options),
            sheet: Surface::sheet(&self.context, work.is_hdr(), taps.size(), layers, usage),
            narrow: work.is_narrow(),
        }
    }

    /// All jobs share a pass. On Metal each pass is a command buffer, and those after one that the
    /// system has ended still run, so the last job would not speak for the others.
    fn compute(
        &self,
        jobs: &[Job<'_>],
        loaded: &[Loaded],
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Vec<Trial>> {
        let (mut pass, mut trials) = (commands.begin_compute_pass(&Default::default()), Vec::new());
        for (job, loaded) in jobs.iter().zip(loaded) {
            match loaded {
                Loaded::Encode(chain, _) | Loaded::Optimise(chain, _) => {
                    chain.record(&mut pass);
                    let trial = |&(program, edits)| Trial::new(program, job.work.options, edits);
                    trials.extend(chain.programs().iter().map(trial));
                    if let Loaded::Optimise(_, optimising) = loaded {
                        optimising.record(&mut pass);
                        trials.extend(job.optimiser_trials());
                    }
                }
                Loaded::Shrink(filtering) => {
                    filtering.record_once(&self.context, &mut pass)?;
                    trials.push(Trial::new(filtering.program(), job.work.options, filtering.edits));
                }
                Loaded::Resize(resizing) => {
                    resizing.record(&self.context, &mut pass)?;
                    trials.extend(job.trials());
                }
            }
        }
        Ok(trials)
    }

    /// Puts wrong bytes wherever `strip` is about to be written.
    fn spoil(&self, jobs: &[Job<'_>], strip: &Strip, loaded: &Loaded, staging: &wgpu::Buffer) {
        let (offset, bytes) = (strip.offset(jobs), strip.opposite());
        self.queue.write_buffer(staging, offset, &bytes);
        match loaded.result() {
            Place::Blocks(blocks) => self.queue.write_buffer(blocks, offset, &bytes),
            Place::Texels(sheet) => {
                let ((x, y), length) = (strip.first_cell, bytes.len() as u32);
                let origin = wgpu::Origin3d { x, y: y + strip.window * sheet.layer_rows, z: 0 };
                self.queue.write_texture(
                    wgpu::TexelCopyTextureInfo { origin, ..sheet.view.texture().as_image_copy() },
                    &bytes,
                    rows_of(length),
                    extent((length / jobs[strip.job].work.texel_bytes(), 1), 1),
                );
            }
        }
    }

    fn upload(&self, job: &Job<'_>) -> Surface {
        let (work, layers) = (&job.work, job.windows.len() as u32);
        let sheet = Surface::sheet(
            &self.context,
            work.is_hdr(),
            work.size,
            layers,
            TextureUsages::COPY_DST,
        );
        let write = |bytes: &[u8]| {
            let (texture, layout) =
                (sheet.view.texture(), rows_of(work.size.0 * work.texel_bytes()));
            self.queue.write_texture(
                texture.as_image_copy(),
                bytes,
                layout,
                extent(sheet.stacked_size(), 1),
            );
        };
        if work.is_hdr() {
            write(bytemuck::cast_slice(&stack(&job.windows, |window| window.rgba32f(work))));
        } else {
            write(&stack(&job.windows, |window| window.rgba8(work)));
        }
        sheet
    }
}

fn stack<'a, T: Copy>(
    windows: &[Window<'a>],
    values: impl Fn(&Window<'a>) -> Cow<'a, [T]>,
) -> Cow<'a, [T]> {
    match windows {
        [only] => values(only),
        _ => Cow::Owned(windows.iter().map(values).collect::<Vec<_>>().concat()),
    }
}
