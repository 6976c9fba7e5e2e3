//! The per-frame path: compressing a texture on the caller's device, in the caller's commands.

mod compressor;
mod place;
mod plan;
mod programs;
mod readback;
mod source;
mod support;
mod target;
mod timestamps;

pub use compressor::Compressor;
pub use place::Place;
pub use readback::Readback;
pub use source::Source;
pub use support::Channels;
pub use target::Target;
