//! Measuring the GPU's time for what a target records.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use wgpu::BufferUsages;

use super::Readback;
use crate::gpu::{Context, Dispatch, Staging};
use crate::{Error, Result};

pub(super) struct Timestamps {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    tick: Dispatch,
    /// The nanoseconds between two values of the clock.
    period: f64,
    is_written: AtomicBool,
}

impl Timestamps {
    pub fn new(context: &Context, queue: Option<&wgpu::Queue>) -> Result<Self> {
        let (features, label) = (wgpu::Features::TIMESTAMP_QUERY, "texelmill timestamps");
        if !context.device.features().contains(features) {
            return Err(Error::MissingFeature {
                purpose: "timing".to_owned(),
                features,
                advice: "",
            });
        }
        let Some(queue) = queue else {
            let reason = "before wgpu 31 they need the queue; call enable_timestamps_on".to_owned();
            return Err(Error::InvalidOption { option: "timestamps", reason });
        };
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some(label),
            ty: wgpu::QueryType::Timestamp,
            count: 2,
        };
        Ok(Self {
            queries: context.device.create_query_set(&descriptor),
            resolved: context.buffer(
                label,
                16,
                BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
            )?,
            tick: context.tick()?,
            period: queue.get_timestamp_period().into(),
            is_written: AtomicBool::new(false),
        })
    }

    pub fn start(&self) -> wgpu::ComputePassTimestampWrites<'_> {
        self.writes(Some(0), None)
    }

    /// WebGPU writes timestamps only at the ends of passes, so a tiny one follows the copies.
    pub fn stop(&self, commands: &mut wgpu::CommandEncoder) {
        let timestamp_writes = Some(self.writes(None, Some(1)));
        let mut pass = commands.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("texelmill end"),
            timestamp_writes,
        });
        self.tick.record(&mut pass, &[], [1, 1, 1]);
        drop(pass);
        commands.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        self.is_written.store(true, Ordering::Relaxed);
    }

    fn writes(
        &self,
        beginning: Option<u32>,
        end: Option<u32>,
    ) -> wgpu::ComputePassTimestampWrites<'_> {
        wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: beginning,
            end_of_pass_write_index: end,
        }
    }

    pub fn read(
        &self,
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
    ) -> Result<Readback<Duration>> {
        if !self.is_written.load(Ordering::Relaxed) {
            return Err(Error::NotTimed);
        }
        let period = self.period;
        let staging = Staging::copy_of(context, commands, &self.resolved, 0, 16)?;
        Ok(Readback::new(staging, move |bytes| {
            elapsed(bytemuck::pod_read_unaligned(bytes), period)
        }))
    }
}

/// Metal gives 0 or all ones for a stamp that it left out.
fn elapsed([start, end]: [u64; 2], period: f64) -> Result<Duration> {
    if start == 0 || end <= start || end == u64::MAX {
        return Err(Error::NoTimestamp { start, end });
    }
    Ok(Duration::from_nanos(((end - start) as f64 * period).ceil() as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_stamp_is_an_error() {
        assert_eq!(elapsed([100, 140], 2.5).unwrap(), Duration::from_nanos(100));
        for stamps in [[100, 0], [0, 140], [0, 0], [100, 100], [100, u64::MAX], [u64::MAX, 140]] {
            assert!(matches!(elapsed(stamps, 1.0), Err(Error::NoTimestamp { .. })), "{stamps:?}");
        }
    }
}
