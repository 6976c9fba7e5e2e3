//! Turning a job's input files into layers.

use std::path::Path;

use super::job::{Intake, Job};
use super::source::Source;
use super::{Stacking, channels, cube};
use crate::files::container::check_file_layout;
use crate::files::images::open::{Opened, read_mips};
use crate::{ColorSpace, Error, Image, Result, Shape, Texels};

/// Decodes the job's first input, which is `opened`, and any that are stacked or packed with it.
pub(super) fn load(job: &Job, opened: Opened) -> Result<Source> {
    let (intake, first) = (job.intake(), &job.inputs[0]);
    let keeps_mips = job.orders.iter().any(|order| order.recipe.keep_mips);
    let decode = |path, opened| {
        let source = decode(path, opened, intake, keeps_mips)?;
        if intake.makes_cubes() { cut_into_faces(source, intake) } else { Ok(source) }
    };
    let mut source = decode(first, opened)?;
    let size = source.size();
    let others = job.inputs[1..].iter().map(|input| {
        let next = Opened::new(input, intake.exr_layer.as_deref()).and_then(|it| decode(input, it));
        next.and_then(|next| of_size(next, size, first)).map_err(|error| error.in_file(input))
    });
    if !intake.picks.is_empty() {
        return packed(source, others, intake);
    }
    let Some(stacking) = intake.stacking else { return Ok(source) };
    let mut all_cubes = source.shape.is_cube();
    for (next, input) in others.zip(&job.inputs[1..]) {
        let next = next?;
        all_cubes &= next.shape.is_cube();
        append(&mut source, next, first).map_err(|error| error.in_file(input))?;
    }
    let at_fault = if job.inputs.len() == 1 { first } else { &job.orders[0].path };
    source.shape = stacked_shape(stacking, &source.layers, all_cubes)
        .map_err(|error| error.in_file(at_fault))?;
    Ok(source)
}

fn decode(path: &Path, opened: Opened, intake: &Intake, keeps_mips: bool) -> Result<Source> {
    Ok(match opened {
        Opened::Image(file) => {
            let has_mips = file.has_mips;
            let mut source = Source { has_mips, ..Source::of(file.decode()?) };
            if has_mips && keeps_mips {
                let mips = read_mips(path, intake.exr_layer.as_deref())?;
                source.mips = mips.into_iter().map(|level| vec![level]).collect();
            }
            source
        }
        Opened::Texture(file) => {
            let layers = |level| -> Result<Vec<_>> {
                (0..file.shape().layers()).map(|layer| file.decode(level, layer)).collect()
            };
            let levels = if keeps_mips { file.level_count() } else { 1 };
            Source {
                layers: layers(0)?,
                mips: (1..levels).map(layers).collect::<Result<_>>()?,
                shape: file.shape(),
                premultiplied: file.is_premultiplied(),
                color_space: file.color_space(),
                has_mixed_tags: false,
                has_mips: file.level_count() > 1,
                has_two_channels: file.channels() == 2,
                was_clamped: false,
            }
        }
    })
}

/// Levels are cut too, for as long as they have the shape.
fn cut_into_faces(source: Source, intake: &Intake) -> Result<Source> {
    let blending = intake.blending.for_file(source.color_space);
    let faces = |layers: &Vec<Image>| match &layers[..] {
        [image] => cube::faces_of(image, blending),
        _ => None,
    };
    let Some(layers) = faces(&source.layers).transpose()? else { return Ok(source) };
    let mut mips: Vec<_> = source.mips.iter().map_while(faces).collect::<Result<_>>()?;
    mips.truncate(layers[0].width().ilog2() as usize);
    Ok(Source { layers, mips, shape: Shape::Cube, ..source })
}

fn of_size(source: Source, size @ (width, height): (u32, u32), first: &Path) -> Result<Source> {
    let (first, (own_width, own_height)) = (first.display(), source.size());
    if source.size() != size {
        let reason = format!("it is {own_width}x{own_height}, but {first} is {width}x{height}");
        return Err(Error::InvalidTexture { reason });
    }
    Ok(source)
}

fn packed(
    first: Source,
    others: impl Iterator<Item = Result<Source>>,
    intake: &Intake,
) -> Result<Source> {
    let ((width, height), mut texels) = (first.size(), Vec::new());
    let (mut has_mips, mut was_clamped) = (false, false);
    for (source, &pick) in [Ok(first)].into_iter().chain(others).zip(&intake.picks) {
        let source = source?;
        let [image] = &source.layers[..] else {
            return Err(Error::unsupported("a cube or an array cannot be packed into a channel"));
        };
        channels::fill(&mut texels, image, pick);
        has_mips |= source.has_mips;
        was_clamped |= matches!(image.texels(), Texels::Rgba32Float(values)
            if values.chunks_exact(4).any(|texel| !(0.0..=1.0).contains(&texel[pick.from])));
    }
    let image = Image::from_rgba8(width, height, texels.into_flattened())?;
    Ok(Source { color_space: Some(ColorSpace::Linear), has_mips, was_clamped, ..Source::of(image) })
}

fn append(source: &mut Source, next: Source, first: &Path) -> Result<()> {
    if next.mips.len() != source.mips.len() {
        let (own, first, others) = (next.mips.len() + 1, first.display(), source.mips.len() + 1);
        let reason = format!("it has {own} level(s) to keep, but {first} has {others}");
        return Err(Error::InvalidTexture { reason });
    }
    source.layers.extend(next.layers);
    source.mips.iter_mut().zip(next.mips).for_each(|(level, more)| level.extend(more));
    source.premultiplied &= next.premultiplied;
    let is_linear = |it: Option<ColorSpace>| it == Some(ColorSpace::Linear);
    source.has_mixed_tags |= is_linear(source.color_space) != is_linear(next.color_space);
    source.has_mips |= next.has_mips;
    source.has_two_channels &= next.has_two_channels;
    check_file_layout(source.size(), Shape::Array(source.layers.len() as u32), 1)
}

fn stacked_shape(stacking: Stacking, layers: &[Image], all_cubes: bool) -> Result<Shape> {
    let images = layers.len() as u32;
    let reason = match stacking {
        Stacking::Array if !all_cubes => return Ok(Shape::Array(images)),
        Stacking::Cube if images == 6 => return Ok(Shape::Cube),
        Stacking::Cube if images == 1 => return Err(cube::not_a_cube(layers[0].size())),
        Stacking::Cube => format!(
            "a cube needs 6 images (+X, -X, +Y, -Y, +Z, -Z) or one that has them all, not {images}"
        ),
        _ if images.is_multiple_of(6) => return Ok(Shape::CubeArray(images / 6)),
        _ => format!("an array of cubes needs a multiple of 6 images, not {images}"),
    };
    Err(Error::InvalidTexture { reason })
}
