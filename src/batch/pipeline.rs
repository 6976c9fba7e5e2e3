//! The stages of a batch, which all run at once: several threads decode, one or two encode,
//! several write, and the caller's thread reports.

use std::ops::ControlFlow;
use std::slice;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::budget::{Budget, Reservation};
use super::job::Job;
use super::load::{Source, peak_bytes};
use super::plan::Plan;
use super::tally::{OnEvent, Progress, Tally};
use super::{Batch, BatchSummary, FileOutcome, FileReport, Warning, Written};
use crate::files::images::open::Opened;
use crate::{CompressedTexture, Container, Encoder, Error, FileOptions, Options, Request, Result};

/// Small images wait this long for others to share a submission with,
const GATHER_TIME: Duration = Duration::from_millis(20);
/// or until they have this many texels together.
const GATHER_TEXELS: u64 = 1 << 19;

struct Decoded<'a> {
    job: &'a Job,
    source: Source,
    options: Options,
    reservation: Reservation<'a>,
}

struct Encoded<'a> {
    job: &'a Job,
    texture: CompressedTexture,
    warnings: Vec<Warning>,
    _reservation: Reservation<'a>,
}

/// What the stages share. Each thread has a copy, and the reports end when the last is dropped.
#[derive(Clone)]
struct Stage<'a> {
    batch: &'a Batch,
    file_options: &'a FileOptions,
    progress: &'a Progress,
    cancelled: &'a AtomicBool,
    reports: Sender<FileReport>,
}

pub(super) fn run(
    batch: &Batch,
    file_options: &FileOptions,
    plan: Plan,
    encoder: &Encoder,
    on_event: OnEvent<'_>,
) -> BatchSummary {
    let threads = rayon::current_num_threads().min(plan.jobs.len());
    let (budget, progress, cancelled) =
        (Budget::new(threads), Progress::default(), AtomicBool::new(false));
    let tally = Tally::new(&plan, &progress, &cancelled, on_event);
    let jobs = Mutex::new(plan.jobs.iter());
    let (reports, all_reports) = channel();
    let (to_device, decoded) = channel();
    let (to_disk, encoded) = channel();
    let (decoded, encoded) = (Mutex::new(decoded), Mutex::new(encoded));
    let unstarted = AtomicU64::new(plan.jobs.iter().map(|job| job.weight).sum());
    let stage = Stage { batch, file_options, progress: &progress, cancelled: &cancelled, reports };

    let summary = thread::scope(|scope| {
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
        tally.follow(plan.settled, all_reports)
    });
    encoder.expect(None);
    summary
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
            let opened = Opened::new(&job.inputs[0], self.batch.exr_layer.as_deref())
                .map(|opened| (budget.reserve(peak_bytes(&opened)), opened));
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
                    self.fail(job, error);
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
        let source = Source::load(self.batch, job, opened)?;
        let options = source.options(self.batch);
        // Better to find out now than after encoding.
        self.file_options.validate_contents(options.format(), source.shape, false)?;
        Ok(Decoded { job, source, options, reservation })
    }

    fn encode(
        self,
        encoder: &Encoder,
        decoded: &Mutex<Receiver<Decoded<'a>>>,
        unstarted: &AtomicU64,
        to_disk: Sender<Encoded<'a>>,
    ) {
        loop {
            let Some(group) = gather(&lock(decoded)) else { return };
            // Dropping what was read makes room for the readers that wait for it.
            if self.is_cancelled() {
                continue;
            }
            let weight = group.iter().map(|one| one.job.weight).sum();
            encoder.expect(Some(unstarted.fetch_sub(weight, Relaxed) - weight));
            let textures = self.encode_group(encoder, &group);
            for (Decoded { job, source, options, reservation }, texture) in
                group.into_iter().zip(textures)
            {
                match texture {
                    Ok(texture) => {
                        let premultiplied = texture.is_premultiplied() || source.premultiplied;
                        let texture = texture.with_premultiplied(premultiplied);
                        let warnings = source.warnings(self.batch, job, &options);
                        drop(source);
                        // The receiver outlives every stage.
                        let _ = to_disk.send(Encoded {
                            job,
                            texture,
                            warnings,
                            _reservation: reservation,
                        });
                    }
                    Err(_) if self.is_cancelled() => {}
                    Err(error) => self.fail(job, error),
                }
            }
        }
    }

    fn encode_group(
        &self,
        encoder: &Encoder,
        group: &[Decoded<'_>],
    ) -> Vec<Result<CompressedTexture>> {
        let requests: Vec<_> = group
            .iter()
            .map(|one| Request::new(&one.source.layers, one.source.shape, &one.options))
            .collect();
        let weight: u64 = group.iter().map(|one| one.job.weight).sum();
        let texels: u64 = group.iter().map(|one| one.source.texels()).sum();
        let mut counted = 0.0;
        let mut count_up_to = |share: f64| {
            let gain = |whole: u64| (whole as f64 * share) as u64 - (whole as f64 * counted) as u64;
            self.progress.add(gain(weight), gain(texels));
            counted = share;
        };
        let mut share = 0.0;
        let textures = encoder.encode_many(&requests, |progress| {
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
            match self.save(&encoded) {
                Ok(written) => self.report(encoded.job, FileOutcome::Written(written)),
                Err(error) => self.fail(encoded.job, error),
            }
        }
    }

    fn save(&self, Encoded { job, texture, warnings, .. }: &Encoded<'_>) -> Result<Written> {
        texture.save_with(&job.output, self.file_options)?;
        let (format, size) = (texture.format(), texture.size());
        let whole_blocks = size.0 % format.footprint().0 == 0 && size.1 % format.footprint().1 == 0;
        let mut warnings = warnings.clone();
        if self.file_options.container() == Container::Dds && !whole_blocks {
            warnings.push(Warning::PartialBlocks);
        }
        if texture.is_premultiplied() && !self.file_options.records_premultiplied(format) {
            warnings.push(Warning::PremultipliedUnrecorded);
        }
        Ok(Written {
            format,
            color_space: texture.color_space(),
            size,
            shape: texture.shape(),
            levels: texture.levels().len() as u32,
            bytes: job.output.metadata().map_or(0, |metadata| metadata.len()),
            warnings,
        })
    }

    fn fail(&self, job: &Job, error: Error) {
        self.report(job, FileOutcome::Failed(error.in_file(&job.inputs[0])));
    }

    fn report(&self, job: &Job, outcome: FileOutcome) {
        // Nobody listens if the caller's callback has panicked.
        if self.reports.send(job.report(outcome)).is_err() {
            self.cancelled.store(true, Relaxed);
        }
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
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

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
