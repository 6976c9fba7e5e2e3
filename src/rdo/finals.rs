//! The blocks of a segment that are final, taken apart for those that copy from them.

use super::schedule::{Grid, STEPS};
use super::scheme::*;
use super::search::Choice;
use crate::common::*;

/// The words of a cell: its style, its last match, and then four for each part.
const STYLE: usize = 0;
const LAST_MATCH: usize = 1;
const FIRST_PART: usize = 2;
const CELL_WORDS: usize = FIRST_PART + 4 * LENDING_PARTS;

/// The run of the first lane, and the step.
type At = (usize, u32);

/// The same word of the same step of neighbouring runs lies side by side. A cell that is not final
/// has zeros.
pub(super) struct Finals {
    words: Vec<u32>,
    /// How many empty runs come first, for donors before the segment, and how many there are in all.
    margin: usize,
    runs: usize,
}

impl Finals {
    pub fn new(grid: Grid) -> Self {
        let farthest = (0..STEPS).flat_map(|step| grid.distances(step)).fold(1, u32::max);
        let margin = farthest.div_ceil(STEPS) as usize;
        let runs = margin + (grid.runs() as usize).next_multiple_of(MOST_LANES);
        Self { words: vec![0; STEPS as usize * CELL_WORDS * runs], margin, runs }
    }

    #[inline(always)]
    fn place(&self, (run, step): At, distance: u32, word: usize) -> usize {
        let cell = (self.margin + run) * STEPS as usize + step as usize - distance as usize;
        (cell % STEPS as usize * CELL_WORDS + word) * self.runs + cell / STEPS as usize
    }

    #[inline(always)]
    fn word<S: Simd>(&self, simd: S, at: At, distance: u32, word: usize) -> Word<S> {
        let words = &self.words[self.place(at, distance, word)..][..Word::<S>::LANES];
        Word::load::<1>(simd, bytemuck::cast_slice(words))[0]
    }

    /// That of the cell before.
    #[inline(always)]
    pub fn last_match<S: Simd>(&self, simd: S, at: At) -> Word<S> {
        self.word(simd, at, 1, LAST_MATCH)
    }

    #[inline(always)]
    pub fn keep<S: Simd>(&mut self, at: At, lane: usize, choice: &Choice<S>, parts: usize) {
        let first = self.place(at, 0, 0) + lane;
        let mut set =
            |index: usize, word: &Word<S>| self.words[first + index * self.runs] = word.lane(lane);
        set(STYLE, &choice.coding.style);
        set(LAST_MATCH, &choice.last_match);
        for (part, values) in choice.coding.parts[..parts].iter().enumerate() {
            for (offset, word) in values.ends.iter().chain(&values.levels).enumerate() {
                set(FIRST_PART + 4 * part + offset, word);
            }
        }
    }

    /// As `shaders/rdo/entry.wgsl` lays them out.
    #[cfg(all(test, feature = "export"))]
    pub fn as_on_device(&self, runs: u32, cell_bytes: u32) -> Vec<u32> {
        let cell = |at| {
            let word = move |word| self.words[self.place(at, 0, word)];
            let parts = (FIRST_PART..CELL_WORDS).map(word);
            [word(STYLE), word(LAST_MATCH), 0, 0]
                .into_iter()
                .chain(parts)
                .take(cell_bytes as usize / 4)
        };
        (0..STEPS)
            .flat_map(|step| (0..runs as usize).map(move |run| (run, step)))
            .flat_map(cell)
            .collect()
    }
}

/// The block that is `distance` cells back.
#[simd]
pub(super) fn load_donor<S: Simd>(
    simd: S,
    finals: &Finals,
    at: At,
    distance: u32,
    parts: usize,
) -> Coding<S> {
    let style = finals.word(simd, at, distance, STYLE);
    let mut coding = Coding { style, parts: [Values { ends: [style; 2], levels: [style; 2] }; _] };
    for (part, values) in coding.parts[..parts].iter_mut().enumerate() {
        for (offset, word) in values.ends.iter_mut().chain(&mut values.levels).enumerate() {
            *word = finals.word(simd, at, distance, FIRST_PART + 4 * part + offset);
        }
    }
    coding
}
