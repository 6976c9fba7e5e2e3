//! ASTC with 4x4 blocks, in the LDR profile. `docs/astc.md` gives the overview.

mod candidate;
mod effort;
mod endpoints;
mod fit;
mod forecast;
mod ladder;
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
    describe: |_, block| describe::describe(block),
    decode: Some(decode::decode),
};
