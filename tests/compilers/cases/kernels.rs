//! The kernel of every format and quality, and those that an option selects.

use std::collections::BTreeMap;

use super::Case;
use super::dispatch::{Binding, Dispatch};
use crate::codecs::kernel_for;
use crate::common::shader::Encoding;
use crate::common::{Params, Settings};
use crate::gpu::{Entry, Program, specimen};
use crate::{ColorSpace, Encoder, Format, Image, Options, Quality};

/// The blocks along each side. A fault of a compiler may change only one block in hundreds.
const BLOCKS: u32 = 40;

pub fn cases(in_full: bool) -> Vec<Case> {
    let mut cases = Vec::new();
    for all_options in options_by_kernel() {
        let (options, format) = (&all_options[0], all_options[0].format());
        let kernel = kernel_for(options).unwrap();
        let is_realtime = options.quality() == Quality::Realtime;
        let case = |suffix, encoding, narrow| {
            let program = Program::Kernel { kernel, format, encoding, narrow, entry: Entry::Plain };
            let work = all_options.iter().filter(|_| in_full || is_realtime);
            let dispatches = work.map(|options| dispatch(program, options, encoding)).collect();
            Case::new(format!("{}{suffix}", kernel.name), program.wgsl(), dispatches)
        };
        let plain = case("", Encoding::of_sheet(format.is_hdr()), false);
        cases.push(Case { exported: Some(options.clone()), ..plain });
        // Other sources change only the loader, which all qualities share.
        if matches!(format, Format::Astc5x5 | Format::Astc8x8 | Format::Astc12x12) {
            // 6x6 and 10x10 have the same two loaders.
            continue;
        }
        if is_realtime && !format.is_hdr() {
            cases.push(case("-from-srgb", Encoding::Srgb, false));
            cases.push(case("-from-float", Encoding::Float, true));
        } else if is_realtime {
            cases.push(case("-from-half", Encoding::Half, false));
        }
    }
    cases
}

/// For each kernel, the options that give it different settings.
pub fn options_by_kernel() -> impl Iterator<Item = Vec<Options>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for &format in Format::ALL {
        for &quality in Quality::ALL {
            let linear = Options::new(format, quality).with_color_space(ColorSpace::Linear);
            for options in [
                linear.clone(),
                linear.clone().with_color_space(ColorSpace::Srgb),
                linear.clone().with_alpha_cutoff(128),
                linear.with_transparent_black(true),
            ] {
                // Most formats refuse some of these.
                if let Ok(kernel) = kernel_for(&options) {
                    found.entry(kernel.name).or_default().push(options);
                }
            }
        }
    }
    found.into_values()
}

fn dispatch(program: Program, options: &Options, encoding: Encoding) -> Dispatch {
    let side = options.format().footprint().0;
    // The last block of each row and column is cut short.
    let size = (BLOCKS * side - 1, BLOCKS * side - 2);
    let image = specimen::for_encoding(encoding, (size, side), true).unwrap();
    let expected = Encoder::cpu().encode(&image, options).unwrap().levels()[0].clone();
    let bindings = bindings(program, options, (&image, encoding), expected.len());
    let reach = program.reach();
    Dispatch { groups: [BLOCKS.div_ceil(reach.0), BLOCKS.div_ceil(reach.1), 1], bindings, expected }
}

/// What every kernel binds to encode all of `image` into this many `bytes`.
pub fn bindings(
    program: Program,
    options: &Options,
    (image, encoding): (&Image, Encoding),
    bytes: usize,
) -> Vec<Binding> {
    let (across, down) = options.format().blocks(image.width(), image.height());
    let params = Params {
        last_texel: [image.width() - 1, image.height() - 1],
        block_count: [across, down],
        output_stride: across,
        settings: Settings::new(options),
        ..Default::default()
    };
    let mut bindings = vec![
        Binding::of_image("2d", image, 1, encoding),
        Binding::of_words("buffer", &vec![0; bytes / 4]).blank(),
        Binding::of_words("uniform", bytemuck::cast_slice(&[params])),
    ];
    bindings.extend(program.tables().map(|words| Binding::of_words("table", words)));
    bindings
}
