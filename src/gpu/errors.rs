//! Turning wgpu's errors, which panic by default, into ours.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::{Context, Poll, Waker};

use crate::{Error, Result};

/// A browser answers a question about its device only after our caller has returned to it.
pub(crate) const IN_BROWSER: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Comes before anything that waits for the device, which in a browser would never end.
pub(crate) fn check_may_block() -> Result<()> {
    if IN_BROWSER {
        let reason = "a browser cannot wait for the GPU; \
            use a Compressor and Readback::try_get, or Encoder::cpu";
        return Err(Error::Unsupported { reason: reason.to_owned() });
    }
    Ok(())
}

/// Catches one kind of error. In a browser the error would come too late to be returned, so it is
/// left to the caller's own scopes and handler, or else to the console.
pub(super) struct Scope(Option<wgpu::ErrorScopeGuard>);

impl Scope {
    pub fn push(device: &wgpu::Device, filter: wgpu::ErrorFilter) -> Self {
        Self((!IN_BROWSER).then(|| device.push_error_scope(filter)))
    }

    pub fn pop(self) -> Option<wgpu::Error> {
        answer(self.0?.pop())?
    }
}

/// The answer to a question about errors, which native backends have at once.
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
    let validation = Scope::push(device, Validation);
    let internal = Scope::push(device, Internal);
    let memory = Scope::push(device, OutOfMemory);
    let result = work();
    // A failed allocation also invalidates whatever uses it, so it comes first.
    let errors = [memory, internal, validation].map(Scope::pop);
    match (errors.into_iter().flatten().next(), result) {
        // What a lost device makes is invalid too, but the loss is the cause.
        (Some(wgpu::Error::Validation { .. }), Err(loss @ Error::Device { .. })) => Err(loss),
        (Some(error), _) => Err(device_error(error)),
        (None, result) => result,
    }
}

/// What `create` makes, if the device says at once that it is valid. A browser is not asked.
pub(crate) fn if_valid<T>(device: &wgpu::Device, create: impl FnOnce() -> T) -> Option<T> {
    if IN_BROWSER {
        return None;
    }
    let scope = Scope::push(device, wgpu::ErrorFilter::Validation);
    let created = create();
    scope.pop().is_none().then_some(created)
}

/// Blocks until a submission, or with `None` all of them, has finished.
pub(crate) fn wait_for(
    device: &wgpu::Device,
    submission_index: Option<wgpu::SubmissionIndex>,
) -> Result<()> {
    check_may_block()?;
    poll(device, wgpu::PollType::Wait { submission_index, timeout: None })
}

pub(super) fn poll(device: &wgpu::Device, how: wgpu::PollType) -> Result<()> {
    // When a driver reports the loss of its device here, wgpu panics whatever the error scopes.
    match catch_unwind(AssertUnwindSafe(|| device.poll(how))) {
        Ok(status) => status.map(drop).map_err(device_error),
        Err(_) => Err(device_error("the device was lost")),
    }
}
