//! Holding a device to the reference while it works.

use std::collections::HashSet;
use std::ops::Deref;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard};

use super::job::{Job, Task};
use super::on_gpu::Gpu;
use super::sample::{Sample, Strip};
use crate::codecs::kernel_for;
use crate::gpu::{Trial, wait_for};
use crate::vocabulary::lock;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Checker {
    /// The keys of the trials that the device has passed.
    passed: Mutex<HashSet<String>>,
    submissions: AtomicU32,
}

impl Checker {
    pub fn sample(&self, jobs: &[Job<'_>]) -> Result<Sample> {
        Sample::of(jobs, self.submissions.fetch_add(1, Ordering::Relaxed))
    }

    fn passed(&self) -> MutexGuard<'_, HashSet<String>> {
        lock(&self.passed)
    }

    pub fn has_passed(&self, trial: &Trial) -> bool {
        self.passed().contains(&trial.key())
    }

    /// Runs those of `trials` that the device has not passed yet.
    pub fn run_trials(&self, gpu: &Gpu, trials: &[Trial]) -> Result<()> {
        let (mut keys, mut untried) = (HashSet::new(), Vec::new());
        for trial in trials {
            let key = trial.key();
            if !self.passed().contains(&key) && keys.insert(key) {
                untried.push(trial.clone());
            }
        }
        if !untried.is_empty() {
            let (index, (results, answers)) =
                gpu.submit_with(|commands| Trial::record_all(&untried, &gpu.context, commands))?;
            wait_for(&gpu.context.device, index)?;
            answers.compare(&results.read()?)?;
            self.passed().extend(keys);
        }
        Ok(())
    }
}

/// Fails if `results`, one for each job, differ from the sample.
pub(super) fn compare(
    gpu: &Gpu,
    jobs: &[Job<'_>],
    sample: &Sample,
    results: &[impl Deref<Target = [u8]>],
) -> Result<()> {
    let is_wrong = |strip: &&Strip| {
        !results[strip.job][strip.offset(jobs) as usize..].starts_with(&strip.expected)
    };
    let Some(strip) = [&sample.last, &sample.roaming].into_iter().find(is_wrong) else {
        return Ok(());
    };
    let work = &jobs[strip.job].work;
    let shader = match work.task {
        Task::Encode { .. } if work.is_optimised() => {
            format!("the kernel {} or its RDO passes", kernel_for(work.options)?.name)
        }
        Task::Encode { .. } => format!("the kernel {}", kernel_for(work.options)?.name),
        Task::Shrink(_) => "the mip filter".to_owned(),
        Task::Resize(_) => "the resizing filter".to_owned(),
    };
    Err(Error::WrongResult { adapter: gpu.context.adapter_name(), shader })
}
