// The plane of colour that fits a block best.

// Green has seven bits, and red and blue six.
const PLANAR_TOP = vec3f(63, 127, 63);
const PLANAR_DENSITY = vec3f(253.0 / 1024.0, 255.0 / 512.0, 253.0 / 1024.0);
const PLANAR_STEP = vec3f(4.0625, 2.015625, 4.0625);

// A block is a gentle gradient if its squared distance from a plane is below this.
const GENTLE_RESIDUAL = 12.0;

// For each channel: the sum of the texels, and those sums weighted by -3, -1, 1 and 3 across and down.
struct Slopes {
    sums: vec3f,
    across: vec3f,
    down: vec3f,
    // Of all channels.
    squares: f32,
}

// The sums of a channel: in all, across, down, and of the left half and the top half.
struct Profile {
    total: f32,
    slopes: vec2f,
    halves: vec2f,
}

fn profile(p: Plane) -> Profile {
    let columns = p[0] + p[1] + p[2] + p[3];
    let rows = vec4f(1) * p;
    let ramp = vec4f(-3, -1, 1, 3);
    let halves = vec2f(columns.x + columns.y, rows.x + rows.y);
    return Profile(halves.y + rows.z + rows.w, vec2f(dot(columns, ramp), dot(rows, ramp)), halves);
}

fn color_squares(block: Block) -> f32 {
    var total = 0.0;
    for (var y = 0u; y < 4u; y++) { // Unrolled.
        total += dot(block.r[y], block.r[y]) + dot(block.g[y], block.g[y]) + dot(block.b[y], block.b[y]);
    }
    return total;
}

fn slopes_of(r: Profile, g: Profile, b: Profile, squares: f32) -> Slopes {
    return Slopes(
        vec3f(r.total, g.total, b.total),
        vec3f(r.slopes.x, g.slopes.x, b.slopes.x),
        vec3f(r.slopes.y, g.slopes.y, b.slopes.y),
        squares,
    );
}

// The squared distance of the texels from their mean.
fn variation(slopes: Slopes) -> f32 {
    return slopes.squares - dot(floor(slopes.sums * slopes.sums * 0.0625), vec3f(1));
}

// Steps of grey would band in such a block, even where their error is lower.
fn is_gentle(slopes: Slopes) -> bool {
    let across = min(abs(slopes.across), vec3f(1023));
    let down = min(abs(slopes.down), vec3f(1023));
    // It is 80 times what the slopes explain of the variation.
    let explained = dot(across, across) + dot(down, down);
    let all_of_it = 80.0 * min(variation(slopes), 131072.0);
    return (all_of_it - explained < 80.0 * GENTLE_RESIDUAL) & (2.0 * explained > all_of_it);
}

// The codes of the least-squares corners, which are first moved by `bias` codes.
fn planar_codes(slopes: Slopes, bias: vec3f) -> mat3x3f {
    // In sixteenths: the rise over four texels is a tenth of a weighted sum.
    let across = round(slopes.across * (205.0 / 128.0));
    let down = round(slopes.down * (205.0 / 128.0));
    let origin = round(slopes.sums - 0.375 * (across + down));
    let density = PLANAR_DENSITY * 0.0625;
    return mat3x3f(
        floor(origin * density + (0.5 + bias)),
        floor((origin + across) * density + (0.5 + bias)),
        floor((origin + down) * density + (0.5 + bias)),
    );
}

fn storable(codes: mat3x3f) -> mat3x3f {
    return mat3x3f(clamp(codes[0], vec3f(0), PLANAR_TOP), clamp(codes[1], vec3f(0), PLANAR_TOP), clamp(codes[2], vec3f(0), PLANAR_TOP));
}

// The origin, and the rises across and down.
fn planar_rises(codes: mat3x3f) -> mat3x3f {
    let origin = floor(codes[0] * PLANAR_STEP);
    return mat3x3f(origin, floor(codes[1] * PLANAR_STEP) - origin, floor(codes[2] * PLANAR_STEP) - origin);
}
