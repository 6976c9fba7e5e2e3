//! A source, its destination, and the commands that lead from one to the other.

use std::fmt;
use std::time::Duration;

use super::timestamps::Timestamps;
use super::{Place, Readback, Source};
use crate::gpu::version::queue_of;
use crate::gpu::{Chain, ChainPlan, Context, Numbers, Sharing, Staging, Surface, catch_errors};
use crate::vocabulary::{BlockRect, Layout};
use crate::{CompressedTexture, Error, Options, Region, Result};

/// How many sources a target stays bound to: enough for triple buffering.
const KEPT_SOURCES: usize = 3;

/// Everything that compressing one source takes, set up once by a [`Compressor`](crate::Compressor).
///
/// `D` is the destination: the view of a texture that the target owns, a [`Place`] in the caller's
/// texture, or the caller's buffer. Recording creates no GPU resource, compiles nothing, and never
/// submits, maps or waits, and any number of recordings may precede a submit.
///
/// ```
/// use texelmill::{Region, Target, wgpu};
///
/// fn frame(target: &Target, changed: Option<Region>, commands: &mut wgpu::CommandEncoder) -> texelmill::Result<()> {
///     match changed {
///         Some(region) => target.record_region(commands, region)?,
///         None => target.record(commands),
///     }
///     Ok(())
/// }
/// ```
pub struct Target<D = wgpu::TextureView> {
    context: Context,
    options: Options,
    blocks: Blocks,
    numbers: Numbers,
    /// Layers go in groups that fit one working texture.
    group_layers: u32,
    /// For each group and level.
    sheets: Vec<Vec<Option<Surface>>>,
    /// The current source first.
    bindings: Vec<Binding>,
    timestamps: Option<Timestamps>,
    destination: D,
}

/// The buffer that kernels write, and the place that it is copied to, if any.
pub(super) struct Blocks {
    pub buffer: wgpu::Buffer,
    pub offset: u64,
    pub layout: Layout,
    pub place: Option<Place>,
    pub tight_rows: bool,
}

/// A source, and a chain for each group of its layers.
struct Binding {
    source: Source,
    chains: Vec<Chain>,
}

impl<D> Target<D> {
    pub(super) fn new(
        context: &Context,
        source: Source,
        options: Options,
        blocks: Blocks,
        destination: D,
    ) -> Result<Self> {
        let (largest, limits) = (blocks.layout.levels[0], context.device.limits());
        let (across, down) = largest.cells;
        let by_height = limits.max_texture_dimension_2d / options.whole_blocks(largest.size).1;
        let by_bytes = limits.max_storage_buffer_binding_size / largest.offset_of(1, (0, 1));
        let group_layers = (by_bytes.min(by_height.into()) as u32).clamp(1, source.layers());
        let mut target = Self {
            context: context.clone(),
            options,
            blocks,
            numbers: Numbers::up_to(context, across.max(down).max(group_layers))?,
            group_layers,
            sheets: vec![Vec::new(); source.layers().div_ceil(group_layers) as usize],
            bindings: Vec::new(),
            timestamps: None,
            destination,
        };
        target.bind(source)?;
        Ok(target)
    }

    fn bind(&mut self, source: Source) -> Result<()> {
        let mut chains = Vec::new();
        let depths = 0..source.levels().min(self.blocks.layout.levels.len() as u32);
        let most_bytes = self.context.device.limits().max_storage_buffer_binding_size;
        let sharing = Sharing::most(&self.options, &self.blocks.layout, depths.len(), most_bytes);
        for (first_layer, sheets) in (0..).step_by(self.group_layers as usize).zip(&mut self.sheets)
        {
            let layers = first_layer..source.layers().min(first_layer + self.group_layers);
            let surface = |depth| {
                source.surface(&self.context.device, self.options.format(), depth, layers.clone())
            };
            let views = || depths.clone().map(surface).collect::<Result<Vec<_>>>();
            let plan = ChainPlan {
                options: &self.options,
                edits: self.options.edits,
                sources: &catch_errors(&self.context.device, views)?,
                layout: &self.blocks.layout,
                first_layer,
                output: (&self.blocks.buffer, self.blocks.offset),
                numbers: Some(&self.numbers),
                narrow: false,
                sharing,
            };
            chains.push(catch_errors(&self.context.device, || {
                Chain::new(&self.context, &plan, sheets)
            })?);
        }
        self.bindings.insert(0, Binding { source, chains });
        self.bindings.truncate(KEPT_SOURCES);
        Ok(())
    }

