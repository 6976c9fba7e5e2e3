//! The kernels that also make mips: each `realtime` kernel, and each kind of average.

use super::Case;
use super::dispatch::{Binding, Dispatch, bytes_of};
use super::{filters, kernels};
use crate::Options;
use crate::codecs::kernel_for;
use crate::common::shader::Encoding;
use crate::filter::{self, Mixing, Taps};
use crate::gpu::trial::{TAIL_LAYERS, TAIL_TEXELS};
use crate::gpu::{Entry, Program, Sharing, expected, specimen, tail};
use crate::vocabulary::Layout;

pub fn cases() -> Vec<Case> {
    let by_kernel = kernels::options_by_kernel().map(|mut all| all.remove(0));
    let mut all: Vec<_> = by_kernel.filter(Sharing::suits).map(|options| ("", options)).collect();
    let averages: Vec<_> = all.iter().map(|(_, options)| Mixing::new(options)).collect();
    let is_missing = |(_, options): &(_, Options)| !averages.contains(&Mixing::new(options));
    all.extend(filters::mixings().into_iter().filter(is_missing));
    let mut cases = Vec::new();
    for (average, options) in all {
        let mixing = Mixing::new(&options);
        let name = |way| [kernel_for(&options).unwrap().name, way, average].join("-");
        cases.push(case(name("halving").trim_end_matches('-'), &options, Entry::Halving(mixing)));
        cases.push(case(name("tail").trim_end_matches('-'), &options, Entry::Tail(mixing)));
    }
    cases
}

fn case(name: &str, options: &Options, entry: Entry) -> Case {
    let (kernel, format) = (kernel_for(options).unwrap(), options.format());
    let encoding = Encoding::of_sheet(format.is_hdr());
    let program = Program::Kernel { kernel, format, encoding, narrow: false, entry };
    let size @ (width, height) = (TAIL_TEXELS.0, TAIL_TEXELS.1 * TAIL_LAYERS);
    let image = if format.is_hdr() {
        specimen::floats((size, 4), true)
    } else {
        specimen::bytes((size, 4))
    };
    let image = image.unwrap();
    let levels = if matches!(entry, Entry::Tail(_)) { 5 } else { 1 };
    let layout = Layout::blocks(format, TAIL_TEXELS, levels, TAIL_LAYERS, 1);
    let mut expected = expected::encoded(&image, options, &layout).unwrap();
    let mut bindings = kernels::bindings(program, options, (&image, encoding), expected.len());
    let groups = if let Entry::Halving(mixing) = entry {
        let taps = Taps::between(size, (width / 2, height / 2));
        let halved = filter::resample(&image, &taps, mixing).unwrap();
        bindings.push(Binding::of_image("sheet", &halved, 1, encoding).blank());
        expected.extend(bytes_of(&halved));
        [1, format.blocks(width, height).1, 1]
    } else {
        let table = tail::table(&layout.levels, |level| level.offset as u32 / level.cell_bytes);
        bindings.push(Binding::of_words("table", &bytemuck::pod_collect_to_vec(&table)));
        [1, 1, TAIL_LAYERS]
    };
    Case::new(name, program.wgsl(), vec![Dispatch { groups, bindings, expected }])
}
