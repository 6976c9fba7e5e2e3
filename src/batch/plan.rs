//! Giving every input its output, and refusing a batch that would lose a file.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::job::Job;
use super::load::estimate_texels;
use super::paths::{are_same_files, identity, resolve};
use super::report::{FileOutcome, FileReport};
use super::walk::{Found, walk};
use super::{Batch, Output, faces};
use crate::files::images::open::Opened;
use crate::{Container, Error, Result};

#[derive(Default)]
pub(super) struct Plan {
    pub jobs: Vec<Job>,
    /// What needs no work: skipped outputs and unreadable folders.
    pub settled: Vec<FileReport>,
    /// How many files are passed over in silence.
    pub passed_over: usize,
    /// Why each of the images that the user should hear of is passed over.
    pub left_out: Vec<Error>,
}

pub(super) fn plan(batch: &Batch, container: Container) -> Result<Plan> {
    let mut plan = Plan::default();
    let mut jobs = find_jobs(batch, container, &mut plan);
    if let Output::File(output) = &batch.output {
        jobs = into_one_file(batch, output, jobs, &mut plan)?;
    }
    for job in without_clashes(jobs, batch.skip_existing)? {
        if batch.skip_existing && job.output.is_file() {
            plan.settled.push(job.report(FileOutcome::Skipped));
        } else {
            plan.jobs.push(job);
        }
    }
    plan.jobs.par_iter_mut().for_each(|job| {
        job.weight = job.inputs.iter().map(|input| estimate_texels(batch, input).max(1)).sum();
    });
    Ok(plan)
}

fn find_jobs(batch: &Batch, container: Container, plan: &mut Plan) -> Vec<Job> {
    let output_folder = match &batch.output {
        Output::Folder(folder) => Some(folder.as_path()),
        _ => None,
    };
    let job = |input: &Path, relative: &Path| {
        let output = match &batch.output {
            Output::BesideInputs => input.with_extension(container.name()),
            Output::Folder(folder) => folder.join(relative.with_extension(container.name())),
            Output::File(file) => file.clone(),
        };
        Job { inputs: vec![input.to_owned()], output, weight: 0 }
    };
    let several_folders = batch.inputs.iter().filter(|input| input.is_dir()).count() > 1;

    let (mut jobs, mut companion_jobs) = (Vec::new(), Vec::new());
    for input in &batch.inputs {
        if !input.is_dir() {
            jobs.push(job(input, input.file_name().unwrap_or_default().as_ref()));
            continue;
        }
        let resolved = resolve(input);
        let name = input.file_name().or(resolved.file_name()).filter(|_| several_folders);
        let name = Path::new(name.unwrap_or_default());
        let mut found = walk(input, output_folder);
        if batch.makes_cubes() {
            faces::sort(&mut found.images);
            faces::sort(&mut found.companions);
        }
        let job = |image: &PathBuf| {
            job(image, &name.join(image.strip_prefix(input).expect("a walk stays below its root")))
        };
        jobs.extend(found.images.iter().map(job));
        match batch.output {
            Output::File(_) if found.images.is_empty() => {
                jobs.extend(found.companions.iter().map(job))
            }
            Output::File(_) => leave_out_of_stack(&found, plan),
            _ => companion_jobs.extend(found.companions.iter().map(job)),
        }
        plan.left_out.extend(found.unsupported);
        plan.passed_over += found.passed_over;
        plan.settled.extend(found.unreadable.into_iter().map(|(input, error)| FileReport {
            outcome: FileOutcome::Failed(error.in_file(&input)),
            input,
            output: None,
        }));
    }
    add_companion_jobs(&mut jobs, companion_jobs, plan);
    jobs
}

/// A companion gives way to the image of its name, and one that cannot be read is no failure.
fn add_companion_jobs(jobs: &mut Vec<Job>, companion_jobs: Vec<Job>, plan: &mut Plan) {
    if companion_jobs.is_empty() {
        return;
    }
    let mut outputs: HashSet<_> = jobs.par_iter().map(|job| identity(&job.output)).collect();
    for job in companion_jobs {
        if !outputs.insert(identity(&job.output)) {
            plan.passed_over += 1;
        } else if let Err(error) = Opened::new(&job.inputs[0], None) {
            plan.left_out.push(error.in_file(&job.inputs[0]));
        } else {
            jobs.push(job);
        }
    }
}

/// Among faces or layers of other kinds, a companion is unlikely to be one more of them.
fn leave_out_of_stack(found: &Found, plan: &mut Plan) {
    for companion in &found.companions {
        if found.images.iter().any(|image| image.with_extension("") == companion.with_extension(""))
        {
            plan.passed_over += 1;
        } else {
            let reason = "a PSD or KTX 1 file among other images is stacked only if it is listed";
            plan.left_out.push(Error::unsupported(reason).in_file(companion));
        }
    }
}

/// Merges the jobs if the batch stacks them. Otherwise several would clash, and be refused.
fn into_one_file(
    batch: &Batch,
    output: &Path,
    jobs: Vec<Job>,
    plan: &mut Plan,
) -> Result<Vec<Job>> {
    // With a layer missing, the others would have the wrong numbers.
    if let Some(FileReport { outcome: FileOutcome::Failed(error), .. }) = plan.settled.pop() {
        return Err(error);
    }
    if jobs.is_empty() {
        return Err(Error::unsupported("there is no image to make it from").in_file(output));
    }
    if batch.stacking.is_none() {
        return Ok(jobs);
    }
    let inputs = jobs.into_iter().flat_map(|job| job.inputs).collect();
    Ok(vec![Job { inputs, output: output.to_owned(), weight: 0 }])
}

/// Drops repeats of a job, and refuses jobs that would overwrite an input or each other.
fn without_clashes(jobs: Vec<Job>, skip_existing: bool) -> Result<Vec<Job>> {
    let identified = jobs.into_par_iter().map(|job| {
        let inputs: Vec<_> = job.inputs.iter().map(|input| identity(input)).collect();
        (inputs, identity(&job.output), job)
    });
    // When resuming beside the sources, the earlier outputs are found among them.
    let identified: Vec<_> = identified
        .filter(|(inputs, output, _)| {
            !(skip_existing && inputs[..] == *std::slice::from_ref(output))
        })
        .collect();

    let sources: HashMap<_, _> =
        identified.iter().flat_map(|(inputs, _, job)| inputs.iter().zip(&job.inputs)).collect();
    let mut writers = HashMap::new();
    let mut is_first = Vec::new();
    for (_, output, job) in &identified {
        if let Some(&input) = sources.get(output) {
            return Err(Error::OutputIsInput { output: job.output.clone(), input: input.clone() });
        }
        match writers.entry(output) {
            Entry::Vacant(entry) => {
                entry.insert(job);
                is_first.push(true);
            }
            Entry::Occupied(first) if are_same_files(&first.get().inputs, &job.inputs) => {
                is_first.push(false)
            }
            Entry::Occupied(first) => {
                let (first, second) = (first.get().inputs[0].clone(), job.inputs[0].clone());
                return Err(Error::SameOutput { first, second, output: job.output.clone() });
            }
        }
    }
    Ok(identified
        .into_iter()
        .zip(is_first)
        .filter_map(|((.., job), is_first)| is_first.then_some(job))
        .collect())
}
