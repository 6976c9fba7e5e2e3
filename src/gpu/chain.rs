//! The dispatches that take some layers from a source to the blocks of every level.

use wgpu::{BindingResource, BufferUsages, TextureUsages, TextureViewDimension};

use super::filtering::FilterParams;
use super::region::Aim;
use super::resources::{Dispatch, SLOT, part_of};
use super::{Context, Filtering, Numbers, Program, Surface, Trial, check_limit};
use crate::codecs::kernel_for;
use crate::common::{Params, Settings};
use crate::filter::{Mixing, Tap, Taps};
use crate::vocabulary::Edits;
use crate::vocabulary::{BlockRect, Layout};
use crate::{Options, Result};

/// Each level has four slots of parameters, as `Level` in `shaders/filter/region.wgsl` lists them.
const LEVEL_BYTES: u64 = 4 * SLOT as u64;
const FILTER_SLOT: u64 = 2 * SLOT as u64;
/// The dynamic offsets of the parameters for everything, and for the latest rectangle.
const WHOLE: u32 = 0;
const PART: u32 = SLOT;

/// What a [`Chain`] is to do.
pub(crate) struct ChainPlan<'a> {
    pub options: &'a Options,
    pub edits: Edits,
    /// The largest level, and any others that are not to be generated.
    pub sources: &'a [Surface],
    pub layout: &'a Layout,
    /// The layer of the layout that the sources' first one goes to.
    pub first_layer: u32,
    /// The buffer for the blocks, and where the layout starts in it.
    pub output: (&'a wgpu::Buffer, u64),
    /// Needed for [`Chain::record_rect`].
    pub numbers: Option<&'a Numbers>,
    /// See [`Program`].
    pub narrow: bool,
}

pub(crate) struct Chain {
    steps: Vec<Step>,
    layers: u32,
    aim: Option<Aim>,
    /// What its dispatches run, and with which edits.
    programs: Vec<(Program, Edits)>,
}

/// The work for one level.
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
        let (kernel, format) = (kernel_for(plan.options)?, plan.options.format());
        sheets.resize(plan.layout.levels.len(), None);

        let mut stages: Vec<(Option<Filtering>, Surface)> = Vec::new();
        let mut slots = Vec::new();
        for (level, sheet) in sheets.iter_mut().enumerate() {
            let (filtering, surface) =
                plan.stage(context, level, stages.last().map(|above| &above.1), sheet);
            let mut filter_params = filtering.as_ref().map(Filtering::params).unwrap_or_default();
            filter_params.count = plan.options.whole_blocks(plan.layout.levels[level].size).into();
            push_slots(&mut slots, &plan.kernel_params(level, &surface), &filter_params);
            stages.push((filtering, surface));
        }
        let usage = BufferUsages::UNIFORM | BufferUsages::STORAGE;
        let params = context.buffer_with("texelmill parameters", &slots, usage)?;

        let most_bytes = context.device.limits().max_storage_buffer_binding_size;
        let (mut steps, mut programs) = (Vec::new(), Vec::new());
        for (level, (filtering, surface)) in stages.iter().enumerate() {
            let slots = level as u64 * LEVEL_BYTES;
            let (start, end) = plan.output_range(level);
            let start = start - start % u64::from(SLOT);
            check_limit("max_storage_buffer_binding_size", end - start, most_bytes)?;
            let resources = [
                BindingResource::TextureView(&surface.view),
                part_of(plan.output.0, start, end - start),
                part_of(&params, slots, size_of::<Params>() as u64),
            ];
            let program =
                Program::Kernel { kernel, format, encoding: surface.encoding, narrow: plan.narrow };
            programs.extend(filtering.iter().map(|pass| (pass.program(), pass.edits)));
            programs.push((program, Edits::default()));
            let bind_filter =
                |filtering: &Filtering| filtering.bind(context, &params, slots + FILTER_SLOT);
            steps.push(Step {
                filter: filtering.as_ref().map(bind_filter).transpose()?,
                kernel: context.bind(&context.pipeline(program)?, &resources),
                blocks: plan.layout.levels[level].cells,
            });
        }
        let aim = plan.numbers.map(|numbers| Aim::new(context, &params, numbers)).transpose()?;
        Ok(Self { steps, layers: plan.sources[0].layers, aim, programs })
    }

    /// What proves its pipelines, for the options that it was planned with.
    pub fn trials(&self, options: &Options) -> impl Iterator<Item = Trial> {
        self.programs.iter().map(|&(program, edits)| Trial::new(program, options, edits))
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
    ///
    /// The largest level is encoded last. Its blocks depend on few texels, so the reference can
    /// cheaply tell from them whether the device came to the end.
    fn record_levels(
        &self,
        pass: &mut wgpu::ComputePass<'_>,
        params: u32,
        layers: u32,
        extent: impl Fn(u32, (u32, u32)) -> (u32, u32),
    ) {
        let steps = self.steps.iter().enumerate();
        let steps = steps.map(|(level, step)| (step, extent(level as u32, step.blocks)));
        for (step, (across, down)) in steps.clone() {
            if let Some(filter) = &step.filter {
                filter.record(pass, &[params], [4 * across, 4 * down, layers]);
            }
        }
        for (step, (across, down)) in steps.rev() {
            step.kernel.record(pass, &[params], [across, down * layers, 1]);
        }
    }
}