    fn source(&self) -> &Source {
        &self.bindings[0].source
    }

    /// Records the compression of the whole source. Commands after it see the result.
    pub fn record(&self, commands: &mut wgpu::CommandEncoder) {
        let mut pass = self.begin(commands);
        for chain in &self.bindings[0].chains {
            chain.record(&mut pass);
        }
        drop(pass);
        let all = BlockRect { start: (0, 0), end: self.blocks.layout.levels[0].cells };
        self.end(commands, all, 0..self.blocks.layout.layers);
    }

    /// Records the compression of the blocks that `region` touches, and of their mips. If the
    /// source has changed nowhere else, the result is that of [`Target::record`].
    pub fn record_region(&self, commands: &mut wgpu::CommandEncoder, region: Region) -> Result<()> {
        if let Some(rect) = region.blocks(self.size(), self.blocks.layout.layers, &self.options)? {
            let chain = &self.bindings[0].chains[(region.layer / self.group_layers) as usize];
            chain.record_rect(&mut self.begin(commands), rect, region.layer % self.group_layers);
            self.end(commands, rect, region.layer..region.layer + 1);
        }
        Ok(())
    }

    fn begin<'a>(&self, commands: &'a mut wgpu::CommandEncoder) -> wgpu::ComputePass<'a> {
        let timestamp_writes = self.timestamps.as_ref().map(Timestamps::start);
        commands.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("texelmill"),
            timestamp_writes,
        })
    }

    fn end(
        &self,
        commands: &mut wgpu::CommandEncoder,
        rect: BlockRect,
        layers: std::ops::Range<u32>,
    ) {
        let Blocks { buffer, layout, place, tight_rows, .. } = &self.blocks;
        if let Some(place) = place {
            for (index, level) in (0..).zip(&layout.levels) {
                let rect = rect.at_level(index, level.cells);
                for layer in layers.clone() {
                    place.copy(commands, (buffer, layout), (index, layer), rect, *tight_rows);
                }
            }
        }
        if let Some(timestamps) = &self.timestamps {
            timestamps.stop(commands);
        }
    }

    /// Points later recordings at another source of the same size, layers and levels. The target
    /// keeps its last three sources alive, and returning to one of them creates nothing.
    pub fn set_source(&mut self, source: impl Into<Source>) -> Result<()> {
        let source = source.into();
        if let Some(index) = self.bindings.iter().position(|binding| binding.source == source) {
            self.bindings[..=index].rotate_right(1);
            return Ok(());
        }
        source.check(self.options.format())?;
        let describe = |source: &Source| {
            let ((width, height), layers, levels) =
                (source.size(), source.layers(), source.levels());
            format!("{width}x{height} with {layers} layer(s) and {levels} level(s) to read")
        };
        let (new, old) = (describe(&source), describe(self.source()));
        if new != old {
            let reason =
                format!("it is {new}, but the target was made for {old}; make a new target");
            return Err(Error::InvalidSource { reason });
        }
        catch_errors(&self.context.device.clone(), || self.bind(source))
    }

    /// The width and height of the source, in texels.
    pub fn size(&self) -> (u32, u32) {
        self.source().size()
    }

    /// [`Target::size`] rounded up to whole blocks. The added texels repeat the edge.
    pub fn padded_size(&self) -> (u32, u32) {
        self.options.whole_blocks(self.size())
    }

    /// The number of levels that are written.
    pub fn level_count(&self) -> u32 {
        self.blocks.layout.levels.len() as u32
    }

    /// How many compute dispatches [`Target::record`] takes. A GPU waits between them.
    pub fn dispatch_count(&self) -> u32 {
        self.bindings[0].chains.iter().map(|chain| chain.programs().len() as u32).sum()
    }

    /// The options with the colour space and padding that the target settled on. With these, an
    /// [`Encoder`](crate::Encoder) writes the same bytes for the same texels.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Records a copy of the blocks to the host, in a buffer that it creates. They are those of
    /// the recordings before it, ready to be saved in a container. A buffer of the caller's needs
    /// the usage `COPY_SRC` for this.
    pub fn read_back(
        &self,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Readback<CompressedTexture>> {
        let Blocks { buffer, offset, layout, .. } = &self.blocks;
        if !buffer.usage().contains(wgpu::BufferUsages::COPY_SRC) {
            return Err(Error::MissingUsage { resource: "destination buffer", usage: "COPY_SRC" });
        }
        let staging = Staging::copy_of(&self.context, commands, buffer, *offset, layout.bytes())?;
        let (layout, options, shape) =
            (layout.clone(), self.options.clone(), self.source().shape());
        Ok(Readback::new(staging, move |bytes| {
            let levels = layout.levels.iter().map(|level| {
                let rows = (0..layout.layers).flat_map(|layer| level.rows(bytes, layer));
                rows.collect::<Vec<_>>().concat()
            });
            let (format, size) = (options.format(), layout.levels[0].size);
            let texture = CompressedTexture::new(
                format,
                options.color_space(),
                size,
                shape,
                levels.collect(),
            )?;
            Ok(texture.with_premultiplied(options.edits.premultiply))
        }))
    }

    /// Makes later recordings measure their time on the GPU. The device needs
    /// [`wgpu::Features::TIMESTAMP_QUERY`]. With wgpu 29 or 30, whose devices do not know their
    /// queues, call [`Target::enable_timestamps_on`].
    pub fn enable_timestamps(&mut self) -> Result<()> {
        let queue = queue_of(&self.context.device);
        self.timestamps = Some(Timestamps::new(&self.context, queue.as_ref())?);
        Ok(())
    }

    /// [`Target::enable_timestamps`], given the device's queue.
    pub fn enable_timestamps_on(&mut self, queue: &wgpu::Queue) -> Result<()> {
        self.timestamps = Some(Timestamps::new(&self.context, Some(queue))?);
        Ok(())
    }

    /// Records a copy to the host of the GPU's time for the latest recording, copies included.
    /// If the device left a timestamp out, the read-back gives [`Error::NoTimestamp`].
    pub fn read_time(&self, commands: &mut wgpu::CommandEncoder) -> Result<Readback<Duration>> {
        self.timestamps.as_ref().ok_or(Error::NotTimed)?.read(&self.context, commands)
    }
}

impl Target {
    /// All of the compressed texture: 2D, a 2D array, a cube or a cube array, as the source is.
    pub fn view(&self) -> &wgpu::TextureView {
        &self.destination
    }

    /// The compressed texture.
    pub fn texture(&self) -> &wgpu::Texture {
        self.destination.texture()
    }

    /// What to multiply texture coordinates by, at every level, to leave out the padding.
    pub fn uv_scale(&self) -> [f32; 2] {
        let (size, padded) = (self.size(), self.padded_size());
        [size.0 as f32 / padded.0 as f32, size.1 as f32 / padded.1 as f32]
    }
}

impl Target<Place> {
    /// Sends later recordings to another place, such as the next page. It creates nothing.
    pub fn set_place(&mut self, place: Place) -> Result<()> {
        place.check(self.options.format(), &self.blocks.layout)?;
        self.blocks.place = Some(place.clone());
        self.destination = place;
        Ok(())
    }
}

impl<D: fmt::Debug> fmt::Debug for Target<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Target")
            .field("source", self.source())
            .field("options", &self.options)
            .field("destination", &self.destination)
            .finish_non_exhaustive()
    }
}
