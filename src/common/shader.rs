//! The pieces of WGSL that both the kernels and the filters start from.

use std::fmt::Display;

/// The text of a file under `shaders/`, for a file in a folder of `src/`. The path does not start
/// from the manifest, because several packages build this source.
macro_rules! wgsl {
    ($path:literal) => {
        include_str!(concat!("../../shaders/", $path))
    };
}

/// How a shader gets from what it loads to what a kernel encodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Unorm,
    /// The device decodes sRGB as it loads, and the shader undoes that.
    Srgb,
    /// Floats for an 8-bit kernel.
    Float,
    /// Floats for an HDR kernel.
    Hdr,
    /// The same where all are half floats.
    Half,
}

impl Encoding {
    pub fn of_sheet(hdr: bool) -> Self {
        if hdr { Self::Hdr } else { Self::Unorm }
    }

    /// The WGSL that defines `code_values`.
    pub fn wgsl(self) -> &'static str {
        match self {
            Self::Unorm => wgsl!("common/ldr.wgsl"),
            Self::Srgb => wgsl!("source/srgb.wgsl"),
            Self::Float => wgsl!("source/float.wgsl"),
            Self::Hdr => wgsl!("common/hdr.wgsl"),
            Self::Half => wgsl!("source/half.wgsl"),
        }
    }
}

pub(crate) fn declare_workgroup((width, height): (u32, u32)) -> String {
    format!("const WORKGROUP = vec2u({width}, {height});")
}

/// Constants of type `u32`.
pub(crate) fn declare_words(words: &[(&str, impl Display)]) -> String {
    words.iter().map(|(name, value)| format!("const {name} = {value}u;\n")).collect()
}
