//! The assets of the tests.

use std::f32::consts::TAU;
use std::path::Path;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

/// An image whose texels are a function of their centres' UVs.
pub fn paint(width: u32, height: u32, color: impl Fn(Vec2) -> Vec4) -> Image {
    let mut image = Image::new_target_texture(width, height, TextureFormat::Rgba8UnormSrgb, None);
    let size = image.size_f32();
    let uv = |i| (UVec2::new(i % width, i / width).as_vec2() + 0.5) / size;
    let texel = |i| color(uv(i)).to_array().map(|value| (value * 255.0).round() as u8);
    image.data = Some((0..width * height).flat_map(texel).collect());
    image
}

pub fn save(image: Image, path: &Path) {
    let image = image.try_into_dynamic().unwrap();
    match path.to_str().unwrap() {
        name if name.ends_with(".jpg") => image.to_rgb8().save(path),
        name if name.ends_with("16.png") => image.to_rgba16().save(path),
        _ => image.save(path),
    }
    .unwrap();
}

fn wave(turns: f32) -> f32 {
    0.5 + 0.45 * (turns * TAU).sin()
}

/// It repeats, and a shift of one texel in 64 shows.
pub fn waves(uv: Vec2) -> Vec4 {
    let light = wave(3.0 * uv.x) * 0.5 + wave(2.0 * uv.y) * 0.5;
    Vec4::new(light * (0.6 + 0.4 * wave(uv.y)), light, 1.0 - 0.7 * light, 1.0)
}

pub fn rings(uv: Vec2) -> Vec4 {
    let ring = wave(4.0 * uv.distance(Vec2::splat(0.5)));
    Vec4::new(ring, 0.3 + 0.7 * ring, uv.x, 1.0)
}

pub fn bumps(slope: f32) -> impl Fn(Vec2) -> Vec4 {
    move |uv| {
        let normal = (slope * (uv * 2.0 * TAU).map(f32::sin)).extend(1.0).normalize();
        (normal * 0.5 + 0.5).extend(1.0)
    }
}

/// A square of side 1. Its colour and its glow are in the file, and `normals` is beside it.
pub fn save_model(path: &Path, color_png: &[u8], glow_jpeg: &[u8], normals: &str) {
    let corners = [[0., 0.], [0., 1.], [1., 1.], [0., 0.], [1., 1.], [1., 0.]];
    let vertex = |[u, v]: [f32; 2]| [u - 0.5, 0.5 - v, 0., 0., 0., 1., 1., 0., 0., 1., u, v];
    let mut binary: Vec<u8> =
        corners.into_iter().flat_map(vertex).flat_map(f32::to_le_bytes).collect();
    binary.extend([color_png, glow_jpeg].concat());
    let (total, png, jpeg) = (binary.len(), color_png.len(), glow_jpeg.len());
    let jpeg_start = total - jpeg;
    let floats = r#""bufferView":0,"componentType":5126,"count":6"#;
    let json = format!(
        r#"{{"asset":{{"version":"2.0"}},"scenes":[{{"nodes":[0]}}],"nodes":[{{"mesh":0}}],
        "meshes":[{{"primitives":[{{"material":0,
            "attributes":{{"POSITION":0,"NORMAL":1,"TANGENT":2,"TEXCOORD_0":3}}}}]}}],
        "materials":[{{"normalTexture":{{"index":2}},
            "emissiveTexture":{{"index":1}},"emissiveFactor":[0.3,0.3,0.3],
            "pbrMetallicRoughness":{{"baseColorTexture":{{"index":0}},"metallicFactor":0}}}}],
        "textures":[{{"source":0}},{{"source":1}},{{"source":2}}],
        "images":[{{"bufferView":1,"mimeType":"image/png"}},
            {{"bufferView":2,"mimeType":"image/jpeg"}},{{"uri":"{normals}"}}],
        "accessors":[{{{floats},"type":"VEC3","min":[-0.5,-0.5,0],"max":[0.5,0.5,0]}},
            {{{floats},"type":"VEC3","byteOffset":12}},{{{floats},"type":"VEC4","byteOffset":24}},
            {{{floats},"type":"VEC2","byteOffset":40}}],
        "bufferViews":[{{"buffer":0,"byteLength":288,"byteStride":48}},
            {{"buffer":0,"byteOffset":288,"byteLength":{png}}},
            {{"buffer":0,"byteOffset":{jpeg_start},"byteLength":{jpeg}}}],
        "buffers":[{{"byteLength":{total}}}]}}"#
    );
    let chunk = |kind: &[u8], mut bytes: Vec<u8>, filler| {
        bytes.resize(bytes.len().next_multiple_of(4), filler);
        [&(bytes.len() as u32).to_le_bytes(), kind, &bytes].concat()
    };
    let chunks = [chunk(b"JSON", json.into(), b' '), chunk(b"BIN\0", binary, 0)].concat();
    let length = (12 + chunks.len() as u32).to_le_bytes();
    std::fs::write(path, [b"glTF\x02\0\0\0".as_slice(), &length, &chunks].concat()).unwrap();
}
