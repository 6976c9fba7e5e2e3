// Moving stored endpoint values by single steps, wherever the decoded error then falls.

// Each moves the first value, the second, both alike, or both apart; and those up or down.
const MOVES = 8u;

// A bit for each thing that may move: all colours together, and then each channel.
fn movable(endpoint_mode: u32, grey: bool) -> u32 {
    return select(15u, 1u, grey | is_luminance(endpoint_mode)) | select(0u, 16u, has_alpha(endpoint_mode));
}

fn moved(stored: Stored, subject: u32, movement: u32, colors: Ladder) -> Stored {
    let size = small_quotient(4080.0, colors.levels - 1.0) * 0.0625;
    let shift = select(only_channel(subject - 1u), RGB, subject == 0u) * select(size, -size, (movement & 1u) != 0u);
    let kind = only_channel(movement >> 1u);
    // The three lanes of a scale are one value.
    let is_tied = has_scale(stored.endpoint_mode) & (subject - 1u < 3u);
    return Stored(
        nearest_colors(in_range(stored.first + shift * dot(kind, vec4f(1, 0, 1, 1))), colors),
        nearest_colors(in_range(stored.second + shift * select(dot(kind, vec4f(0, 1, 1, -1)), 0.0, is_tied)), colors),
        stored.endpoint_mode,
    );
}

fn refine_subset(block: Block, mask: u32, stored: PackedStored, mode: Mode, judge: Judge) -> Fit {
    var best = Fit(stored, vec4u(0), 2.0 * UNUSABLE);
    var subjects = movable(stored.z, judge.grey);
    var movement = 0u;
    var trial = stored;
    loop {
        let fit = weigh(block, mask, trial, mode, judge);
        if fit.error < best.error {
            best = fit;
        }
        if (subjects == 0u) | (best.error == 0.0) {
            break;
        }
        trial = pack_stored(moved(unpack_stored(best.stored), firstTrailingBit(subjects), movement, unpack_ladder(mode.colors)));
        movement = (movement + 1u) & (MOVES - 1u);
        subjects = select(subjects, subjects & (subjects - 1u), movement == 0u);
    }
    return best;
}

fn refine(block: Block, candidate: Candidate, judge: Judge) -> Candidate {
    let mode = unpack_mode(candidate.recipe);
    let masks = select(0u, tables.patterns[candidate.pattern].masks, candidate.ends.partitions > 1u);
    var refined = start_candidate(candidate.recipe, candidate.pattern);
    loop {
        let mask = subset_mask(masks, refined.ends.partitions);
        let stored = stored_endpoints(candidate.ends, refined.ends.partitions);
        refined = add_partition(refined, refine_subset(block, mask, stored, mode, judge));
        if refined.ends.partitions == candidate.ends.partitions {
            break;
        }
    }
    return refined;
}
