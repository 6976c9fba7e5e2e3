//! The weights with which a filter takes one side of an image to another length.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Range;

use crate::{Filter, Wrap};

/// The weights of a result's texel sum to 2 to this power.
pub(super) const WEIGHT_BITS: u32 = 14;
/// The radius of the sharp filters, in texels of the smaller image.
const LOBES: i64 = 3;
const KAISER_ALPHA: f64 = 4.0;
/// The most that one step shrinks a side by, which bounds a texel's taps.
const MOST_RATIO: u32 = 8;

/// The share of one source texel in a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Weight {
    pub sharp: i16,
    /// In the filter's central lobe alone, which is never negative. The texels for which it is not
    /// 0 are the result's *near* ones.
    pub soft: i16,
}

/// Some columns of a result and the columns of the source that they read, or the same for rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Axis {
    /// The image's column for each of the window's. Wrapping is settled here.
    pub sources: Vec<u16>,
    /// For each column of the result, the first of the window's that it reads.
    firsts: Vec<u32>,
    /// How many each reads.
    pub taps: usize,
    weights: Vec<Weight>,
}

/// How a result is laid over its window.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Axes {
    pub columns: Axis,
    pub rows: Axis,
}

/// The size to take `size` to on its way to `goal`. One between them is a multiple of the goal, and
/// so has all the detail that the goal can show.
pub(crate) fn next_step(size: (u32, u32), goal: (u32, u32)) -> (u32, u32) {
    let step = |side: u32, mut next: u32| {
        while next * MOST_RATIO < side {
            next *= MOST_RATIO;
        }
        next
    };
    // Growing waits for the last step, so that no image on the way is larger than both ends.
    match (step(size.0, goal.0), step(size.1, goal.1)) {
        next if next == goal => goal,
        next => (next.0.min(size.0), next.1.min(size.1)),
    }
}

impl Axis {
    pub fn new(source: u32, result: u32, filter: Filter, wrap: Wrap) -> Self {
        // Distances are in units of which a source texel has 2 * result, so that they are whole.
        let (from, to) = (i64::from(source), i64::from(result));
        let reach = if filter == Filter::Box { from + to } else { 2 * LOBES * from.max(to) };
        let taps = (reach + to - 1) / to;
        let first = |index: i64| ((2 * index + 1) * from - reach - to).div_euclid(2 * to) + 1;
        let (mut by_phase, mut weights) = (HashMap::new(), Vec::new());
        for index in 0..to {
            let phase = (2 * first(index) + 1) * to - (2 * index + 1) * from;
            let distances = (0..taps).map(|tap| (phase + 2 * to * tap).abs());
            let work_out = || weigh(filter, (from, to), distances);
            weights.extend_from_slice(by_phase.entry(phase).or_insert_with(work_out));
        }
        let window = first(0)..first(to - 1) + taps;
        Self {
            firsts: (0..to).map(|index| (first(index) - window.start) as u32).collect(),
            sources: window.map(|place| wrap.texel_at(place, source) as u16).collect(),
            taps: taps as usize,
            weights,
        }
    }

    /// The length of the result.
    pub fn length(&self) -> u32 {
        self.firsts.len() as u32
    }

    /// The axis of only these columns of the result.
    pub fn part(&self, Range { start, end }: Range<u32>) -> Self {
        let (start, end) = (start as usize, end as usize);
        let (firsts, taps) = (&self.firsts[start..end], self.taps);
        let window = firsts[0] as usize..self.firsts[end - 1] as usize + taps;
        Self {
            sources: self.sources[window].to_vec(),
            firsts: firsts.iter().map(|first| first - firsts[0]).collect(),
            taps,
            weights: self.weights[start * taps..end * taps].to_vec(),
        }
    }

    /// Parts of which neither window nor result is longer than `most`, and where each starts.
    pub fn parts(&self, most: u32) -> Vec<(u32, Self)> {
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < self.length() {
            let rest = &self.firsts[start as usize..];
            let fitting = rest.partition_point(|first| first - rest[0] + self.taps as u32 <= most);
            let end = start + (fitting as u32).clamp(1, most);
            parts.push((start, self.part(start..end)));
            start = end;
        }
        parts
    }

