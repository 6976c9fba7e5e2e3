//! Giving every input its output, and refusing a batch that would lose a file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::estimate::estimate_texels;
use super::job::{Job, Order, Recipe};
use super::paths::{identity, refuse_clashes, resolve};
use super::report::{FileOutcome, FileReport};
use super::walk::{Found, walk};
use super::{Batch, Output, faces};
use crate::files::images::open::Opened;
use crate::{Container, Error, Result};

/// An output, and the files that it is made from.
struct Link {
    inputs: Vec<PathBuf>,
    output: PathBuf,
}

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

pub(super) fn plan(batch: &Batch, recipe: &Arc<Recipe>) -> Result<Plan> {
    let mut plan = Plan::default();
    let mut links = find_links(batch, recipe.file_options.container(), &mut plan);
    if let Output::File(output) = &batch.output {
        links = into_one_file(batch, output, links, &mut plan)?;
    }
    if batch.skip_existing {
        // When resuming beside the sources, the earlier outputs are found among them.
        let is_result = |link: &Link| matches!(&link.inputs[..], [input] if identity(input) == identity(&link.output));
        links = links.into_par_iter().filter(|link| !is_result(link)).collect();
    }
    let pairs: Vec<_> = links.iter().map(|link| (&link.inputs[..], &*link.output)).collect();
    let is_first = refuse_clashes(&pairs)?;
    for (Link { inputs, output }, _) in links.into_iter().zip(is_first).filter(|(_, first)| *first)
    {
        let order = Order::new(output, recipe);
        if batch.skip_existing && order.path.is_file() {
            plan.settled.push(order.report(&inputs, FileOutcome::Skipped));
        } else {
            plan.jobs.push(Job { inputs, orders: vec![order], weight: 0 });
        }
    }
    weigh(&mut plan.jobs);
    Ok(plan)
}

pub(crate) fn weigh(jobs: &mut [Job]) {
    jobs.par_iter_mut().for_each(|job| {
        let texels: u64 = job.inputs.iter().map(|input| estimate_texels(input, job.intake())).sum();
        job.weight = texels * job.orders.len() as u64;
    });
}

fn find_links(batch: &Batch, container: Container, plan: &mut Plan) -> Vec<Link> {
    let output_folder = match &batch.output {
        Output::Folder(folder) => Some(folder.as_path()),
        _ => None,
    };
    let link = |input: &Path, relative: &Path| {
        let output = match &batch.output {
            Output::BesideInputs => input.with_extension(container.name()),
            Output::Folder(folder) => folder.join(relative.with_extension(container.name())),
            Output::File(file) => file.clone(),
        };
        Link { inputs: vec![input.to_owned()], output }
    };
    let several_folders = batch.inputs.iter().filter(|input| input.is_dir()).count() > 1;

    let (mut links, mut companion_links) = (Vec::new(), Vec::new());
    for input in &batch.inputs {
        if !input.is_dir() || !batch.intake.picks.is_empty() {
            links.push(link(input, input.file_name().unwrap_or_default().as_ref()));
            continue;
        }
        let resolved = resolve(input);
        let name = input.file_name().or(resolved.file_name()).filter(|_| several_folders);
        let name = Path::new(name.unwrap_or_default());
        let mut found = walk(input, output_folder.as_slice());
        if batch.intake.makes_cubes() {
            faces::sort(&mut found.images);
            faces::sort(&mut found.companions);
        }
        let link = |image: &PathBuf| {
            link(image, &name.join(image.strip_prefix(input).expect("a walk stays below its root")))
        };
        links.extend(found.images.iter().map(link));
        match batch.output {
            Output::File(_) if found.images.is_empty() => {
                links.extend(found.companions.iter().map(link))
            }
            Output::File(_) => leave_out_of_stack(&found, plan),
            _ => companion_links.extend(found.companions.iter().map(link)),
        }
        plan.left_out.extend(found.unsupported);
        plan.passed_over += found.passed_over;
        plan.settled.extend(found.unreadable.into_iter().map(FileReport::unreadable));
    }
    add_companion_links(&mut links, companion_links, plan);
    links
}

/// A companion gives way to the image of its name, and one that cannot be read is no failure.
fn add_companion_links(links: &mut Vec<Link>, companion_links: Vec<Link>, plan: &mut Plan) {
    if companion_links.is_empty() {
        return;
    }
    let mut outputs: HashSet<_> = links.par_iter().map(|link| identity(&link.output)).collect();
    for link in companion_links {
        if !outputs.insert(identity(&link.output)) {
            plan.passed_over += 1;
        } else if let Err(error) = Opened::new(&link.inputs[0], None) {
            plan.left_out.push(error.in_file(&link.inputs[0]));
        } else {
            links.push(link);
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

/// Merges the links if the batch stacks or packs them. Otherwise several would clash, and be refused.
fn into_one_file(
    batch: &Batch,
    output: &Path,
    links: Vec<Link>,
    plan: &mut Plan,
) -> Result<Vec<Link>> {
    // With a layer missing, the others would have the wrong numbers.
    if let Some(FileReport { outcome: FileOutcome::Failed(error), .. }) = plan.settled.pop() {
        return Err(error);
    }
    if links.is_empty() {
        return Err(Error::unsupported("there is no image to make it from").in_file(output));
    }
    if !batch.makes_one_texture() {
        return Ok(links);
    }
    let inputs = links.into_iter().flat_map(|link| link.inputs).collect();
    Ok(vec![Link { inputs, output: output.to_owned() }])
}
