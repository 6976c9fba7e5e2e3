//! Trying a pipeline on texels whose result the reference knows, before anything trusts it.

use wgpu::{BufferUsages, TextureUsages};

use super::surface::rows_of;
use super::{
    Chain, ChainPlan, Context, Entry, Filtering, Optimising, Program, Resizing, Sharing, Staging,
    Surface, expected, extent, specimen,
};
use crate::common::Settings;
use crate::common::shader::Encoding;
use crate::filter::{self, Axes, Taps};
use crate::rdo;
use crate::vocabulary::{Edits, Layout};
use crate::{Error, Filter, Image, Options, Quality, Result, Wrap};

/// About 1,024 blocks in the largest of five levels, which fit a workgroup's memory as floats too.
pub(super) const TAIL_TEXELS: (u32, u32) = (28, 24);
pub(super) const TAIL_LAYERS: u32 = 25;
/// 1,024 blocks, with two runs in a row.
const SEGMENT_TEXELS: (u32, u32) = (254, 62);
const FILTER_TEXELS: (u32, u32) = (60, 30);

/// 1,024 blocks of 4x4, or 400 larger ones. The last row and column are partial.
fn kernel_side(block_side: u32) -> u32 {
    block_side * if block_side == 4 { 32 } else { 20 } - 2
}

/// A pipeline, and what steers it at run time.
#[derive(Clone)]
pub(crate) struct Trial {
    program: Program,
    options: Options,
    edits: Edits,
}

/// What some trials must leave in a buffer.
pub(crate) struct Answers {
    adapter: String,
    all: Vec<Answer>,
}

struct Answer {
    program: Program,
    /// Where the result starts in the buffer, and how it is laid out from there.
    offset: u64,
    layout: Layout,
    /// Without padding.
    expected: Vec<u8>,
}

/// Where a trial leaves its result.
enum Output {
    Blocks(wgpu::Buffer),
    Texels(Surface),
}

impl Trial {
    pub fn new(program: Program, options: &Options, edits: Edits) -> Self {
        Self { program, options: options.clone(), edits }
    }

    /// It is equal for trials that prove the same.
    pub fn key(&self) -> String {
        match self.program {
            Program::Kernel { .. } => {
                format!("{} {:?}", self.program.name(), Settings::new(&self.options))
            }
            Program::Optimiser(_) => format!("{} {}", self.program.name(), self.options.format()),
            _ => format!("{} {:?}", self.program.name(), self.edits),
        }
    }

