// What a block's covariance says about it before anything is fitted. The sum of its 2x2 minors
// over its trace is close to the error that the best line leaves.

const ONES = vec4f(1);

// The error that the best line leaves, in the units of a covariance narrowed to 9 bits.
struct OffLine {
    all_channels: f32,
    // With each channel left out.
    without_channel: vec4f,
}

fn off_line(m: mat4x4f) -> OffLine {
    let variances = diagonal(m);
    let trace = dot(variances, ONES);
    let minors_with = channel_minors(m, trace);
    let minors = dot(minors_with, ONES) * 0.5;
    let minors_without = clamp(minors - minors_with, vec4f(0), vec4f(524288));
    return OffLine(
        small_quotient(clamp(minors, 0.0, 524288.0), max(trace, 1.0)),
        floor((minors_without + 0.5) / max(trace - variances, ONES)),
    );
}

// The two 7-bit endpoints whose level 1 of 3 decodes to exactly `color`.
fn solid_endpoints(color: vec4f) -> Line {
    let other = color + select(-ONES, ONES, color < vec4f(128));
    return Line(floor(color * 0.5), floor(other * 0.5));
}
