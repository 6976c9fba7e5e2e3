// Four colours in one pass: levels from the principal axis, least-squares endpoints for those
// levels, and the nearest levels for those endpoints.

fn fit_four_colours(block: Block) -> ColourFit {
    let sums = colour_sums(block);
    let spread = covariance(without_alpha(block), sums);
    let rg = pair_of(block.r, block.g);
    let axis = principal_axis(spread);
    let levels = first_levels(add_coarsely(block.b * axis.b, rg, axis.rg), 3.0);
    let m = level_moments(vec4f(weigh_pair(rg, levels), inner(block.b, levels), 0.0), sums, 16.0, levels, 3.0);
    let start = clamp(fit_start(m, 4.0), vec4f(0), TOP_565);
    // With two adjacent levels, making up for the rounding of `start` can stretch the palette until
    // a gentle gradient falls on one colour of it. Adding to `squares` damps that.
    let level_spread = 16.0 * m.squares - m.total * m.total;
    var damped = m;
    damped.squares += f32(level_spread > 0.0 && level_spread <= 64.0);
    let ends = Line(start, fit_end(damped, start));
    let ruler = palette_ruler(ends, 3.0);
    let along = add_finely(block.b * ruler.axis.b, rg, ruler.axis.rg);
    return ColourFit(ends, pack_pairs(divided_levels(along, 3.0, ruler.offset, ruler.reach, 3.0)), 0.0);
}
