//! KTX 2.0 files.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// The key that names a format which Vulkan has no number for.
const FORMAT_KEY: &str = "texelmill.format";
/// Its value for ImTC. The number is the version of the block layout.
const IMTC_VALUE: &[u8] = b"imtc 1\0";
