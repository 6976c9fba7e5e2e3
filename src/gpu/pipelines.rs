//! Compute pipelines, built when first needed and then shared.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use wgpu::util::DeviceExt;

use super::catch_errors;
use crate::kernel::Kernel;
use crate::{Error, Format, Result};

/// A compiled shader and the tables that it reads.
#[derive(Clone)]
pub(crate) struct Pipeline {
    pub kernel: &'static Kernel,
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
    pub tables: Option<wgpu::Buffer>,
}

/// The pipelines of one device, by name.
#[derive(Default)]
pub(crate) struct Pipelines(Mutex<HashMap<String, Arc<Mutex<Option<Pipeline>>>>>);

impl Pipelines {
    pub fn kernel(
        &self,
        device: &wgpu::Device,
        kernel: &'static Kernel,
        format: Format,
    ) -> Result<Pipeline> {
        let slot = {
            let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::clone(slots.entry(kernel.name.to_owned()).or_default())
        };
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = &*slot {
            return Ok(pipeline.clone());
        }
        let module = compile(device, kernel.name, kernel.wgsl(format))?;
        let pipeline = catch_errors(device, || Ok(build(device, kernel, &module)))?;
        Ok(slot.insert(pipeline).clone())
    }
}

fn compile(device: &wgpu::Device, name: &str, wgsl: String) -> Result<wgpu::ShaderModule> {
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    let source = wgpu::ShaderSource::Wgsl(wgsl.into());
    let module =
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(name), source });
    let Some(error) = pollster::block_on(scope.pop()) else { return Ok(module) };
    let details = pollster::block_on(module.get_compilation_info()).messages;
    let message = details.into_iter().next().map_or(error.to_string(), |first| first.message);
    Err(Error::Shader { name: name.to_owned(), message })
}

fn build(device: &wgpu::Device, kernel: &'static Kernel, module: &wgpu::ShaderModule) -> Pipeline {
    let label = Some(kernel.name);
    let buffer =
        |ty| wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    let mut types = vec![
        wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        },
        buffer(wgpu::BufferBindingType::Storage { read_only: false }),
        buffer(wgpu::BufferBindingType::Uniform),
    ];
    types.extend(
        kernel.tables.map(|_| buffer(wgpu::BufferBindingType::Storage { read_only: true })),
    );
    let entries: Vec<_> = (0..)
        .zip(types)
        .map(|(binding, ty)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty,
            count: None,
        })
        .collect();
    let layout = device
        .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(&layout)],
            immediate_size: 0,
        })),
        module,
        entry_point: Some("main"),
        compilation_options: Default::default(),
        cache: None,
    });
    let tables = kernel.tables.map(|tables| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label,
            contents: bytemuck::cast_slice(tables()),
            usage: wgpu::BufferUsages::STORAGE,
        })
    });
    Pipeline { kernel, pipeline, layout, tables }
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
            println!("{error}");
            assert!(error.contains("faulty") && error.contains(cause), "{error}");
        }
    }
}
