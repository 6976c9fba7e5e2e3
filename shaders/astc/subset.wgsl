// The texels of one partition, and their moments.

struct Subset {
    // 1 for its texels and 0 for the others.
    members: Plane,
    count: f32,
    sums: vec4f,
}

fn is_opaque(subset: Subset) -> bool {
    return subset.sums.a == 255.0 * subset.count;
}

fn whole_block(sums: vec4f) -> Subset {
    return Subset(splat(1.0), 16.0, sums);
}

fn row_members(mask: u32, first_bit: u32) -> vec4f {
    return select(vec4f(0), vec4f(1), (vec4u(mask) & (vec4u(1, 2, 4, 8) << vec4u(first_bit))) != vec4u(0));
}

fn select_subset(block: Block, mask: u32) -> Subset {
    let members = Plane(row_members(mask, 0u), row_members(mask, 4u), row_members(mask, 8u), row_members(mask, 12u));
    return Subset(members, sum(members), weighted_sums(block, members));
}

// The mask of one partition, from a pattern's masks of the second and the third.
fn partition_mask(masks: u32, index: u32) -> u32 {
    return select(select(masks >> 16u, masks, index == 1u), ~(masks | (masks >> 16u)), index == 0u) & 0xffffu;
}

// The lowest and the highest of the members' values, which are below 2^19 in size.
fn extent(values: Plane, members: Plane) -> vec2f {
    let apart = (splat(1.0) - members) * 1048576.0;
    return vec2f(lowest(values + apart), highest(values - apart));
}

// The sums of the products of the channels, over a subset.
fn subset_products(block: Block, members: Plane) -> mat4x4f {
    let r = weighted_sums(block, times(block.r, members));
    let g = weighted_sums(block, times(block.g, members)).gba;
    let b = weighted_sums(block, times(block.b, members)).ba;
    let a = inner(block.a, times(block.a, members));
    return mat4x4f(r, vec4f(r.y, g), vec4f(r.z, g.y, b), vec4f(r.w, g.z, b.y, a));
}

// The covariance of some texels, times their number squared.
fn subset_spread(products: mat4x4f, sums: vec4f, count: f32) -> mat4x4f {
    return centre_products(products[0], products[1].yzw, products[2].zw, products[3].w, sums, count);
}

// The principal axis of the channels in the first plane, pointing toward white.
fn rising_axis(spread: mat4x4f, channel: u32) -> vec4f {
    let axis = principal_axis(keep_channels(spread, 1.0 - only_channel(channel)));
    return select(axis, -axis, dot(axis, RGB) < 0.0);
}
