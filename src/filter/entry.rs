//! Runs a filter over an image: the counterpart of `shaders/filter/entry.wgsl`.

use std::array::from_fn;

use rayon::prelude::*;

use super::rows::{Cover, edit_bytes, resample_bytes, resample_floats};
use super::{Mixing, Taps};
use crate::lanes::{Level, with_instruction_set};
use crate::vocabulary::Edits;
use crate::{Image, Result, Texels};

/// `image` swizzled, flipped, and with its alpha applied or its Z rebuilt.
pub(crate) fn edit(image: &Image, edits: &Edits, mixing: Mixing) -> Result<Image> {
    let size @ (width, height) = (image.width(), image.height());
    let source = |y| if edits.flip_y { height as usize - 1 - y } else { y };
    match image.texels() {
        Texels::Rgba8(values) => {
            let level = Level::new();
            let values = fill(size, |y, result| {
                let row = row(image, values, source(y));
                with_instruction_set!(level, simd => edit_bytes(simd, row, (edits, mixing), result));
            });
            Image::from_rgba8(width, height, values)
        }
        Texels::Rgba32Float(values) => {
            let values = fill(size, |y, result| {
                let texels = row(image, values, source(y));
                for (result, &texel) in result.as_chunks_mut().0.iter_mut().zip(texels) {
                    *result = edits.swizzle.apply(texel, 1.0);
                }
            });
            Image::from_rgba32f(width, height, values)
        }
    }
}

/// The image whose texels are the averages of what `taps` lay them over.
pub(crate) fn resample(image: &Image, taps: &Taps, mixing: Mixing) -> Result<Image> {
    resample_with(Level::new(), image, taps, mixing)
}

/// The same with the instructions of `level`.
fn resample_with(level: Level, image: &Image, taps: &Taps, mixing: Mixing) -> Result<Image> {
    if taps.is_halving() {
        filtered::<2>(level, image, taps, mixing)
    } else {
        filtered::<3>(level, image, taps, mixing)
    }
}

fn filtered<const N: usize>(
    level: Level,
    image: &Image,
    taps: &Taps,
    mixing: Mixing,
) -> Result<Image> {
    let size = taps.size();
    match image.texels() {
        Texels::Rgba8(values) => {
            let values = fill(size, |y, result| {
                let cover = &cover::<_, N>(image, values, taps, y);
                with_instruction_set!(level, simd => resample_bytes(simd, cover, mixing, result));
            });
            Image::from_rgba8(size.0, size.1, values)
        }
        Texels::Rgba32Float(values) => {
            let values = fill(size, |y, result| {
                resample_floats(&cover::<_, N>(image, values, taps, y), mixing, result);
            });
            Image::from_rgba32f(size.0, size.1, values)
        }
    }
}

fn cover<'a, T, const N: usize>(
    image: &Image,
    values: &'a [T],
    taps: &'a Taps,
    y: usize,
) -> Cover<'a, T, N> {
    let tap = taps.rows[y];
    Cover {
        rows: from_fn(|step| row(image, values, tap.at(step))),
        down: from_fn(|step| tap.weight(step)),
        columns: &taps.columns,
    }
}

/// Rows past the edge repeat the edge.
fn row<'a, T>(image: &Image, values: &'a [T], y: usize) -> &'a [[T; 4]] {
    let (width, height) = (image.width() as usize, image.height() as usize);
    &values.as_chunks().0[y.min(height - 1) * width..][..width]
}

fn fill<T: Copy + Default + Send>(
    (width, height): (u32, u32),
    row: impl Fn(usize, &mut [T]) + Sync,
) -> Vec<T> {
    let mut values = vec![T::default(); 4 * width as usize * height as usize];
    // As for the twins, the scope keeps the work off the caller's stack.
    let rows = values.par_chunks_mut(4 * width as usize).enumerate();
    rayon::scope(|_| rows.for_each(|(y, result)| row(y, result)));
    values
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::{Format, Options, Quality};

    #[test]
    fn every_instruction_set_filters_alike() {
        let best = Level::new();
        let older = [best.as_avx2().map(Level::Avx2), best.as_sse2().map(Level::Sse2)];
        let colour = Options::new(Format::Bc7, Quality::Realtime);
        let normals = Options::new(Format::Bc5, Quality::Realtime).with_normal_map(true);
        for size @ (width, height) in [(140, 6), (141, 7)] {
            let noise = (0..4 * width * height).map(|at: u32| (at.pow(2) / 7) as u8).collect();
            let image = Image::from_rgba8(width, height, noise).unwrap();
            for mixing in [&colour, &normals].map(Mixing::new) {
                let taps = Taps::between(size, (70, 3));
                let with = |level| resample_with(level, &image, &taps, mixing).unwrap();
                assert!(older.into_iter().flatten().all(|level| with(level) == with(best)));
            }
        }
    }
}
