//! ASTC with 4x4 blocks, in the LDR profile. `docs/astc.md` gives the overview.

mod candidate;
mod endpoints;
mod fit;
mod forecast;
mod ladder;
mod mode;
mod pack;
mod partitions;
mod refine;
mod shortlist;
mod split;
mod spread;
mod store;
mod subset;
mod void_extent;
mod weights;
mod whole;

pub(crate) mod effort;
pub(crate) mod realtime;
pub(crate) mod search;
