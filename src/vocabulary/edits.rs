//! Changes to single texels, as both the GPU and the reference are told them.

use crate::Swizzle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edits {
    pub swizzle: Swizzle,
    pub flip_y: bool,
    pub premultiply: bool,
    pub alpha_bend: AlphaBend,
}

impl Edits {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

/// Two straight lines that keep alpha 0 and 255, and take `pivot` to `threshold`. Neither is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AlphaBend {
    pub pivot: u8,
    pub threshold: u8,
}

impl Default for AlphaBend {
    fn default() -> Self {
        Self { pivot: 255, threshold: 255 }
    }
}
