//! The layout of an ImTC block.

use super::layout::Layout;
use crate::kernel::Description;

pub(super) fn describe(block: &[u8]) -> Description {
    let bits = block.iter().rev().fold(0, |bits, &byte| bits << 8 | u128::from(byte));
    let layout = match Layout::of(bits) {
        Layout::OneAlpha => "one alpha",
        Layout::TwoAlphas => "two alphas",
        Layout::FourAlphas => "four alphas",
        Layout::AlphaRamp => "alpha ramp",
    };
    vec![("layout", layout.to_owned())]
}
