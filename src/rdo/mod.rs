//! Rate-distortion optimisation: passes that follow a kernel, and exchange its blocks for ones that
//! Zstandard compresses better. `docs/rdo.md` gives the method.

mod channel;
mod colour;
mod modes;
mod scheme;

mod entry;
mod finals;
mod fit;
mod rate;
mod schedule;
mod search;
mod tuning;

mod passes;
mod repeats;

pub(crate) use entry::StepParams;
#[cfg(all(test, target_arch = "x86_64"))]
pub(crate) use passes::optimise_with;
pub(crate) use passes::{Optimiser, Pass, cost, optimise};
pub(crate) use repeats::restore_repeats;
pub(crate) use schedule::{Grid, SEGMENT_SIDE, STEPS};
