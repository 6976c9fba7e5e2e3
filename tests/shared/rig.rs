//! One device for all tests, and textures on it.

#![allow(dead_code, reason = "each test program uses a part of it")]

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use texelmill::wgpu::util::DeviceExt;
use texelmill::wgpu::{self, TextureFormat, TextureUsages};
use texelmill::{
    Channels, CompressedTexture, Compressor, Encoder, Format, Image, Options, Quality, Target,
};

pub struct Rig {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub compressor: Compressor,
    pub encoder: Encoder,
}

/// Tests take turns, because an OpenGL context serves one thread at a time.
pub fn rig() -> MutexGuard<'static, Rig> {
    static RIG: LazyLock<Mutex<Rig>> = LazyLock::new(|| {
        let adapter = best_adapter();
        let timing = adapter.features() & wgpu::Features::TIMESTAMP_QUERY;
        Mutex::new(Rig::open(Compressor::features(&adapter) | timing, wgpu::Limits::defaults()))
    });
    RIG.lock().unwrap_or_else(PoisonError::into_inner)
}

fn best_adapter() -> wgpu::Adapter {
    texelmill::adapters().into_iter().next().expect("these tests need an adapter")
}

pub fn descriptor(
    format: TextureFormat,
    (width, height): (u32, u32),
    layers: u32,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
        #[cfg(not(any(wgpu = "29", wgpu = "30")))]
        texture_binding_view_dimension: None,
    }
}

impl Rig {
    /// Each device gets an instance of its own. On OpenGL, the devices of one adapter share a
    /// context, and once one of them is dropped the others draw nothing.
    pub fn open(features: wgpu::Features, limits: wgpu::Limits) -> Self {
        let adapter = best_adapter();
        let descriptor = wgpu::DeviceDescriptor {
            required_features: features,
            required_limits: limits.or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        let (compressor, encoder) = (Compressor::new(&device), Encoder::on_device(&device, &queue));
        Self { adapter, device, queue, compressor, encoder }
    }

    /// Another device, on which small images are already too large for one texture.
    pub fn cramped(&self) -> Self {
        let limits = wgpu::Limits { max_texture_dimension_2d: 128, ..wgpu::Limits::defaults() };
        Self::open(self.device.features(), limits)
    }

    /// Realtime options for a colour format that this device samples.
    pub fn options(&self) -> Options {
        let format = Format::best_for(self.device.features(), Channels::Rgba).unwrap();
        Options::new(format, Quality::Realtime)
    }

    pub fn write(&self, texture: &wgpu::Texture, mip_level: u32, layer: u32, bytes: &[u8]) {
        let size = texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2);
        let origin = wgpu::Origin3d { x: 0, y: 0, z: layer };
        let bytes_per_row = Some(bytes.len() as u32 / size.height);
        self.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() },
            bytes,
            wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() },
            wgpu::Extent3d { depth_or_array_layers: 1, ..size },
        );
    }

    pub fn texture_of(
        &self,
        format: TextureFormat,
        size: (u32, u32),
        bytes: &[u8],
    ) -> wgpu::Texture {
        let descriptor = descriptor(format, size, 1);
        self.device.create_texture_with_data(&self.queue, &descriptor, Default::default(), bytes)
    }

    pub fn upload(&self, layers: &[Image]) -> wgpu::Texture {
        self.upload_as(layers, None)
    }

    /// `dimension` is what OpenGL will bind the texture as.
    #[cfg_attr(any(wgpu = "29", wgpu = "30"), expect(unused_variables))]
    pub fn upload_as(
        &self,
        layers: &[Image],
        dimension: Option<wgpu::TextureViewDimension>,
    ) -> wgpu::Texture {
        let first = &layers[0];
        let format =
            if first.is_hdr() { TextureFormat::Rgba32Float } else { TextureFormat::Rgba8Unorm };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            #[cfg(not(any(wgpu = "29", wgpu = "30")))]
            texture_binding_view_dimension: dimension,
            ..descriptor(format, (first.width(), first.height()), layers.len() as u32)
        });
        for (layer, image) in (0..).zip(layers) {
            match image.is_hdr() {
                true => self.write(&texture, 0, layer, bytemuck::cast_slice(&image.to_rgba32f())),
                false => self.write(&texture, 0, layer, &image.to_rgba8()),
            }
        }
        texture
    }

    pub fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    pub fn buffer_of(&self, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let descriptor = wgpu::util::BufferInitDescriptor { label: None, contents, usage };
        self.device.create_buffer_init(&descriptor)
    }

    pub fn shader(&self, wgsl: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(wgsl.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    }

    /// Binds `resources` in order.
    pub fn bind(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: &[wgpu::BindingResource<'_>],
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: &Vec<_> = &(0..).zip(resources.iter().cloned()).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    /// Runs a module's `main` with a texture, and after it some buffers, as its bindings.
    pub fn dispatch(
        &self,
        module: &wgpu::ShaderModule,
        (view, sample_type): (&wgpu::TextureView, wgpu::TextureSampleType),
        buffers: &[(wgpu::Buffer, wgpu::BufferBindingType)],
        [across, down]: [u32; 2],
    ) {
        use wgpu::BindingType::{Buffer, Texture};
        let (device, label, visibility) = (&self.device, None, wgpu::ShaderStages::COMPUTE);
        let view_dimension = wgpu::TextureViewDimension::D2;
        let mut types = vec![Texture { sample_type, view_dimension, multisampled: false }];
        let mut resources = vec![wgpu::BindingResource::TextureView(view)];
        for &(ref buffer, ty) in buffers {
            types.push(Buffer { ty, has_dynamic_offset: false, min_binding_size: None });
            resources.push(buffer.as_entire_binding());
        }
        let entry =
            |(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: &Vec<_> = &(0..).zip(types).map(entry).collect();
        let layout =
            &device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries });
        let layouts = wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(layout)],
            ..Default::default()
        };
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&layouts)),
            module,
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        });
        self.submit(|commands| {
            let mut pass = commands.begin_compute_pass(&Default::default());
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &self.bind(layout, &resources), &[]);
            pass.dispatch_workgroups(across, down, 1);
        });
    }

    pub fn submit<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> T {
        let mut commands = self.device.create_command_encoder(&Default::default());
        let result = record(&mut commands);
        self.queue.submit([commands.finish()]);
        result
    }

    pub fn wait(&self) {
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    pub fn bytes_of(&self, buffer: &wgpu::Buffer) -> Vec<u8> {
        let staging =
            self.buffer(buffer.size(), wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        self.submit(|commands| commands.copy_buffer_to_buffer(buffer, 0, &staging, 0, None));
        staging.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        self.wait();
        let bytes = staging.get_mapped_range(..);
        #[cfg(not(wgpu = "29"))]
        let bytes = bytes.unwrap();
        bytes.to_vec()
    }

    pub fn blocks_of<D>(&self, target: &Target<D>) -> CompressedTexture {
        self.submit(|commands| target.read_back(commands)).unwrap().wait().unwrap()
    }

    /// Records the whole target, and returns its blocks.
    pub fn compress<D>(&self, target: &Target<D>) -> CompressedTexture {
        self.submit(|commands| target.record(commands));
        self.blocks_of(target)
    }
}
