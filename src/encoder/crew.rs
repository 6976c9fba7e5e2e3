//! Who does a call's work: one [`Runner`], or the CPU and a GPU side by side.

use std::sync::atomic::AtomicU64;

use super::hybrid::Hybrid;
use super::job::Job;
use super::plan::Budget;
use super::runner::{Runner, Sink};
use super::standby::TEXTURE_SIDE;
use crate::Result;

#[derive(Clone, Copy)]
pub(super) struct Crew<'a> {
    pub runner: Runner<'a>,
    pub hybrid: Option<&'a Hybrid>,
    /// Where to count the texels that the CPU and the GPU encode.
    pub done: Option<&'a [AtomicU64; 2]>,
}

impl Crew<'_> {
    pub fn budget(self) -> Budget {
        match self.hybrid {
            Some(_) => Budget::for_device(TEXTURE_SIDE, Budget::BRIEF),
            None => self.runner.working_gpu().map_or(Budget::CPU, |gpu| gpu.budget()),
        }
    }

    pub fn run(self, submissions: &[Vec<Job<'_>>], sink: &mut Sink<'_>) -> Result<()> {
        match self.hybrid {
            Some(hybrid) => hybrid.run(self.runner, submissions, sink),
            None => self.runner.run_each(&submissions.iter().collect::<Vec<_>>(), sink),
        }
    }
}
