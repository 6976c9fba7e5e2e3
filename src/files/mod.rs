//! Reading and writing files.

pub(crate) mod atomic;
pub(crate) mod container;
#[cfg(feature = "images")]
pub(crate) mod images;

pub use container::{Container, FileOptions, TextureFile};
