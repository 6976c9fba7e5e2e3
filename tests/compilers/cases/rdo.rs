//! The passes of rate-distortion optimisation, each in its last step.

use super::Case;
use super::dispatch::{Binding, Dispatch};
use crate::common::shader::Encoding;
use crate::gpu::{Program, specimen};
use crate::rdo::{Grid, Pass, STEPS};
use crate::{Encoder, Format, Options, Quality};

/// One step has 256 blocks, of which some are cut short.
const SIZE: (u32, u32) = (255, 510);

pub fn cases(in_full: bool) -> Vec<Case> {
    let case = |formats: &[Format]| {
        let options =
            formats.iter().map(|&format| Options::new(format, Quality::Balanced).with_rdo(100));
        let options: Vec<_> = options.collect();
        let passes: Vec<_> =
            options.iter().map(|options| (options, Pass::all(options).remove(0))).collect();
        let optimiser = passes[0].1.optimiser;
        let work =
            passes.iter().filter(|_| in_full).map(|(options, pass)| last_step(options, pass));
        Case::new(optimiser.name, optimiser.wgsl(), work.collect())
    };
    [&[Format::Bc7][..], &[Format::Bc1], &[Format::Bc3, Format::Bc4Signed]].map(case).into()
}

fn last_step(options: &Options, pass: &Pass<'_>) -> Dispatch {
    let (image, grid) = (specimen::bytes((SIZE, 4)).unwrap(), Grid::of(SIZE));
    let plain = Encoder::cpu().encode(&image, &options.clone().with_rdo(0)).unwrap();
    let originals = &plain.levels()[0];
    let [(blocks, finals), (blocks_after, finals_after)] = [STEPS - 1, STEPS].map(|steps| {
        let mut blocks = originals.clone();
        let finals = pass.trace(&image, &mut blocks, steps);
        (blocks, finals)
    });
    assert!(blocks != blocks_after, "the last step changes nothing");
    let of_bytes =
        |kind, bytes: &[u8]| Binding::of_words(kind, &bytemuck::pod_collect_to_vec(bytes));
    let params = pass.steps(grid, SIZE)[STEPS as usize - 1];
    let mut bindings = vec![
        Binding::of_image("2d", &image, 1, Encoding::Unorm),
        of_bytes("buffer", &blocks),
        of_bytes("uniform", bytemuck::bytes_of(&params)),
    ];
    let program = Program::Optimiser(pass.optimiser);
    bindings.extend(program.tables().map(|words| Binding::of_words("table", words)));
    bindings.extend([of_bytes("table", originals), Binding::of_words("buffer", &finals)]);
    let expected = [&blocks_after, bytemuck::cast_slice(&finals_after)].concat();
    Dispatch { groups: [grid.runs().div_ceil(program.reach().0), 1, 1], bindings, expected }
}
