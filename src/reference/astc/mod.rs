//! ASTC with 4x4 blocks, in the LDR profile. `docs/astc.md` gives the overview.

mod ladder;
mod spread;
mod void_extent;

pub(crate) mod realtime;
