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
