//! Setting targets up.

use std::fmt;

use wgpu::{BufferUsages, TextureUsages, TextureViewDimension};

use super::place::strip_size;
use super::plan::{for_source, plan, validate, with_color_space_of};
use super::programs::programs_for;
use super::support::{check_format, needs_tight_rows};
use super::target::{Blocks, Target};
use super::{Place, Readback, Source};
use crate::gpu::version::create_texture;
use crate::gpu::{Context, Program, Trial, catch_errors, check_limit, extent};
use crate::vocabulary::{Edits, Layout};
use crate::{Error, Options, Result, Shape};

/// Makes [`Target`]s on the caller's device, and holds the pipelines that they share. Clones share
/// them too.
///
/// ```
/// use texelmill::{Compressor, Format, Options, Quality, wgpu};
///
/// # fn example(device: &wgpu::Device, scene: &wgpu::Texture, commands: &mut wgpu::CommandEncoder) -> texelmill::Result<()> {
/// // Once:
/// let options = Options::new(Format::Bc7, Quality::Realtime);
/// let target = Compressor::new(device).target(scene, &options)?;
///
/// // Each frame, after the passes that draw `scene`:
/// target.record(commands);
/// let compressed: &wgpu::TextureView = target.view();
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Compressor {
    context: Context,
}

impl Compressor {
    /// A compressor for `device`. See [`Compressor::features`] for what to open that with.
    pub fn new(device: &wgpu::Device) -> Self {
        Self { context: Context::new(device) }
    }

    /// Builds the pipelines for sources of `source_format` ahead, on any thread, so that making
    /// their targets compiles nothing. Without it, the first target does this.
    pub fn prepare(&self, source_format: wgpu::TextureFormat, options: &Options) -> Result<()> {
        let options = for_source(source_format, with_color_space_of(source_format, options))?;
        let programs = programs_for(source_format, &options)?;
        programs.into_iter().try_for_each(|program| self.context.prepare(program))
    }

