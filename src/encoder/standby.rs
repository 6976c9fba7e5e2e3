//! A GPU that is opened and made ready on a thread of its own, which nothing waits for.

use std::collections::HashSet;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, OnceLock};

use super::checker::Checker;
use super::job::Job;
use super::on_gpu::Gpu;
use crate::gpu::{Trial, open_best};
use crate::vocabulary::lock;
use crate::{Error, Result};

/// Work is planned before the device is known, for the textures that WebGPU allows by default.
pub(super) const TEXTURE_SIDE: u32 = 8192;

pub(super) type Welcome = Arc<dyn Fn(&wgpu::AdapterInfo) -> bool + Send + Sync>;

pub(super) struct Standby {
    welcome: Welcome,
    found: Arc<Found>,
    /// `None` until something is asked for.
    orders: Mutex<Option<Orders>>,
}

/// What the thread leaves for the encoder.
#[derive(Default)]
pub(super) struct Found {
    pub gpu: OnceLock<Gpu>,
    pub checker: Checker,
    /// Why there is no device, or it was given up.
    pub failure: OnceLock<String>,
}

struct Orders {
    trials: Sender<Trial>,
    /// The keys of those that were sent.
    sent: HashSet<String>,
}

impl Standby {
    pub fn new(welcome: Welcome) -> Self {
        Self { welcome, found: Arc::default(), orders: Mutex::default() }
    }

    pub fn found(&self) -> &Found {
        &self.found
    }

    /// The device, if it can run `jobs` without compiling anything.
    pub fn ready_for(&self, jobs: &[Job<'_>]) -> Option<&Gpu> {
        let Found { gpu, checker, failure } = self.found();
        let is_proved =
            || jobs.iter().flat_map(Job::trials).all(|trial| checker.has_passed(&trial));
        gpu.get().filter(|_| failure.get().is_none() && is_proved())
    }

    /// Has the device opened, and the pipelines for `jobs` built and tried.
    pub fn prepare(&self, jobs: &[Job<'_>]) {
        let mut orders = lock(&self.orders);
        let orders = orders.get_or_insert_with(|| self.start());
        for trial in jobs.iter().flat_map(Job::trials) {
            if orders.sent.insert(trial.key()) {
                // The thread has ended if there is no device to use.
                let _ = orders.trials.send(trial);
            }
        }
    }

    fn start(&self) -> Orders {
        let (trials, ordered) = channel();
        let (found, welcome) = (Arc::clone(&self.found), Arc::clone(&self.welcome));
        let work = move || {
            let run = || {
                let gpu = open(&welcome)?;
                let gpu = found.gpu.get_or_init(|| gpu);
                // Once the encoder is dropped, this thread alone holds `found`.
                let mut wanted = ordered.iter().take_while(|_| Arc::strong_count(&found) > 1);
                wanted.try_for_each(|trial| found.checker.run_trials(gpu, &[trial]))
            };
            if let Err(error) = run() {
                found.failure.get_or_init(|| error.to_string());
            }
        };
        if let Err(error) = spawn(work) {
            self.found.failure.get_or_init(|| format!("no thread for the GPU: {error}"));
        }
        Orders { trials, sent: HashSet::new() }
    }
}

#[cfg(not(target_family = "wasm"))]
fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new().name("texelmill GPU".into()).spawn(work).map(drop)
}

/// A browser's device cannot leave its thread.
#[cfg(target_family = "wasm")]
fn spawn(_work: impl FnOnce()) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

fn open(welcome: &Welcome) -> Result<Gpu> {
    let opened = open_best(|adapter| {
        welcome(&adapter.get_info()) && adapter.limits().max_texture_dimension_2d >= TEXTURE_SIDE
    })?;
    let none = || Error::Unsupported { reason: "no suitable GPU was found".into() };
    opened.map(|(device, queue)| Gpu::new(&device, &queue)).ok_or_else(none)
}
