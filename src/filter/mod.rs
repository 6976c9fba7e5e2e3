//! What happens to texels before a kernel sees them: conversions, edits, resizing and mips. But for
//! the first, it is the twin of `shaders/filter/`.

mod conversion;
mod entry;
mod footprint;
mod hdr;
mod ldr;
mod light;
mod mixing;
mod normals;
mod resize;
mod rows;
mod taps;

pub(crate) use conversion::{Conversion, Value, srgb_code};
pub(crate) use entry::{edit, resample};
pub(crate) use mixing::{Average, Mixing};
#[cfg(all(test, feature = "export"))]
pub(crate) use resize::between_passes;
pub(crate) use resize::{Axes, Axis, next_step, resize};
pub(crate) use taps::{Tap, Taps};
