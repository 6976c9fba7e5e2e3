//! One call of an encoder: its requests, and what becomes of them if the device is wrong or stops.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;

use super::output::Output;
use super::{Crew, Progress, Request, rounds};
use crate::{CompressedTexture, Error, Result};

pub(super) fn encode_one(crew: Crew<'_>, request: Request<'_>) -> Result<CompressedTexture> {
    run_all(crew, &[request], &mut |_| ControlFlow::Continue(())).remove(0)?.into_texture()
}

pub(super) fn run_all<'a>(
    crew: Crew<'_>,
    requests: &[Request<'a>],
    report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Vec<Result<Output<'a>>> {
    let mut outputs: Vec<_> = requests.iter().copied().map(Output::new).collect();
    let mut valid: Vec<_> = outputs.iter_mut().flatten().collect();
    let (mut furthest, mut shared) = (0, [0; 2]);
    let stop = rounds::run(crew, &mut valid, &mut shared, &mut |progress| {
        furthest = progress.done;
        report(progress)
    });
    // Only a sample of what a wrong device delivered before was compared, so none of it is kept.
    let is_wrong = matches!(stop, Err(Error::WrongResult { .. }));
    if let (true, Err(error), Some(fallback)) = (is_wrong, &stop, crew.runner.fallback) {
        fallback.get_or_init(|| error.to_string());
        drop(outputs);
        let report = &mut |progress: Progress| {
            report(Progress { done: progress.done.max(furthest), ..progress })
        };
        return run_all(crew, requests, report);
    }
    for (done, texels) in crew.done.into_iter().flatten().zip(shared) {
        done.fetch_add(texels, Relaxed);
    }
    let finish = |output: Output<'a>| match &stop {
        Err(stop) if is_wrong || output.texels_left > 0 || output.request.only_prepares => {
            Err(stop.repeated())
        }
        _ => Ok(output),
    };
    outputs.into_iter().map(|output| output.and_then(finish)).collect()
}
