//! Everything that talks to wgpu.

mod adapters;
mod errors;
mod pipelines;

pub use adapters::adapters;
pub(crate) use adapters::open_device;
pub(crate) use errors::{catch_errors, wait_for};
pub(crate) use pipelines::{Pipeline, Pipelines};
