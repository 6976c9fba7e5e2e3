//! Changes to single texels, as both the GPU and the reference are told them.

use crate::Swizzle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edits {
    pub swizzle: Swizzle,
    /// Which of the swizzled channels become 255 minus their value.
    pub inverted: [bool; 4],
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
