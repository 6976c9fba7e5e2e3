//! A whole block, encoded but not yet packed.

use super::endpoints::Stored;
use super::fit::{Fit, UNUSABLE};
use super::mode::Recipe;
use crate::reference::common::*;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub recipe: Recipe,
    /// The index of its pattern in the tables, if it has several partitions.
    pub pattern: u32,
    /// How many partitions have been added.
    pub partitions: u32,
    pub endpoints: [Stored; 3],
    /// The grids of both planes.
    pub levels: [Plane; 2],
    pub error: f32,
}

#[inline(always)]
pub(super) fn start_candidate(recipe: Recipe, pattern: u32) -> Candidate {
    let endpoints = [Stored { first: Vec4::ZERO, second: Vec4::ZERO, endpoint_mode: 0 }; 3];
    Candidate { recipe, pattern, partitions: 0, endpoints, levels: [Plane::ZERO; 2], error: 0.0 }
}

#[inline(always)]
pub(super) fn add_partition(candidate: &mut Candidate, fit: &Fit) {
    candidate.endpoints[candidate.partitions as usize] = fit.stored;
    candidate.partitions += 1;
    candidate.levels = [candidate.levels[0] + fit.levels[0], fit.levels[1]];
    candidate.error = lesser(add(candidate.error, fit.error), UNUSABLE);
}
