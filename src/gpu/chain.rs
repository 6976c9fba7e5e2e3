//! The dispatches that take some layers from a source to the blocks of every level.

use wgpu::{BindingResource, BufferUsages};

use super::chain_plan::{Filler, Stage};
use super::filtering::FilterParams;
use super::region::Aim;
use super::resources::{Dispatch, SLOT, part_of};
use super::{ChainPlan, Context, Entry, Filtering, Program, Sharing, Surface, check_limit, tail};
use crate::Result;
use crate::codecs::kernel_for;
use crate::common::Params;
use crate::filter::Mixing;
use crate::vocabulary::{BlockRect, Edits};

/// Each level has four slots of parameters, as `Level` in `shaders/filter/region.wgsl` lists them.
const LEVEL_BYTES: u64 = 4 * SLOT as u64;
const FILTER_SLOT: u64 = 2 * SLOT as u64;
/// The dynamic offsets of the parameters for everything, and for the latest rectangle.
const WHOLE: u32 = 0;
const PART: u32 = SLOT;

pub(crate) struct Chain {
    /// The texels that the kernel gets for the largest level.
    pub largest: Surface,
    steps: Vec<Step>,
    footprint: (u32, u32),
    layers: u32,
    sharing: Sharing,
    aim: Option<Aim>,
    programs: Vec<(Program, Edits)>,
}

/// The work for one level, or for all of the tail.
struct Step {
    filter: Option<Dispatch>,
    kernel: Dispatch,
    blocks: (u32, u32),
}

impl Chain {
    /// `sheets` holds the working texture of each level that has one. Chains for the same layers
    /// share them, because a rectangle's mips also depend on the texels around it.
    pub fn new(
        context: &Context,
        plan: &ChainPlan<'_>,
        sheets: &mut Vec<Option<Surface>>,
    ) -> Result<Self> {
        let stages = plan.stages(context, sheets);
        let params = parameters(context, plan, &stages)?;
        let (mut steps, mut programs) = (Vec::new(), Vec::new());
        for (level, stage) in stages.iter().enumerate() {
            let slot = level as u64 * LEVEL_BYTES + FILTER_SLOT;
            let filter = filtering(stage).map(|pass| pass.bind(context, &params, slot));
            programs.extend(filtering(stage).map(|pass| (pass.program(), pass.edits)));
            let (program, kernel) = bind_kernel(context, plan, &stages, level, &params)?;
            programs.push((program, Edits::default()));
            let blocks = plan.layout.levels[level].cells;
            steps.push(Step { filter: filter.transpose()?, kernel, blocks });
        }
        let aim = plan.numbers.map(|numbers| Aim::new(context, &params, numbers)).transpose()?;
        let (footprint, layers) = (plan.options.format().footprint(), plan.sources[0].layers);
        let largest = stages[0].surface.clone();
        Ok(Self { largest, steps, footprint, layers, sharing: plan.sharing, aim, programs })
    }

    /// What its dispatches run, and with which edits.
    pub fn programs(&self) -> &[(Program, Edits)] {
        &self.programs
    }

    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>) {
        self.record_levels(pass, WHOLE, self.layers, |_, blocks| blocks);
    }

    /// Records what a change within `rect` of one of this chain's layers calls for.
    pub fn record_rect(&self, pass: &mut wgpu::ComputePass<'_>, rect: BlockRect, layer: u32) {
        let aim = self.aim.as_ref().expect("a chain that takes rectangles is planned with numbers");
        aim.record(pass, rect, layer, self.steps.len() as u32);
        self.record_levels(pass, PART, 1, |level, blocks| rect.at_level(level, blocks).size());
    }

    /// `extent` says how many blocks of a level to do, of those that it has.
    fn record_levels(
        &self,
        pass: &mut wgpu::ComputePass<'_>,
        params: u32,
        layers: u32,
        extent: impl Fn(u32, (u32, u32)) -> (u32, u32),
    ) {
        let mut later = Vec::new();
        for (level, step) in self.steps.iter().enumerate() {
            let (across, down) = extent(level as u32, step.blocks);
            if let Some(filter) = &step.filter {
                filter.record(
                    pass,
                    &[params],
                    [across * self.footprint.0, down * self.footprint.1, layers],
                );
            }
            let is_tail = self.sharing.tail == Some(level);
            let size = if is_tail { [1, 1, layers] } else { [across, down * layers, 1] };
            if self.sharing.halves {
                step.kernel.record(pass, &[params], size);
            } else {
                later.push((&step.kernel, size));
            }
        }
        for (kernel, size) in later.into_iter().rev() {
            kernel.record(pass, &[params], size);
        }
    }
}

fn filtering(stage: &Stage) -> Option<&Filtering> {
    match &stage.filled_by {
        Filler::Filter(filtering) => Some(filtering),
        Filler::Source | Filler::KernelAbove => None,
    }
}

fn parameters(context: &Context, plan: &ChainPlan<'_>, stages: &[Stage]) -> Result<wgpu::Buffer> {
    let mut slots = Vec::new();
    for (level, stage) in plan.layout.levels.iter().zip(stages) {
        let mut filter: FilterParams = filtering(stage).map(Filtering::params).unwrap_or_default();
        filter.count = plan.options.whole_blocks(level.size).into();
        let kernel = plan.kernel_params(level, &stage.surface);
        let (kernel, filter) = (bytemuck::bytes_of(&kernel), bytemuck::bytes_of(&filter));
        for params in [kernel, kernel, filter, filter] {
            slots.extend_from_slice(params);
            slots.resize(slots.len().next_multiple_of(SLOT as usize), 0);
        }
    }
    let usage = BufferUsages::UNIFORM | BufferUsages::STORAGE;
    context.buffer_with("texelmill parameters", &slots, usage)
}

fn bind_kernel(
    context: &Context,
    plan: &ChainPlan<'_>,
    stages: &[Stage],
    level: usize,
    params: &wgpu::Buffer,
) -> Result<(Program, Dispatch)> {
    let (surface, mixing) = (&stages[level].surface, Mixing::new(plan.options));
    let is_tail = plan.sharing.tail == Some(level);
    let levels =
        &plan.layout.levels[level..if is_tail { plan.layout.levels.len() } else { level + 1 }];
    let output = plan.output_range(levels);
    let (bytes, limits) = (output.end - output.start, context.device.limits());
    check_limit("max_storage_buffer_binding_size", bytes, limits.max_storage_buffer_binding_size)?;
    let mut resources = vec![
        BindingResource::TextureView(&surface.view),
        part_of(plan.output.0, output.start, bytes),
        part_of(params, level as u64 * LEVEL_BYTES, size_of::<Params>() as u64),
    ];
    let table;
    let entry = match stages.get(level + 1) {
        Some(Stage { surface: below, filled_by: Filler::KernelAbove }) => {
            resources.push(BindingResource::TextureView(&below.view));
            Entry::Halving(mixing)
        }
        _ if is_tail => {
            let contents = tail::table(levels, |level| plan.output_offset(level, &output));
            table = context.buffer_with("texelmill tail", &contents, BufferUsages::STORAGE)?;
            resources.push(table.as_entire_binding());
            Entry::Tail(mixing)
        }
        _ => Entry::Plain,
    };
    let (kernel, format) = (kernel_for(plan.options)?, plan.options.format());
    let (encoding, narrow) = (surface.encoding, plan.narrow);
    let program = Program::Kernel { kernel, format, encoding, narrow, entry };
    Ok((program, context.bind(&context.pipeline(program)?, &resources)))
}
