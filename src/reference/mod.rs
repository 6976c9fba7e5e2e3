//! The CPU twin of every kernel, with the same files as `shaders/`. It is
//! written to be read: it is the explanation of the kernels.
//!
//! As on a GPU, code that speaks of one block runs for several side by side. [`lanes`] has the
//! types for that, and is the place to start.

pub(crate) mod astc;
pub(crate) mod bc1;
pub(crate) mod bc3;
pub(crate) mod bc4;
pub(crate) mod bc5;
pub(crate) mod bc6h;
pub(crate) mod bc7;
pub(crate) mod common;
mod entry;
pub(crate) mod filter;
pub(crate) mod imtc;
mod lanes;
mod load;

pub(crate) use entry::{Twin, encode_image, twin};
