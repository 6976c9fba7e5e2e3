//! BC7.

pub(crate) mod realtime;

mod moments;
