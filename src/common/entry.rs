//! Runs a twin over an image: the counterpart of `shaders/common/entry.wgsl`.

use rayon::prelude::*;

use super::load::{Loaded, Source};
use super::*;
use crate::{Image, Options};

/// Blocks in one parallel task: few, so that a small image at `best` still uses every core.
const TASK_BLOCKS: usize = 4 * MOST_LANES;

/// Encodes the blocks of a task. The macro [`twin`] makes one.
pub(crate) type Twin = fn(Task<'_>);

/// A [`Twin`] that gives `$encode_block` a group of blocks, the settings and any further arguments.
macro_rules! twin {
    ($encode_block:path $(, $argument:expr)*) => {
        |task| {
            crate::common::with_instruction_set!(task.level, simd => {
                task.run(simd, &|block, settings| $encode_block(block, settings $(, $argument)*))
            })
        }
    };
}

pub(crate) use twin;

/// Fills `output` with the blocks of `image`, on all cores.
pub(crate) fn encode_image(twin: Twin, image: &Image, options: &Options, output: &mut [u8]) {
    encode_with(Level::new(), twin, image, options, output);
}

/// The same with the instructions of `level`.
pub(crate) fn encode_with(
    level: Level,
    twin: Twin,
    image: &Image,
    options: &Options,
    output: &mut [u8],
) {
    let source = &Source::new(image, options.format());
    let settings = Settings::new(options);
    let tasks = output.par_chunks_mut(TASK_BLOCKS * options.format().block_bytes());
    // The scope moves even a single task off the caller's thread, whose stack may be small: an
    // unoptimised twin takes over half a megabyte.
    rayon::scope(|_| {
        tasks.enumerate().for_each(|(index, output)| {
            twin(Task { level, source, settings, first_block: index * TASK_BLOCKS, output });
        });
    });
}

/// Some blocks of an image, in rows from the top, and the place for their bytes.
pub(crate) struct Task<'a> {
    pub level: Level,
    source: &'a Source<'a>,
    settings: Settings,
    first_block: usize,
    output: &'a mut [u8],
}

type EncodeBlock<'a, S, T, const WORDS: usize> = &'a dyn Fn(&T, &Settings) -> [Word<S>; WORDS];

impl Task<'_> {
    pub fn run<S: Simd, T: Loaded<S>, const WORDS: usize>(
        self,
        simd: S,
        encode: EncodeBlock<'_, S, T, WORDS>,
    ) {
        let lanes = Word::<S>::LANES;
        for (group, bytes) in self.output.chunks_mut(lanes * 4 * WORDS).enumerate() {
            let block = T::load(simd, self.source, self.first_block + group * lanes);
            let words = encode(&block, &self.settings);
            for (lane, bytes) in bytes.chunks_exact_mut(4 * WORDS).enumerate() {
                for (bytes, word) in bytes.as_chunks_mut().0.iter_mut().zip(&words) {
                    *bytes = word.lane(lane).to_le_bytes();
                }
            }
        }
    }
}
