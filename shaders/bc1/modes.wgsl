// BC1 with both modes: four colours, or three colours and an index for transparent black.

// The values of `INDEX_3`: what the fourth index of a three-colour block is used for.
const UNUSED = 0u;
// Every texel whose alpha is below the cutoff, and no other.
const CUTOUT = 1u;
// Dark texels, where that lowers the error.
const BLACK = 2u;

fn encode_block(block: Block, settings: Settings) -> vec2u {
    let black_errors = times(block.r, block.r) + times(block.g, block.g) + times(block.b, block.b);
    var droppable = splat(0.0);
    if INDEX_3 == CUTOUT {
        droppable = below(block.a, splat(f32(settings.alpha_cutoff)));
    } else if INDEX_3 == BLACK {
        // Those less than a fifth as bright as the brightest.
        droppable = below(black_errors * 25.0, splat(highest(black_errors)));
    }
    let droppable_levels = 3u * pack_pairs(droppable);
    let can_drop = droppable_levels != 0u;
    let dropping_error = inner(black_errors, droppable);

    // First the modes that keep every texel, then the one that drops some.
    let whole_modes = select(select(1u, 2u, QUALITY == BEST), 0u, INDEX_3 == CUTOUT && can_drop);
    var best = vec2u(0);
    var least = 1e9;
    for (var mode = 0u; mode < whole_modes + u32(can_drop); mode++) {
        let drops = mode == whole_modes;
        let has_four = mode == 0u && !drops;
        let fit = fit_colours(block, select(0u, droppable_levels, drops), select(2.0, 3.0, has_four));
        let error = fit.error + select(0.0, dropping_error, drops);
        if error < least {
            least = error;
            best = select(pack_three_colours(fit), pack_four_colours(fit), has_four);
        }
    }
    return best;
}
