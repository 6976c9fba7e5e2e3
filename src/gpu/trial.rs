//! Trying a pipeline on texels whose result the reference knows, before anything trusts it.

use wgpu::{BindingResource, BufferUsages, TextureUsages};

use super::resources::part_of;
use super::surface::rows_of;
use super::{Context, Filtering, Program, Staging, Surface, extent, specimen};
use crate::common::shader::Encoding;
use crate::common::{Params, Settings, encode_image};
use crate::filter::{self, Taps};
use crate::kernel::Kernel;
use crate::vocabulary::{Edits, Layout};
use crate::{Error, Image, Options, Result};

/// 1,024 blocks, of which the last row and column are partial.
const KERNEL_TEXELS: (u32, u32) = (126, 126);
const FILTER_TEXELS: (u32, u32) = (60, 30);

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
        let plain = wgpu::TextureViewDimension::D2;
        match self.program {
            Program::Kernel { kernel, encoding, .. } => {
                let image = specimen_for(encoding, KERNEL_TEXELS, true)?;
                let source = upload(context, commands, &image, encoding, plain)?;
                self.record_kernel(context, commands, kernel, (&image, &source)).map(Some)
            }
            Program::Filter { taps, mixing, encoding, dimension, narrow, .. } => {
                let size @ (width, height) = FILTER_TEXELS;
                let odd = u32::from(taps == 3);
                let from = if taps == 1 { size } else { (2 * width + odd, 2 * height + odd) };
                let is_float_copy = taps == 1 && mixing.is_hdr();
                let image = specimen_for(encoding, from, !is_float_copy)?;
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
                let expected = filtered_by_reference(image, &filtering)?;
                let layout = Layout::texels(expected.len() as u32 / (width * height), size, 1);
                Ok(Some((Output::Texels(filtering.sheet), layout, expected)))
            }
            Program::Region | Program::Tick => Ok(None),
        }
    }

    fn record_kernel(
        &self,
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
        kernel: &Kernel,
        (image, source): (&Image, &Surface),
    ) -> Result<(Output, Layout, Vec<u8>)> {
        let layout = Layout::blocks(self.options.format(), source.size, 1, 1, 1);
        let (across, down) = layout.levels[0].cells;
        let params = Params {
            last_texel: [image.width() - 1, image.height() - 1],
            block_count: [across, down],
            output_stride: across,
            settings: Settings::new(&self.options),
            ..Params::default()
        };
        let params = bytemuck::bytes_of(&params);
        let params = context.buffer_with("texelmill trial", params, BufferUsages::UNIFORM)?;
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        let blocks = context.buffer("texelmill trial", layout.bytes(), usage)?;
        let resources = [
            BindingResource::TextureView(&source.view),
            blocks.as_entire_binding(),
            part_of(&params, 0, params.size()),
        ];
        let dispatch = context.bind(&context.pipeline(self.program)?, &resources);
        dispatch.record(&mut begin(commands), &[0], [across, down, 1]);
        let mut expected = vec![0; layout.bytes() as usize];
        encode_image(kernel.twin, image, &self.options, &mut expected);
        Ok((Output::Blocks(blocks), layout, expected))
    }
}

impl Answers {
    /// Names the first pipeline whose result in `bytes` is not the reference's.
    pub fn compare(&self, bytes: &[u8]) -> Result<()> {
        let is_wrong = |Answer { offset, layout, expected, .. }: &&Answer| {
            !layout.levels[0].rows(&bytes[*offset as usize..], 0).flatten().eq(expected)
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

fn specimen_for(encoding: Encoding, size: (u32, u32), odd_values: bool) -> Result<Image> {
    match encoding {
        Encoding::Unorm | Encoding::Srgb => specimen::bytes(size),
        Encoding::Float | Encoding::Hdr => specimen::floats(size, odd_values),
    }
}

fn filtered_by_reference(mut image: Image, filtering: &Filtering) -> Result<Vec<u8>> {
    let Filtering { edits, taps, mixing, .. } = filtering;
    if !mixing.is_hdr() {
        image = Image::from_rgba8(image.width(), image.height(), image.to_rgba8().into_owned())?;
    }
    if !edits.is_none() {
        image = filter::edit(&image, edits, *mixing)?;
    }
    if let Some(taps) = taps {
        image = filter::resample(&image, taps, *mixing)?;
    }
    Ok(image.bytes().to_vec())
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
        counts.into_iter().map(|count| (count.property, count.value)).collect()
    }

    #[cfg(feature = "images")]
    #[test]
    fn a_trial_reaches_every_mode_that_more_blocks_and_a_picture_do() {
        let picture = Image::open("samples/tiles.png").unwrap();
        let mut missed = Vec::new();
        for &format in Format::ALL {
            let specimen = |size| specimen_for(Encoding::of_sheet(format.is_hdr()), size, true);
            let (small, large) = (specimen(KERNEL_TEXELS).unwrap(), specimen((256, 320)).unwrap());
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
        let image = specimen::bytes(FILTER_TEXELS).unwrap();
        let codes: BTreeSet<_> = image.bytes().chunks(4).flat_map(|texel| &texel[..3]).collect();
        assert_eq!(codes.len(), 256);
    }
}
