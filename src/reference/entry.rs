//! Runs a twin over an image: the counterpart of `shaders/common/entry.wgsl`.

use rayon::prelude::*;

use super::common::*;
use super::load::{Source, load_blocks};
use crate::kernel::Settings;
use crate::{Image, Options};

/// Blocks in one parallel task: few, so that a small image at `best` still uses every core.
const TASK_BLOCKS: usize = 4 * MOST_LANES;

/// Encodes the blocks of a task. The macro [`twin`] makes one.
pub(crate) type Twin = fn(Task<'_>);

/// A [`Twin`] that gives `$encode_block` a group of blocks, the settings and any further arguments.
macro_rules! twin {
    ($encode_block:path $(, $argument:expr)*) => {
        |task| {
            crate::reference::common::with_instruction_set!(task.level, simd => {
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

fn encode_with(level: Level, twin: Twin, image: &Image, options: &Options, output: &mut [u8]) {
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

type EncodeBlock<'a, S, const WORDS: usize> = &'a dyn Fn(&Block<S>, &Settings) -> [Word<S>; WORDS];

impl Task<'_> {
    pub fn run<S: Simd, const WORDS: usize>(self, simd: S, encode: EncodeBlock<'_, S, WORDS>) {
        let lanes = Word::<S>::LANES;
        for (group, bytes) in self.output.chunks_mut(lanes * 4 * WORDS).enumerate() {
            let block = load_blocks(simd, self.source, self.first_block + group * lanes);
            let words = encode(&block, &self.settings);
            for (lane, bytes) in bytes.chunks_exact_mut(4 * WORDS).enumerate() {
                for (bytes, word) in bytes.as_chunks_mut().0.iter_mut().zip(&words) {
                    *bytes = word.lane(lane).to_le_bytes();
                }
            }
        }
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::kernel::Kernel;
    use crate::{Format, Quality};

    /// Neighbours differ in kind, so that the lanes take different paths.
    fn mixed_blocks(width: u32, height: u32) -> Image {
        let texel = |i: u32| {
            let (x, y) = (i % width, i / width);
            let hash = |seed: u32| seed.wrapping_add(1).wrapping_mul(0x9e37_79b9).rotate_left(13);
            let block = hash(hash(x / 4 + 64 * (y / 4)));
            let noise = hash(hash(i)) & [0, 0x0303_0303, 0x3f1f_3f1f, !0][block as usize >> 8 & 3];
            let [r, g, b, a] = (block ^ noise).to_le_bytes();
            [[r, g, b, a], [r, g, b, 255], [r, r, r, a], [r, g, b, a % 2 * 255]][block as usize & 3]
        };
        Image::from_rgba8(width, height, (0..width * height).flat_map(texel).collect()).unwrap()
    }

    /// The other tests run only the best set of this processor.
    #[test]
    fn every_instruction_set_writes_the_same_bytes() {
        let (best, image) = (Level::new(), mixed_blocks(75, 38));
        let sets = [best.as_sse2().map(Level::Sse2), best.as_avx2().map(Level::Avx2)];
        for (&format, &quality) in
            Format::ALL.iter().flat_map(|f| Quality::ALL.iter().map(move |q| (f, q)))
        {
            let options = Options::new(format, quality);
            let encode = |level| {
                let mut bytes = vec![0; format.encoded_bytes(75, 38) as usize];
                let twin = Kernel::select(&options).unwrap().twin;
                encode_with(level, twin, &image, &options, &mut bytes);
                bytes
            };
            let expected = encode(best);
            for level in sets.into_iter().flatten() {
                assert!(encode(level) == expected, "{options:?} differs with {level:?}");
            }
        }
    }
}