    /// For each column of the result, the first that it reads and the weights from there on.
    pub(super) fn each(&self) -> impl Iterator<Item = (usize, &[Weight])> {
        self.firsts.iter().map(|&first| first as usize).zip(self.weights.chunks(self.taps))
    }

    /// The same as the words that the shader reads.
    pub fn table(&self) -> Vec<u32> {
        let word = |weight: &Weight| u32::from(weight.sharp as u16) | (weight.soft as u32) << 16;
        let rows = self.each().map(|(first, all)| (first as u32, all.iter().map(word)));
        rows.flat_map(|(first, words)| [first].into_iter().chain(words)).collect()
    }
}

impl Axes {
    /// From the whole of one size to another.
    pub fn between(source: (u32, u32), result: (u32, u32), filter: Filter, wrap: Wrap) -> Self {
        let columns = Axis::new(source.0, result.0, filter, wrap);
        Self { columns, rows: Axis::new(source.1, result.1, filter, wrap) }
    }

    /// The size of the window.
    pub fn window(&self) -> (u32, u32) {
        (self.columns.sources.len() as u32, self.rows.sources.len() as u32)
    }

    /// The size of the result.
    pub fn size(&self) -> (u32, u32) {
        (self.columns.length(), self.rows.length())
    }
}

fn weigh(
    filter: Filter,
    (from, to): (i64, i64),
    distances: impl Iterator<Item = i64>,
) -> Vec<Weight> {
    let lobe = 2 * from.max(to);
    let weights = |distance: i64| {
        let x = distance as f64 / lobe as f64;
        let sharp = match filter {
            Filter::Box => {
                let overlap = (from + to - distance).clamp(0, 2 * from.min(to)) as f64;
                return (overlap, overlap);
            }
            _ if distance >= LOBES * lobe => 0.0,
            Filter::Lanczos3 => sinc(x) * sinc(x / LOBES as f64),
            Filter::Kaiser => sinc(x) * kaiser_window(x / LOBES as f64),
        };
        (sharp, if distance < lobe { sharp } else { 0.0 })
    };
    let (sharp, soft): (Vec<_>, Vec<_>) = distances.map(weights).unzip();
    whole(&sharp).zip(whole(&soft)).map(|(sharp, soft)| Weight { sharp, soft }).collect()
}

/// Rounds the running total, so that the weights sum to exactly one and a flat image stays flat.
fn whole(weights: &[f64]) -> impl Iterator<Item = i16> {
    let scale = f64::from(1 << WEIGHT_BITS) / weights.iter().sum::<f64>();
    let (mut total, mut given) = (0.0, 0);
    weights.iter().map(move |weight| {
        total += weight;
        let due = (total * scale).round() as i16;
        due - std::mem::replace(&mut given, due)
    })
}

fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { libm::sin(PI * x) / (PI * x) }
}

/// Bessel's I0 of `alpha * sqrt(1 - x^2)`, from its power series.
fn kaiser_window(x: f64) -> f64 {
    let quarter_square = KAISER_ALPHA * KAISER_ALPHA * (1.0 - x * x) / 4.0;
    (1..12).rev().fold(1.0, |rest, k| 1.0 + rest * quarter_square / f64::from(k * k))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sums in `ldr` and `hdr` fit 32 bits because of these bounds.
    #[test]
    fn weights_sum_to_one_and_their_lobes_are_small() {
        let lengths = (1..40).flat_map(|to| (1..=MOST_RATIO * to).map(move |from| (from, to)));
        for ((from, to), &filter) in lengths.zip(Filter::ALL.iter().cycle()) {
            for (_, weights) in Axis::new(from, to, filter, Wrap::Clamp).each() {
                let sum = |of: fn(&Weight) -> i16| weights.iter().map(of).map(i32::from).sum();
                let [sharp, soft]: [i32; 2] = [sum(|w| w.sharp), sum(|w| w.soft)];
                assert_eq!([sharp, soft], [1 << WEIGHT_BITS; 2]);
                assert!(sum(|w| w.sharp.abs() * if w.soft == 0 { 2 } else { 1 }) < 2 * sharp - 99);
            }
        }
    }
}
