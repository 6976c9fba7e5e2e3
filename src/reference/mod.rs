//! The CPU twin of every kernel, with the same files and function names as `shaders/`. It is
//! written to be read: it is the explanation of the kernels.

pub(crate) mod common;

pub(crate) mod astc;
pub(crate) mod bc1;
pub(crate) mod bc3;
pub(crate) mod bc4;
pub(crate) mod bc5;

pub(crate) mod bc6h;

pub(crate) mod bc7;

pub(crate) mod imtc;

mod entry;

pub(crate) mod filter;

pub(crate) use entry::encode_rows;