    /// Records `trials`, and a copy of their results to the host.
    pub fn record_all(
        trials: &[Self],
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<(Staging, Answers)> {
        let (mut all, mut outputs, mut end) = (Vec::new(), Vec::new(), 0_u64);
        for trial in trials {
            let Some((output, layout, expected)) = trial.record(context, commands)? else {
                continue;
            };
            let offset = end.next_multiple_of(Layout::COPY_ALIGNMENT.into());
            end = offset + layout.bytes();
            all.push(Answer { program: trial.program, offset, layout, expected });
            outputs.push(output);
        }
        let staging = Staging::new(context, commands, end, |commands, buffer| {
            for (Answer { offset, layout, .. }, output) in all.iter().zip(&outputs) {
                match output {
                    Output::Blocks(blocks) => {
                        commands.copy_buffer_to_buffer(blocks, 0, buffer, *offset, layout.bytes());
                    }
                    Output::Texels(sheet) => sheet.copy_to(commands, buffer, *offset, layout),
                }
            }
        })?;
        Ok((staging, Answers { adapter: context.adapter_name(), all }))
    }

    /// `None` for a program that writes neither blocks nor texels.
    fn record(
        &self,
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Option<(Output, Layout, Vec<u8>)>> {
        match self.program {
            Program::Kernel { encoding, narrow, entry, .. } => {
                self.record_kernel(context, commands, (encoding, narrow, entry)).map(Some)
            }
            Program::Filter { taps, mixing, encoding, dimension, narrow, .. } => {
                let size @ (width, height) = FILTER_TEXELS;
                let odd = u32::from(taps == 3);
                let from = if taps == 1 { size } else { (2 * width + odd, 2 * height + odd) };
                let is_float_copy = taps == 1 && mixing.is_hdr();
                let image = specimen::for_encoding(encoding, (from, 4), !is_float_copy)?;
                let usage = TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC;
                let filtering = Filtering {
                    source: upload(context, commands, &image, encoding, dimension)?,
                    edits: self.edits,
                    taps: (taps > 1).then(|| Taps::between(from, size)),
                    mixing,
                    sheet: Surface::sheet(context, mixing.is_hdr(), size, 1, usage),
                    narrow,
                };
                filtering.record_once(context, &mut begin(commands))?;
                let expected = expected::filtered(&image, &filtering)?;
                let layout = Layout::texels(expected.len() as u32 / (width * height), size, 1);
                Ok(Some((Output::Texels(filtering.sheet), layout, expected)))
            }
            // The trial of either pass runs both.
            Program::Resize { mixing, .. } => {
                let (size, encoding) = (FILTER_TEXELS, Encoding::of_sheet(mixing.is_hdr()));
                let axes = Axes::between((47, 71), size, Filter::Lanczos3, Wrap::Clamp);
                let image = specimen::for_encoding(encoding, (axes.window(), 4), true)?;
                let dimension = wgpu::TextureViewDimension::D2;
                let source = upload(context, commands, &image, encoding, dimension)?;
                let resizing = Resizing::new(context, source, Edits::default(), (&axes, mixing));
                resizing.record(context, &mut begin(commands))?;
                let expected = filter::resize(&image, &axes, mixing)?.bytes().to_vec();
                let layout = Layout::texels(expected.len() as u32 / (size.0 * size.1), size, 1);
                Ok(Some((Output::Texels(resizing.result().clone()), layout, expected)))
            }
            Program::Optimiser(_) => self.record_passes(context, commands).map(Some),
            Program::Region | Program::Tick => Ok(None),
        }
    }

    /// All passes of the format, on blocks of every mode. At the most strength, even the specimen's
    /// unlike blocks copy from each other.
    fn record_passes(
        &self,
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<(Output, Layout, Vec<u8>)> {
        let format = self.options.format();
        let options = Options::new(format, Quality::Balanced).with_rdo(Options::MAX_RDO);
        let most = context.device.limits().max_texture_dimension_2d;
        let size = (SEGMENT_TEXELS.0.min(most), SEGMENT_TEXELS.1.min(most));
        let (image, layout) = (specimen::bytes((size, 4))?, Layout::blocks(format, size, 1, 1, 1));
        let mut blocks = expected::encoded(&image, &options, &layout)?;
        let originals = context.buffer_with("texelmill trial", &blocks, BufferUsages::STORAGE)?;
        let source =
            upload(context, commands, &image, Encoding::Unorm, wgpu::TextureViewDimension::D2)?;
        let optimising = Optimising::new(context, &options, &source, &originals)?;
        optimising.record(&mut begin(commands));
        rdo::optimise(&image, &options, &mut blocks);
        Ok((Output::Blocks(optimising.blocks), layout, blocks))
    }

    fn record_kernel(
        &self,
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
        (encoding, narrow, entry): (Encoding, bool, Entry),
    ) -> Result<(Output, Layout, Vec<u8>)> {
        let block_side = self.options.format().footprint().0;
        let most = context.device.limits().max_texture_dimension_2d;
        let side = kernel_side(block_side).min(most);
        let (size, layers, levels, sharing) = match entry {
            Entry::Plain => ((side, side), 1, 1, Sharing::NONE),
            Entry::Halving(_) => ((side, side), 1, 2, Sharing { halves: true, tail: None }),
            Entry::Tail(_) => {
                (TAIL_TEXELS, TAIL_LAYERS, 5, Sharing { halves: true, tail: Some(0) })
            }
        };
        let image =
            specimen::for_encoding(encoding, ((size.0, size.1 * layers), block_side), true)?;
        let stack = upload(context, commands, &image, encoding, wgpu::TextureViewDimension::D2)?;
        let layout = Layout::blocks(self.options.format(), size, levels, layers, 1);
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        let blocks = context.buffer("texelmill trial", layout.bytes(), usage)?;
        let plan = ChainPlan {
            options: &self.options,
            edits: Edits::default(),
            sources: &[Surface { size, layers, layer_rows: size.1, ..stack }],
            layout: &layout,
            first_layer: 0,
            output: (&blocks, 0),
            numbers: None,
            narrow,
            sharing,
        };
        Chain::new(context, &plan, &mut Vec::new())?.record(&mut begin(commands));
        let expected = expected::encoded(&image, &self.options, &layout)?;
        Ok((Output::Blocks(blocks), layout, expected))
    }
}

impl Answers {
    /// Names the first pipeline whose result in `bytes` is not the reference's.
    pub fn compare(&self, bytes: &[u8]) -> Result<()> {
        let is_wrong = |Answer { offset, layout, expected, .. }: &&Answer| {
            !layout.rows(&bytes[*offset as usize..]).flatten().eq(expected)
        };
        self.all.iter().find(is_wrong).map_or(Ok(()), |Answer { program, .. }| {
            Err(Error::WrongResult { adapter: self.adapter.clone(), shader: program.purpose() })
        })
    }
}

fn begin(commands: &mut wgpu::CommandEncoder) -> wgpu::ComputePass<'_> {
    let label = Some("texelmill trial");
    commands.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes: None })
}

