//! Turning wgpu's errors, which panic by default, into ours.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::{Context, Poll, Waker};

use crate::{Error, Result};

/// The answer to a question about errors. Native backends have it at once. A browser does not, and
/// must not be blocked; it reports errors in its console.
pub(super) fn answer<T>(question: impl Future<Output = T>) -> Option<T> {
    match std::pin::pin!(question).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(answer) => Some(answer),
        Poll::Pending => None,
    }
}

/// wgpu's messages are a tree of causes over several lines.
pub(super) fn device_error(cause: impl ToString) -> Error {
    Error::Device { reason: cause.to_string().split_whitespace().collect::<Vec<_>>().join(" ") }
}

pub(super) fn lost() -> Error {
    device_error("the device was lost or is out of memory")
}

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
    let errors = [memory, internal, validation].map(|scope| answer(scope.pop()).flatten());
    match errors.into_iter().flatten().next() {
        Some(error) => Err(device_error(error)),
        None => result,
    }
}

/// What `create` makes, if the device says at once that it is valid.
pub(crate) fn if_valid<T>(device: &wgpu::Device, create: impl FnOnce() -> T) -> Option<T> {
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    let created = create();
    answer(scope.pop())?.is_none().then_some(created)
}

/// Blocks until a submission, or with `None` all of them, has finished.
pub(crate) fn wait_for(
    device: &wgpu::Device,
    submission_index: Option<wgpu::SubmissionIndex>,
) -> Result<()> {
    poll(device, wgpu::PollType::Wait { submission_index, timeout: None })
}

pub(super) fn poll(device: &wgpu::Device, how: wgpu::PollType) -> Result<()> {
    // When a driver reports the loss of its device here, wgpu panics whatever the error scopes.
    match catch_unwind(AssertUnwindSafe(|| device.poll(how))) {
        Ok(status) => status.map(drop).map_err(device_error),
        Err(_) => Err(device_error("the device was lost")),
    }
}
