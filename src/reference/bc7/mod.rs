//! BC7. `realtime` stands alone; `balanced` and `best` are one search with different effort.

pub(crate) mod balanced;
pub(crate) mod best;
pub(crate) mod realtime;

mod anneal;
mod endpoints;
mod mode;
mod moments;
mod pack;
mod part;
mod rank;
mod search;