/// Within the commands, because the per-frame path has no queue.
fn upload(
    context: &Context,
    commands: &mut wgpu::CommandEncoder,
    image: &Image,
    encoding: Encoding,
    dimension: wgpu::TextureViewDimension,
) -> Result<Surface> {
    let size = (image.width(), image.height());
    let surface = Surface::for_upload(context, encoding, dimension, size);
    let row_bytes = image.bytes().len() / size.1 as usize;
    let padded_bytes = row_bytes.next_multiple_of(Layout::COPY_ALIGNMENT as usize);
    let mut padded = vec![0; padded_bytes * size.1 as usize];
    for (row, padded) in image.bytes().chunks(row_bytes).zip(padded.chunks_mut(padded_bytes)) {
        padded[..row_bytes].copy_from_slice(row);
    }
    let buffer = &context.buffer_with("texelmill trial", &padded, BufferUsages::COPY_SRC)?;
    let origin = wgpu::Origin3d { x: 0, y: 0, z: surface.first_layer };
    commands.copy_buffer_to_texture(
        wgpu::TexelCopyBufferInfo { buffer, layout: rows_of(padded_bytes as u32) },
        wgpu::TexelCopyTextureInfo { origin, ..surface.view.texture().as_image_copy() },
        extent(size, 1),
    );
    Ok(surface)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Encoder, Format, Quality};

    fn modes(image: &Image, options: &Options) -> BTreeSet<(&'static str, String)> {
        let counts = Encoder::cpu().encode(image, options).unwrap().block_statistics();
        // For large blocks, the many grids and ranges are only rows of a table.
        let is_large = options.format().footprint() != (4, 4);
        let is_data = |name: &str| is_large && (name.ends_with("grid") || name.ends_with("levels"));
        let counts = counts.into_iter().filter(|count| !is_data(count.property));
        counts.map(|count| (count.property, count.value)).collect()
    }

    #[cfg(feature = "images")]
    #[test]
    fn a_trial_reaches_every_mode_that_more_blocks_and_a_picture_do() {
        let picture = Image::open("samples/tiles.png").unwrap();
        let mut missed = Vec::new();
        // 6x6 stands for the large sizes of ASTC, and `etc2a` and `eacr` for their kin.
        let stands_for_itself = |format: &&Format| {
            [4, 6].contains(&format.footprint().0)
                && ![Format::Etc2, Format::EacRg].contains(format)
        };
        for &format in Format::ALL.iter().filter(stands_for_itself) {
            let (encoding, side) = (Encoding::of_sheet(format.is_hdr()), format.footprint().0);
            let specimen = |size| specimen::for_encoding(encoding, (size, side), true).unwrap();
            let (small, large) =
                (specimen((kernel_side(side), kernel_side(side))), specimen((256, 320)));
            for &quality in Quality::ALL {
                let options = Options::new(format, quality);
                let known = &modes(&large, &options) | &modes(&picture, &options);
                let missing = &known - &modes(&small, &options);
                missed.extend(missing.iter().map(|mode| format!("{format} {quality} {mode:?}")));
            }
        }
        assert!(missed.is_empty(), "{missed:#?}");
    }

    /// Undoing a device's sRGB decoding may be wrong for a single code.
    #[test]
    fn a_filters_trial_has_every_code() {
        let image = specimen::bytes((FILTER_TEXELS, 4)).unwrap();
        let codes: BTreeSet<_> = image.bytes().chunks(4).flat_map(|texel| &texel[..3]).collect();
        assert_eq!(codes.len(), 256);
    }
}
