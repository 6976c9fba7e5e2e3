//! Cubes from one image, as a device's sampler sees them. Each source shows every direction as
//! the colour of that direction, so a face that is misplaced, turned or mirrored cannot pass.

use std::f32::consts::PI;

use texelmill::{Image, wgpu};

use crate::images::*;
use crate::rig::{Rig, rig};

const SIDE: u32 = 32;

const SHADER: &str = "
    @group(0) @binding(0) var cube: texture_cube<f32>;
    @group(0) @binding(1) var nearest: sampler;
    @group(0) @binding(2) var<storage, read_write> rays: array<vec4f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
        rays[id.x] = textureSampleLevel(cube, nearest, rays[id.x].xyz, 0.0);
    }";

fn unit([x, y, z]: [f32; 3]) -> [f32; 3] {
    [x, y, z].map(|part| part / (x * x + y * y + z * z).sqrt())
}

fn colour(direction: [f32; 3]) -> [u8; 4] {
    let [r, g, b] = unit(direction).map(|part| (128.0 + 127.0 * part) as u8);
    [r, g, b, 255]
}

/// A box that is unfolded about the square in front, +Z, which has +X to its right and +Y above.
fn cross(across: u32, down: u32) -> Image {
    ldr((across * SIDE, down * SIDE), |x, y| {
        let [right, below] = [x, y].map(|at| ((at % SIDE) as f32 + 0.5) / SIDE as f32 * 2.0 - 1.0);
        let mut point = [right, -below, 1.0];
        // Each fold is a quarter turn about the vertical, or about the horizontal.
        for _ in 0..(x / SIDE + 3) % 4 {
            point = [point[2], point[1], -point[0]];
        }
        for _ in 0..(y / SIDE + 3) % 4 {
            point = [point[0], -point[2], point[1]];
        }
        colour(point)
    })
}

fn panorama() -> Image {
    ldr((4 * SIDE, 2 * SIDE), |x, y| {
        let [turn, tilt] = [x, y].map(|at| (at as f32 + 0.5) / (2 * SIDE) as f32 * PI);
        colour([tilt.sin() * (turn - PI).sin(), tilt.cos(), tilt.sin() * (turn - PI).cos()])
    })
}

fn strip(across: u32, down: u32) -> Image {
    let faces: Vec<_> = cross(4, 3).cube_faces(&linear_bc7()).unwrap().iter().map(texels).collect();
    ldr((across * SIDE, down * SIDE), |x, y| {
        faces[(x / SIDE + y / SIDE) as usize][(y % SIDE * SIDE + x % SIDE) as usize]
    })
}

fn sample(rig: &Rig, faces: &[Image], rays: &[[f32; 4]]) -> Vec<[f32; 4]> {
    let dimension = Some(wgpu::TextureViewDimension::Cube);
    let cube = rig.upload_as(faces, dimension);
    let view = cube.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let (buffer, sampler) = (
        rig.buffer_of(bytemuck::cast_slice(rays), usage),
        rig.device.create_sampler(&Default::default()),
    );
    let pipeline = rig.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &rig.shader(SHADER),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let resources = [
        wgpu::BindingResource::TextureView(&view),
        wgpu::BindingResource::Sampler(&sampler),
        buffer.as_entire_binding(),
    ];
    rig.submit(|commands| {
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &rig.bind(&pipeline.get_bind_group_layout(0), &resources), &[]);
        pass.dispatch_workgroups(rays.len() as u32, 1, 1);
    });
    bytemuck::pod_collect_to_vec(&rig.bytes_of(&buffer))
}

#[test]
fn every_layout_shows_each_direction_where_the_device_looks_for_it() {
    let rig = rig();
    let ray = |number| {
        let [x, y, z] = unit([1, 2, 3].map(|axis| (hash(number, axis, 0) % 1000) as f32 - 499.5));
        [x, y, z, 0.0]
    };
    let rays: Vec<_> = (0..300).map(ray).collect();
    for image in [cross(4, 3), cross(3, 4), panorama(), strip(6, 1), strip(1, 6)] {
        let seen = sample(&rig, &image.cube_faces(&linear_bc7()).unwrap(), &rays);
        for (ray, seen) in rays.iter().zip(seen) {
            let is_right = (0..3).all(|axis| (2.0 * seen[axis] - 1.0 - ray[axis]).abs() < 0.12);
            assert!(is_right, "{image:?} has {seen:?} towards {ray:?}");
        }
    }
}
