//! What the command's flags and a project's keys must read alike. It is public only for the
//! command, and is no part of the API.

use crate::{Container, Format, Stacking};

/// The level of `zstd` without a value.
pub const DEFAULT_ZSTD_LEVEL: i32 = 9;

/// A size such as `512x256`.
pub fn size(text: &str) -> Option<(u32, u32)> {
    let (width, height) = text.split_once(['x', 'X'])?;
    width.parse().ok().zip(height.parse().ok())
}

/// An 8-bit value. A fraction becomes the first that is not below it, as in a shader's alpha test.
pub fn alpha(text: &str) -> Option<u8> {
    let fraction = text.parse().ok().filter(|fraction| (0.0..=1.0).contains(fraction));
    text.parse().ok().or(fraction.map(|fraction: f64| (fraction * 255.0).ceil() as u8))
}

/// What `cube` and `array` come to.
pub fn stacking(cube: bool, array: bool) -> Option<Stacking> {
    match (cube, array) {
        (false, false) => None,
        (false, true) => Some(Stacking::Array),
        (true, false) => Some(Stacking::Cube),
        (true, true) => Some(Stacking::CubeArray),
    }
}

/// The format, and another for HDR images if nothing has decided it.
pub fn formats(
    chosen: Option<Format>,
    container: Container,
    is_normal_map: bool,
) -> (Format, Option<Format>) {
    let implied = (container == Container::Astc).then_some(Format::Astc4x4);
    let decided = chosen.or(implied).or(is_normal_map.then_some(Format::Bc5));
    decided.map_or((Format::Bc7, Some(Format::Bc6h)), |format| (format, None))
}
