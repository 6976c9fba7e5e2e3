// Writing a 4x4 block.

fn queue_row(queue: Queue, row: u32, columns: u32, mode: Mode) -> Queue {
    let width = code_width(mode.weights);
    let texel_width = select(2u * width, width, mode.channel == NO_CHANNEL);
    // Level 0 has code 0, so what is cleared here adds no bits.
    let kept = select(row & 0xffffffu, row, columns == 4u);
    let second = select(kept & 0xf0f0f0f0u, 0u, mode.channel == NO_CHANNEL);
    let codes = level_codes(unpack_bytes(kept ^ second), mode.weights) | (level_codes(unpack_bytes(second >> 4u), mode.weights) << vec4u(width));
    return push(queue, joined(codes, vec4u(0, 1, 2, 3) * texel_width), columns * texel_width);
}

fn queue_weights(levels: vec4u, mode: Mode) -> vec4u {
    let columns = select(4u, 3u, mode.grid == THREE_COLUMNS);
    var rows = vec4u(levels.xyz, select(levels.w, 0u, mode.grid == THREE_ROWS));
    var queue = Queue();
    loop {
        queue = queue_row(queue, rows.x, columns, mode);
        rows = vec4u(rows.yzw, 0);
        if all(rows == vec4u(0)) {
            break;
        }
    }
    return queue.bits;
}

fn pack_block(candidate: Candidate) -> vec4u {
    let mode = unpack_mode(candidate.recipe);
    let block_mode = tables.block_modes[(select(3u, 0u, mode.channel == NO_CHANNEL) + mode.grid) * 12u + (candidate.recipe & 15u)];
    let seed = tables.patterns[candidate.pattern].seed;
    let head = pack_head(block_mode, candidate.ends, mode.matched, seed, mode.channel, unpack_ladder(mode.colors));
    return head | reverseBits(integer_sequence(queue_weights(candidate.levels, mode), mode.weights).wzyx);
}
