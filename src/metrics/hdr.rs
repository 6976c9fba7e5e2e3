//! The errors of one high-dynamic-range value. Negative values mirror positive ones, NaN counts as
//! 0, and nothing counts as more than the largest half float.

use std::sync::LazyLock;

use half::f16;

const GAMMA: f64 = 2.2;

/// What exposures of -10 to +10 stops do to a gamma-encoded value, scaled to 8 bits.
static GAINS: LazyLock<[f64; 21]> =
    LazyLock::new(|| std::array::from_fn(|index| 255.0 * ((index as f64 - 10.0) / GAMMA).exp2()));

pub(super) fn exposures_squared_error(source: f32, decoded: f32) -> f64 {
    let [source, decoded] =
        [source, decoded].map(|value| mirrored(value, |size| size.powf(GAMMA.recip())));
    let shown = |value: f64| value.clamp(-255.0, 255.0).round();
    let errors = GAINS.iter().map(|gain| (shown(source * gain) - shown(decoded * gain)).powi(2));
    errors.sum::<f64>() / GAINS.len() as f64
}

pub(super) fn log2_squared_error(source: f32, decoded: f32) -> f64 {
    let stops_above_black = |size: f64| (size / f16::MIN_POSITIVE.to_f64()).max(1.0).log2();
    (mirrored(source, stops_above_black) - mirrored(decoded, stops_above_black)).powi(2)
}

fn mirrored(value: f32, curve: impl Fn(f64) -> f64) -> f64 {
    let value = if value.is_nan() { 0.0 } else { f64::from(value) };
    curve(value.abs().min(f16::MAX.to_f64())).copysign(value)
}
