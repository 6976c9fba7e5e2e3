//! The faces of a cube that are in one image.

use std::array::from_fn;
use std::f32::consts::PI;

use rayon::prelude::*;

use crate::filter::{Value, srgb_code};
use crate::vocabulary::texels::float_to_unorm8;
use crate::{ColorSpace, Error, Image, Options, Result, Texels};

/// The column and row of each face in a cross, which shows the cube from within.
const CROSS: [(u32, u32); 6] = [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)];
/// An upright cross has -Z at its foot, and upside down.
const FOOT: (u32, u32) = (1, 3);

/// How the texels of a panorama are mixed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Blending {
    /// Whether 8-bit values are.
    srgb: bool,
    by_alpha: bool,
}

impl Blending {
    /// It depends little on the format, so that the targets of a build can share their faces.
    pub fn new(options: &Options) -> Self {
        let implied = (!options.format().is_hdr()).then(|| options.color_space());
        Self {
            srgb: options.source_color_space.or(implied) != Some(ColorSpace::Linear),
            by_alpha: options.edits.premultiply
                || options.alpha_weighting.unwrap_or(!options.normal_map),
        }
    }
}

impl Image {
    /// The faces +X, -X, +Y, -Y, +Z and -Z, of an image whose shape tells how it holds them:
    ///
    /// | width : height | layout |
    /// |---|---|
    /// | 6:1, 1:6 | a strip, in that order |
    /// | 4:3 | a cross, with -X, +Z, +X and -Z in a row, and +Y above +Z |
    /// | 3:4 | the same with -Z at the foot, upside down |
    /// | 2:1 | a panorama, whose middle is +Z, with +X to its right. A face has a quarter of its width |
    ///
    /// `options` are those that the faces will be encoded with. A panorama's texels are mixed in
    /// linear light and weighted by alpha, unless those say that they are data.
    pub fn cube_faces(&self, options: &Options) -> Result<Vec<Image>> {
        faces_of(self, Blending::new(options)).unwrap_or_else(|| Err(not_a_cube(self.size())))
    }
}

pub(super) fn not_a_cube((width, height): (u32, u32)) -> Error {
    let reason = format!(
        "a cube needs 6 images, or a strip of six squares, a cross (4:3 or 3:4) or a panorama (2:1), not 1 of {width}x{height}"
    );
    Error::InvalidTexture { reason }
}

/// `None` if the image has none of the shapes.
pub(super) fn faces_of(image: &Image, blending: Blending) -> Option<Result<Vec<Image>>> {
    let (width, height) = image.size();
    let is = |across, down| width * down == height * across;
    let (side, places) = match () {
        _ if is(2, 1) => {
            return Some((0..6).map(|face| projected(image, face, blending)).collect());
        }
        _ if is(6, 1) => (height, from_fn(|face| (face as u32, 0))),
        _ if is(1, 6) => (width, from_fn(|face| (0, face as u32))),
        _ if is(4, 3) => (width / 4, CROSS),
        _ if is(3, 4) => (width / 3, from_fn(|face| if face == 5 { FOOT } else { CROSS[face] })),
        _ => return None,
    };
    let face = |place @ (column, row): (u32, u32)| {
        let along = |first: u32| {
            let step = |at| if place == FOOT { side - 1 - at } else { at };
            Vec::from_iter((0..side).map(|at| (first * side + step(at)) as u16))
        };
        Ok(image.pick(&along(column), &along(row)))
    };
    Some(places.into_iter().map(face).collect())
}

/// Where a face's point lies, for `s` to the right and `t` down, both from -1 to 1.
fn direction(face: u32, s: f32, t: f32) -> [f32; 3] {
    [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]]
        [face as usize]
}

fn projected(panorama: &Image, face: u32, blending: Blending) -> Result<Image> {
    let (side, by_alpha) =
        (panorama.width().div_ceil(4), blending.by_alpha && !panorama.is_premultiplied());
    let size = panorama.size();
    let image = match panorama.texels() {
        Texels::Rgba8(values) => {
            let load = |at: usize| {
                let texel @ [r, g, b, a] = values.as_chunks().0[at];
                if blending.srgb {
                    [r.light(), g.light(), b.light(), a.float()]
                } else {
                    texel.map(u8::float)
                }
            };
            let code = if blending.srgb { srgb_code } else { float_to_unorm8 };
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
