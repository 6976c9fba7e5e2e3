//! BC3, which is a BC4 block for alpha and a four-colour BC1 block.

use crate::Quality;
use crate::bc1::fit_four_colours;
use crate::bc1::pack::pack_four_colours;
use crate::bc4::pack::pack_channel;
use crate::bc4::{UNSIGNED_TOP, fit_channel};
use crate::common::*;

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    _settings: &Settings,
    quality: Quality,
) -> [Word<S>; 4] {
    let alpha = pack_channel(&fit_channel(block[A], UNSIGNED_TOP, true, quality), UNSIGNED_TOP);
    let colours = pack_four_colours(&fit_four_colours(&without_alpha(block), quality));
    [alpha[0], alpha[1], colours[0], colours[1]]
}
