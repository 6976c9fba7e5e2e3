// The texels of one partition, and their moments.

struct Subset {
    mask: u32,
    // 1 for its texels and 0 for the others.
    members: Plane,
    count: f32,
    sums: vec4f,
}

fn is_opaque(subset: Subset) -> bool {
    return subset.sums.a == 255.0 * subset.count;
}

fn whole_block(sums: vec4f) -> Subset {
    return Subset(0xffffu, splat(1.0), 16.0, sums);
}

fn select_subset(block: Block, mask: u32) -> Subset {
    let members = mask_plane(mask);
    return Subset(mask, members, sum(members), weighted_sums(block, members));
}

// The mask of one partition, from a pattern's masks of the second and the third.
fn partition_mask(masks: u32, index: u32) -> u32 {
    return select(select(masks >> 16u, masks, index == 1u), ~(masks | (masks >> 16u)), index == 0u) & 0xffffu;
}

// Values below 2^17 in size, with the members' raised far above the others.
fn lifted(values: Plane, members: Plane) -> Plane {
    return values + members * 1048576.0;
}

// The lowest and the highest of the members' `lifted` values.
fn extent(values: Plane) -> vec2f {
    // The lowest member is the nearest to a height between the members and the others.
    let gap = 786432.0;
    let top = min(abs(values[0] - gap), abs(values[1] - gap));
    let nearest = min(top, min(abs(values[2] - gap), abs(values[3] - gap)));
    return vec2f(gap - largest(-nearest), highest(values));
}

// The sums of some texels' channels, and of the products of those.
struct Moments {
    count: f32,
    sums: vec4f,
    products: mat4x4f,
}

// It takes a channel at a time, so that only one masked plane is in registers.
fn subset_moments(block: Block, members: Plane) -> Moments {
    let own_r = times(block.r, members);
    let r = weighted_sums(block, own_r);
    let sum_r = sum(own_r);
    let own_g = times(block.g, members);
    let g = weighted_sums(block, own_g).gba;
    let sum_g = sum(own_g);
    let own_b = times(block.b, members);
    let b = weighted_sums(block, own_b).ba;
    let sum_b = sum(own_b);
    let own_a = times(block.a, members);
    let a = inner(block.a, own_a);
    let products = mat4x4f(r, vec4f(r.y, g), vec4f(r.z, g.y, b), vec4f(r.w, g.z, b.y, a));
    return Moments(sum(members), vec4f(sum_r, sum_g, sum_b, sum(own_a)), products);
}

// The covariance of some texels, times their number squared.
fn subset_spread(moments: Moments) -> mat4x4f {
    let p = moments.products;
    return centre_products(p[0], p[1].yzw, p[2].zw, p[3].w, moments.sums, moments.count);
}

// The principal axis of the channels in the first plane, pointing toward white.
fn rising_axis(spread: mat4x4f, channel: u32) -> vec4f {
    let axis = principal_axis(keep_channels(spread, 1.0 - only_channel(channel)));
    return select(axis, -axis, dot(axis, RGB) < 0.0);
}
