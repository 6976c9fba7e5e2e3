//! The outputs that a project's rules ask for, given the files in its input folder.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::finder::{Finder, Output};
use super::project::{Project, Target};
use crate::batch::walk::{Found, walk};
use crate::files::images::kind::has_image_name;
use crate::files::images::open::Opened;
use crate::{Error, Result};

pub(super) struct Outputs {
    pub all: Vec<Output>,
    pub passed_over: usize,
    /// Why each of the images that the user should hear of is passed over.
    pub left_out: Vec<Error>,
    pub unreadable: Vec<(PathBuf, Error)>,
    /// The outputs of sources that are there, but are left out.
    pub spared: Vec<PathBuf>,
}

pub(super) fn find(
    project: &Project,
    targets: &[&Target],
    cache: Option<&Path>,
) -> Result<Outputs> {
    let input = &project.input;
    input.read_dir().map_err(|error| Error::Io(error).in_file(input))?;
    let ours: Vec<_> = project.targets.iter().map(|target| &*target.output).chain(cache).collect();
    let Found { mut images, mut companions, mut passed_over, unsupported, mut unreadable } =
        walk(input, &ours);
    // A dead link fails as the source that it is, and its outputs stay.
    images.extend(
        unreadable
            .extract_if(.., |(path, _)| has_image_name(path) && !path.is_dir())
            .map(|(path, _)| path),
    );
    images.sort();
    // A companion gives way to the image of its name, and one that cannot be read is no failure.
    if !companions.is_empty() {
        let mut stems: HashSet<_> = images.iter().map(|image| image.with_extension("")).collect();
        passed_over += companions.extract_if(.., |it| !stems.insert(it.with_extension(""))).count();
    }
    let (mut all, mut spared, mut refused) = (Vec::new(), Vec::new(), BTreeMap::new());
    for target in targets {
        let mut finder = Finder::new(project, target);
        let (own, extra) = (finder.outputs_of(&images)?, finder.outputs_of(&companions)?);
        let taken: HashSet<_> =
            own.iter().filter(|_| !extra.is_empty()).map(|it| it.path.clone()).collect();
        all.extend(own);
        for output in extra {
            let first = &output.inputs[0];
            if taken.contains(&output.path) {
                let reason = "a PSD or KTX 1 file is not stacked among other images";
                refused.insert(first.clone(), Error::unsupported(reason).in_file(first));
            } else if let Err(error) = Opened::new(first, None) {
                refused.insert(first.clone(), error.in_file(first));
                spared.push(output.path);
            } else {
                all.push(output);
            }
        }
    }
    let left_out = unsupported.into_iter().chain(refused.into_values()).collect();
    Ok(Outputs { all, passed_over, left_out, unreadable, spared })
}
