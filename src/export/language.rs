//! The shading languages, and where each binds a kernel's resources.

/// A language that the kernels can be exported in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// For WebGPU.
    #[default]
    Wgsl,
    /// SPIR-V 1.3, for Vulkan 1.1.
    Spirv,
    /// Metal Shading Language 2.0.
    Msl,
    /// Shader model 5.0, for Direct3D 11 and 12.
    Hlsl,
    /// GLSL ES 3.10, for OpenGL ES 3.1 and OpenGL 4.5.
    Glsl,
}

impl Language {
    /// Every language.
    pub const ALL: &'static [Language] =
        &[Self::Wgsl, Self::Spirv, Self::Msl, Self::Hlsl, Self::Glsl];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wgsl => "wgsl",
            Self::Spirv => "spirv",
            Self::Msl => "msl",
            Self::Hlsl => "hlsl",
            Self::Glsl => "glsl",
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Spirv => "spv",
            Self::Msl => "metal",
            _ => self.name(),
        }
    }

    /// Metal reserves `main`.
    pub(super) fn entry_point(self) -> &'static str {
        if self == Self::Msl { "main_" } else { "main" }
    }

    /// The slots of the source, blocks, parameters and tables. OpenGL counts each kind of resource
    /// on its own, and promises few slots.
    pub(super) fn slots(self) -> [u8; 4] {
        if self == Self::Glsl { [0, 0, 0, 1] } else { [0, 1, 2, 3] }
    }
}

print_and_parse_by_name!(Language, "language");