impl ChainPlan<'_> {
    /// The surface that a level's kernel reads, and the pass that fills it if it is not a source.
    fn stage(
        &self,
        context: &Context,
        level: usize,
        above: Option<&Surface>,
        sheet: &mut Option<Surface>,
    ) -> (Option<Filtering>, Surface) {
        let size = self.layout.levels[level].size;
        let whole_blocks = self.options.whole_blocks(size);
        let (source, edits, taps) = match (self.sources.get(level), above) {
            (Some(source), _) => (source, self.edits, self.alignment(source.size, size)),
            (None, above) => {
                let taps = Taps::between(self.layout.levels[level - 1].size, size);
                (above.unwrap_or(&self.sources[0]), Edits::default(), Some(taps))
            }
        };
        let kernel_can_read = source.dimension == TextureViewDimension::D2
            && (source.layers == 1 || source.size.1 == whole_blocks.1);
        if kernel_can_read && edits.is_none() && taps.is_none() {
            return (None, source.clone());
        }
        let mixing = Mixing::new(self.options);
        let sheet = sheet.get_or_insert_with(|| {
            Surface::sheet(
                context,
                mixing.is_hdr(),
                whole_blocks,
                source.layers,
                TextureUsages::STORAGE_BINDING,
            )
        });
        (
            Some(Filtering {
                source: source.clone(),
                edits,
                taps,
                mixing,
                sheet: sheet.clone(),
                narrow: self.narrow,
            }),
            sheet.clone(),
        )
    }

    /// With padding, a level that the source brings may not span the same share of the result's
    /// level as the largest does. These taps stretch it so that it does.
    fn alignment(&self, source: (u32, u32), result: (u32, u32)) -> Option<Taps> {
        let (true_size, padded) = (self.sources[0].size, self.layout.levels[0].size);
        let product = |a: u32, b: u32| u64::from(a) * u64::from(b);
        let across = (product(source.0, padded.0), product(result.0, true_size.0));
        let down = (product(source.1, padded.1), product(result.1, true_size.1));
        (across.0 != across.1 || down.0 != down.1).then(|| Taps {
            columns: Tap::by_area(across.0, across.1, 0..result.0),
            rows: Tap::by_area(down.0, down.1, 0..result.1),
        })
    }

    /// The bytes of the output buffer that this chain's layers take at a level.
    fn output_range(&self, level: usize) -> (u64, u64) {
        let start_of = |layer| self.output.1 + self.layout.levels[level].offset_of(layer, (0, 0));
        (start_of(self.first_layer), start_of(self.first_layer + self.sources[0].layers))
    }

    fn kernel_params(&self, level: usize, surface: &Surface) -> Params {
        let past_binding = (self.output_range(level).0 % u64::from(SLOT)) as u32;
        let (level, (width, height)) = (&self.layout.levels[level], surface.stacked_size());
        Params {
            first_texel: [0, 0],
            last_texel: [width - 1, height - 1],
            block_count: [level.cells.0, level.cells.1 * surface.layers],
            output_offset: past_binding / level.cell_bytes,
            output_stride: level.row_bytes / level.cell_bytes,
            settings: Settings::new(self.options),
        }
    }
}

fn push_slots(slots: &mut Vec<u8>, kernel: &Params, filter: &FilterParams) {
    let (kernel, filter) = (bytemuck::bytes_of(kernel), bytemuck::bytes_of(filter));
    for params in [kernel, kernel, filter, filter] {
        slots.extend_from_slice(params);
        slots.resize(slots.len().next_multiple_of(SLOT as usize), 0);
    }
}
