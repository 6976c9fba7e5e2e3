//! What happens to texels before a kernel sees them: edits and mip levels. The twin of
//! `shaders/filter/`.

mod entry;
mod footprint;
mod hdr;
mod ldr;
mod mixing;
mod taps;

pub(crate) use entry::{edit, resample};
pub(crate) use mixing::{Average, Mixing};
pub(crate) use taps::{Tap, Taps};
