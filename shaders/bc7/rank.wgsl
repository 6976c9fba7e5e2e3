// Ranking partitions without fitting them, in the plane of the block's two principal axes.

// A block on those axes, centred and scaled to whole numbers up to 256.
struct Flat {
    u: Plane,
    v: Plane,
}

struct FlatMoments {
    // The number of texels, and the sums of u and v.
    first: vec3f,
    // The sums of uu, uv and vv.
    second: vec3f,
}

fn flatten(block: Block, spread: mat4x4f, sums: vec4f) -> Flat {
    let first = principal_axis(spread);
    let matrix = narrow_matrix(spread, 9u);
    let unexplained = diagonal(matrix) * dot(first, first) - first * (matrix * first);
    let units = mat4x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    let seed = narrow(reject(column_of_largest(units, unexplained), first), 7u);
    let second = narrow(reject(narrow(narrow_matrix(spread, 11u) * seed, 9u), first), 6u);

    let u = centred(block, sums, first);
    let v = centred(block, sums, second);
    let scale = fitting_scale(highest(max_plane(abs_plane(u), abs_plane(v))), 8u);
    return Flat(round_plane(u * scale), round_plane(v * scale));
}

// The texels' distances from their mean along `axis`, in 256ths.
fn centred(block: Block, sums: vec4f, axis: vec4f) -> Plane {
    let unit = round(axis * (256.0 * inverse_length(dot(axis, axis))));
    return project(block, unit) - splat(round(dot(sums, unit) * 0.0625));
}

// The best four of the first `count` partitions, a byte each: for eight levels, and for four.
// With three subsets, the eight-level mode has only 16 partitions.
fn rank(block: Flat, subsets: u32, count: u32) -> vec2u {
    let whole = moments(block, 0xffffu);
    var fine = vec4u(NOTHING);
    var coarse = vec4u(NOTHING);
    for (var number = 0u; number < count; number++) {
        let masks = tables.masks[partition_row(subsets, number)];
        var taken = moments(block, masks & 0xffffu);
        var errors = estimate(block, masks, taken);
        if subsets == 3u {
            let third = moments(block, masks >> 16u);
            errors += estimate(block, masks >> 16u, third);
            taken = FlatMoments(taken.first + third.first, taken.second + third.second);
        }
        let rest = FlatMoments(whole.first - taken.first, whole.second - taken.second);
        errors += estimate(block, subset_mask(masks, 0u), rest);
        let keys = (vec2u(errors) << vec2u(6)) | vec2u(number);
        fine = enter(fine, select(NOTHING, keys.x, subsets == 2u || number < 16u));
        coarse = enter(coarse, keys.y);
    }
    return vec2u(join_bytes(fine & vec4u(63)), join_bytes(coarse & vec4u(63)));
}

fn moments(block: Flat, mask: u32) -> FlatMoments {
    let members = mask_plane(mask);
    let u = times(block.u, members);
    let of_u = vec3f(sum(u), inner(u, block.u), inner(u, block.v));
    let v = times(block.v, members);
    return FlatMoments(vec3f(f32(countOneBits(mask)), of_u.x, sum(v)), vec3f(of_u.yz, inner(v, block.v)));
}

// Four times a subset's squared error with eight levels, and with four.
fn estimate(block: Flat, mask: u32, own: FlatMoments) -> vec2f {
    let wide = own.first.x * own.second - own.first.yyz * own.first.yzz;
    let scale = fitting_scale(max(wide.x, wide.z), 9u);
    let spread = round(wide * scale);
    let trace = max(spread.x + spread.z, 1.0);
    let off_line = small_quotient(2.0 * max(spread.x * spread.z - spread.y * spread.y, 0.0), trace) * 0.5;
    let unit = small_quotient(256.0, own.first.x) * inverse_scale(scale) * (1.0 / 64.0);
    if !EFFORT.measures_levels {
        return floor((off_line + trace * vec2f(1.0 / 128.0, 0.0625)) * unit);
    }
    return floor(off_line * unit) + level_errors(block, mask_plane(mask), select(spread.xy, spread.yz, spread.x < spread.z));
}

// What rounding to eight and to four levels costs, when they span the subset along `axis`.
fn level_errors(block: Flat, members: Plane, axis: vec2f) -> vec2f {
    const FAR = 65536.0;
    let unit = round(axis * (inverse_length(dot(axis, axis)) * 32.0));
    let along = block.u * unit.x + block.v * unit.y;
    let low = lowest(along - members * FAR) + FAR;
    let range = max(highest(along + members * FAR) - FAR - low, 1.0);
    let scale = small_quotient(524288.0, range) * (1.0 / 2048.0);
    // From 0 to 256. Texels of other subsets sit at 0, where they cost nothing.
    let places = round_plane(abs_plane(times(along - splat(low), members)) * scale);
    let misses = vec2f(squared_misses(places * (7.0 / 256.0)), squared_misses(places * (3.0 / 256.0)));
    let length_squared = shorten(shorten(range) * shorten(range)) * (1.0 / 1024.0);
    return floor(misses * length_squared * vec2f(3.0 / 64.0, 0.25));
}

fn squared_misses(levels: Plane) -> f32 {
    let misses = abs_plane(levels - round_plane(levels));
    return shorten(inner(misses, misses));
}

// Keeps the ten leading bits, so that products of two stay exact.
fn shorten(value: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(value) & 0xffffc000u);
}

// 1 / sqrt(square) within 4%, from the bit pattern alone.
fn inverse_length(square: f32) -> f32 {
    return shorten(bitcast<f32>(0x5f376400u - (bitcast<u32>(max(square, 1.0)) >> 1u)));
}
