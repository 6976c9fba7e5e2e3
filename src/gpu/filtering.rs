//! The pass that fills a sheet with a copy or a smaller version of a surface.

use wgpu::{BindingResource, BufferUsages};

use super::resources::{Dispatch, part_of};
use super::{Context, Program, Surface};
use crate::Result;
use crate::filter::{Mixing, Taps};
use crate::vocabulary::Edits;

/// It matches `Params` in `shaders/filter/entry.wgsl`.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct FilterParams {
    first: [u32; 2],
    pub count: [u32; 2],
    first_layer: u32,
    layer_rows: u32,
    last: [u32; 2],
    source_last: [u32; 2],
    source_first_layer: u32,
    source_layer_rows: u32,
    swizzle: [u32; 4],
    flip_y: u32,
    premultiply: u32,
    rebuild_z: u32,
    inverted: u32,
}

/// One run of the filter.
pub(crate) struct Filtering {
    pub source: Surface,
    pub edits: Edits,
    /// `None` copies.
    pub taps: Option<Taps>,
    pub mixing: Mixing,
    /// Where it is larger than the taps' result, that result's edge repeats.
    pub sheet: Surface,
    pub narrow: bool,
}

impl Filtering {
    pub fn program(&self) -> Program {
        let Self { source: Surface { encoding, dimension, .. }, mixing, narrow, .. } = *self;
        let taps = self.taps.as_ref().map_or(1, |taps| if taps.is_halving() { 2 } else { 3 });
        Program::Filter { taps, edits: !self.edits.is_none(), mixing, encoding, dimension, narrow }
    }

    pub(super) fn params(&self) -> FilterParams {
        let Self { source, edits, sheet, .. } = self;
        let last = |(width, height): (u32, u32)| [width - 1, height - 1];
        FilterParams {
            first: [0, 0],
            count: sheet.size.into(),
            first_layer: 0,
            layer_rows: sheet.layer_rows,
            last: last(self.taps.as_ref().map_or(sheet.size, Taps::size)),
            source_last: last(source.size),
            source_first_layer: source.first_layer,
            source_layer_rows: source.layer_rows,
            swizzle: edits.swizzle.0.map(u32::from),
            flip_y: edits.flip_y.into(),
            premultiply: edits.premultiply.into(),
            rebuild_z: edits.rebuild_z.into(),
            inverted: edits.inverted.iter().rev().fold(0, |bits, &bit| bits << 1 | u32::from(bit)),
        }
    }

    /// Binds the pass to its [`Filtering::params`], which are at `offset` in `params`.
    pub(super) fn bind(
        &self,
        context: &Context,
        params: &wgpu::Buffer,
        offset: u64,
    ) -> Result<Dispatch> {
        let table = match &self.taps {
            None => vec![bytemuck::Zeroable::zeroed()],
            Some(taps) => [&*taps.columns, &taps.rows].concat(),
        };
        let table = context.buffer_with(
            "texelmill taps",
            bytemuck::cast_slice(&table),
            BufferUsages::STORAGE,
        )?;
        let pipeline = context.pipeline(self.program())?;
        let resources = [
            BindingResource::TextureView(&self.source.view),
            BindingResource::TextureView(&self.sheet.view),
            part_of(params, offset, size_of::<FilterParams>() as u64),
            table.as_entire_binding(),
            BindingResource::Sampler(&context.nearest),
        ];
        Ok(context.bind(&pipeline, &resources))
    }

    /// Records the pass outside any chain.
    pub fn record_once(&self, context: &Context, pass: &mut wgpu::ComputePass<'_>) -> Result<()> {
        let params = self.params();
        let params = context.buffer_with(
            "texelmill parameters",
            bytemuck::bytes_of(&params),
            BufferUsages::UNIFORM,
        )?;
        self.bind(context, &params, 0)?.record(
            pass,
            &[0],
            [self.sheet.size.0, self.sheet.size.1, self.sheet.layers],
        );
        Ok(())
    }
}
