// The search over modes and partitions. Mode 6 and the candidates with the lowest forecasts are
// fitted part by part, and the true error decides. At `best` the winner is then annealed at length.

const ROUNDS = 2u;
const FINAL_ROUNDS = 4u;
const TRIAL_STEPS = 24u;
const HARD_BLOCK = 200.0;
const WORST = 16777216.0;

fn search(block: Block, anneal_steps: u32) -> vec4u {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    let is_solid = largest(diagonal(spread)) == 0.0;
    let tint = abs_plane(block.r - block.g) + abs_plane(block.g - block.b);
    let traits = Traits(has_binary_alpha(spread, sums), highest(tint) == 0.0);
    let opaque_error = opacity_error(block, traits);
    var list = forecast(block, spread, sums, traits, opaque_error);

    var best = solid_encoding(floor(sums * 0.0625));
    best.error = select(WORST, 0.0, is_solid);
    var next = 6u;
    var is_final = false;
    for (var fitted = 0u; best.error > 0.0; fitted++) {
        let tried = Candidate(next & 7u, next >> 3u);
        let rounds = select(select(1u, ROUNDS, EFFORT.refines), FINAL_ROUNDS, is_final);
        let steps = select(TRIAL_STEPS, anneal_steps, is_final);
        let limit = select(best.error, WORST, is_final);
        let mode = load_mode(tried.mode);
        let splits_channels = mode.second_index_bits > 0u;
        var encoding = Encoding();
        encoding.candidate = next;
        encoding.error = select(0.0, opaque_error, mode.alpha_bits == 0u);
        let parts = select(mode.subsets, 2u, splits_channels);
        for (var index = 0u; index < parts && encoding.error < limit; index++) {
            let fit = fit_part(block, traits, part_of(tried, mode, index), rounds, steps);
            encoding = add_fit(encoding, index, fit, splits_channels);
        }
        if encoding.error < best.error {
            best = encoding;
        }
        let most = select(EFFORT.fitted.x, EFFORT.fitted.y, best.error > HARD_BLOCK);
        let is_spent = fitted >= most || f32(list.front.x >> 9u) >= min(best.error * EFFORT.slack, DEAREST);
        if is_final || (is_spent && !EFFORT.refines) {
            break;
        }
        is_final = is_spent;
        next = select(list.front.x & 511u, best.candidate, is_final);
        list = without_first(list);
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
