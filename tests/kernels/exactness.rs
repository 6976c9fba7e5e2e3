//! A debug build of the reference panics if an operation rounds. This looks for a block that
//! makes one do so, and shrinks it.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use texelmill::{Encoder, Image};

use crate::subject::{Subject, announce};

/// A few colours of mostly extreme values, in any arrangement: the largest sums, the steepest
/// slopes and the smallest divisors.
fn extreme_block(side: usize) -> impl Strategy<Value = Vec<u8>> {
    let value = prop_oneof![0..=1u8, 254..=255u8, 127..=128u8, any::<u8>()];
    let palette = vec(prop::array::uniform4(value), 1..=5);
    let layout = prop_oneof![Just(None), Just(None), any::<[u8; 3]>().prop_map(Some)];
    (palette, vec(any::<u8>(), side * side), 0..4u8, layout).prop_map(
        move |(palette, picks, rarity, layout)| {
            let colour = |(at, pick): (usize, u8)| match layout {
                // Stripes, checks and steps, which a small grid of weights cannot follow.
                Some([across, down, width]) => {
                    let place =
                        at % side * usize::from(across % 3) + at / side * usize::from(down % 3);
                    place / (1 + usize::from(width) % side) % palette.len()
                }
                None if pick % 16 < 5 * rarity => 0,
                None => usize::from(pick / 16) % palette.len(),
            };
            picks.into_iter().enumerate().flat_map(|texel| palette[colour(texel)]).collect()
        },
    )
}

pub fn no_operation_rounds_on_extreme_blocks(subject: &Subject) {
    if !cfg!(debug_assertions) {
        return announce("exactness is only checked with debug assertions");
    }
    // PROPTEST_CASES asks for more.
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let side = subject.side();
    let config = Config {
        cases: (config.cases * 16).div_ceil((side * side * (side - 3)).min(256)),
        ..config
    };
    // Several at once, because a block also goes through the steps that only its neighbours need.
    let outcome =
        TestRunner::new(config).run(&vec(extreme_block(side as usize), 1..=16), |blocks| {
            let column = Image::from_rgba8(side, side * blocks.len() as u32, blocks.concat())?;
            let encoded = Encoder::cpu().encode(&column, &subject.options)?;
            let expected = blocks.len() * subject.options.format().block_bytes();
            prop_assert_eq!(encoded.levels()[0].len(), expected);
            Ok(())
        });
    outcome.unwrap();
}
