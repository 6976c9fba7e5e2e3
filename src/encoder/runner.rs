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
    fn deliver(
        &mut self,
        jobs: &[Job<'_>],
        results: Vec<impl Deref<Target = [u8]>>,
        worker: Worker,
    ) -> Result<()> {
        let texels = jobs.iter().zip(results).map(|(job, bytes)| (self.store)(job, &bytes)).sum();
        self.done[worker as usize] += texels;
        (self.advance)(texels)
    }

    pub fn deliver_from_cpu(
        &mut self,
        submissions: &[&Vec<Job<'_>>],
        results: Vec<Vec<Vec<u8>>>,
    ) -> Result<()> {
        let mut pairs = submissions.iter().zip(results);
        pairs.try_for_each(|(jobs, results)| self.deliver(jobs, results, Worker::Cpu))
    }
}

/// The results of each submission's jobs.
pub(super) fn run_on_cpu(submissions: &[&Vec<Job<'_>>]) -> Result<Vec<Vec<Vec<u8>>>> {
    submissions.par_iter().map(|jobs| jobs.par_iter().map(on_cpu::run).collect()).collect()
}

/// The first of `submissions`, and as many more as it takes to keep all cores busy. A kernel's
/// blocks are shared among them, but RDO gives each a whole segment.
pub(super) fn enough_for_all_cores<'s, 'a>(
    submissions: impl IntoIterator<Item = &'s Vec<Job<'a>>>,
) -> Vec<&'s Vec<Job<'a>>> {
    let (cores, mut busy) = (rayon::current_num_threads(), 0);
    let filled = |job: &Job<'_>| if job.work.is_optimised() { job.windows.len() } else { cores };
    let is_needed = |jobs: &&Vec<Job<'_>>| {
        let has_idle_cores = busy < cores;
        busy += jobs.iter().map(filled).sum::<usize>();
        has_idle_cores
    };
    submissions.into_iter().take_while(is_needed).collect()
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
        while delivered < submissions.len() {
            let taken = enough_for_all_cores(submissions[delivered..].iter().copied());
            sink.deliver_from_cpu(&taken, run_on_cpu(&taken)?)?;
            delivered += taken.len();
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

#[cfg(test)]
mod tests {
    use super::super::plan::{Budget, Piece};
    use super::*;
    use crate::{Format, Image, Options, Quality};

    fn windows_at_once(cores: usize, rdo: u8) -> (usize, usize) {
        let (size, options) =
            ((2048, 2048), Options::new(Format::Bc7, Quality::Best).with_rdo(rdo));
        let image = &Image::from_rgba8(size.0, size.1, vec![0; 4 << 22]).unwrap();
        let (kernel, edits) = (crate::codecs::kernel_for(&options).unwrap(), Default::default());
        let (options, conversion, resize) = (&options, None, None);
        let piece = Piece { image, options, kernel, conversion, edits, size, levels: 1, resize };
        let all = Budget::CPU.plan(&[piece]);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(cores).build().unwrap();
        let taken = pool.install(|| enough_for_all_cores(&all));
        (taken.len(), taken.into_iter().flatten().map(|job| job.windows.len()).sum())
    }

    #[test]
    fn every_core_of_a_large_machine_gets_a_segment() {
        assert_eq!(windows_at_once(1, 25).0, 1);
        assert!((32..40).contains(&windows_at_once(32, 25).1));
        assert_eq!(windows_at_once(128, 25).1, 64);
        assert_eq!(windows_at_once(32, 0).0, 1);
    }
}
