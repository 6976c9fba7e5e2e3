//! The pipelines that a job needs, before it has run.

use super::job::{Job, Task};
use crate::codecs::kernel_for;
use crate::common::shader::Encoding;
use crate::filter::Mixing;
use crate::gpu::{Entry, Program, Trial};
use crate::rdo::Pass;
use crate::vocabulary::Edits;

impl Job<'_> {
    /// A trial of each pipeline that the job may use.
    pub fn trials(&self) -> Vec<Trial> {
        let work = &self.work;
        let (options, none) = (work.options, Edits::default());
        let narrow = work.is_narrow() || matches!(work.task, Task::Resize(_));
        let (encoding, mixing) = (Encoding::of_sheet(work.is_hdr()), Mixing::new(options));
        let filter = |taps, edits: Edits| {
            let (has_edits, dimension) = (!edits.is_none(), wgpu::TextureViewDimension::D2);
            let program =
                Program::Filter { taps, edits: has_edits, mixing, encoding, dimension, narrow };
            Trial::new(program, options, edits)
        };
        match &work.task {
            Task::Shrink(taps) => vec![filter(if taps.is_halving() { 2 } else { 3 }, work.edits)],
            Task::Resize(_) => {
                let resizing =
                    Trial::new(Program::Resize { is_first: false, mixing }, options, none);
                let editing = (!work.edits.is_none()).then(|| filter(1, work.edits));
                editing.into_iter().chain([resizing]).collect()
            }
            &Task::Encode { levels, .. } => {
                let (format, entry) = (options.format(), Entry::Plain);
                let kernel = kernel_for(options).ok().map(|kernel| {
                    Trial::new(
                        Program::Kernel { kernel, format, encoding, narrow, entry },
                        options,
                        none,
                    )
                });
                let copy = (!work.edits.is_none() || self.windows.len() > 1)
                    .then(|| filter(1, work.edits));
                let mips = [2, 3].into_iter().filter(|_| levels > 1).map(|taps| filter(taps, none));
                kernel.into_iter().chain(copy).chain(mips).chain(self.optimiser_trials()).collect()
            }
        }
    }

    /// For a job that encodes. The trial of any of a format's passes runs them all.
    pub fn optimiser_trials(&self) -> Option<Trial> {
        let options = self.work.options;
        let last = Pass::all(options).pop()?;
        Some(Trial::new(Program::Optimiser(last.optimiser), options, Edits::default()))
    }
}
