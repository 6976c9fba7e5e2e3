//! Getting a rectangle to the device inside a command buffer, so that any number of them can be
//! recorded before one submit. `shaders/filter/region.wgsl` is the other half.

use wgpu::BufferUsages;

use super::resources::{Dispatch, SLOT, part_of};
use super::{Context, Program};
use crate::Result;
use crate::vocabulary::BlockRect;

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
