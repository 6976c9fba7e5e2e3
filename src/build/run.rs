//! The steps of a build: removing, restoring, encoding, and writing down what was done.

use std::collections::HashMap;
use std::fs;
use std::ops::ControlFlow;
use std::slice;
use std::sync::Mutex;

use rayon::prelude::*;

use super::cache::Cache;
use super::finder::Output;
use super::shard::by_source;
use super::store::{Store, Task, Trouble};
use super::survey::{Leftover, Status};
use super::{Build, Survey};
use crate::batch::budget::Budget;
use crate::batch::job::{Job, Order};
use crate::batch::paths::refuse_clashes;
use crate::batch::tally::{OnEvent, Progress, Tally};
use crate::batch::{pipeline, plan::weigh};
use crate::vocabulary::lock;
use crate::{BatchEvent, BatchSummary, Encoder, Error, FileOutcome, FileReport, Result};

/// How many outputs are taken from the cache before the caller hears of them.
const CHUNK: usize = 64;

pub(super) fn run<'e>(
    build: &Build,
    survey: Survey<'_>,
    open_encoder: impl FnOnce() -> Result<&'e Encoder>,
    on_event: OnEvent<'_>,
) -> Result<BatchSummary> {
    let Survey { outputs, record, own, leftovers, is_whole } = survey;
    let is_current =
        |(_, status): &(_, Result<Status>)| status.as_ref().is_ok_and(|it| it.state.is_ok());
    let has_work = !own.iter().all(is_current);
    if has_work || build.report.is_some() {
        refuse_losses(build, &outputs.all)?;
    }
    let (cache, page) =
        (build.cache.as_deref().map(Cache), build.report.as_ref().map(|_| Mutex::default()));
    let store = Store {
        record: &record,
        cache,
        page,
        troubles: Mutex::default(),
        budget: Budget::new(rayon::current_num_threads()),
    };
    let mut on_event = |event: BatchEvent<'_>| -> ControlFlow<()> {
        if let (
            BatchEvent::File(FileReport { outcome: FileOutcome::Failed(error), .. }),
            Some(page),
        ) = (event, &store.page)
        {
            lock(page).add_failure(error);
        }
        on_event(event)
    };
    let (total, progress) = (own.len() + outputs.unreadable.len(), Progress::default());
    let mut tally =
        Tally::new(total, (outputs.passed_over, &outputs.left_out), &progress, &mut on_event);
    outputs.unreadable.into_iter().for_each(|it| tally.tell_file(&FileReport::unreadable(it)));
    if has_work {
        store.tolerate(Trouble::Record, record.repair());
    }
    for leftover in leftovers.iter().take_while(|_| !progress.is_cancelled()) {
        remove(leftover, &outputs.all, &store, &mut tally);
    }

    let tasks = settle(own, &outputs.all, &store, &mut tally);
    let jobs = jobs_for(&tasks, &outputs.all, &store);
    let encodes = jobs.iter().flat_map(|job| &job.orders).any(|order| !order.exists);
    let cpu = Encoder::cpu();
    let encoder = if encodes && !progress.is_cancelled() { open_encoder() } else { Ok(&cpu) };
    if let Ok(encoder) = encoder {
        pipeline::run(
            &jobs,
            encoder,
            &|made, source| store.deliver(&tasks[&made.order.number], made, source),
            &mut tally,
        );
    }

    // Reading the new outputs now, while they are in memory, spares the next build that.
    tasks
        .par_iter()
        .filter(|_| !progress.is_cancelled())
        .for_each(|(_, task)| drop(record.look_at(&task.output.path)));
    if is_whole {
        record.forget_unseen();
    }
    if record.has_changes() {
        store.tolerate(Trouble::Record, record.save());
    }
    let troubles = std::mem::take(&mut *lock(&store.troubles));
    troubles.iter().flatten().for_each(|trouble| tally.tell(BatchEvent::Note(trouble)));
    encoder?;
    let summary = tally.finish();
    if let Some((page, path)) =
        store.page.as_ref().zip(build.report.as_ref()).filter(|_| !summary.cancelled)
    {
        std::mem::take(&mut *lock(page)).save(path)?;
    }
    Ok(summary)
}

