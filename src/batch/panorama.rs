//! Projecting a panorama onto the faces of a cube.

use std::array::from_fn;
use std::f32::consts::PI;

use rayon::prelude::*;

use crate::filter::{Value, srgb_code};
use crate::vocabulary::texels::float_to_unorm8;
use crate::{ColorSpace, Image, Options, Result, Texels};

/// How the texels of a panorama are mixed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Blending {
    /// What 8-bit values are, unless that is left to the image.
    space: Option<ColorSpace>,
    by_alpha: bool,
}

impl Blending {
    /// It depends little on the format, so that the targets of a build can share their faces.
    pub fn new(options: &Options) -> Self {
        let is_data = !options.format().is_hdr() && options.color_space() == ColorSpace::Linear;
        let stated = options.source_color_space.or(options.color_space);
        Self {
            space: stated.or(is_data.then_some(ColorSpace::Linear)),
            by_alpha: options.edits.premultiply
                || options.alpha_weighting.unwrap_or(!options.normal_map),
        }
    }

    /// The same for a file with this tag, as its mips will be.
    pub fn for_file(self, tag: Option<ColorSpace>) -> Self {
        Self { space: self.space.or(tag).or(Some(ColorSpace::Srgb)), ..self }
    }
}

/// Where a face's point lies, for `s` to the right and `t` down, both from -1 to 1.
fn direction(face: u32, s: f32, t: f32) -> [f32; 3] {
    [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]]
        [face as usize]
}

pub(super) fn projected(panorama: &Image, face: u32, blending: Blending) -> Result<Image> {
    let (side, by_alpha) =
        (panorama.width().div_ceil(4), blending.by_alpha && !panorama.is_premultiplied());
    let size = panorama.size();
    let is_srgb = blending.space.or(panorama.color_space()) != Some(ColorSpace::Linear);
    let image = match panorama.texels() {
        Texels::Rgba8(values) => {
            let load = |at: usize| {
                let texel @ [r, g, b, a] = values.as_chunks().0[at];
                if is_srgb {
                    [r.light(), g.light(), b.light(), a.float()]
                } else {
                    texel.map(u8::float)
                }
            };
            let code = if is_srgb { srgb_code } else { float_to_unorm8 };
            let store = |[r, g, b, a]: [f32; 4]| [code(r), code(g), code(b), float_to_unorm8(a)];
            Image::from_rgba8(
                side,
                side,
                fill(side, |x, y| store(mix(load, covered(size, face, (x, y)), by_alpha))),
            )
        }
        Texels::Rgba32Float(values) => {
            // One wild texel must not spoil its neighbours.
            let tame =
                |value: f32| if value.is_nan() { 0.0 } else { value.clamp(-65504.0, 65504.0) };
            let load = |at: usize| values.as_chunks::<4>().0[at].map(tame);
            Image::from_rgba32f(
                side,
                side,
                fill(side, |x, y| mix(load, covered(size, face, (x, y)), by_alpha)),
            )
        }
    };
    Ok(image?.described_as(panorama))
}

fn fill<T: Send>(side: u32, texel: impl Fn(u32, u32) -> [T; 4] + Sync) -> Vec<T> {
    let texels = (0..side * side).into_par_iter().map(|at| texel(at % side, at / side));
    texels.collect::<Vec<_>>().into_flattened()
}

/// The texels of a panorama, with their weights, for four bilinear samples within a face's texel.
fn covered((width, height): (u32, u32), face: u32, (x, y): (u32, u32)) -> [[(usize, f32); 4]; 4] {
    let side = width.div_ceil(4) as f32;
    from_fn(|sample| {
        let place = |at: u32, half: usize| (2.0 * at as f32 + 0.5 + half as f32) / side - 1.0;
        let [right, up, ahead] = direction(face, place(x, sample % 2), place(y, sample / 2));
        let longitude = libm::atan2f(right, ahead) / (2.0 * PI) + 0.5;
        let latitude = libm::atan2f((right * right + ahead * ahead).sqrt(), up) / PI;
        let (u, v) = (longitude * width as f32 - 0.5, latitude * height as f32 - 0.5);
        from_fn(|corner| {
            let (left, top) = (u.floor() + (corner % 2) as f32, v.floor() + (corner / 2) as f32);
            let (column, row) =
                ((left as i32).rem_euclid(width as i32), (top as u32).min(height - 1));
            let weight = (1.0 - (left - u).abs()) * (1.0 - (top - v).abs());
            ((row * width) as usize + column as usize, weight)
        })
    })
}

fn mix(load: impl Fn(usize) -> [f32; 4], taps: [[(usize, f32); 4]; 4], by_alpha: bool) -> [f32; 4] {
    let (mut plain, mut weighted, mut total) = ([0.0; 4], [0.0; 4], 0.0);
    for &(at, weight) in taps.as_flattened() {
        let texel = load(at);
        plain = from_fn(|channel| plain[channel] + weight * texel[channel]);
        weighted = from_fn(|channel| weighted[channel] + weight * texel[3] * texel[channel]);
        total += weight;
    }
    let cover = plain[3];
    from_fn(|channel| match by_alpha && cover > 0.0 && channel < 3 {
        true => weighted[channel] / cover,
        false => plain[channel] / total,
    })
}
