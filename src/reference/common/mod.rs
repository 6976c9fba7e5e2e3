//! What every twin is built from: the counterpart of `shaders/common/`.

mod exact;
mod leaders;
mod levels;
mod line;
mod moments;
mod plane;

pub(crate) use super::lanes::*;
pub(crate) use exact::*;
pub(crate) use leaders::*;
pub(crate) use levels::*;
pub(crate) use line::*;
pub(crate) use moments::*;
pub(crate) use plane::*;
