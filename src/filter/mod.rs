//! What happens to texels before a kernel sees them: conversions, edits and mip levels. But for
//! the first, it is the twin of `shaders/filter/`.

mod conversion;
mod entry;
mod footprint;
mod hdr;
mod ldr;
mod light;
mod mixing;
mod normals;
mod rows;
mod taps;

pub(crate) use conversion::{Conversion, Value, srgb_code};
pub(crate) use entry::{edit, pad, resample};
pub(crate) use mixing::{Average, Mixing};
pub(crate) use taps::{Tap, Taps};
