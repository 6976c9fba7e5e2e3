//! Getting a rectangle to the device inside a command buffer, so that any number of them can be
//! recorded before one submit. `shaders/filter/region.wgsl` is the other half.

use wgpu::BufferUsages;

use super::resources::{Dispatch, SLOT, part_of};
use super::{Context, Program};
use crate::Result;

/// A rectangle of blocks that is not empty. `end` lies just outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockRect {
    pub start: (u32, u32),
    pub end: (u32, u32),
}

impl BlockRect {
    /// The blocks of a level, which has `blocks` in all, that this rectangle of level 0 can change.
    /// Odd sizes spread a change by less than two texels, which a margin of one block covers.
    pub fn at_level(self, level: u32, blocks: (u32, u32)) -> Self {
        let margin = level.min(1);
        let start = |start: u32| (start >> level).saturating_sub(margin);
        let end = |end: u32, most| (((end - 1) >> level) + 1 + margin).min(most);
        Self {
            start: (start(self.start.0), start(self.start.1)),
            end: (end(self.end.0, blocks.0), end(self.end.1, blocks.1)),
        }
    }

    pub fn size(self) -> (u32, u32) {
        (self.end.0 - self.start.0, self.end.1 - self.start.1)
    }
}

/// A buffer whose slots hold 0, 1, 2 and so on.
pub(crate) struct Numbers(wgpu::Buffer);

impl Numbers {
    pub fn up_to(context: &Context, most: u32) -> Result<Self> {
        let mut slots = vec![0; ((most + 1) * SLOT) as usize];
        for (number, slot) in (0u32..).zip(slots.chunks_exact_mut(SLOT as usize)) {
            slot[..4].copy_from_slice(&number.to_le_bytes());
        }
        context.buffer_with("texelmill numbers", &slots, BufferUsages::UNIFORM).map(Self)
    }
}

/// The dispatch that points a chain's parameters at a rectangle.
pub(super) struct Aim(Dispatch);

impl Aim {
    pub fn new(context: &Context, params: &wgpu::Buffer, numbers: &Numbers) -> Result<Self> {
        let mut resources = vec![part_of(&numbers.0, 0, 16); 6];
        resources[0] = params.as_entire_binding();
        Ok(Self(context.bind(&context.pipeline(Program::Region)?, &resources)))
    }

    pub fn record(
        &self,
        pass: &mut wgpu::ComputePass<'_>,
        rect: BlockRect,
        layer: u32,
        levels: u32,
    ) {
        let numbers = [rect.start.0, rect.start.1, rect.end.0, rect.end.1, layer];
        self.0.record(pass, &numbers.map(|number| number * SLOT), [levels, 1, 1]);
    }
}
