//! Which dispatches of a chain do the work of several. Each dispatch waits for the one before, and
//! on a GPU that takes longer than a small level does.

use super::tail;
use crate::vocabulary::Layout;
use crate::{Options, Quality};

#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    /// Whether a kernel writes the texels of the next level, where that is half as large.
    pub halves: bool,
    /// The level from which one dispatch does all the rest.
    pub tail: Option<usize>,
}

impl Sharing {
    /// A filter and a kernel for each level, of which the largest is encoded last. Its blocks
    /// depend on few texels, so the reference can cheaply tell whether the device came to the end.
    pub const NONE: Self = Self { halves: false, tail: None };

    /// Each way to share is one more pipeline. That only pays for a kernel that is about as quick
    /// as its filter, and quick to compile. The entry points that share take blocks of 4x4.
    pub fn suits(options: &Options) -> bool {
        options.quality() == Quality::Realtime && options.format().footprint() == (4, 4)
    }

    /// For the fewest dispatches, when the source brings the first `given` levels and a binding
    /// may have `most_bytes`.
    pub fn most(options: &Options, layout: &Layout, given: usize, most_bytes: u64) -> Self {
        if !Self::suits(options) {
            return Self::NONE;
        }
        let can_be_tail = |&level: &usize| {
            let levels = &layout.levels[level..];
            tail::fits(levels, options.format().is_hdr())
                && layout.bytes() - levels[0].offset <= most_bytes / 2
        };
        Self { halves: true, tail: (given..layout.levels.len() - 1).find(can_be_tail) }
    }
}
