//! Measuring the GPU's time for what a target records.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use wgpu::BufferUsages;

use super::Readback;
use crate::gpu::{Context, Staging};
use crate::{Error, Result};

pub(super) struct Timestamps {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    is_written: AtomicBool,
}

impl Timestamps {
    pub fn new(context: &Context) -> Result<Self> {
        let (features, label) = (wgpu::Features::TIMESTAMP_QUERY, "texelmill timestamps");
        if !context.device.features().contains(features) {
            return Err(Error::MissingFeature {
                purpose: "timing".to_owned(),
                features,
                advice: "",
            });
        }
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
            is_written: AtomicBool::new(false),
        })
    }

    pub fn start(&self) -> wgpu::ComputePassTimestampWrites<'_> {
        self.writes(Some(0), None)
    }

    /// WebGPU writes timestamps only at the ends of passes, so an empty one follows the copies.
    pub fn stop(&self, commands: &mut wgpu::CommandEncoder) {
        let timestamp_writes = Some(self.writes(None, Some(1)));
        commands.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("texelmill end"),
            timestamp_writes,
        });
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
        let tick = f64::from(context.device.queue().get_timestamp_period());
        Ok(Readback::new(
            Staging::copy_of(context, commands, &self.resolved, 0, 16)?,
            move |bytes| {
                let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(bytes);
                Ok(Duration::from_nanos((end.saturating_sub(start) as f64 * tick) as u64))
            },
        ))
    }
}
