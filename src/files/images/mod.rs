//! The image files that artists save.

mod bmp;
mod canvas;
mod colour_model;
mod decoders;
mod errors;
mod exr;
pub(crate) mod image_file;
pub(crate) mod jpeg;
pub(crate) mod kind;
pub(crate) mod open;
mod pack_bits;
mod png;
mod psd;
mod radiance;
mod sample_type;
mod save;
mod tga;
mod tiff;
mod to_rgba;
mod unreadable;
