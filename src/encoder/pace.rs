//! Dividing work between the CPU and a GPU by how fast each has been.

use std::time::Duration;

/// Looking for a GPU takes processor time too, and opening one takes a few tenths of a second.
const WORTH_A_GPU: f64 = 0.5;
/// After this many seconds of work, it is divided anew by what was measured.
const WAVE: f64 = 0.5;

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Worker {
    Cpu,
    Gpu,
}

/// Work is counted as [`Job::cost`](super::job::Job::cost) does.
#[derive(Default)]
pub(super) struct Pace {
    /// For each worker: the work that it did lately, and the seconds that this took.
    done: [(f64, f64); 2],
    /// For each worker: the work that it has now, from all threads.
    taken: [u64; 2],
    /// The seconds that the CPU has worked in all.
    cpu_seconds: f64,
}

impl Pace {
    fn seconds_for(&self, worker: Worker, work: u64) -> Option<f64> {
        let (done, seconds) = self.done[worker as usize];
        (done > 0.0).then(|| work as f64 * seconds / done)
    }

    /// Whether the CPU would take long over the work that is `left`. If it has worked long
    /// already, more is likely to come, though nobody has said so.
    pub fn wants_a_gpu(&self, left: u64, is_all: bool) -> bool {
        let ahead = self.seconds_for(Worker::Cpu, left).unwrap_or(0.0);
        ahead + if is_all { 0.0 } else { self.cpu_seconds } > WORTH_A_GPU
    }

    /// Gives each of the first of `work` to the worker that will be done with it sooner.
    pub fn divide(&mut self, work: impl Iterator<Item = u64>) -> Vec<Worker> {
        let mut workers = Vec::new();
        for work in work {
            let done_in = |worker| self.seconds_for(worker, self.taken[worker as usize] + work);
            let (worker, seconds) = match (done_in(Worker::Cpu), done_in(Worker::Gpu)) {
                (Some(cpu), Some(gpu)) if cpu < gpu => (Worker::Cpu, cpu),
                (_, Some(gpu)) => (Worker::Gpu, gpu),
                // A GPU of unknown speed gets one piece, to be measured on.
                _ if self.taken[Worker::Gpu as usize] == 0 => (Worker::Gpu, 0.0),
                _ => (Worker::Cpu, WAVE),
            };
            self.take(worker, work);
            workers.push(worker);
            if seconds >= WAVE {
                break;
            }
        }
        workers
    }

    pub fn take(&mut self, worker: Worker, work: u64) {
        self.taken[worker as usize] += work;
    }

    /// Ends what [`Pace::take`] or [`Pace::divide`] began.
    pub fn finish(&mut self, worker: Worker, work: u64, time: Duration) {
        // Calls that run together slow each other down.
        let share = work as f64 / self.taken[worker as usize].max(1) as f64;
        let seconds = share * time.as_secs_f64();
        self.taken[worker as usize] -= work;
        if work > 0 {
            let done = &mut self.done[worker as usize];
            *done = (0.75 * done.0 + work as f64, 0.75 * done.1 + seconds);
        }
        if worker == Worker::Cpu {
            self.cpu_seconds += seconds;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Worker::{Cpu, Gpu};
    use super::*;

    fn measured(milliseconds: &[(Worker, u64)]) -> Pace {
        let mut pace = Pace::default();
        for &(worker, milliseconds) in milliseconds {
            pace.take(worker, 1);
            pace.finish(worker, 1, Duration::from_millis(milliseconds));
        }
        pace
    }

    fn on_gpu(cpu: u64, gpu: u64, pieces: usize) -> usize {
        let workers = measured(&[(Cpu, cpu), (Gpu, gpu)]).divide(std::iter::repeat_n(1, pieces));
        assert_eq!(workers.len(), pieces);
        workers.iter().filter(|&&worker| worker == Gpu).count()
    }

    #[test]
    fn each_worker_gets_what_it_is_done_with_in_time() {
        assert_eq!(on_gpu(10, 10, 20), 10);
        assert_eq!(on_gpu(30, 10, 20), 15);
        assert_eq!(on_gpu(100, 1, 50), 50);
        assert_eq!(on_gpu(1, 100, 50), 0);
    }

    #[test]
    fn a_gpu_of_unknown_speed_gets_one_piece() {
        assert_eq!(measured(&[(Cpu, 1)]).divide([1; 9].into_iter()), [Gpu, Cpu]);
    }

    #[test]
    fn a_second_call_goes_to_the_worker_that_is_free() {
        let mut pace = measured(&[(Cpu, 15), (Gpu, 10)]);
        assert_eq!([(); 2].map(|()| pace.divide([1].into_iter())[0]), [Gpu, Cpu]);
    }

    #[test]
    fn a_gpu_is_wanted_only_for_long_work() {
        assert!(!Pace::default().wants_a_gpu(1 << 40, true));
        let pace = measured(&[(Cpu, 100); 6]);
        assert!(pace.wants_a_gpu(6, true) && !pace.wants_a_gpu(4, true));
        assert!(pace.wants_a_gpu(1, false));
    }
}
