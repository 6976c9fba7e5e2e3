//! Runs a filter over an image: the counterpart of `shaders/filter/entry.wgsl`.

use rayon::prelude::*;

use super::footprint::Footprint;
use super::normals::Packing;
use super::{Mixing, Tap, Taps, hdr, ldr};
use crate::vocabulary::Edits;
use crate::{Image, Result, Texels};

/// `image` swizzled, flipped, and with its alpha applied or its Z rebuilt.
pub(crate) fn edit(image: &Image, edits: &Edits, mixing: Mixing) -> Result<Image> {
    let (width, height) = (image.width(), image.height());
    let source = |x, y| (x, if edits.flip_y { height - 1 - y } else { y });
    match image.texels() {
        Texels::Rgba8(values) => {
            let values = fill((width, height), |x, y| {
                let texel = edits.swizzle.apply(load(image, values, source(x, y)), 255);
                ldr::edited(texel, edits, mixing)
            });
            Image::from_rgba8(width, height, values)
        }
        Texels::Rgba32Float(values) => {
            let texel = |x, y| edits.swizzle.apply(load(image, values, source(x, y)), 1.0);
            Image::from_rgba32f(width, height, fill((width, height), texel))
        }
    }
}

/// The image whose texels are the averages of what `taps` lay them over.
pub(crate) fn resample(image: &Image, taps: &Taps, mixing: Mixing) -> Result<Image> {
    if taps.is_halving() {
        filtered::<2>(image, taps, mixing)
    } else {
        filtered::<3>(image, taps, mixing)
    }
}

/// An 8-bit copy of `image` whose right and bottom edges repeat up to `size`.
pub(crate) fn pad(image: &Image, size: (u32, u32)) -> Result<Image> {
    let values = image.to_rgba8();
    Image::from_rgba8(size.0, size.1, fill(size, |x, y| load(image, &values, (x, y))))
}

fn filtered<const N: usize>(image: &Image, taps: &Taps, mixing: Mixing) -> Result<Image> {
    let size = taps.size();
    let at = |x: u32, y: u32| (taps.columns[x as usize], taps.rows[y as usize]);
    match image.texels() {
        Texels::Rgba8(values) if mixing.is_packed() => {
            let Packing { unpack, pack } = mixing.packing;
            let texel = |x, y| {
                let mut footprint = footprint(image, values, at(x, y));
                for texel in footprint.texels.as_flattened_mut() {
                    *texel = unpack.apply(*texel, 255);
                }
                pack.apply(ldr::average::<N>(&footprint, mixing), 255)
            };
            Image::from_rgba8(size.0, size.1, fill(size, texel))
        }
        Texels::Rgba8(values) => {
            let texel = |x, y| ldr::average::<N>(&footprint(image, values, at(x, y)), mixing);
            Image::from_rgba8(size.0, size.1, fill(size, texel))
        }
        Texels::Rgba32Float(values) => {
            let texel = |x, y| hdr::average::<N>(&footprint(image, values, at(x, y)), mixing);
            Image::from_rgba32f(size.0, size.1, fill(size, texel))
        }
    }
}

#[inline(always)]
fn footprint<T: Copy, const N: usize>(
    image: &Image,
    values: &[T],
    (x, y): (Tap, Tap),
) -> Footprint<T, N> {
    let at = |tap: Tap, step: usize| (u32::from(tap.first) + step as u32).min(tap.last.into());
    let weights = |tap: Tap| {
        let [first, second] = tap.weights.map(u32::from);
        std::array::from_fn(|step| [first, second, Tap::TOTAL - first - second][step])
    };
    let row =
        |down| std::array::from_fn(|across| load(image, values, (at(x, across), at(y, down))));
    Footprint { texels: std::array::from_fn(row), across: weights(x), down: weights(y) }
}

/// Texels past the edge repeat the edge.
#[inline(always)]
fn load<T: Copy>(image: &Image, values: &[T], (x, y): (u32, u32)) -> [T; 4] {
    let (x, y) = (x.min(image.width() - 1), y.min(image.height() - 1));
    values.as_chunks().0[(y * image.width() + x) as usize]
}

fn fill<T: Copy + Default + Send>(
    (width, height): (u32, u32),
    texel: impl Fn(u32, u32) -> [T; 4] + Sync,
) -> Vec<T> {
    let mut values = vec![T::default(); 4 * width as usize * height as usize];
    values.par_chunks_mut(4 * width as usize).enumerate().for_each(|(y, row)| {
        for (x, result) in (0..).zip(row.as_chunks_mut().0) {
            *result = texel(x, y as u32);
        }
    });
    values
}
