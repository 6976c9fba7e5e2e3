// The ten modes with two lines and 8 levels. One endpoint, the base, is stored whole and the other
// three as differences from it, so the farthest of them decides the mode.

// The error of a fit that must not be used.
const UNUSABLE = 1e9;

// The mode that stores all four endpoints whole, with six bits.
const WHOLE_MODE = 30u;

// The modes with 8 and with 11 bits that give red a longer reach. Green's and blue's are 4 and 8 on.
const RED_MODE_8 = 18u;
const RED_MODE_11 = 2u;

struct Mode {
    number: u32,
    bits: u32,
    // For each channel, differences run from minus this to one below it.
    limits: vec3f,
}

struct TwoRegions {
    mode: Mode,
    first: Ends,
    second: Ends,
    levels: Plane,
    flaws: Flaws,
}

// The mode with `bits` if its differences cover `reach`, in wide values, or else `coarser`. With 11
// and with 8 bits there is a mode for each channel, which gives it twice the limit of the others.
fn finer_mode(coarser: Mode, reach: vec3f, bits: u32, number: u32, limit: f32) -> Mode {
    let covered = limit * stored_step(bits);
    let over = vec3f(reach > vec3f(covered));
    let fits = over.r + over.g + over.b <= f32(bits == 8u || bits == 11u) && largest(reach.rgbb) <= 2.0 * covered;
    return Mode(
        select(coarser.number, number + u32(4.0 * over.g + 8.0 * over.b), fits),
        select(coarser.bits, bits, fits),
        select(coarser.limits, (over + 1.0) * limit, fits),
    );
}

fn choose_mode(reach: vec3f) -> Mode {
    var mode = Mode(WHOLE_MODE, 6u, vec3f(64));
    mode = finer_mode(mode, reach, 7u, 1u, 32.0);
    mode = finer_mode(mode, reach, 8u, RED_MODE_8, 16.0);
    mode = finer_mode(mode, reach, 9u, 14u, 16.0);
    mode = finer_mode(mode, reach, 10u, 0u, 16.0);
    return finer_mode(mode, reach, 11u, RED_MODE_11, 8.0);
}

// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
// `second_mask` has a bit for each texel of the second region.
fn fit_two_regions(block: Block, frame: Frame, second_mask: u32, levels: Plane) -> TwoRegions {
    let second = mask_plane(second_mask);
    let whole = measure_region(block, splat(1.0), levels, 7.0, (frame.blacks & ~second_mask) != 0u);
    let region_1 = measure_region(block, second, levels, 7.0, (frame.blacks & second_mask) != 0u);
    let region_0 = region_without(whole, region_1);
    let wide_0 = wide_line(region_0, frame);
    let wide_1 = wide_line(region_1, frame);

    // The first texel's index has no top bit, so the base is the endpoint that it is nearer to.
    let base_is_end = levels[0].x >= 4.0;
    let wide_base = select(wide_0.start, wide_0.end, base_is_end);
    let high = max(max(wide_0.start, wide_0.end), max(wide_1.start, wide_1.end));
    let low = min(min(wide_0.start, wide_0.end), min(wide_1.start, wide_1.end));
    let mode = choose_mode(max(high - wide_base, wide_base - low));

    let free_0 = stored_line(region_0, frame, wide_0.start, mode.bits);
    let free_1 = stored_line(region_1, frame, wide_1.start, mode.bits);
    let base = select(free_0.start, free_0.end, base_is_end);
    // Rounding can put an endpoint a step out of reach. The error below counts what clamping costs.
    let stored_0 = clamp_line(free_0, base - mode.limits, base + mode.limits - 1.0);
    let stored_1 = clamp_line(free_1, base - mode.limits, base + mode.limits - 1.0);

    let line_0 = restore_line(frame, stored_0, mode.bits);
    let line_1 = restore_line(frame, stored_1, mode.bits);
    var nearest = mix_regions(line_levels(block, line_0, 7.0), line_levels(block, line_1, 7.0), second);
    nearest[0].x = select(min(nearest[0].x, 3.0), max(nearest[0].x, 4.0), base_is_end);
    var flaws = line_flaws(block, nearest, 7.0, second, line_0, line_1);
    let loses_black = (region_0.has_black && any(stored_0.start > vec3f(0)))
        || (region_1.has_black && any(stored_1.start > vec3f(0)))
        || ((frame.blacks & 1u) != 0u && base_is_end);
    flaws.error = select(flaws.error, UNUSABLE, loses_black);
    return TwoRegions(mode, stored_0, stored_1, nearest, flaws);
}

fn wide_line(region: Region, frame: Frame) -> Ends {
    let first = fit_first(region, frame);
    return Ends(widen_first(region, frame, first), widen(frame, fit_second(region, first)));
}

fn stored_line(region: Region, frame: Frame, wide_start: vec3f, bits: u32) -> Ends {
    let start = store(frame, wide_start, bits);
    return Ends(start, store(frame, widen(frame, fit_second(region, restore(frame, start, bits))), bits));
}

fn clamp_line(line: Ends, least: vec3f, most: vec3f) -> Ends {
    return Ends(clamp(line.start, least, most), clamp(line.end, least, most));
}

fn restore_line(frame: Frame, stored: Ends, bits: u32) -> Ends {
    return Ends(restore(frame, stored.start, bits), restore(frame, stored.end, bits));
}
