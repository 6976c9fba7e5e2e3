//! Changes to single texels, as both the GPU and the reference are told them.

use crate::Swizzle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edits {
    pub swizzle: Swizzle,
    pub flip_y: bool,
    pub premultiply: bool,
    /// For a normal map whose source has only X and Y.
    pub rebuild_z: bool,
}

impl Edits {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}
