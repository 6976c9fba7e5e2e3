//! What stored values mean.

/// What stored values stand for, and so how a sampler is to read them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Colour is sRGB-encoded; alpha is linear.
    Srgb,
    /// Values are used as they are.
    Linear,
}

impl ColorSpace {
    /// Every colour space.
    pub const ALL: &'static [ColorSpace] = &[ColorSpace::Srgb, ColorSpace::Linear];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            ColorSpace::Srgb => "srgb",
            ColorSpace::Linear => "linear",
        }
    }
}

print_and_parse_by_name!(ColorSpace, "colour space");
