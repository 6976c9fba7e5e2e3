//! ASTC in the LDR profile: 4x4 blocks and what all sizes share here, and the others in `large`.
//! `docs/astc.md` gives the overview.

mod candidate;
mod classes;
mod direct;
mod effort;
mod endpoints;
mod fields;
mod fit;
mod forecast;
mod ladder;
mod large;
mod mode;
mod pack;
mod partitions;
mod realtime;
mod refine;
mod search;
mod shortlist;
mod split;
mod spread;
mod store;
mod strays;
mod subset;
mod void_extent;
mod weights;
mod whole;

mod decode;
mod describe;
mod kernels;
mod tables;

use crate::kernel::Codec;

pub(crate) static CODEC: Codec = Codec {
    select: kernels::select,
    describe: |format, block| describe::describe(block, format.footprint()),
    decode: Some(decode::decode),
};
