//! BC7. `realtime` stands alone; `balanced` and `best` are one search with different effort.

mod realtime;

mod anneal;
mod effort;
mod endpoints;
mod fit;
mod forecast;
mod mode;
mod moments;
mod pack;
mod part;
mod rank;
mod search;

pub(crate) mod alpha;
mod describe;
mod kernels;
pub(crate) mod partitions;
pub(crate) mod tables;

use crate::kernel::Codec;

pub(crate) static CODEC: Codec =
    Codec { select: kernels::select, describe: |_, block| describe::describe(block), decode: None };
