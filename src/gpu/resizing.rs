//! The passes that fill a sheet with a resized version of another.

use wgpu::{BindingResource, BufferUsages, TextureUsages};

use super::{Context, Filtering, Program, Surface};
use crate::Result;
use crate::filter::{Axes, Axis, Mixing};
use crate::vocabulary::Edits;

pub(crate) struct Resizing {
    /// Makes the first of `sheets` if the source has to be edited.
    editing: Option<Filtering>,
    /// The window, what is between the two passes, and the result.
    sheets: [Surface; 3],
    axes: Axes,
    mixing: Mixing,
}

impl Resizing {
    /// `source` is the window of `axes`.
    pub fn new(
        context: &Context,
        source: Surface,
        edits: Edits,
        (axes, mixing): (&Axes, Mixing),
    ) -> Self {
        let (window, size, hdr) = (axes.window(), axes.size(), mixing.is_hdr());
        let usage =
            TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
        let sheet =
            |has_floats, size| Surface::sheet(context, has_floats, size, source.layers, usage);
        let editing = (!edits.is_none()).then(|| {
            let (source, sheet) = (source.clone(), sheet(hdr, window));
            Filtering { source, edits, taps: None, mixing, sheet, narrow: true }
        });
        let edited = editing.as_ref().map_or(&source, |editing| &editing.sheet).clone();
        let sheets = [edited, sheet(true, (window.0, size.1)), sheet(hdr, size)];
        Self { editing, sheets, axes: axes.clone(), mixing }
    }

    pub fn result(&self) -> &Surface {
        &self.sheets[2]
    }

    /// `Params` in `shaders/filter/resize/entry.wgsl`.
    pub(super) fn params(axis: &Axis, source_rows: u32, (width, height): (u32, u32)) -> [u32; 4] {
        [width, height, source_rows, axis.taps as u32]
    }

    pub fn record(&self, context: &Context, pass: &mut wgpu::ComputePass<'_>) -> Result<()> {
        if let Some(editing) = &self.editing {
            editing.record_once(context, pass)?;
        }
        for (index, axis) in [&self.axes.rows, &self.axes.columns].into_iter().enumerate() {
            let (from, to) = (&self.sheets[index], &self.sheets[index + 1]);
            let upload = |words: &[u32], usage| {
                context.buffer_with("texelmill resizing", bytemuck::cast_slice(words), usage)
            };
            let params =
                upload(&Self::params(axis, from.layer_rows, to.size), BufferUsages::UNIFORM)?;
            let table = upload(&axis.table(), BufferUsages::STORAGE)?;
            let resources = [
                BindingResource::TextureView(&from.view),
                BindingResource::TextureView(&to.view),
                params.as_entire_binding(),
                table.as_entire_binding(),
            ];
            let program = Program::Resize { is_first: index == 0, mixing: self.mixing };
            let dispatch = context.bind(&context.pipeline(program)?, &resources);
            dispatch.record(pass, &[0], [to.size.0, to.size.1, to.layers]);
        }
        Ok(())
    }
}
