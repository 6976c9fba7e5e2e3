//! What every twin is built from: the counterpart of `shaders/common/`.
//!
//! A twin has the same files as its shader, and is written to be read: it is the explanation of the
//! kernel. As on a GPU, code that speaks of one block runs for several side by side.
//! [`crate::lanes`] has the types for that, and is the place to start.

#[macro_use]
pub(crate) mod shader;

mod bit_field;
mod entry;
mod exact;
mod leaders;
mod levels;
mod line;
mod load;
mod moments;
mod params;
mod plane;

pub(crate) use crate::lanes::*;
pub(crate) use bit_field::*;
pub(crate) use entry::*;
pub(crate) use exact::*;
pub(crate) use leaders::*;
pub(crate) use levels::*;
pub(crate) use line::*;
pub(crate) use load::{LargeBlock, MOST_SIDE};
pub(crate) use moments::*;
pub(crate) use params::*;
pub(crate) use plane::*;
