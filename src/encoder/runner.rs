//! Running submissions in order, and moving to the CPU if the device fails.

use std::ops::Deref;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::checker::{Checker, compare};
use super::job::Job;
use super::on_cpu;
use super::on_gpu::Gpu;
use super::pace::Worker;
use crate::{Error, Result};

/// Takes the results of a run.
pub(super) struct Sink<'a> {
    /// Takes a job's result, and returns how many texels it encoded.
    pub store: &'a mut dyn FnMut(&Job<'_>, &[u8]) -> u64,
    /// Follows each submission, when no buffer is mapped, with its texels. An error stops the run.
    pub advance: &'a mut dyn FnMut(u64) -> Result<()>,
    /// The texels that each [`Worker`] has encoded.
    pub done: &'a mut [u64; 2],
}

impl Sink<'_> {
    pub fn deliver(
        &mut self,
        jobs: &[Job<'_>],
        results: Vec<impl Deref<Target = [u8]>>,
        worker: Worker,
    ) -> Result<()> {
        let texels = jobs.iter().zip(results).map(|(job, bytes)| (self.store)(job, &bytes)).sum();
        self.done[worker as usize] += texels;
        (self.advance)(texels)
    }
}

pub(super) fn run_on_cpu(jobs: &[Job<'_>]) -> Result<Vec<Vec<u8>>> {
    jobs.par_iter().map(on_cpu::run).collect()
}

#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub gpu: Option<&'a Gpu>,
    /// `None` takes whatever the device writes.
    pub checker: Option<&'a Checker>,
    /// Where to note why the device was given up, if it may be.
    pub fallback: Option<&'a OnceLock<String>>,
}

impl<'a> Runner<'a> {
    pub fn working_gpu(self) -> Option<&'a Gpu> {
        self.gpu.filter(|_| self.fallback.and_then(OnceLock::get).is_none())
    }

    /// On the device for as long as that works, and then on the CPU.
    pub fn run_each(self, submissions: &[&Vec<Job<'_>>], sink: &mut Sink<'_>) -> Result<()> {
        let mut delivered = 0;
        if let Some(gpu) = self.working_gpu() {
            match (self.run_on(gpu, submissions, sink, &mut delivered), self.fallback) {
                (Err(Error::Device { reason }), Some(fallback)) => drop(fallback.set(reason)),
                (result, _) => return result,
            }
        }
        for jobs in &submissions[delivered..] {
            sink.deliver(jobs, run_on_cpu(jobs)?, Worker::Cpu)?;
        }
        Ok(())
    }

    /// Keeps one submission ahead, so that the device works while the host copies and checks.
    fn run_on(
        self,
        gpu: &Gpu,
        submissions: &[&Vec<Job<'_>>],
        sink: &mut Sink<'_>,
        delivered: &mut usize,
    ) -> Result<()> {
        let mut submitted = submissions.iter().map(|jobs| {
            let sample = self.checker.map(|checker| checker.sample(jobs)).transpose()?;
            let in_flight = gpu.submit(jobs, sample.as_ref().map(|sample| &sample.last))?;
            self.checker.map_or(Ok(()), |checker| checker.run_trials(gpu, &in_flight.trials))?;
            Ok::<_, Error>((jobs, sample, in_flight))
        });
        let mut current = submitted.next().transpose()?;
        while let Some((jobs, sample, in_flight)) = current {
            current = submitted.next().transpose()?;
            let results = gpu.finish(&in_flight)?;
            sample.map_or(Ok(()), |sample| compare(gpu, jobs, &sample, &results))?;
            sink.deliver(jobs, results, Worker::Gpu)?;
            *delivered += 1;
        }
        Ok(())
    }
}
