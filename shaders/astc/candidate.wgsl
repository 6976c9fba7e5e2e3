// A whole block, encoded but not yet packed. Its values are bytes, to take few registers.

const MOST_PARTITIONS = select(2u, 3u, TRIPLE_TRIES > 0u);

struct Candidate {
    recipe: Recipe,
    // The index of its pattern in the tables, if it has several partitions.
    pattern: u32,
    // How many partitions have been added.
    partitions: u32,
    // The fields of each partition's `PackedStored`. The modes take four bits each.
    firsts: vec3u,
    seconds: vec3u,
    endpoint_modes: u32,
    levels: vec4u,
    error: f32,
}

// Which lane is a partition's.
fn is_partition(index: u32) -> vec3<bool> {
    return vec3<bool>(index == 0u, index == 1u, (index == 2u) & (MOST_PARTITIONS > 2u));
}

fn of_partition(values: vec3u, index: u32) -> u32 {
    return select(select(values.x, values.y, index == 1u), values.z, is_partition(index).z);
}

fn start_candidate(recipe: Recipe, pattern: u32) -> Candidate {
    return Candidate(recipe, pattern, 0u, vec3u(0), vec3u(0), 0u, vec4u(0), 0.0);
}

fn add_partition(candidate: Candidate, fit: Fit) -> Candidate {
    let is_new = is_partition(candidate.partitions);
    return Candidate(
        candidate.recipe,
        candidate.pattern,
        candidate.partitions + 1u,
        select(candidate.firsts, vec3u(fit.stored.x), is_new),
        select(candidate.seconds, vec3u(fit.stored.y), is_new),
        candidate.endpoint_modes | (fit.stored.z << (4u * candidate.partitions)),
        candidate.levels | fit.levels,
        min(candidate.error + fit.error, UNUSABLE),
    );
}

fn stored_endpoints(candidate: Candidate, index: u32) -> PackedStored {
    let endpoint_mode = (candidate.endpoint_modes >> (4u * index)) & 15u;
    return vec3u(of_partition(candidate.firsts, index), of_partition(candidate.seconds, index), endpoint_mode);
}
