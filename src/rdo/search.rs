//! Choosing a block: the least error plus a price for each bit.
//!
//! The kernel's own block competes with three candidates from each donor: all of it, its levels with
//! endpoints fitted to them, and its endpoints with the nearest levels. A fresh fit takes the same
//! steps from a seed, and copies nothing.

use super::fit::*;
use super::rate::*;
use super::scheme::*;
use crate::common::*;

/// The best candidate so far.
#[derive(Clone, Copy)]
pub(super) struct Choice<S: Simd> {
    cost: Word<S>,
    pub coding: Coding<S>,
    /// For the next block. See [`DISTANCE`].
    pub last_match: Word<S>,
    /// Whether it is the kernel's block, which needs no packing.
    pub is_original: Flag<S>,
}

varying!(Choice { cost, coding, last_match, is_original });

/// What a block starts from.
pub(super) struct Situation<'a, S: Simd> {
    pub original: [Word<S>; 4],
    pub last_match: Word<S>,
    pub price: u32,
    /// How many cells back each donor is, and the way to it.
    pub distances: &'a [u32],
    pub donor: &'a dyn Fn(u32) -> Coding<S>,
}

/// The kernel's block, at `price` for a bit.
#[simd]
fn keep<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    situation: &Situation<'_, S>,
    price: Word<S>,
) -> Choice<S> {
    let (original, zero) = (situation.original, target.splat(0));
    // Its alpha is right already, though not always before the decoder rounds.
    let target = &Target { is_cut_out: target.splat(false), ..*target };
    let style = K::style_of(original, target.is_signed);
    let mut coding = Coding { style, parts: [Values { ends: [zero; 2], levels: [zero; 2] }; _] };
    let (mut error, mut bits) = (zero, zero);
    for index in 0..MOST_PARTS {
        let (part, values) = K::unpack(original, index, target.is_signed);
        let weights =
            weight_sums::<S, C, K>(target, &part, level_plane(target.token(), values.levels));
        error = error
            + error_of::<S, C, K>(target, &part, &texel_sums(target, &part), &weights, values.ends);
        bits = bits + tail_bits::<S, C, K>(&part, values.levels);
        if (index as usize) < K::PARTS {
            coding.parts[index as usize] = values;
        }
    }
    let bits = style.eq(NO_STYLE).select(32 * K::WORDS as u32, bits + K::head_bits(&coding));
    Choice {
        cost: K::is_fixed(original).select(0, error + price * bits),
        coding,
        last_match: DISTANCE.pack(DISTANCE.read(situation.last_match)),
        is_original: target.splat(true),
    }
}

/// Levels along the block's principal axis, and endpoints that only give their parity.
#[simd]
fn seed<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    axis: Vector<S, C>,
    style: u32,
) -> Coding<S> {
    let parities = target.texels[C - 1][0].gt(127.0).select(!0, 0);
    let values = Values { ends: [parities; 2], levels: [parities; 2] };
    let mut coding = Coding { style: target.splat(style), parts: [values; _] };
    for (index, values) in (0..).zip(&mut coding.parts) {
        let part = K::part_of(coding.style, index);
        let axis = if index == 0 { axis * part.channels } else { part.channels * LEAST_RANGE };
        let levels = levels_along(&target.texels, axis, part.steps);
        let levels = (levels[0] * 2.0).gt(part.steps).select(-levels + part.steps, levels);
        values.levels = pack_halves(levels * mask_plane(part.mask), 4);
    }
    coding
}

#[inline(always)]
fn offer<S: Simd>(
    best: &mut Choice<S>,
    is_valid: Flag<S>,
    cost: Word<S>,
    coding: &Coding<S>,
    last_match: Word<S>,
) {
    let wins = is_valid & cost.lt(best.cost);
    if wins.any() {
        *best =
            wins.select(Choice { cost, coding: *coding, last_match, is_original: !wins }, *best);
    }
}

#[simd]
pub(super) fn choose<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    situation: &Situation<'_, S>,
) -> Choice<S> {
    let price = bit_price(target, situation.price);
    let mut best = keep::<S, C, K>(target, situation, price);
    if !K::FRESH_STYLES.is_empty() {
        let axis = principal_axis(&block_moments(&target.texels).spread());
        for &style in K::FRESH_STYLES {
            let seed = seed::<S, C, K>(target, axis, style);
            consider::<S, C, K>(target, &seed, None, situation.last_match, price, &mut best);
        }
    }
    for &distance in situation.distances {
        let donor = (situation.donor)(distance);
        if donor.style.ne(NO_STYLE).any() {
            consider::<S, C, K>(
                target,
                &donor,
                Some(distance),
                situation.last_match,
                price,
                &mut best,
            );
        }
    }
    best
}

/// Offers the candidates of a donor that is `distance` cells back, or of a seed.
#[simd]
fn consider<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    donor: &Coding<S>,
    distance: Option<u32>,
    last_match: Word<S>,
    price: Word<S>,
    best: &mut Choice<S>,
) {
    let (zero, is_valid) = (target.splat(0), donor.style.ne(NO_STYLE));
    let (mut new_head, mut new_tail, mut head_is_valid) = (*donor, *donor, is_valid);
    let [mut whole_error, mut head_error, mut tail_error, mut level_bits] = [zero; 4];
    for (index, values) in donor.parts[..K::PARTS].iter().enumerate() {
        let part = &K::part_of(donor.style, index as u32);
        let texels = &texel_sums(target, part);
        let weights =
            &weight_sums::<S, C, K>(target, part, level_plane(target.token(), values.levels));
        let fitted = refit::<S, C, K>(target, part, texels, weights, values.ends);
        whole_error = whole_error + error_of::<S, C, K>(target, part, texels, weights, values.ends);
        head_error = head_error + error_of::<S, C, K>(target, part, texels, weights, fitted);
        new_head.parts[index].ends = fitted;
        head_is_valid = head_is_valid & K::allows(new_head.parts[index]);

        let ends = if distance.is_some() { values.ends } else { fitted };
        let levels = levels_between(target, part, ends);
        let weights = &weight_sums::<S, C, K>(target, part, levels);
        tail_error = tail_error + error_of::<S, C, K>(target, part, texels, weights, ends);
        new_tail.parts[index] = Values { ends, levels: pack_halves(levels, 4) };
        level_bits = level_bits + tail_bits::<S, C, K>(part, new_tail.parts[index].levels);
    }
    let end_bits = K::head_bits(&new_head);
    let Some(distance) = distance else {
        let closed = DISTANCE.pack(DISTANCE.read(last_match));
        return offer(
            best,
            is_valid,
            tail_error + price * (end_bits + level_bits),
            &new_tail,
            closed,
        );
    };
    let [within, at_start] = match_bits::<S, C, K>(last_match, distance);
    let closed = target.splat(DISTANCE.pack_plain(distance));
    let open = closed | IS_OPEN.pack_plain(1);
    offer(best, is_valid, whole_error + price * at_start, donor, open);
    let bits = end_bits + within + K::TUNING.tail_match_bits;
    offer(best, head_is_valid, head_error + price * bits, &new_head, open);
    let bits = at_start + level_bits + K::TUNING.head_match_bits;
    offer(best, is_valid, tail_error + price * bits, &new_tail, closed);
}
