//! The public WGSL that fetches and filters ImTC, against the CPU decoder.

use texelmill::{
    ColorSpace, CompressedTexture, Compressor, Format, IMTC_WGSL, Image, Options, Quality, Shape,
    wgpu,
};

use crate::patterns::Random;
use crate::rig::{Rig, rig};

/// The value of `expression` for each `query`, with the texture bound as `blocks`.
fn evaluate(
    rig: &Rig,
    blocks: &wgpu::TextureView,
    expression: &str,
    queries: &[[f32; 4]],
) -> Vec<[f32; 4]> {
    let shader = format!(
        "{IMTC_WGSL}
        @group(0) @binding(0) var blocks: texture_2d<u32>;
        @group(0) @binding(1) var<storage, read_write> values: array<vec4f>;
        @compute @workgroup_size(1)
        fn main(@builtin(global_invocation_id) id: vec3u) {{
            let query = values[id.x];
            values[id.x] = {expression};
        }}"
    );
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let values = rig.buffer_of(bytemuck::cast_slice(queries), usage);
    let buffers = [(values, wgpu::BufferBindingType::Storage { read_only: false })];
    let blocks = (blocks, wgpu::TextureSampleType::Uint);
    rig.dispatch(&rig.shader(&shader), blocks, &buffers, [queries.len() as u32, 1]);
    bytemuck::pod_collect_to_vec(&rig.bytes_of(&buffers[0].0))
}

#[test]
fn both_decoders_agree_exactly_on_any_bytes() {
    let mut random = Random(3);
    let mut bytes: Vec<u8> = (0..50 * 50 * 16).map(|_| random.below(256) as u8).collect();
    // Equal alphas would be rare by chance.
    bytes.chunks_mut(16).step_by(4).for_each(|block| block[1] = block[0]);
    let rig = rig();
    let view = rig
        .texture_of(wgpu::TextureFormat::Rgba32Uint, (50, 50), &bytes)
        .create_view(&Default::default());
    let texture = CompressedTexture::new(
        Format::Imtc,
        ColorSpace::Linear,
        (200, 200),
        Shape::Single,
        vec![bytes],
    )
    .unwrap();
    assert_eq!(texture.block_statistics().len(), 4);

    let queries: Vec<_> =
        (0..200 * 200).map(|i| [(i % 200) as f32, (i / 200) as f32, 0.0, 0.0]).collect();
    let load = "imtc_load(blocks, ImtcImage(vec2u(200), 1u, 0u), vec2u(query.xy), 0u)";
    let loaded = evaluate(&rig, &view, load, &queries);
    let loaded: Vec<u8> =
        loaded.as_flattened().iter().map(|value| (value * 255.0).round() as u8).collect();
    assert!(loaded == *texture.decode(0, 0).unwrap().to_rgba8());
}

fn srgb_to_light(stored: f32) -> f32 {
    if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) }
}

/// A sampler's trilinear filter, as the sum over all texels of a tent around the sample.
fn filter(levels: &[Image], [u, v, level, _]: [f32; 4], is_srgb: bool, repeats: bool) -> [f32; 4] {
    let tent = |distance: f32| (1.0 - distance.abs()).max(0.0);
    let weight = |at: f32, texel: u32, side: u32| -> f32 {
        let (side, texel) = (side as f32, texel as f32);
        if repeats {
            let position = at.rem_euclid(1.0) * side - 0.5;
            [-side, 0.0, side].iter().map(|shift| tent(position - texel - shift)).sum()
        } else {
            tent((at * side - 0.5).clamp(0.0, side - 1.0) - texel)
        }
    };
    let level = level.clamp(0.0, levels.len() as f32 - 1.0);
    let mut sum = [0.0; 4];
    for (number, image) in levels.iter().enumerate() {
        let (width, height) = (image.width(), image.height());
        for (i, texel) in (0..).zip(image.to_rgba32f().chunks(4)) {
            let share = tent(level - number as f32)
                * weight(u, i % width, width)
                * weight(v, i / width, height);
            for c in 0..4 {
                sum[c] += share * if is_srgb && c < 3 { srgb_to_light(texel[c]) } else { texel[c] };
            }
        }
    }
    sum
}

#[test]
fn filtering_a_target_with_mips_matches_a_sampler() {
    let mut random = Random(4);
    let texels: Vec<u8> = (0..44 * 20).flat_map(|_| random.colour()).collect();
    let rig = rig();
    let source = rig.texture_of(wgpu::TextureFormat::Rgba8Unorm, (44, 20), &texels);
    let options = Options::new(Format::Imtc, Quality::Realtime).with_mips(true);
    let target = Compressor::new(&rig.device).target(&source, &options).unwrap();
    let mut commands = rig.device.create_command_encoder(&Default::default());
    target.record(&mut commands);
    let blocks = target.read_back(&mut commands).unwrap();
    rig.queue.submit([commands.finish()]);
    let blocks = blocks.wait().unwrap();
    let levels: Vec<_> =
        (0..target.level_count()).map(|level| blocks.decode(level, 0).unwrap()).collect();
    assert_eq!(levels.len(), 6);

    let mut between = |low: f32, high: f32| low + (high - low) * random.below(1000) as f32 / 1000.0;
    let queries: Vec<_> = (0..300)
        .map(|_| [between(-0.3, 1.3), between(-0.3, 1.3), between(-1.0, 6.0), 0.0])
        .collect();
    let by_level = "imtc_sample_level(blocks, IMAGE, query.xy, query.z)";
    let by_gradient =
        "imtc_sample_grad(blocks, IMAGE, query.xy, vec2f(0), vec2f(0, exp2(query.z) / 20.0))";
    for (call, flags) in [(by_level, "0u"), (by_level, "imtc_repeat"), (by_gradient, "imtc_srgb")] {
        let expression = call.replace("IMAGE", &format!("ImtcImage(vec2u(44, 20), 6u, {flags})"));
        for (&query, seen) in
            queries.iter().zip(evaluate(&rig, target.view(), &expression, &queries))
        {
            let wanted = filter(&levels, query, flags == "imtc_srgb", flags == "imtc_repeat");
            let is_near = (0..4).all(|c| (seen[c] - wanted[c]).abs() < 0.002);
            assert!(is_near, "{expression} at {query:?}: {seen:?} for {wanted:?}");
        }
    }
}
