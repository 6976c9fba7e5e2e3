//! The best storable endpoints for fixed levels.
//!
//! Least squares gives real-valued endpoints. Rounding the first one moves every inner level, so
//! the second is aimed to make up for that. Each allowed pair of p-bits is tried.

use super::part::{Part, Traits};
use crate::reference::common::*;

/// All that least squares needs to know about a part's levels.
pub(super) struct Tally {
    total: f32,
    squares: f32,
    weighted: Vec4,
}

impl Tally {
    #[inline(always)]
    pub fn new(block: &Block, levels: Plane) -> Self {
        Self {
            total: levels.sum(),
            squares: levels.dot(levels),
            weighted: weighted_sums(block, levels),
        }
    }
}

/// One endpoint, rounded.
#[derive(Clone, Copy)]
struct Rounded {
    code: Vec4,
    /// How far the decoded value is from the wanted one, in sixteenths.
    miss: Vec4,
}

/// The codes of both endpoints, for a part of `count` texels that add up to `sums`.
#[inline(always)]
pub(super) fn fit_endpoints(
    tally: &Tally,
    sums: Vec4,
    count: f32,
    traits: Traits,
    part: &Part,
) -> Line {
    let steps = part.steps();
    let spread = count * tally.squares - tally.total * tally.total;
    let slope = line_slope(tally.weighted * count - sums * tally.total, spread);
    // From here on, values are in sixteenths.
    let shifted =
        (sums * 16.0 - (slope * (tally.total / 16.0)).round()).clamp(-524_288.0, 524_288.0);
    let mut start = small_quotients(shifted, count);
    let mut end = start + (slope * (steps / 16.0)).round();
    // How far the end should move against the start's miss, in sixteenths of it.
    let mut coupling =
        small_quotient(16.0 * (steps * tally.total - tally.squares), greater(tally.squares, 1.0));
    if spread == 0.0 {
        // One colour: straddle it, since a level between the endpoints can come nearer than they.
        let quarter_step = (1024 >> part.endpoint_bits) as f32;
        (start, end, coupling) = (start - quarter_step, end + quarter_step, 16.0);
    }
    let coupling = lesser(coupling, 16.0) / 16.0;

    let weights = part.channels * vec4(1.0, 1.0, 1.0, if traits.binary_alpha { 64.0 } else { 1.0 });
    let (mut best, mut least) = (Line { start, end }, f32::MAX);
    for start_bit in 0..=part.p_bits.min(1) {
        let first = round_endpoint(start, part, start_bit);
        let aim = end - (first.miss * coupling).round();
        for end_bit in if part.p_bits == 2 { 0..=1 } else { start_bit..=start_bit } {
            let second = round_endpoint(aim, part, end_bit);
            let cost = (first.miss * first.miss + second.miss * second.miss).dot(weights);
            if cost < least {
                (best, least) = (Line { start: first.code, end: second.code }, cost);
            }
        }
    }
    best
}

#[inline(always)]
fn round_endpoint(sixteenths: Vec4, part: &Part, p_bit: u32) -> Rounded {
    let codes = (1 << part.endpoint_bits) as f32;
    let (stride, inverse_stride) = if part.p_bits > 0 { (2.0, 0.5) } else { (1.0, 1.0) };
    // Close to (codes - 1) / 255 for each whole code value.
    let scale = (codes - 1.0 + codes / 256.0) / 4096.0 * inverse_stride;
    let stored = (sixteenths.clamp(0.0, 4080.0) * scale + (0.5 - 0.5 * p_bit as f32)).floor();
    let code = stored.min(codes * inverse_stride - 1.0) * stride + p_bit as f32;
    Rounded {
        code,
        miss: (expand(code, part.endpoint_bits) * 16.0 - sixteenths).clamp(-128.0, 128.0),
    }
}

/// Widens codes to 8 bits by repeating their top bits.
#[inline(always)]
pub(super) fn expand(code: Vec4, bits: u32) -> Vec4 {
    let step = (256 >> bits) as f32;
    (code * (step + step * step / 256.0)).floor()
}