    /// Records a check that this device computes `options` as the CPU reference does, from sources
    /// of `source_format`. It does what [`Compressor::prepare`] does, tries each of those kernels
    /// and filters on about a thousand blocks, and never waits for the device.
    ///
    /// Once the commands have run, the read-back gives `()`, or [`Error::WrongResult`].
    ///
    /// ```
    /// use texelmill::{Compressor, Options, wgpu};
    ///
    /// # fn example(compressor: &Compressor, options: &Options, commands: &mut wgpu::CommandEncoder) -> texelmill::Result<()> {
    /// let check = compressor.check(wgpu::TextureFormat::Rgba8Unorm, options, commands)?;
    /// // Submit the commands. Then, on later frames:
    /// match check.try_get() {
    ///     Ok(None) => {} // Ask again.
    ///     Ok(Some(())) => println!("the device is right"),
    ///     Err(error) => println!("leaving textures uncompressed: {error}"),
    /// }
    /// # Ok(()) }
    /// ```
    pub fn check(
        &self,
        source_format: wgpu::TextureFormat,
        options: &Options,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Readback<()>> {
        let options = for_source(source_format, with_color_space_of(source_format, options))?;
        validate(&options)?;
        let trial = |program| {
            let has_edits = matches!(program, Program::Filter { edits: true, .. });
            Trial::new(program, &options, if has_edits { options.edits } else { Edits::default() })
        };
        let trials: Vec<_> =
            programs_for(source_format, &options)?.into_iter().map(trial).collect();
        let (staging, answers) = catch_errors(&self.context.device, || {
            Trial::record_all(&trials, &self.context, commands)
        })?;
        Ok(Readback::new(staging, move |bytes| answers.compare(bytes)))
    }

    /// A target that compresses `source` into a new texture, which is padded to whole blocks.
    ///
    /// Unless `options` name a colour space, it is sRGB just when the source's format is, so that
    /// the result samples like the source.
    pub fn target(&self, source: impl Into<Source>, options: &Options) -> Result<Target> {
        let (source, device) = (source.into(), &self.context.device);
        let options = with_color_space_of(source.texture.format(), options);
        let (options, layout) = self.plan_for_texture(&source, options, u32::MAX)?;
        let format = options.format().texture_format(options.color_space());
        let (size, levels) = match format.is_compressed() {
            true => (options.whole_blocks(source.size()), layout.levels.len() as u32),
            false => (strip_size(&layout), 1),
        };
        let most = device.limits().max_texture_dimension_2d;
        check_limit("max_texture_dimension_2d", size.0.max(size.1).into(), most.into())?;
        let dimension = match source.shape() {
            Shape::Single => TextureViewDimension::D2,
            Shape::Cube if format.is_compressed() => TextureViewDimension::Cube,
            Shape::CubeArray(_) if format.is_compressed() => TextureViewDimension::CubeArray,
            _ => TextureViewDimension::D2Array,
        };
        catch_errors(device, || {
            let (label, size) = ("texelmill compressed", extent(size, layout.layers));
            let usage =
                TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST | TextureUsages::COPY_SRC;
            let texture =
                create_texture(device, label, (format, usage), (size, levels), Some(dimension));
            let view = texture.create_view(&wgpu::TextureViewDescriptor {
                label: Some(label),
                dimension: Some(dimension),
                ..Default::default()
            });
            Target::new(
                &self.context,
                source,
                options,
                self.blocks_for(Place::new(&texture), layout)?,
                view,
            )
        })
    }

    /// A target that compresses `source` to a place in the caller's texture. It writes whole
    /// blocks, and nothing around them.
    ///
    /// Unless `options` name a colour space, it is that of the caller's texture.
    pub fn target_in_texture(
        &self,
        source: impl Into<Source>,
        options: &Options,
        place: Place,
    ) -> Result<Target<Place>> {
        let (source, format) = (source.into(), place.texture.format());
        let options = with_color_space_of(
            if format.is_compressed() { format } else { source.texture.format() },
            options,
        );
        let (options, layout) = self.plan_for_texture(&source, options, place.most_levels())?;
        place.check(options.format(), &layout)?;
        catch_errors(&self.context.device, || {
            Target::new(
                &self.context,
                source,
                options,
                self.blocks_for(place.clone(), layout)?,
                place,
            )
        })
    }

    /// A target that writes the blocks straight into the caller's `STORAGE` buffer, from `offset`,
    /// laid out as in a [`CompressedTexture`](crate::CompressedTexture) with its levels one after
    /// another. The device need not be able to sample the format.
    pub fn target_in_buffer(
        &self,
        source: impl Into<Source>,
        options: &Options,
        buffer: &wgpu::Buffer,
        offset: u64,
    ) -> Result<Target<wgpu::Buffer>> {
        let source = source.into();
        let (options, layout) =
            plan(&source, with_color_space_of(source.texture.format(), options), u32::MAX, 1)?;
        let refuse = |reason| Err(Error::InvalidDestination { reason });
        let (block_bytes, bytes, room) =
            (options.format().block_bytes(), layout.bytes(), buffer.size());
        if !buffer.usage().contains(BufferUsages::STORAGE) {
            return Err(Error::MissingUsage { resource: "destination buffer", usage: "STORAGE" });
        }
        if !offset.is_multiple_of(block_bytes as u64) {
            return refuse(format!(
                "the offset {offset} is not a multiple of a block's {block_bytes} bytes"
            ));
        }
        if offset.saturating_add(bytes) > room {
            return refuse(format!(
                "{bytes} bytes from offset {offset} do not fit a buffer of {room}"
            ));
        }
        let blocks =
            Blocks { buffer: buffer.clone(), offset, layout, place: None, tight_rows: true };
        catch_errors(&self.context.device, || {
            Target::new(&self.context, source, options, blocks, buffer.clone())
        })
    }

    /// How many bytes [`Compressor::target_in_buffer`] writes.
    pub fn buffer_size(&self, source: impl Into<Source>, options: &Options) -> Result<u64> {
        let source = source.into();
        let options = with_color_space_of(source.texture.format(), options);
        Ok(plan(&source, options, u32::MAX, 1)?.1.bytes())
    }

    fn plan_for_texture(
        &self,
        source: &Source,
        mut options: Options,
        most_levels: u32,
    ) -> Result<(Options, Layout)> {
        // The levels of a padded texture only line up if they are made from the padded image.
        options.padding |= options.mips || source.own_mips;
        let tight_rows = needs_tight_rows(&self.context.device.adapter_info());
        let plan = plan(
            source,
            options,
            most_levels,
            if tight_rows { 1 } else { Layout::COPY_ALIGNMENT },
        )?;
        check_format(&self.context.device, plan.0.format())?;
        let size @ (side, _) = source.size();
        if source.shape().is_cube() && plan.0.whole_blocks(size) != size {
            let block = plan.0.format().footprint().0;
            let below = (side / block).max(1) * block;
            let reason = format!(
                "the faces of a cube cannot be padded; make them whole blocks, such as {below} or {} \
                 texels a side, not {side}x{side}",
                below + block
            );
            return Err(Error::InvalidSource { reason });
        }
        Ok(plan)
    }

    fn blocks_for(&self, place: Place, layout: Layout) -> Result<Blocks> {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        let buffer = self.context.buffer("texelmill blocks", layout.bytes(), usage)?;
        let tight_rows = needs_tight_rows(&self.context.device.adapter_info());
        Ok(Blocks { buffer, offset: 0, layout, place: Some(place), tight_rows })
    }
}

impl fmt::Debug for Compressor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Compressor").finish_non_exhaustive()
    }
}
