//! The decoder's interpolation of a row of weights, as a matrix: what it cannot reach, and its
//! pseudo-inverse. Only operations that IEEE 754 defines exactly are used, so all machines agree.

use std::array::from_fn;

use super::footprint::{Footprint, PerFootprint};
use crate::common::{BitField, MOST_SIDE};

/// A value for each texel of a row, and then zeros.
type Row = [f64; MOST_SIDE];

/// Shares and misfits are kept in this many parts.
pub(crate) const SHARE_PARTS: f32 = 256.0;

/// A word has three shares, in two's complement.
pub(crate) const SHARE: BitField = BitField::lowest(10);

/// Both are indexed by [`MOST_SIDE`] times the number of weights less two, plus the texel or weight.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Shares {
    /// What a texel adds to each weight.
    pub of_texels: [[u32; 4]; MOST_SIDE * MOST_SIDE],
    /// What a weight takes from each texel.
    pub of_weights: [[u32; 4]; MOST_SIDE * MOST_SIDE],
}

/// A unit vector at right angles to all that a row of so many `weights` can give.
pub(crate) struct Misfit {
    pub weights: usize,
    /// 1 if it is even about the middle, and -1 if it is odd.
    pub mirror: f32,
    /// A middle entry is halved, because it is its own mirror image. Zeros follow.
    pub first_half: [f32; MOST_SIDE / 2],
}

fn dot(a: &Row, b: &Row) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The part of `row` at right angles to the unit vectors of `basis`.
fn reject(row: Row, basis: &[Row]) -> Row {
    basis.iter().fold(row, |row, unit| {
        let along = dot(&row, unit);
        from_fn(|i| row[i] - along * unit[i])
    })
}

/// Adds what is new in `row` to an orthonormal `basis`, and returns that.
fn extend(basis: &mut Vec<Row>, row: Row) -> Option<Row> {
    let rest = reject(row, basis);
    let length = dot(&rest, &rest).sqrt();
    let unit = (length > 1e-6).then(|| rest.map(|value| value / length))?;
    basis.push(unit);
    Some(unit)
}

fn span(rows: impl IntoIterator<Item = Row>) -> Vec<Row> {
    let mut basis = Vec::new();
    for row in rows {
        extend(&mut basis, row);
    }
    basis
}

/// How much each texel takes from one `weight`, if the texels lie at these places on the grid.
fn tent(side: usize, weight: usize, place: impl Fn(usize) -> f64) -> Row {
    from_fn(|at| if at < side { (1.0 - (place(at) - weight as f64).abs()).max(0.0) } else { 0.0 })
}

/// The rows of the pseudo-inverse, in [`SHARE_PARTS`]. Each adds up to one exactly, so that a flat
/// row of texels gives flat weights.
fn pseudo_inverse(footprint: Footprint, weights: usize) -> Vec<[i32; MOST_SIDE]> {
    let sixteenths = |at: usize| (footprint.spacing() * (at * (weights - 1)) as u32 + 32) >> 6;
    let column = |weight| tent(footprint.side, weight, |at| f64::from(sixteenths(at)) / 16.0);
    let inverse_row = |weight| {
        // It is at right angles to all other columns, and reads 1 for its own.
        let others = span((0..weights).filter(|&other| other != weight).map(column));
        let dual = reject(column(weight), &others);
        let (scale, mut total) = (f64::from(SHARE_PARTS) / dot(&dual, &dual), 0.0_f64);
        dual.map(|value| {
            let before = total.round();
            total += value * scale;
            (total.round() - before) as i32
        })
    };
    (0..weights).map(inverse_row).collect()
}

fn pack_shares(shares: impl IntoIterator<Item = i32>) -> [u32; 4] {
    let mut words = [0; 4];
    for (i, share) in shares.into_iter().enumerate() {
        debug_assert!(share.unsigned_abs() <= SHARE.largest() / 2, "{share} overflows its field");
        words[i / 3] |= SHARE.nth(i as u32 % 3).pack_plain(share as u32 & SHARE.largest());
    }
    words
}

pub(super) fn shares(footprint: Footprint) -> Shares {
    let mut shares: Shares = bytemuck::Zeroable::zeroed();
    for weights in 2..=footprint.side {
        let (rows, first) = (pseudo_inverse(footprint, weights), (weights - 2) * MOST_SIDE);
        for texel in 0..footprint.side {
            shares.of_texels[first + texel] = pack_shares(rows.iter().map(|row| row[texel]));
        }
        for (weight, row) in rows.into_iter().enumerate() {
            let gain: i32 = row.iter().map(|share| share.abs()).sum();
            debug_assert!((gain as f32) < 4.0 * SHARE_PARTS, "a shader's pairs would overflow");
            shares.of_weights[first + weight] = pack_shares(row);
        }
    }
    shares
}

pub(crate) fn misfits(footprint: Footprint) -> &'static [Misfit] {
    static MISFITS: PerFootprint<Vec<Misfit>> = PerFootprint::new();
    MISFITS.get(footprint, |Footprint { side }| {
        (2..side).flat_map(|weights| misfits_of(side, weights)).collect()
    })
}

/// The decoder rounds places to sixteenths. Without that, the matrix is symmetric about the middle.
fn misfits_of(side: usize, weights: usize) -> Vec<Misfit> {
    let place = |at: usize| (at * (weights - 1)) as f64 / (side - 1) as f64;
    let mut basis = span((0..weights).map(|weight| tent(side, weight, place)));
    let mut misfits = Vec::new();
    for mirror in [1.0, -1.0] {
        for at in 0..side.div_ceil(2) {
            let pair = from_fn(|i| f64::from(i == at) + mirror * f64::from(i == side - 1 - at));
            let Some(unit) = extend(&mut basis, pair) else { continue };
            let entry = |i: usize| {
                let rounded = (unit[i] * f64::from(SHARE_PARTS)).round() as f32 / SHARE_PARTS;
                rounded * (side.saturating_sub(2 * i).min(2) as f32 / 2.0)
            };
            misfits.push(Misfit { weights, mirror: mirror as f32, first_half: from_fn(entry) });
        }
    }
    misfits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_needs_only_its_ends() {
        let rows = pseudo_inverse(Footprint { side: 5 }, 2);
        let weights = rows.iter().map(|row| (0..).zip(row).map(|(x, share)| 10 * x * share).sum());
        let [low, high]: [i32; 2] = weights.collect::<Vec<_>>().try_into().unwrap();
        assert!(low.abs() <= 20 && (high - 40 * 256).abs() <= 20, "{low} {high}");
    }

    #[test]
    fn weights_and_misfits_together_span_a_row() {
        for side in 5..=MOST_SIDE {
            for weights in 2..side {
                assert_eq!(misfits_of(side, weights).len(), side - weights, "{weights} of {side}");
            }
        }
    }
}
