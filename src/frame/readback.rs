//! Getting a result to the host without stalling a frame.

use std::fmt;

use crate::Result;
use crate::gpu::{Staging, wait_for};

type Parse<T> = dyn Fn(&[u8]) -> Result<T> + Send + Sync;

/// A value that arrives once the commands that it was recorded into have been submitted and run.
///
/// ```
/// # fn example(target: &texelmill::Target, commands: &mut texelmill::wgpu::CommandEncoder) -> texelmill::Result<()> {
/// let readback = target.read_back(commands)?;
/// // Submit the commands. Then, on a later frame:
/// if let Some(texture) = readback.try_get()? {
///     println!("{} bytes", texture.levels()[0].len());
/// }
/// # Ok(()) }
/// ```
#[must_use]
pub struct Readback<T> {
    staging: Staging,
    parse: Box<Parse<T>>,
}

impl<T> Readback<T> {
    pub(super) fn new(
        staging: Staging,
        parse: impl Fn(&[u8]) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        Self { staging, parse: Box::new(parse) }
    }

    /// The value if it has arrived. It never blocks, and fails if the device was lost or the
    /// commands were dropped.
    pub fn try_get(&self) -> Result<Option<T>> {
        self.staging.try_read()?.map(|bytes| (self.parse)(&bytes)).transpose()
    }

    /// Blocks until the device is idle, and returns the value. It fails if the commands have not
    /// been submitted, and in a browser, which cannot block.
    pub fn wait(self) -> Result<T> {
        wait_for(&self.staging.device, None)?;
        (self.parse)(&self.staging.read()?)
    }
}

impl<T> fmt::Debug for Readback<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Readback").finish_non_exhaustive()
    }
}
