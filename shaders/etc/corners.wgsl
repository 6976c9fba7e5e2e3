// Trying the planar corners around the least-squares ones, against what a decoder makes of them.

struct Corners {
    codes: mat3x3f,
    error: f32,
}

fn plane_error(values: Plane, origin: f32, across: f32, down: f32) -> f32 {
    let first_row = origin + 0.5 + across * vec4f(0, 0.25, 0.5, 0.75);
    let decoded = Plane(first_row, first_row + 0.25 * down, first_row + 0.5 * down, first_row + 0.75 * down);
    let errors = clamp_plane(floor_plane(decoded), 0.0, 255.0) - values;
    return inner(errors, errors);
}

// The channels do not depend on each other, so each keeps its own best.
fn fit_corners(block: Block, slopes: Slopes) -> Corners {
    // A channel without a slope gets none, or a flat area would show its blocks.
    let is_sloped = (slopes.across != vec3f(0)) | (slopes.down != vec3f(0));
    let first = planar_codes(slopes, vec3f(is_sloped) * (0.5 - 0.5 * f32(CORNER_CODES)));
    var best = first;
    var least = vec3f(NO_FIT);
    for (var turn = 0u; turn < CORNER_CODES * CORNER_CODES * CORNER_CODES; turn++) {
        let offsets = vec3f(vec3i(vec3u(turn) / vec3u(1, CORNER_CODES, CORNER_CODES * CORNER_CODES) % CORNER_CODES));
        let codes = storable(first + mat3x3f(vec3f(is_sloped) * offsets.x, vec3f(is_sloped) * offsets.y, vec3f(is_sloped) * offsets.z));
        let p = planar_rises(codes);
        let errors = vec3f(
            plane_error(block.r, p[0].r, p[1].r, p[2].r),
            plane_error(block.g, p[0].g, p[1].g, p[2].g),
            plane_error(block.b, p[0].b, p[1].b, p[2].b),
        );
        let gains = errors < least;
        best = mat3x3f(select(best[0], codes[0], gains), select(best[1], codes[1], gains), select(best[2], codes[2], gains));
        least = min(least, errors);
    }
    return Corners(best, dot(least, vec3f(1)));
}
