//! What every other layer speaks of: formats, options, shapes, images, block layouts and errors.

#[macro_use]
mod names;

mod color_space;
mod compressed;
mod edits;
mod error;
mod format;
mod layout;
mod locking;
mod options;
mod quality;
mod region;
mod resampling;
pub(crate) mod shape;
mod swizzle;
pub(crate) mod texels;

pub use color_space::ColorSpace;
pub use compressed::CompressedTexture;
pub use error::{Error, Result};
pub use format::Format;
pub use options::Options;
pub use quality::Quality;
pub use region::Region;
pub use resampling::{Filter, Fit, Wrap};
pub use shape::Shape;
pub use swizzle::Swizzle;
pub use texels::{Image, Texels};

pub(crate) use edits::Edits;
pub(crate) use format::Family;
pub(crate) use layout::{Layout, Level};
pub(crate) use locking::lock;
pub(crate) use region::BlockRect;
