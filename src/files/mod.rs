//! Reading and writing files.

pub(crate) mod atomic;
#[cfg(feature = "images")]
mod grey;
#[cfg(feature = "images")]
mod jpeg;
#[cfg(feature = "images")]
pub(crate) mod kind;
#[cfg(feature = "images")]
pub(crate) mod open_image;
#[cfg(feature = "images")]
mod save_image;
#[cfg(feature = "images")]
mod to_rgba;
