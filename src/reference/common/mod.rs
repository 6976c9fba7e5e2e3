//! What every twin is built from: the counterpart of `shaders/common/`, and of WGSL's vectors.

mod audit;
mod exact;
mod lanes;
mod levels;
mod line;
mod plane;
mod vectorised;

pub(crate) use audit::{add, mul};
pub(crate) use exact::*;
pub(crate) use lanes::*;
pub(crate) use levels::*;
pub(crate) use line::*;
pub(crate) use plane::*;
pub(crate) use vectorised::*;
