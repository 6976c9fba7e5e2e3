//! The image files that artists save.

mod errors;
mod grey;
pub(crate) mod image_file;
mod jpeg;
pub(crate) mod kind;
pub(crate) mod open;
mod save;
mod to_rgba;
