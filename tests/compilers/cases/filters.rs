//! The filter, with every average and number of taps. Its other constants make hundreds of
//! combinations, so they take turns.

use wgpu::TextureViewDimension::{Cube, CubeArray, D2, D2Array};

use super::Case;
use super::dispatch::{Binding, Dispatch, bytes_of};
use crate::common::shader::Encoding;
use crate::filter::{self, Mixing, Taps};
use crate::gpu::{Context, Filtering, Surface, open_device, specimen};
use crate::vocabulary::Edits;
use crate::{ColorSpace, Format, Image, Options, Quality};

const RESULT_SIDE: u32 = 38;

/// Options for each kind of average.
pub fn mixings() -> [(&'static str, Options); 9] {
    let default = |format| Options::new(format, Quality::Realtime);
    let linear = |format| default(format).with_color_space(ColorSpace::Linear);
    let normals = |format| linear(format).with_normal_map(true);
    [
        ("plain", linear(Format::Bc1)),
        ("plain-srgb", default(Format::Bc1)),
        ("weighted", linear(Format::Bc7)),
        ("weighted-srgb", default(Format::Bc7)),
        ("normal", normals(Format::Bc7)),
        ("normal-xy", normals(Format::Bc5)),
        ("normal-swizzled", normals(Format::Bc3).with_swizzle("1g0r".parse().unwrap())),
        ("hdr", default(Format::Bc6h)),
        ("hdr-signed", default(Format::Bc6hSigned)),
    ]
}

fn some_edits() -> Vec<Edits> {
    let swizzled = |letters: &str| Edits { swizzle: letters.parse().unwrap(), ..Edits::default() };
    let first = Edits { flip_y: true, premultiply: true, ..swizzled("b1ra") };
    vec![first, Edits { rebuild_z: true, ..swizzled("a0bg") }]
}

pub fn cases() -> Vec<Case> {
    // Nothing runs on the device, but a surface cannot be described without a texture.
    let context = Context::new(&open_device(&crate::adapters()[0]).unwrap().0);
    let any = Surface::sheet(&context, false, (1, 1), 1, wgpu::TextureUsages::empty());
    let square =
        |side, layers| Surface { size: (side, side), layers, layer_rows: side, ..any.clone() };

    let mut cases = Vec::new();
    for (number, (name, options)) in mixings().into_iter().enumerate() {
        let mixing = Mixing::new(&options);
        for (taps, side) in [(1, RESULT_SIDE), (2, 2 * RESULT_SIDE), (3, 2 * RESULT_SIDE + 1)] {
            let turn = number + taps;
            let (dimension, layers) = [(D2, 1), (D2Array, 3), (Cube, 6), (CubeArray, 12)][turn % 4];
            let ldr_encoding = [Encoding::Unorm, Encoding::Srgb, Encoding::Float][turn % 3];
            let encoding = if mixing.is_hdr() { Encoding::Hdr } else { ldr_encoding };
            // Only copies and stretched levels are edited.
            let is_edited = taps == 1 && turn != 4 || taps == 3 && turn % 2 == 0;
            let filtering = |edits| Filtering {
                source: Surface { dimension, encoding, ..square(side, layers) },
                edits,
                taps: (taps > 1).then(|| Taps::between((side, side), (RESULT_SIDE, RESULT_SIDE))),
                mixing,
                sheet: square(RESULT_SIDE, layers),
                narrow: turn % 5 < 2,
            };
            let all_edits = if is_edited { some_edits() } else { vec![Edits::default()] };
            let runs: Vec<_> = all_edits.into_iter().map(filtering).collect();
            let (wgsl, dispatches) =
                (runs[0].program().wgsl(), runs.iter().map(dispatch).collect());
            cases.push(Case::new(format!("filter-{taps}-{name}"), wgsl, dispatches));
        }
    }
    cases
}

fn dispatch(filtering: &Filtering) -> Dispatch {
    let Filtering { source, edits, taps, mixing, .. } = filtering;
    let image = match source.encoding {
        Encoding::Unorm | Encoding::Srgb => specimen::bytes((source.stacked_size(), 4)),
        Encoding::Float => specimen::floats((source.stacked_size(), 4), true),
        Encoding::Hdr | Encoding::Half => {
            specimen::floats((source.stacked_size(), 4), taps.is_some())
        }
    };
    let image = image.unwrap();
    let filtered = map_layers(&image, source.layers, mixing.is_hdr(), |layer| {
        let edited = filter::edit(&layer, edits, *mixing).unwrap();
        match taps {
            Some(taps) => filter::resample(&edited, taps, *mixing).unwrap(),
            None => edited,
        }
    });
    let shape = match source.dimension {
        D2Array => "array",
        Cube => "cube",
        CubeArray => "cubes",
        _ => "2d",
    };
    let table = taps.as_ref().map_or(vec![0; 2], |taps| {
        bytemuck::pod_collect_to_vec(&[&*taps.columns, &taps.rows].concat())
    });
    let reach = filtering.program().reach();
    Dispatch {
        groups: [RESULT_SIDE.div_ceil(reach.0), RESULT_SIDE.div_ceil(reach.1), source.layers],
        bindings: vec![
            Binding::of_image(shape, &image, source.layers, source.encoding),
            Binding::of_image("sheet", &filtered, 1, Encoding::of_sheet(mixing.is_hdr())).blank(),
            Binding::of_words("uniform", bytemuck::cast_slice(&[filtering.params()])),
            Binding::of_words("table", &table),
            Binding::of_words("sampler", &[]),
        ],
        expected: bytes_of(&filtered),
    }
}

/// Applies `change` to each of the square layers that lie one below another in `source`.
fn map_layers(source: &Image, layers: u32, hdr: bool, change: impl Fn(Image) -> Image) -> Image {
    let square_layers = |bytes: &[u8], layers: u32| {
        let side = (bytes.len() as u32 / layers / if hdr { 16 } else { 4 }).isqrt();
        let image = if hdr {
            Image::from_rgba32f(side, side * layers, bytemuck::pod_collect_to_vec(bytes))
        } else {
            Image::from_rgba8(side, side * layers, bytes.to_vec())
        };
        image.unwrap()
    };
    let bytes = if hdr { bytes_of(source) } else { source.to_rgba8().into_owned() };
    let each = bytes.chunks(bytes.len() / layers as usize);
    let changed: Vec<_> = each.flat_map(|one| bytes_of(&change(square_layers(one, 1)))).collect();
    square_layers(&changed, layers)
}
