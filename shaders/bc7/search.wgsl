// The search over modes and partitions. Moments predict the promising candidates, each of those is
// fitted part by part, and the true error decides. At `best` the winner is then annealed.

struct Effort {
    // How many of the 12 variants of modes 4 and 5 to try.
    separate: u32,
    // How many partitions to try in modes 1, 3, 0 and 2.
    leaders: vec4u,
    // How many partitions to rank, with two subsets and with three.
    ranked: vec2u,
    measures_levels: bool,
    refines: bool,
}

const ROUNDS = 2u;
const FINAL_ROUNDS = 4u;
const WORST = 16777216.0;

struct Plan {
    // The place of the likeliest among the 12 variants of modes 4 and 5: the rotation, plus four
    // times 0 for mode 5 and 1 or 2 for mode 4 with either index selection.
    separate: u32,
    leaders: vec4u,
}

fn search(block: Block, anneal_steps: u32) -> vec4u {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    let is_solid = largest(diagonal(spread)) == 0.0;
    let tint = abs_plane(block.r - block.g) + abs_plane(block.g - block.b);
    let traits = Traits(has_binary_alpha(spread, sums), highest(tint) == 0.0);
    let opaque_error = opacity_error(block, traits);
    let planned = plan(block, spread, sums, traits, is_solid);

    let last = 1u + EFFORT.separate + dot(EFFORT.leaders, vec4u(1));
    var best = solid_encoding(floor(sums * 0.0625));
    best.error = select(WORST, 0.0, is_solid);
    for (var slot = 0u; slot < last + u32(EFFORT.refines) && best.error > 0.0; slot++) {
        var tried = candidate(planned, slot, opaque_error > 0.0, opaque_error >= best.error);
        let is_final = EFFORT.refines && slot == last;
        if is_final {
            tried = Candidate(best.candidate & 7u, best.candidate >> 3u);
        }
        let rounds = select(select(1u, ROUNDS, EFFORT.refines), FINAL_ROUNDS, is_final);
        let steps = select(0u, anneal_steps, is_final);
        let limit = select(best.error, WORST, is_final);
        let mode = load_mode(tried.mode);
        let splits_channels = mode.second_index_bits > 0u;
        let splits_grey = traits.grey && splits_channels && (tried.variant & 3u) != 0u;
        var encoding = Encoding();
        encoding.error = select(select(0.0, opaque_error, mode.alpha_bits == 0u), WORST, splits_grey);
        let parts = select(mode.subsets, 2u, splits_channels);
        for (var index = 0u; index < parts && encoding.error < limit; index++) {
            let fit = fit_part(block, traits, part_of(tried, mode, index), rounds, steps);
            encoding = add_fit(encoding, index, fit, splits_channels);
        }
        if encoding.error < best.error {
            best = encoding;
            best.candidate = tried.mode | (tried.variant << 3u);
        }
    }
    return pack(best);
}

// Mode 5 holds any one colour exactly.
fn solid_encoding(color: vec4f) -> Encoding {
    let codes = solid_endpoints(color);
    let exact = join_bytes(vec4u(color));
    return Encoding(
        5u,
        vec3u(join_bytes(vec4u(codes.start)), exact, 0),
        vec3u(join_bytes(vec4u(codes.end)), exact, 0),
        vec2u(0x11111111u),
        0.0,
    );
}

// What the modes without alpha lose by making every texel opaque.
fn opacity_error(block: Block, traits: Traits) -> f32 {
    let missing = splat(255.0) - block.a;
    let error = inner(missing, missing);
    return select(error, WORST, traits.binary_alpha && error > 0.0);
}

fn plan(block: Block, spread: mat4x4f, sums: vec4f, traits: Traits, is_solid: bool) -> Plan {
    let needs_alpha = traits.grey || (traits.binary_alpha && sums.a < 4080.0);
    let apart = select(independence(narrow_matrix(spread, 9u)).channel, ALPHA, needs_alpha);
    let sixteenths = floor(diagonal(spread) * 0.0625);
    let alone = dot(sixteenths, apart);
    let together = dot(sixteenths, 1.0 - apart);
    let separate_kind = select(0u, select(2u, 1u, alone > together), max(alone, together) > 1024.0);
    let flat_block = flatten(block, spread, sums);
    let ranked = select(EFFORT.ranked, vec2u(0), is_solid);
    return Plan(
        u32(dot(apart, vec4f(1, 2, 3, 0))) + 4u * separate_kind,
        vec4u(rank(flat_block, 2u, ranked.x), rank(flat_block, 3u, ranked.y)),
    );
}

// Mode 6, then the variants of modes 4 and 5 from the predicted one on, then the leaders.
fn candidate(planned: Plan, slot: u32, has_alpha: bool, needs_alpha: bool) -> Candidate {
    if slot == 0u {
        return Candidate(6u, 0u);
    }
    var place = slot - 1u;
    if place < EFFORT.separate {
        let turn = planned.separate + place;
        let variant = select(turn, turn - 12u, turn >= 12u);
        return Candidate(select(4u, 5u, variant < 4u), select(variant - 4u, variant, variant < 4u));
    }
    place -= EFFORT.separate;
    let counts = EFFORT.leaders;
    let firsts = vec4u(0, counts.x, counts.x + counts.y, counts.x + counts.y + counts.z);
    let in_family = vec4u(place) - firsts < counts;
    let modes = vec4u(select(1u, 7u, needs_alpha), select(3u, 7u, has_alpha), 0, 2);
    let variants = (planned.leaders >> (((place - firsts) & vec4u(3)) * 8u)) & vec4u(63);
    return Candidate(pick(modes, in_family), pick(variants, in_family));
}

fn pick(values: vec4u, chosen: vec4<bool>) -> u32 {
    let kept = select(vec4u(0), values, chosen);
    return kept.x | kept.y | kept.z | kept.w;
}
