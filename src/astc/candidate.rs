//! A whole block, encoded but not yet packed.

use super::endpoints::Stored;
use super::fit::{Fit, UNUSABLE};
use super::mode::Recipe;
use crate::common::*;

#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    pub recipe: Recipe<S>,
    /// The index of its pattern in the tables, if it has several partitions.
    pub pattern: Word<S>,
    /// How many partitions have been added.
    pub partitions: Word<S>,
    pub endpoints: [Stored<S>; 3],
    /// The grids of both planes.
    pub levels: [Plane<S>; 2],
    pub error: Float<S>,
}

varying!(Candidate { recipe, pattern, partitions, endpoints, levels, error });

/// A candidate with its first partition.
#[simd]
pub(super) fn start_candidate<S: Simd>(
    recipe: Recipe<S>,
    pattern: Word<S>,
    fit: &Fit<S>,
) -> Candidate<S> {
    Candidate {
        recipe,
        pattern,
        partitions: recipe.splat(1),
        endpoints: [fit.stored; 3],
        levels: fit.levels,
        error: fit.error.min(UNUSABLE),
    }
}

#[simd]
pub(super) fn add_partition<S: Simd>(
    mut candidate: Candidate<S>,
    index: usize,
    fit: &Fit<S>,
) -> Candidate<S> {
    candidate.endpoints[index] = fit.stored;
    candidate.partitions = candidate.partitions + 1;
    candidate.levels[0] = candidate.levels[0] + fit.levels[0];
    Candidate { error: (candidate.error + fit.error).min(UNUSABLE), ..candidate }
}
