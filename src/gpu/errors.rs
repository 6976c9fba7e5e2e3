//! Turning wgpu's errors, which panic by default, into ours.

use crate::{Error, Result};

/// Runs `work`, and returns the first error that the device reported on this thread meanwhile.
pub(crate) fn catch_errors<T>(
    device: &wgpu::Device,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let validation = device.push_error_scope(Validation);
    let internal = device.push_error_scope(Internal);
    let memory = device.push_error_scope(OutOfMemory);
    let result = work();
    // A failed allocation also invalidates whatever uses it, so it comes first.
    let errors = [memory, internal, validation].map(|scope| pollster::block_on(scope.pop()));
    match errors.into_iter().flatten().next() {
        Some(error) => Err(Error::Device { reason: error.to_string() }),
        None => result,
    }
}

/// Blocks until a submission, or with `None` all of them, has finished.
pub(crate) fn wait_for(
    device: &wgpu::Device,
    submission_index: Option<wgpu::SubmissionIndex>,
) -> Result<()> {
    match device.poll(wgpu::PollType::Wait { submission_index, timeout: None }) {
        Ok(_) => Ok(()),
        Err(error) => Err(Error::Device { reason: error.to_string() }),
    }
}
