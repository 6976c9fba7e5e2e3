//! Which pipelines the targets of a source format and options can come to use.

use wgpu::TextureViewDimension;

use super::source::encoding;
use crate::codecs::kernel_for;
use crate::common::shader::Encoding;
use crate::filter::Mixing;
use crate::gpu::{Entry, Program, Sharing};
use crate::{Options, Result};

pub(super) fn programs_for(
    source_format: wgpu::TextureFormat,
    options: &Options,
) -> Result<Vec<Program>> {
    options.validate_without_rdo()?;
    let (kernel, format, mixing) = (kernel_for(options)?, options.format(), Mixing::new(options));
    let (source, sheet) = (encoding(source_format, format)?, Encoding::of_sheet(format.is_hdr()));
    let kernel =
        |encoding, entry| Program::Kernel { kernel, format, encoding, narrow: false, entry };
    let filter = |taps, edits, encoding, dimension| Program::Filter {
        taps,
        edits,
        mixing,
        encoding,
        dimension,
        narrow: false,
    };
    let (edits, plain) = (!options.edits.is_none(), TextureViewDimension::D2);
    let mut programs = vec![Program::Region, kernel(sheet, Entry::Plain)];
    // An sRGB source is read through a plain view, like a sheet, if it allows one.
    for from in [source, if source == Encoding::Srgb { sheet } else { source }] {
        programs.push(filter(1, edits, from, TextureViewDimension::D2Array));
        programs.push(if edits {
            filter(1, true, from, plain)
        } else {
            kernel(from, Entry::Plain)
        });
    }
    if options.mips {
        for taps in [2, 3] {
            programs.extend([source, sheet].map(|from| filter(taps, false, from, plain)));
        }
    }
    if options.mips && Sharing::suits(options) {
        let largest = if edits { sheet } else { source };
        programs.extend([largest, sheet].map(|from| kernel(from, Entry::Halving(mixing))));
        programs.push(kernel(sheet, Entry::Tail(mixing)));
    }
    let mut names = std::collections::HashSet::new();
    programs.retain(|program| names.insert(program.name()));
    Ok(programs)
}
