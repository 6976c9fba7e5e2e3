// Ranking partitions without fitting them, in the plane of the block's two principal axes.

// A block on those axes, centred and scaled to whole numbers up to 256.
struct Flat {
    u: Plane,
    v: Plane,
    // What turns an estimate into a cost: a power of two.
    to_cost: f32,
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
    let unit = inverse_scale(scale) * (1.0 / 256.0);
    return Flat(round_plane(u * scale), round_plane(v * scale), unit * unit);
}

// The texels' distances from their mean along `axis`, in 256ths.
fn centred(block: Block, sums: vec4f, axis: vec4f) -> Plane {
    let unit = round(axis * (256.0 * inverse_length(dot(axis, axis))));
    return project(block, unit) - splat(round(dot(sums, unit) * 0.0625));
}

// Whether less than a 16,384th of the variance is off the best line.
fn is_on_a_line(block: Flat) -> bool {
    let wide = moments(block, 0xffffu).second;
    let cut = clamp(round(wide * vec3f(1.0 / 256.0, 1.0 / 16.0, 1)), vec3f(-4095), vec3f(4095));
    return cut.x * cut.z - cut.y * cut.y < cut.x * cut.x * (1.0 / 64.0);
}

// The best four of the first `count` partitions: keys of an estimate over a row of the tables.
fn rank(block: Flat, subsets: u32, count: u32) -> vec4u {
    let whole = moments(block, 0xffffu);
    var leaders = vec4u(NOTHING);
    for (var number = 0u; number < count; number++) {
        let row = partition_row(subsets, number);
        let masks = tables.masks[row];
        var taken = moments(block, masks & 0xffffu);
        var error = rough_estimate(taken);
        if subsets == 3u {
            let third = moments(block, masks >> 16u);
            error += rough_estimate(third);
            taken = FlatMoments(taken.first + third.first, taken.second + third.second);
        }
        error += rough_estimate(FlatMoments(whole.first - taken.first, whole.second - taken.second));
        leaders = enter(leaders, (u32(error) << 7u) | row);
    }
    return leaders;
}

fn moments(block: Flat, mask: u32) -> FlatMoments {
    let members = mask_plane(mask);
    let u = times(block.u, members);
    let of_u = vec3f(sum(u), inner(u, block.u), inner(u, block.v));
    let v = times(block.v, members);
    return FlatMoments(vec3f(f32(countOneBits(mask)), of_u.x, sum(v)), vec3f(of_u.yz, inner(v, block.v)));
}

// How a subset lies about its best line. Times `unit`, a value is four times a sum of squares.
struct Scatter {
    // The covariance's uu, uv and vv.
    spread: vec3f,
    off_line: f32,
    unit: f32,
}

fn scatter(own: FlatMoments) -> Scatter {
    let wide = own.first.x * own.second - own.first.yyz * own.first.yzz;
    let scale = fitting_scale(max(wide.x, wide.z), 9u);
    let spread = round(wide * scale);
    let determinant = max(spread.x * spread.z - spread.y * spread.y, 0.0);
    return Scatter(
        spread,
        small_quotient(2.0 * determinant, max(spread.x + spread.z, 1.0)) * 0.5,
        small_quotient(256.0, own.first.x) * inverse_scale(scale) * (1.0 / 64.0),
    );
}

// Four times a subset's squared error, if levels lose a fixed share of its variance.
fn rough_estimate(own: FlatMoments) -> f32 {
    let found = scatter(own);
    return floor((found.off_line + (found.spread.x + found.spread.z) * (1.0 / 128.0)) * found.unit);
}

// The same with eight levels and with four, from where its texels fall between those.
fn close_estimates(block: Flat, mask: u32) -> vec2f {
    let found = scatter(moments(block, mask));
    let axis = select(found.spread.xy, found.spread.yz, found.spread.x < found.spread.z);
    return floor(found.off_line * found.unit) + level_errors(block, mask_plane(mask), axis);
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
