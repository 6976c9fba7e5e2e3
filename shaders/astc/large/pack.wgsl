// Writing a large block.

// The codes of the weights, side by side.
fn queue_weights(candidate: Candidate, count: u32, ladder: Ladder) -> vec4u {
    let width = code_width(ladder);
    var rest = candidate.levels;
    var queue = Queue();
    var done = 0u;
    loop {
        let stored = vec4f(vec4i((vec4u(rest.x) >> (vec4u(0, 1, 2, 3) * width)) & vec4u((1u << width) - 1u)));
        let is_mirrored = vec4(candidate.is_mirrored) & (vec4u(0, 1, 2, 3) + done < vec4u(count));
        let codes = level_codes(select(stored, ladder.levels - 1.0 - stored, is_mirrored), ladder);
        queue = push(queue, joined(codes, vec4u(0, 1, 2, 3) * width), 4u * width);
        continuing {
            rest = shifted_down(rest, 4u * width);
            done += 4u;
            break if done >= count;
        }
    }
    return queue.bits;
}

fn pack_block(candidate: Candidate) -> vec4u {
    let shape = unpack_shape(candidate.subject);
    let size = recipe_grid(candidate.recipe);
    let range = candidate.recipe & 15u;
    let block_mode = tables.block_modes[(((plane_count(shape) - 1u) * MOST_SIDE + size.y - 1u) * MOST_SIDE + size.x - 1u) * 12u + range];
    let weights = unpack_ladder(tables.weight_ladders[range]);
    let codes = queue_weights(candidate, size.x * size.y * plane_count(shape), weights);
    let colors = unpack_ladder(tables.color_ladders[(candidate.recipe >> 4u) & 31u]);
    let head = pack_head(block_mode, candidate.ends, candidate.matched, shape.seed, shape.channel, colors);
    return head | reverseBits(integer_sequence(codes, weights).wzyx);
}
