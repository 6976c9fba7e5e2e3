//! One output of a batch, and what it is made from.

use std::path::PathBuf;

use super::report::{FileOutcome, FileReport};

pub(super) struct Job {
    /// One, unless the batch stacks them.
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
    /// Its share of the progress: about its number of texels.
    pub weight: u64,
}

impl Job {
    pub fn report(&self, outcome: FileOutcome) -> FileReport {
        FileReport { input: self.inputs[0].clone(), output: Some(self.output.clone()), outcome }
    }
}
