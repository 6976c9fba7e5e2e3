//! The stages of a batch, which all run at once: several threads decode, one or two encode,
//! several write, and the caller's thread reports.

use std::ops::ControlFlow;
use std::slice;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::budget::{Budget, Reservation};
use super::delivery::{Deliver, Made};
use super::estimate::peak_bytes;
use super::job::{Job, Order};
use super::load::load;
use super::source::Source;
use super::tally::{Progress, Tally};
use super::{FileOutcome, FileReport};
use crate::files::images::open::Opened;
use crate::vocabulary::lock;
use crate::{CompressedTexture, Encoder, Error, Options, Request, Result};

/// Small images wait this long for others to share a submission with,
const GATHER_TIME: Duration = Duration::from_millis(20);
/// or until they have this many texels together.
const GATHER_TEXELS: u64 = 1 << 19;
/// The outputs of a larger source are made and written one after another, to bound the memory.
const TAKING_TURNS_BYTES: u64 = 16 << 20;

struct Decoded<'a> {
    job: &'a Job,
    source: Source,
    orders: Vec<(&'a Order, Options)>,
    reservation: Reservation<'a>,
}

struct Encoded<'a> {
    job: &'a Job,
    all: Vec<Made<'a>>,
    /// If any output is examined.
    source: Option<Source>,
    _reservation: Reservation<'a>,
}

/// What the stages share. Each thread has a copy, and the reports end when the last is dropped.
#[derive(Clone)]
struct Stage<'a> {
    progress: &'a Progress,
    deliver: Deliver<'a>,
    reports: Sender<FileReport>,
}

pub(crate) fn run(jobs: &[Job], encoder: &Encoder, deliver: Deliver<'_>, tally: &mut Tally<'_>) {
    let threads = rayon::current_num_threads().min(jobs.len());
    let (budget, weight) = (Budget::new(threads), jobs.iter().map(|job| job.weight).sum());
    let (jobs, unstarted) = (Mutex::new(jobs.iter()), AtomicU64::new(weight));
    let (reports, all_reports) = channel();
    let (to_device, decoded) = channel();
    let (to_disk, encoded) = channel();
    let (decoded, encoded) = (Mutex::new(decoded), Mutex::new(encoded));
    let stage = Stage { progress: tally.progress(), deliver, reports };

    thread::scope(|scope| {
        let (jobs, budget, unstarted) = (&jobs, &budget, &unstarted);
        let (decoded, encoded) = (&decoded, &encoded);
        for _ in 0..threads {
            let (reader, writer, to_device) = (stage.clone(), stage.clone(), to_device.clone());
            scope.spawn(move || reader.read(jobs, budget, to_device));
            scope.spawn(move || writer.write(encoded));
        }
        for _ in 0..encoder.useful_calls() {
            let (stage, to_disk) = (stage.clone(), to_disk.clone());
            scope.spawn(move || stage.encode(encoder, decoded, unstarted, to_disk));
        }
        drop((stage, to_device, to_disk));
        tally.follow(weight, all_reports);
    });
    encoder.expect(None);
}

impl<'a> Stage<'a> {
    fn read(
        self,
        jobs: &Mutex<slice::Iter<'a, Job>>,
        budget: &'a Budget,
        to_device: Sender<Decoded<'a>>,
    ) {
        loop {
            // Waiting for room with the queue locked keeps small files from starving a large one.
            let mut queue = lock(jobs);
            let Some(job) = queue.next().filter(|_| !self.is_cancelled()) else { return };
            let opened = Opened::new(&job.inputs[0], job.intake().exr_layer.as_deref())
                .map(|opened| (budget.reserve(peak_bytes(job, &opened)), opened));
            drop(queue);
            if self.is_cancelled() {
                return;
            }
            match opened.and_then(|(reservation, opened)| self.decode(job, opened, reservation)) {
                Ok(decoded) => {
                    if to_device.send(decoded).is_err() {
                        return;
                    }
                }
                Err(error) => {
                    self.progress.add(job.weight, 0);
                    job.orders[1..]
                        .iter()
                        .for_each(|order| self.fail(job, order, error.repeated()));
                    self.fail(job, &job.orders[0], error);
                }
            }
        }
    }

