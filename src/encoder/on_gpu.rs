//! Running jobs on a device: upload, the passes of the per-frame path, and read-back.

use std::borrow::Cow;

use wgpu::{BufferUsages, TextureUsages};

use super::job::{Job, Task, Window};
use crate::Result;
use crate::filter::{Mixing, Taps};
use crate::gpu::{
    Chain, ChainPlan, Context, Filtering, Staging, Surface, catch_errors, extent, wait_for,
};

pub(super) struct Gpu {
    pub context: Context,
    pub queue: wgpu::Queue,
}

/// A submission that the device is working on, with a result for each job.
pub(super) struct InFlight {
    index: Option<wgpu::SubmissionIndex>,
    results: Vec<Staging>,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { context: Context::new(device), queue: queue.clone() }
    }

    pub fn commands(&self) -> wgpu::CommandEncoder {
        self.context
            .device
            .create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("texelmill") })
    }

    pub fn submit(&self, jobs: &[Job<'_>]) -> Result<InFlight> {
        let (commands, results) = catch_errors(&self.context.device, || {
            let mut commands = self.commands();
            let record = |job: &Job<'_>| match &job.work.task {
                Task::Encode { .. } => self.encode(job, &mut commands),
                Task::Shrink(taps) => self.shrink(job, taps, &mut commands),
            };
            let results = jobs.iter().map(record).collect::<Result<_>>()?;
            Ok((commands.finish(), results))
        })?;
        let index = catch_errors(&self.context.device, || Ok(self.queue.submit([commands])))?;
        Ok(InFlight { index, results })
    }

    /// Waits for the result of each job, which is laid out as [`Job::layout`] says.
    pub fn finish(&self, submission: &InFlight) -> Result<Vec<wgpu::BufferView>> {
        wait_for(&self.context.device, submission.index.clone())?;
        submission.results.iter().map(Staging::read).collect()
    }

    /// Uploads a job that encodes, and returns its dispatches and the buffer that they fill.
    pub fn chain(&self, job: &Job<'_>) -> Result<(Chain, wgpu::Buffer)> {
        let layout = job.layout();
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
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
        };
        Ok((Chain::new(&self.context, &plan, &mut Vec::new())?, blocks))
    }

    fn encode(&self, job: &Job<'_>, commands: &mut wgpu::CommandEncoder) -> Result<Staging> {
        let (chain, blocks) = self.chain(job)?;
        chain.record(&mut commands.begin_compute_pass(&Default::default()));
        Staging::copy_of(&self.context, commands, &blocks, 0, blocks.size())
    }

    fn shrink(
        &self,
        job: &Job<'_>,
        taps: &Taps,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Staging> {
        let (work, layout) = (&job.work, job.layout());
        let usage = TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC;
        let filtering = Filtering {
            source: self.upload(job),
            edits: work.edits,
            taps: Some(taps.clone()),
            mixing: Mixing::new(work.options),
            sheet: Surface::sheet(&self.context, work.is_hdr(), taps.size(), layout.layers, usage),
            narrow: work.is_narrow(),
        };
        filtering
            .record_once(&self.context, &mut commands.begin_compute_pass(&Default::default()))?;
        Staging::new(&self.context, commands, layout.bytes(), |commands, buffer| {
            commands.copy_texture_to_buffer(
                filtering.sheet.view.texture().as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout: rows_of(layout.levels[0].row_bytes) },
                extent(filtering.sheet.stacked_size(), 1),
            );
        })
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
            write(bytemuck::cast_slice(&stack(&job.windows, |window| window.rgba32f(work.size))));
        } else {
            write(&stack(&job.windows, |window| window.rgba8(work.size)));
        }
        sheet
    }
}

fn rows_of(bytes: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(bytes), rows_per_image: None }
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
