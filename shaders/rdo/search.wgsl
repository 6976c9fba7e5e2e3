// Choosing a block: the least error plus a price for each bit. The kernel's own block competes with
// three candidates from each donor: all of it, its levels with endpoints fitted to them, and its
// endpoints with the nearest levels. A fresh fit takes the same steps from a seed, and copies nothing.

// The best candidate so far.
struct Choice {
    cost: u32,
    coding: Coding,
    last_match: u32,
    is_original: bool,
}

// The kernel's block, at `price` for a bit.
fn keep(block: Block, original: vec4u, last_match: u32, price: u32) -> Choice {
    var coding = Coding(style_of(original), vec4u(), vec4u());
    var error = 0u;
    var bits = 0u;
    for (var index = 0u; index < MOST_PARTS; index++) {
        let own = unpack(original, index);
        let weights = weight_sums(block, own.part, level_plane(own.values.zw));
        error += error_of(own.part, texel_sums(block, own.part), weights, own.values.xy, false);
        bits += tail_bits(own.part, own.values.zw);
        coding = with_part(coding, index, own.values);
    }
    bits = select(bits + head_bits(coding), 32u * WORDS, coding.style == NO_STYLE);
    return Choice(select(error + price * bits, 0u, is_fixed(original)), coding, last_match & ~1u, true);
}

// Levels along the block's principal axis, and endpoints that only give their parity.
fn seed_part(block: Block, axis: vec4f, style: u32, index: u32) -> Values {
    let part = part_of(style, index);
    let own_axis = select(vec4f(), select(vec4f(16.0), axis, index == 0u), part.channels);
    let levels = spanning_levels(project(block, own_axis), part.steps);
    let turned = select_plane(levels, splat(part.steps) - levels, levels[0].x * 2.0 > part.steps);
    return Values(vec2u(select(0u, ~0u, block.a[0].x > 127.0)), pack_levels(times(turned, mask_plane(part.mask))));
}

fn offer(best: ptr<function, Choice>, is_valid: bool, cost: u32, coding: Coding, last_match: u32) {
    if is_valid && cost < (*best).cost {
        *best = Choice(cost, coding, last_match, false);
    }
}

// Offers the candidates of a donor that is `distance` cells back, or with 0, of a seed.
fn consider(
    block: Block, is_cut_out: bool, donor: Coding, distance: u32, last_match: u32, price: u32,
    best: ptr<function, Choice>,
) {
    let is_seed = distance == 0u;
    var new_head = donor;
    var new_tail = donor;
    var whole_error = 0u;
    var head_error = 0u;
    var tail_error = 0u;
    var level_bits = 0u;
    for (var index = 0u; index < PARTS; index++) { // Unrolled.
        let values = select(donor.second, donor.first, index == 0u);
        let part = part_of(donor.style, index);
        let texels = texel_sums(block, part);
        let weights = weight_sums(block, part, level_plane(values.zw));
        let fitted = refit(part, texels, weights, values.xy);
        whole_error += error_of(part, texels, weights, values.xy, is_cut_out);
        head_error += error_of(part, texels, weights, fitted, is_cut_out);
        new_head = with_part(new_head, index, Values(fitted, values.zw));

        let ends = select(values.xy, fitted, is_seed);
        let levels = levels_between(block, part, ends);
        tail_error += error_of(part, texels, weight_sums(block, part, levels), ends, is_cut_out);
        new_tail = with_part(new_tail, index, Values(ends, pack_levels(levels)));
        level_bits += tail_bits(part, pack_levels(levels));
    }
    let end_bits = head_bits(new_head);
    let matched = match_bits(last_match, distance);
    let closed = select(2u * distance, last_match & ~1u, is_seed);
    offer(best, !is_seed, whole_error + price * matched.y, donor, closed + 1u);
    let head_cost = head_error + price * (end_bits + matched.x + TAIL_MATCH_BITS);
    offer(best, !is_seed & allows(new_head.first), head_cost, new_head, closed + 1u);
    let tail_cost = tail_error + price * (select(matched.y + HEAD_MATCH_BITS, end_bits, is_seed) + level_bits);
    offer(best, true, tail_cost, new_tail, closed);
}

fn choose(block: Block, original: vec4u, cell: Cell) -> Choice {
    let last = select_plane(block.a, block.r, CHANNELS == 1u);
    let is_cut_out = CHANNELS != 3u && inner(last, splat(255.0) - last) == 0.0;
    let price = bit_price(block);
    let last_match = last_match_before(cell);
    var best = keep(block, original, last_match, price);

    var seeds = array(Coding(FRESH_STYLES.x, vec4u(), vec4u()), Coding(FRESH_STYLES.y, vec4u(), vec4u()));
    if FRESH_COUNT > 0u {
        let axis = principal_axis(covariance(block, channel_sums(block)));
        for (var turn = 0u; turn < 2u; turn++) { // Unrolled.
            seeds[turn].first = seed_part(block, axis, FRESH_STYLES[turn], 0u);
            seeds[turn].second = seed_part(block, axis, FRESH_STYLES[turn], 1u);
        }
    }
    for (var turn = 0u; turn < FRESH_COUNT + params.donors; turn++) {
        var donor = seeds[1];
        var distance = 0u;
        if turn >= FRESH_COUNT {
            distance = donor_distance(turn - FRESH_COUNT);
            donor = load_donor(cell, distance);
        } else if turn == 0u {
            donor = seeds[0];
        }
        if donor.style != NO_STYLE {
            consider(block, is_cut_out, donor, distance, last_match, price, &best);
        }
    }
    return best;
}