/// Every shard looks at all outputs, since no other can tell it of a clash.
pub(super) fn refuse_losses(build: &Build, outputs: &[Output]) -> Result<()> {
    let mut pairs: Vec<_> = outputs.iter().map(|it| (&it.inputs[..], &*it.path)).collect();
    pairs.extend(
        build.report.as_deref().map(|report| (slice::from_ref(&build.project.file), report)),
    );
    let is_first = refuse_clashes(&pairs)?;
    // Unlike a batch's, the repeats of an output may differ in their settings.
    let repeat = pairs.iter().zip(is_first).find(|(_, is_first)| !is_first);
    let reason = "it would be written twice; nothing was written";
    repeat.map_or(Ok(()), |((_, output), _)| Err(Error::unsupported(reason).in_file(output)))
}

fn remove(
    Leftover { path, target, root, is_ours }: &Leftover<'_>,
    outputs: &[Output],
    store: &Store<'_>,
    tally: &mut Tally<'_>,
) {
    match is_ours.then(|| fs::remove_file(path)) {
        Some(Ok(())) => tally.tell_removed(path, target.as_deref()),
        // Another build may have been quicker.
        _ if !path.exists() => {}
        Some(Err(error)) => return tally.tell(BatchEvent::Note(&Error::Io(error).in_file(path))),
        None => {
            let reason = "nothing makes it any longer, but it has been changed, so it stays";
            tally.tell(BatchEvent::Note(&Error::unsupported(reason).in_file(path)));
        }
    }
    store.record.forget(path);
    // Another build may be about to write into a folder that is still wanted.
    for folder in path.ancestors().skip(1).take_while(|folder| folder != root) {
        let is_empty = folder.read_dir().is_ok_and(|mut all| all.next().is_none());
        if !is_empty
            || outputs.iter().any(|it| it.path.starts_with(folder))
            || fs::remove_dir(folder).is_err()
        {
            break;
        }
    }
}

/// Reports the outputs that need no source, and returns the others by their numbers.
fn settle<'a>(
    own: Vec<(usize, Result<Status>)>,
    outputs: &'a [Output],
    store: &Store<'_>,
    tally: &mut Tally<'_>,
) -> HashMap<usize, Task<'a>> {
    let (mut tasks, mut own) = (HashMap::new(), own.into_iter().peekable());
    while own.peek().is_some() && !tally.progress().is_cancelled() {
        let chunk: Vec<_> = own.by_ref().take(CHUNK).collect();
        let exchanged = chunk.into_par_iter().map(|(number, status)| {
            (number, status.and_then(|status| store.exchange(&outputs[number], status)))
        });
        for (number, task) in exchanged.collect::<Vec<_>>() {
            let outcome = match task {
                Ok(task) => match &task.status.state {
                    Ok(entry) if !store.must_measure(&task) => task.outcome(entry.psnr, None),
                    _ => {
                        tasks.insert(number, task);
                        continue;
                    }
                },
                Err(error) => Err(error),
            };
            let Output { inputs, path, settings } = &outputs[number];
            let outcome = outcome.unwrap_or_else(|error| FileOutcome::Failed(error.in_file(path)));
            tally.tell_file(&Order::new(path.clone(), &settings.recipe).report(inputs, outcome));
        }
        tally.tell_progress();
    }
    tasks
}

fn jobs_for(tasks: &HashMap<usize, Task<'_>>, outputs: &[Output], store: &Store<'_>) -> Vec<Job> {
    let order = |number: usize| {
        let (task, Output { path, settings, .. }) = (&tasks[&number], &outputs[number]);
        let (exists, is_examined) = (task.status.state.is_ok(), store.must_measure(task));
        Order { number, exists, is_examined, ..Order::new(path.clone(), &settings.recipe) }
    };
    let job = |group: Vec<usize>| {
        let inputs = outputs[group[0]].inputs.clone();
        Job { inputs, orders: group.into_iter().map(order).collect(), weight: 0 }
    };
    let numbers = (0..outputs.len()).filter(|number| tasks.contains_key(number));
    let mut jobs: Vec<_> = by_source(outputs, numbers).into_iter().map(job).collect();
    weigh(&mut jobs);
    jobs
}
