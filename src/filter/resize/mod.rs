//! Resizing, and mips with a sharp filter: the twin of `shaders/filter/resize/`.
//!
//! The filters are separable, so one pass goes down the columns and another along the rows, with
//! 16 bits or a float for each value between them. Negative lobes make a filter sharp, and would
//! ring around an edge. So each pass holds its result within the range of its near texels. Away
//! from an edge those are all alike, and nothing of the edge is left.

mod axis;
mod hdr;
mod ldr;

use rayon::prelude::*;

pub(crate) use axis::{Axes, Axis, next_step};

use crate::filter::Mixing;
use crate::lanes::{Level, MOST_LANES, with_instruction_set};
use crate::{Image, Result, Texels};
use ldr::Stored;

/// The result of `axes`, whose window is `window`.
pub(crate) fn resize(window: &Image, axes: &Axes, mixing: Mixing) -> Result<Image> {
    let (width, height) = axes.size();
    match window.texels() {
        Texels::Rgba8(values) => {
            let wide: Vec<[u32; 2]> = ldr_pass(values.as_chunks().0, &axes.rows, mixing);
            let texels: Vec<[u8; 4]> = ldr_pass(&wide, &axes.columns, mixing);
            Image::from_rgba8(width, height, texels.into_flattened())
        }
        Texels::Rgba32Float(values) => {
            let between = hdr_pass(values.as_chunks().0, &axes.rows, mixing);
            let texels = hdr_pass(&between, &axes.columns, mixing);
            Image::from_rgba32f(width, height, texels.into_flattened())
        }
    }
}

/// What the shader's first pass writes.
#[cfg(all(test, feature = "export"))]
pub(crate) fn between_passes(window: &Image, axes: &Axes, mixing: Mixing) -> Image {
    let columns = match window.texels() {
        Texels::Rgba8(values) => {
            let wide: Vec<[u32; 2]> = ldr_pass(values.as_chunks().0, &axes.rows, mixing);
            wide.iter()
                .map(|[a, b]| [a & 0xffff, a >> 16, b & 0xffff, b >> 16].map(|it| it as f32))
                .collect()
        }
        Texels::Rgba32Float(values) => hdr_pass(values.as_chunks().0, &axes.rows, mixing),
    };
    let (width, height) = (window.width(), axes.rows.length());
    let values =
        (0..width * height).flat_map(|at| columns[(at % width * height + at / width) as usize]);
    Image::from_rgba32f(width, height, values.collect()).unwrap()
}

fn ldr_pass<T: Stored, U: Stored>(texels: &[T], axis: &Axis, mixing: Mixing) -> Vec<U> {
    let level = Level::new();
    transposed(texels, axis, |columns, result| {
        with_instruction_set!(level, simd => ldr::pass(simd, columns, mixing, result));
    })
}

fn hdr_pass(texels: &[[f32; 4]], axis: &Axis, mixing: Mixing) -> Vec<[f32; 4]> {
    transposed(texels, axis, |columns, result| hdr::pass(columns, mixing, result))
}

/// Some neighbouring columns of an image, and the axis to take them along.
struct Columns<'a, T> {
    /// From the top of the first column on.
    texels: &'a [T],
    stride: usize,
    axis: &'a Axis,
}

/// Has `pass` make a row of the result from each column. Done twice, that is both directions.
fn transposed<T: Sync, U: Copy + Default + Send>(
    texels: &[T],
    axis: &Axis,
    pass: impl Fn(&Columns<'_, T>, &mut [U]) + Sync,
) -> Vec<U> {
    let (stride, length) = (texels.len() / axis.sources.len(), axis.length() as usize);
    let mut result = vec![U::default(); stride * length];
    let groups = result.par_chunks_mut(MOST_LANES * length).enumerate();
    let columns = |group| Columns { texels: &texels[group * MOST_LANES..], stride, axis };
    // As for the twins, the scope keeps the work off the caller's stack.
    rayon::scope(|_| groups.for_each(|(group, rows)| pass(&columns(group), rows)));
    result
}
