//! Starting on the CPU, and working beside a GPU once that is ready.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::Instant;

use super::job::Job;
use super::on_gpu::Gpu;
use super::pace::{Pace, Worker};
use super::runner::{Runner, Sink, enough_for_all_cores, run_on_cpu};
use super::standby::{Standby, Welcome};
use crate::Result;
use crate::vocabulary::lock;

type Submission<'a> = Vec<Job<'a>>;

pub(super) struct Hybrid {
    pub standby: Standby,
    pace: Mutex<Pace>,
    /// The texels that later calls will bring, or [`UNKNOWN`].
    pub expected: AtomicU64,
}

pub(super) const UNKNOWN: u64 = u64::MAX;

impl Hybrid {
    pub fn new(welcome: Welcome) -> Self {
        Self { standby: Standby::new(welcome), pace: Mutex::default(), expected: UNKNOWN.into() }
    }

    fn pace(&self) -> MutexGuard<'_, Pace> {
        lock(&self.pace)
    }

    #[cfg(test)]
    pub fn forget_speeds(&self) {
        *self.pace() = Pace::default();
    }

    pub fn run(
        &self,
        runner: Runner<'_>,
        all: &[Submission<'_>],
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let mut left = all;
        while let [next, ..] = left {
            let gpu = self.standby.ready_for(next);
            if gpu.is_none() && self.wants_a_gpu(left) {
                self.standby.prepare(next);
            }
            let count = match gpu {
                Some(gpu) => self.share(runner, gpu, left, sink)?,
                None => {
                    let taken = enough_for_all_cores(left);
                    self.pace().take(Worker::Cpu, work_of(taken.iter().copied()));
                    sink.deliver_from_cpu(&taken, on_cpu(&self.pace, &taken)?)?;
                    taken.len()
                }
            };
            left = &left[count..];
        }
        Ok(())
    }

    fn wants_a_gpu(&self, left: &[Submission<'_>]) -> bool {
        let (work, texels) = (work_of(left), left.iter().flatten().map(Job::texels).sum::<u64>());
        match self.expected.load(Relaxed) {
            UNKNOWN => self.pace().wants_a_gpu(work, false),
            // Later texels are taken to be as much work as these.
            later => {
                let later = later as f64 * work as f64 / texels as f64;
                self.pace().wants_a_gpu(work.saturating_add(later as u64), true)
            }
        }
    }

    /// Runs the first of `left` on both at once, and returns how many.
    fn share(
        &self,
        runner: Runner<'_>,
        gpu: &Gpu,
        left: &[Submission<'_>],
        sink: &mut Sink<'_>,
    ) -> Result<usize> {
        let (first, others) = (left.iter().take(1), left[1..].iter());
        let ready = first.chain(others.take_while(|jobs| self.standby.ready_for(jobs).is_some()));
        let workers = self.pace().divide(ready.map(|jobs| work_of([jobs])));
        let part_of = |worker| -> Vec<_> {
            left.iter()
                .zip(&workers)
                .filter(|(_, its)| **its == worker)
                .map(|(jobs, _)| jobs)
                .collect()
        };
        let (for_cpu, for_gpu) = (part_of(Worker::Cpu), part_of(Worker::Gpu));
        let pace = &self.pace;
        thread::scope(|scope| {
            let beside = (!for_cpu.is_empty()).then(|| scope.spawn(|| on_cpu(pace, &for_cpu)));
            let start = Instant::now();
            let stop = Runner { gpu: Some(gpu), ..runner }.run_each(&for_gpu, sink);
            self.pace().finish(Worker::Gpu, work_of(for_gpu), start.elapsed());
            stop?;
            if let Some(thread) = beside {
                let results = thread.join().unwrap_or_else(|panic| resume_unwind(panic))?;
                sink.deliver_from_cpu(&for_cpu, results)?;
            }
            Ok(workers.len())
        })
    }
}

/// Runs what the CPU has taken, and returns each submission's results.
fn on_cpu(pace: &Mutex<Pace>, submissions: &[&Submission<'_>]) -> Result<Vec<Vec<Vec<u8>>>> {
    let start = Instant::now();
    let results = run_on_cpu(submissions);
    lock(pace).finish(Worker::Cpu, work_of(submissions.iter().copied()), start.elapsed());
    results
}

fn work_of<'a>(submissions: impl IntoIterator<Item = &'a Submission<'a>>) -> u64 {
    submissions.into_iter().flatten().map(Job::cost).sum()
}
