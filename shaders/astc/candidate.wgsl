// A whole block, encoded but not yet packed. Its values are bytes, to take few registers.

const MOST_PARTITIONS = select(2u, 3u, TRIPLE_TRIES > 0u);

struct Candidate {
    recipe: Recipe,
    // The index of its pattern in the tables, if it has several partitions.
    pattern: u32,
    ends: Ends,
    levels: vec4u,
    error: f32,
}

fn start_candidate(recipe: Recipe, pattern: u32) -> Candidate {
    return Candidate(recipe, pattern, Ends(), vec4u(0), 0.0);
}

fn add_partition(candidate: Candidate, fit: Fit) -> Candidate {
    let error = min(candidate.error + fit.error, UNUSABLE);
    return Candidate(candidate.recipe, candidate.pattern, with_partition(candidate.ends, fit.stored), candidate.levels | fit.levels, error);
}
