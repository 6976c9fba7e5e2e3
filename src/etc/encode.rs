//! The four formats, from blocks of colour and of one channel.

use super::{eac_realtime, eac_search, effort, realtime, search};
use crate::Quality;
use crate::common::*;

fn color<S: Simd>(block: &Block<S>, quality: Quality) -> [Word<S>; 2] {
    let block = &without_alpha(block);
    match quality {
        Quality::Realtime => realtime::encode_color(block),
        Quality::Balanced => search::encode_color(block, &effort::BALANCED),
        Quality::Best => search::encode_color(block, &effort::BEST),
    }
}

fn channel<S: Simd>(values: &Plane<S>, quality: Quality) -> [Word<S>; 2] {
    match quality {
        Quality::Realtime => eac_realtime::encode_channel(values),
        _ => eac_search::encode_channel(values, quality),
    }
}

pub(super) fn rgb<S: Simd>(block: &Block<S>, _: &Settings, quality: Quality) -> [Word<S>; 2] {
    color(block, quality)
}

pub(super) fn rgba<S: Simd>(block: &Block<S>, _: &Settings, quality: Quality) -> [Word<S>; 4] {
    let [a, b] = match quality {
        Quality::Realtime => eac_realtime::encode_alpha(&block[A]),
        _ => channel(&block[A], quality),
    };
    let [c, d] = color(block, quality);
    [a, b, c, d]
}

/// With a multiplier of 1 or more, the levels of R11 round to those of alpha.
pub(super) fn r<S: Simd>(block: &Block<S>, _: &Settings, quality: Quality) -> [Word<S>; 2] {
    channel(&block[R], quality)
}

pub(super) fn rg<S: Simd>(block: &Block<S>, _: &Settings, quality: Quality) -> [Word<S>; 4] {
    let [[a, b], [c, d]] = [R, G].map(|index| channel(&block[index], quality));
    [a, b, c, d]
}
