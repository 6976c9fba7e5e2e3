//! The dispatches of rate-distortion optimisation, which follow those of a kernel.

use wgpu::{BindingResource, BufferUsages};

use super::resources::{Dispatch, SLOT, part_of};
use super::{Context, Program, Surface};
use crate::rdo::{Grid, Pass, STEPS, StepParams};
use crate::{Options, Result};

pub(crate) struct Optimising {
    passes: Vec<Dispatch>,
    runs: u32,
    segments: u32,
    /// The result. It is not written in place, so that work left undone cannot pass for done.
    pub blocks: wgpu::Buffer,
}

impl Optimising {
    /// Each layer of `source` is a segment, and `originals` has their blocks with no padding.
    pub fn new(
        context: &Context,
        options: &Options,
        source: &Surface,
        originals: &wgpu::Buffer,
    ) -> Result<Self> {
        let (grid, segments) = (Grid::of(source.size), source.layers);
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let blocks = context.buffer("texelmill optimised blocks", originals.size(), usage)?;
        let bind = |pass: Pass<'_>| {
            let mut slots = Vec::new();
            for params in pass.steps(grid, source.stacked_size()) {
                slots.extend_from_slice(bytemuck::bytes_of(&params));
                slots.resize(slots.len().next_multiple_of(SLOT as usize), 0);
            }
            let params = context.buffer_with("texelmill steps", &slots, BufferUsages::UNIFORM)?;
            let bytes = u64::from(segments * grid.runs() * STEPS * pass.optimiser.cell_bytes);
            let finals = context.buffer("texelmill final blocks", bytes, BufferUsages::STORAGE)?;
            let resources = [
                BindingResource::TextureView(&source.view),
                blocks.as_entire_binding(),
                part_of(&params, 0, size_of::<StepParams>() as u64),
                originals.as_entire_binding(),
                finals.as_entire_binding(),
            ];
            Ok(context.bind(&context.pipeline(Program::Optimiser(pass.optimiser))?, &resources))
        };
        let passes = Pass::all(options).into_iter().map(bind).collect::<Result<_>>()?;
        Ok(Self { passes, runs: grid.runs(), segments, blocks })
    }

    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>) {
        for dispatch in &self.passes {
            for step in 0..STEPS {
                dispatch.record(pass, &[step * SLOT], [self.runs, self.segments, 1]);
            }
        }
    }
}
