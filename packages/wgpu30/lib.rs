//! GPU texture compression on an engine's own wgpu, with a CPU reference that writes the same
//! bytes. Start at [`Compressor`] for render targets, or at [`Encoder`] for images in memory.

#[cfg_attr(packaged, path = "src/lib.rs")]
#[cfg_attr(not(packaged), path = "../../src/lib.rs")]
mod source;

pub use source::*;
