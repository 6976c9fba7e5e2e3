// What a covariance says about a block's error, without an eigenvector. The 2x2 minors on its
// diagonal add up to the sum of its eigenvalues' pairwise products. Divided by the trace, that is
// close to the squared distance of the texels from their principal axis.

const RGB = vec4f(1, 1, 1, 0);

// In place of the channel that has the second plane, where there is one plane.
const NO_CHANNEL = 4u;

// Squared distances from the principal axis, in the units of the covariance.
struct Residuals {
    all_channels: f32,
    // With each channel left out, as when it has a plane of weights to itself.
    without_channel: vec4f,
}

fn total(v: vec4f) -> f32 {
    return v.x + v.y + v.z + v.w;
}

// A number cut to 12 bits, so that the product of two is exact.
fn leading_bits(value: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(value) & 0xfffff000u);
}

fn round_matrix(matrix: mat4x4f, scale: f32) -> mat4x4f {
    let scaled = matrix * scale;
    return mat4x4f(round(scaled[0]), round(scaled[1]), round(scaled[2]), round(scaled[3]));
}

// The second eigenvalue, nearly, from its product with the first and their sum. Both divisions are
// those of `small_quotient`.
fn lesser_part(minors: vec4f, traces: vec4f) -> vec4f {
    let divisors = max(traces, vec4f(1));
    let rough = floor((minors + 0.5) / divisors);
    return rough + floor((2.0 * rough * rough + 0.5) / divisors);
}

fn residuals(spread: mat4x4f) -> Residuals {
    let scale = fitting_scale(total(diagonal(spread)), 10u);
    let m = round_matrix(spread, scale);
    let variances = diagonal(m);
    let trace = total(variances);
    let minors = channel_minors(m, trace);
    let all_minors = vec4f(0.5 * total(minors));
    let unit = inverse_scale(scale);
    return Residuals(
        lesser_part(all_minors, vec4f(trace)).x * unit, lesser_part(all_minors - minors, trace - variances) * unit);
}

// Whether the three colour channels of a set of texels are equal.
fn is_grey(sums: vec4f, spread: mat4x4f) -> bool {
    let varies_alike = all(vec4f(spread[0].yz, spread[1].y, spread[2].z) == spread[0].xxxx);
    return varies_alike & all(sums.gb == sums.rr);
}

// Whether a block has both 0 and 255 as alpha, and nothing between.
fn is_cutout(sums: vec4f, spread: mat4x4f) -> bool {
    return (spread[3].w > 0.0) & has_binary_alpha(spread, sums);
}

fn of_channel(values: vec4f, channel: u32) -> f32 {
    return select(select(select(values.a, values.b, channel == 2u), values.g, channel == 1u), values.r, channel == 0u);
}

fn channel_plane(block: Block, channel: u32) -> Plane {
    return project(block, only_channel(channel));
}

// One channel as a block, for the functions that fit lines.
fn lone_channel(values: Plane) -> Block {
    return Block(values, Plane(), Plane(), Plane());
}

// The line of the channel that has the second plane, for a `lone_channel`.
fn lone_line(line: Line, channel: u32) -> Line {
    return Line(vec4f(of_channel(line.start, channel), 0, 0, 0), vec4f(of_channel(line.end, channel), 0, 0, 0));
}

// `line` with the first lane of `lone` in the place of `channel`.
fn with_lone_line(line: Line, lone: Line, channel: u32) -> Line {
    return Line(select(line.start, lone.start.xxxx, is_channel(channel)), select(line.end, lone.end.xxxx, is_channel(channel)));
}

// The spread of the colours away from `direction`, which is whole numbers below 2^7.
fn off_direction(spread: mat4x4f, direction: vec3f) -> f32 {
    let scale = fitting_scale(dot(diagonal(spread).rgb, vec3f(1)), 13u);
    let rounded = round_matrix(spread, scale);
    let matrix = mat3x3f(rounded[0].rgb, rounded[1].rgb, rounded[2].rgb);
    let rest = direction * dot(diagonal(rounded).rgb, vec3f(1)) - matrix * direction;
    let divisor = round(dot(direction, direction) * (1.0 / 64.0));
    return quotient(dot(round(rest * (1.0 / 64.0)), direction), divisor) * inverse_scale(scale);
}

// The direction from black through the mean colour, in whole numbers below 2^bits.
fn ray(sums: vec4f, bits: u32) -> vec4f {
    return narrow(vec4f(sums.rgb + 1.0, 0), bits);
}

// The principal axis of the channels in the first plane, pointing toward white.
fn rising_axis(spread: mat4x4f, channel: u32) -> vec4f {
    let axis = principal_axis(keep_channels(spread, 1.0 - only_channel(channel)));
    return select(axis, -axis, dot(axis, RGB) < 0.0);
}
