//! The passes of each format, which pair a shader with its twin.

use super::channel::Channel;
use super::colour::Colour;
use super::entry::{Segment, StepParams, run};
use super::finals::Finals;
use super::modes::{Modes, declare_columns};
use super::schedule::{Grid, MOST_DONORS, STEPS};
use super::tuning::{self, Tuning};
use crate::common::shader::{Encoding, declare_words, declare_workgroup};
use crate::common::{A, G, Level, R};
use crate::kernel::unroll;
use crate::{Format, Image, Options};

/// The pipeline for one kind of block.
pub(crate) struct Optimiser {
    pub name: &'static str,
    shader: fn() -> String,
    pub tables: Option<fn() -> &'static [u32]>,
    twin: fn(Segment<'_>) -> Finals,
    tuning: Tuning,
    /// What the shader keeps of a final block.
    pub cell_bytes: u32,
    /// As [`Kernel::cost`](crate::kernel::Kernel::cost).
    cost: u32,
}

static MODES: Optimiser = Optimiser {
    name: "rdo-bc7",
    shader: || declare_columns() + wgsl!("rdo/modes.wgsl"),
    tables: Some(crate::bc7::tables::words),
    twin: run::<4, Modes>,
    tuning: tuning::MODES,
    cell_bytes: 48,
    cost: 50,
};

static COLOUR: Optimiser = Optimiser {
    name: "rdo-colour",
    shader: || wgsl!("rdo/colour.wgsl").into(),
    tables: None,
    twin: run::<3, Colour>,
    tuning: tuning::COLOUR,
    cell_bytes: 32,
    cost: 15,
};

static CHANNEL: Optimiser = Optimiser {
    name: "rdo-channel",
    shader: || wgsl!("rdo/channel.wgsl").into(),
    tables: None,
    twin: run::<1, Channel>,
    tuning: tuning::CHANNEL,
    cell_bytes: 32,
    cost: 12,
};

impl Optimiser {
    pub const WORKGROUP: (u32, u32) = (32, 1);

    pub fn wgsl(&self) -> String {
        let pieces: [&str; _] = [
            &declare_workgroup(Self::WORKGROUP),
            &declare_words(&[("STEPS", STEPS), ("CELL_VECTORS", self.cell_bytes / 16)]),
            &self.tuning.wgsl(),
            Encoding::Unorm.wgsl(),
            wgsl!("common/block.wgsl"),
            wgsl!("common/exact.wgsl"),
            wgsl!("common/plane.wgsl"),
            wgsl!("common/moments.wgsl"),
            wgsl!("common/line.wgsl"),
            wgsl!("rdo/scheme.wgsl"),
            &(self.shader)(),
            wgsl!("rdo/fit.wgsl"),
            wgsl!("rdo/rate.wgsl"),
            wgsl!("rdo/search.wgsl"),
            &format!("const FREE_BINDING = {};", 3 + self.tables.iter().len()),
            wgsl!("rdo/entry.wgsl"),
        ];
        unroll(&pieces.join("\n"))
    }
}

/// The work on a whole block, or on one half of a block of BC3 or BC5.
pub(crate) struct Pass<'a> {
    pub optimiser: &'static Optimiser,
    options: &'a Options,
    first_word: u32,
    channel: usize,
}

impl<'a> Pass<'a> {
    /// None if the options ask for no optimisation.
    pub fn all(options: &'a Options) -> Vec<Self> {
        let halves: &[_] = match options.format() {
            _ if options.rdo() == 0 => &[],
            Format::Bc7 => &[(&MODES, R)],
            Format::Bc1 => &[(&COLOUR, R)],
            Format::Bc3 => &[(&CHANNEL, A), (&COLOUR, R)],
            Format::Bc4 | Format::Bc4Signed => &[(&CHANNEL, R)],
            Format::Bc5 | Format::Bc5Signed => &[(&CHANNEL, R), (&CHANNEL, G)],
            _ => &[],
        };
        let pass =
            |(first_word, &(optimiser, channel))| Self { optimiser, options, first_word, channel };
        (0..).step_by(2).zip(halves).map(pass).collect()
    }

    /// For segments of `grid` in a source of `size`, where they lie one below another.
    pub fn steps(&self, grid: Grid, size: (u32, u32)) -> Vec<StepParams> {
        let (tuning, format) = (&self.optimiser.tuning, self.options.format());
        let params = |step| {
            let (mut distances, mut donors) = ([0; MOST_DONORS], 0);
            for distance in grid.distances(step).take(tuning.donors as usize) {
                distances[donors as usize] = distance;
                donors += 1;
            }
            StepParams {
                distances,
                last_texel: [size.0 - 1, size.1 - 1],
                block_count: [grid.across, grid.down],
                pitch: grid.pitch(),
                runs: grid.runs(),
                step,
                donors,
                price: tuning.price(self.options.rdo()),
                block_words: format.block_bytes() as u32 / 4,
                first_word: self.first_word,
                channel: self.channel as u32,
                is_signed: matches!(format, Format::Bc4Signed | Format::Bc5Signed).into(),
                padding: [0; 3],
            }
        };
        (0..STEPS).map(params).collect()
    }

    /// Takes the `blocks` of a segment through the first `steps`.
    fn run(&self, level: Level, segment: &Image, blocks: &mut [u8], steps: u32) -> Finals {
        let (size, bytes) = ((segment.width(), segment.height()), segment.to_rgba8());
        let (texels, words, grid) = (bytes.as_chunks().0, blocks.as_chunks_mut().0, Grid::of(size));
        let steps = &self.steps(grid, size)[..steps as usize];
        // As for a kernel's twin, the caller's stack may be too small.
        rayon::scope(|_| (self.optimiser.twin)(Segment { level, texels, words, grid, steps }))
    }

    /// The same, and what the shader's `finals` then holds.
    #[cfg(all(test, feature = "export"))]
    pub fn trace(&self, segment: &Image, blocks: &mut [u8], steps: u32) -> Vec<u32> {
        let runs = Grid::of((segment.width(), segment.height())).runs();
        self.run(Level::new(), segment, blocks, steps).as_on_device(runs, self.optimiser.cell_bytes)
    }
}

/// The time for a cell, as [`Kernel::cost`](crate::kernel::Kernel::cost) counts it.
pub(crate) fn cost(options: &Options) -> u32 {
    Pass::all(options).iter().map(|pass| pass.optimiser.cost).sum()
}

/// Rewrites the `blocks` that a kernel made of a segment, if the options ask for that.
pub(crate) fn optimise(segment: &Image, options: &Options, blocks: &mut [u8]) {
    optimise_with(Level::new(), segment, options, blocks);
}

/// The same with the instructions of `level`.
pub(crate) fn optimise_with(level: Level, segment: &Image, options: &Options, blocks: &mut [u8]) {
    for pass in Pass::all(options) {
        pass.run(level, segment, blocks, STEPS);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formats_that_take_the_option_are_those_with_a_pass() {
        for &format in Format::ALL {
            let options = Options::new(format, crate::Quality::Realtime).with_rdo(1);
            assert_eq!(options.validate().is_ok(), !Pass::all(&options).is_empty(), "{format}");
        }
    }
}
