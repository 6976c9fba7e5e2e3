//! The passes that turn a texture into blocks. The per-frame path and the Encoder both record them.

mod adapters;
mod chain;
mod chain_plan;
mod errors;
mod expected;
mod filtering;
mod optimising;
mod pipelines;
mod programs;
mod region;
mod resizing;
mod resources;
mod sharing;
mod specimen;
mod staging;
mod surface;
mod tail;
mod trial;
pub(crate) mod version;

#[allow(deprecated, reason = "in a browser, for callers")]
pub use adapters::adapters;
pub(crate) use adapters::{find_adapters, open_best, open_device};
pub(crate) use chain::Chain;
pub(crate) use chain_plan::ChainPlan;
pub(crate) use errors::{IN_BROWSER, catch_errors, check_may_block, if_valid, wait_for};
pub(crate) use filtering::Filtering;
pub(crate) use optimising::Optimising;
pub(crate) use pipelines::Context;
pub(crate) use programs::{Entry, Program};
pub(crate) use region::Numbers;
pub(crate) use resizing::Resizing;
pub(crate) use resources::{Dispatch, check_limit};
pub(crate) use sharing::Sharing;
pub(crate) use staging::Staging;
pub(crate) use surface::{Surface, extent, rows_of};
pub(crate) use trial::Trial;

#[cfg(all(test, feature = "export"))]
#[path = "../../tests/compilers/cases/mod.rs"]
mod compiler_cases;
