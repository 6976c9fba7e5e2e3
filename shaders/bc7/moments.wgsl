// What a block's covariance says about it before anything is fitted. The sum of its 2x2 minors
// over its trace is close to the error that the best line leaves.

struct Independence {
    // 1 for the channel that is best stored on its own. Alpha wins a tie, which keeps grey grey.
    channel: vec4f,
    // The error off the line that storing it apart would save.
    gain: f32,
}

const ALPHA = vec4f(0, 0, 0, 1);
const ONES = vec4f(1);

// For a covariance narrowed to 9 bits.
fn independence(m: mat4x4f) -> Independence {
    let variances = diagonal(m);
    let trace = dot(variances, ONES);
    let minors_with = channel_minors(m, trace);
    let minors = dot(minors_with, ONES) * 0.5;
    let minors_without = clamp(minors - minors_with, vec4f(0), vec4f(524288));
    let left = floor((minors_without + 0.5) / max(trace - variances, ONES));
    let keys = left * 4.0 + vec4f(3, 1, 2, 0);
    return Independence(
        vec4f(keys == vec4f(-largest(-keys))),
        small_quotient(clamp(minors, 0.0, 524288.0), max(trace, 1.0)) + largest(-left),
    );
}

// The two 7-bit endpoints whose level 1 of 3 decodes to exactly `color`.
fn solid_endpoints(color: vec4f) -> Line {
    let other = color + select(-ONES, ONES, color < vec4f(128));
    return Line(floor(color * 0.5), floor(other * 0.5));
}