    fn decode(
        &self,
        job: &'a Job,
        opened: Opened,
        reservation: Reservation<'a>,
    ) -> Result<Decoded<'a>> {
        let (source, mut orders) = (load(job, opened)?, Vec::new());
        for order in &job.orders {
            let (recipe, options) = (&order.recipe, source.options(&order.recipe));
            // Better to find out now than after encoding.
            let has_mips = !source.kept_mips(recipe).is_empty();
            match recipe.file_options.validate_contents(options.format(), source.shape, has_mips) {
                Ok(()) => orders.push((order, options)),
                Err(error) => {
                    self.progress.add(job.weight_of(1), 0);
                    self.fail(job, order, error);
                }
            }
        }
        Ok(Decoded { job, source, orders, reservation })
    }

    fn encode(
        self,
        encoder: &Encoder,
        decoded: &Mutex<Receiver<Decoded<'a>>>,
        unstarted: &AtomicU64,
        to_disk: Sender<Encoded<'a>>,
    ) {
        loop {
            let Some(mut group) = gather(&lock(decoded)) else { return };
            // Dropping what was read makes room for the readers that wait for it.
            if self.is_cancelled() {
                continue;
            }
            let weight = group.iter().map(|one| one.job.weight).sum();
            encoder.expect(Some(unstarted.fetch_sub(weight, Relaxed) - weight));
            for one in group.iter_mut().filter(|one| one.reservation.bytes() > TAKING_TURNS_BYTES) {
                while one.orders.len() > 1 && !self.is_cancelled() {
                    let made = self.make(encoder, &[(one, &one.orders[..1])], 0).remove(0);
                    self.deliver_all(one.job, &made, Some(&one.source));
                    one.orders.remove(0);
                }
            }
            let parts: Vec<_> = group.iter().map(|one| (one, &one.orders[..])).collect();
            let made =
                self.make(encoder, &parts, group.iter().map(|one| one.source.texels()).sum());
            for (Decoded { job, source, reservation, .. }, all) in group.into_iter().zip(made) {
                let source = all.iter().any(|made| made.order.is_examined).then_some(source);
                // The receiver outlives every stage.
                let _ = to_disk.send(Encoded { job, all, source, _reservation: reservation });
            }
        }
    }

    /// Encodes some orders of each of several sources in one call, which counts as `texels`.
    fn make(
        &self,
        encoder: &Encoder,
        parts: &[(&Decoded<'a>, &[(&'a Order, Options)])],
        texels: u64,
    ) -> Vec<Vec<Made<'a>>> {
        let (mut requests, mut weight) = (Vec::new(), 0);
        for (Decoded { job, source, .. }, orders) in parts {
            let wanted = orders.iter().filter(|(order, _)| !order.exists);
            requests.extend(wanted.map(|(order, options)| source.request(&order.recipe, options)));
            weight += job.weight_of(orders.len());
        }
        let mut textures = self.encode_counted(encoder, &requests, (weight, texels)).into_iter();
        let mut made = |Decoded { job, source, .. }: &Decoded<'a>,
                        (order, options): &(&'a Order, Options)| {
            let texture = match if order.exists { None } else { textures.next() }.transpose() {
                Ok(texture) => texture.map(|texture| {
                    let premultiplied = texture.is_premultiplied() || source.premultiplied;
                    texture.with_premultiplied(premultiplied)
                }),
                Err(_) if self.is_cancelled() => return None,
                Err(error) => {
                    self.fail(job, order, error);
                    return None;
                }
            };
            let warnings = source.warnings(job, &order.recipe, options);
            Some(Made { order, options: options.clone(), texture, warnings })
        };
        parts
            .iter()
            .map(|(one, orders)| orders.iter().filter_map(|it| made(one, it)).collect())
            .collect()
    }

    fn encode_counted(
        &self,
        encoder: &Encoder,
        requests: &[Request<'_>],
        (weight, texels): (u64, u64),
    ) -> Vec<Result<CompressedTexture>> {
        let mut counted = 0.0;
        let mut count_up_to = |share: f64| {
            let gain = |whole: u64| (whole as f64 * share) as u64 - (whole as f64 * counted) as u64;
            self.progress.add(gain(weight), gain(texels));
            counted = share;
        };
        let mut share = 0.0;
        let textures = encoder.encode_many(requests, |progress| {
            share = (progress.done as f64 / progress.total as f64).min(1.0).max(share);
            count_up_to(share);
            if self.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if !self.is_cancelled() {
            count_up_to(1.0);
        }
        textures
    }

    fn write(self, encoded: &Mutex<Receiver<Encoded<'a>>>) {
        loop {
            let Ok(encoded) = lock(encoded).recv() else { return };
            self.deliver_all(encoded.job, &encoded.all, encoded.source.as_ref());
        }
    }

    fn deliver_all(&self, job: &Job, all: &[Made<'_>], source: Option<&Source>) {
        for made in all {
            match (self.deliver)(made, source.filter(|_| made.order.is_examined)) {
                Ok(outcome) => self.report(job, made.order, outcome),
                Err(error) => self.fail(job, made.order, error),
            }
        }
    }

    fn fail(&self, job: &Job, order: &Order, error: Error) {
        self.report(job, order, FileOutcome::Failed(error.in_file(&job.inputs[0])));
    }

    fn report(&self, job: &Job, order: &Order, outcome: FileOutcome) {
        // Nobody listens if the caller's callback has panicked.
        if self.reports.send(order.report(&job.inputs, outcome)).is_err() {
            self.progress.cancel();
        }
    }

    fn is_cancelled(&self) -> bool {
        self.progress.is_cancelled()
    }
}

/// The next image, and any small ones that follow it closely.
fn gather<'a>(decoded: &Receiver<Decoded<'a>>) -> Option<Vec<Decoded<'a>>> {
    let mut group = vec![decoded.recv().ok()?];
    let (start, mut texels) = (Instant::now(), group[0].source.texels());
    while texels < GATHER_TEXELS
        && let Ok(next) = decoded.recv_timeout(GATHER_TIME.saturating_sub(start.elapsed()))
    {
        texels += next.source.texels();
        group.push(next);
    }
    Some(group)
}
