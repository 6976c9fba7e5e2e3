//! Compute pipelines, built when first needed and then shared.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::errors::{Scope, answer};
use super::{Program, catch_errors};
use crate::vocabulary::lock;
use crate::{Error, Result};

/// A compiled program and the tables that it reads.
#[derive(Clone)]
pub(super) struct Pipeline {
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
    pub tables: Option<wgpu::Buffer>,
    pub reach: (u32, u32),
}

/// Each pipeline has a lock of its own, so that building one does not hold up users of the others.
type Slot = Arc<Mutex<Option<Pipeline>>>;

/// A device and the pipelines built on it. Clones share them.
#[derive(Clone)]
pub(crate) struct Context {
    pub device: wgpu::Device,
    pub(super) nearest: wgpu::Sampler,
    pipelines: Arc<Mutex<HashMap<String, Slot>>>,
}

impl Context {
    pub fn new(device: &wgpu::Device) -> Self {
        let nearest = device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("texelmill nearest"),
            ..Default::default()
        });
        Self { device: device.clone(), nearest, pipelines: Arc::default() }
    }

    /// The adapter's name and backend, since one GPU may be right through one and wrong through
    /// another.
    pub fn adapter_name(&self) -> String {
        let adapter = self.device.adapter_info();
        format!("{} ({})", adapter.name, adapter.backend)
    }

    /// Builds a program's pipeline, unless it is there already.
    pub fn prepare(&self, program: Program) -> Result<()> {
        self.pipeline(program).map(drop)
    }

    pub(super) fn pipeline(&self, program: Program) -> Result<Pipeline> {
        let (name, slot) = (program.name(), self.slot(program));
        let mut slot = lock(&slot);
        if let Some(pipeline) = &*slot {
            return Ok(pipeline.clone());
        }
        let pipeline = catch_errors(&self.device, || self.build(&name, program, program.wgsl()))?;
        Ok(slot.insert(pipeline).clone())
    }

    fn slot(&self, program: Program) -> Slot {
        let mut slots = lock(&self.pipelines);
        Arc::clone(slots.entry(program.name()).or_default())
    }

    /// Stands in for a faulty driver, by building a program with `right` replaced by `wrong`.
    #[cfg(test)]
    pub fn miscompile(&self, program: Program, right: &str, wrong: &str) {
        assert!(program.wgsl().contains(right), "{right}");
        let built = self.build(&program.name(), program, program.wgsl().replace(right, wrong));
        *self.slot(program).lock().unwrap() = Some(built.unwrap());
    }

    fn build(&self, name: &str, program: Program, wgsl: String) -> Result<Pipeline> {
        let (device, label) = (&self.device, Some(name));
        let module = compile(device, name, wgsl)?;
        let visibility = wgpu::ShaderStages::COMPUTE;
        let entry =
            |(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = (0..).zip(program.bindings()).map(entry).collect();
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label,
            entries: &entries,
        });
        let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(&layout)],
            immediate_size: 0,
        });
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&pipeline_layout),
            module: &module,
            entry_point: Some("main"),
            // The one shader that has workgroup memory fills it first, and FXC is slow to clear it.
            compilation_options: wgpu::PipelineCompilationOptions {
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        });
        let upload = |words| {
            self.buffer_with(name, bytemuck::cast_slice(words), wgpu::BufferUsages::STORAGE)
        };
        Ok(Pipeline {
            pipeline,
            layout,
            tables: program.tables().map(upload).transpose()?,
            reach: program.reach(),
        })
    }
}

fn compile(device: &wgpu::Device, name: &str, wgsl: String) -> Result<wgpu::ShaderModule> {
    let scope = Scope::push(device, wgpu::ErrorFilter::Validation);
    let source = wgpu::ShaderSource::Wgsl(wgsl.into());
    let module =
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(name), source });
    let Some(error) = scope.pop() else { return Ok(module) };
    let detail =
        answer(module.get_compilation_info()).and_then(|info| info.messages.into_iter().next());
    let message = detail.map_or_else(|| error.to_string(), |detail| detail.message);
    Err(Error::Shader { name: name.to_owned(), message })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_faulty_shader_gives_the_compilers_message() {
        let (device, _) = crate::gpu::open_device(&crate::adapters()[0]).unwrap();
        for (wgsl, cause) in [
            ("fn f() { let a = missing; }", "missing"),
            ("fn f() -> u32 { let a = 1.0f; return a; }", "return"),
        ] {
            let error = super::compile(&device, "faulty", wgsl.to_owned()).unwrap_err().to_string();
            assert!(error.contains("faulty") && error.contains(cause), "{error}");
        }
    }
}
