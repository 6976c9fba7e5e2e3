//! The adapter's own texture unit reads our blocks as our decoder does.

use texelmill::{ColorSpace, CompressedTexture, Format, wgpu};

use crate::rig::{Rig, rig};
use crate::subject::{Subject, announce, is_astc, is_etc};
use crate::texture_unit::{self, light_to_srgb};

pub fn the_sampler_agrees_with_our_decoder(subject: &Subject) {
    let (format, color_space) = (subject.options.format(), subject.options.color_space());
    let rig = rig();
    if format == Format::Imtc {
        let texture_format = format.texture_format(color_space);
        assert_eq!(
            texture_format,
            wgpu::TextureFormat::Rgba32Uint,
            "ImTC's own tests cover its shader decoder"
        );
        return;
    }
    if !rig.device.features().contains(format.texture_format(color_space).required_features()) {
        let adapter = rig.device.adapter_info();
        let samples_everything = adapter.name.contains("SwiftShader")
            || (adapter.name.contains("llvmpipe")
                && (adapter.backend == wgpu::Backend::Gl || !(is_astc(format) || is_etc(format))));
        assert!(!samples_everything, "{} should sample {format}", adapter.name);
        return announce(&format!(
            "{} cannot sample {format}; tests/run checks it on adapters that can",
            adapter.name
        ));
    }
    let sampled = sample(&rig, &subject.encoded);
    drop(rig);
    for (index, (&sampled, &ours)) in sampled.iter().zip(&*subject.decoded.to_rgba32f()).enumerate()
    {
        let channel = index % 4;
        if channel >= format.channels() && format != Format::Bc1 {
            continue;
        }
        let stored = match format {
            Format::Bc4Signed | Format::Bc5Signed => sampled * 0.5 + 0.5,
            _ if color_space == ColorSpace::Srgb && channel < 3 => {
                light_to_srgb(sampled.into()) as f32
            }
            _ => sampled,
        };
        let difference = (stored - ours).abs() * 255.0;
        assert!(
            difference <= tolerance(format),
            "texel {}, channel {channel}: {stored} and {ours}",
            index / 4
        );
    }
}

/// In code values. BC6H and BC7 decode exactly; EAC has 11 bits that we round;
/// ASTC has 16 bits that a decoder may round or cut;
/// the older formats leave the precision of interpolation to the hardware.
fn tolerance(format: Format) -> f32 {
    match format {
        Format::Bc6h | Format::Bc6hSigned | Format::Bc7 => 0.3,
        _ if is_etc(format) => 0.55,
        _ if is_astc(format) => 1.3,
        _ => 3.0,
    }
}

fn sample(rig: &Rig, encoded: &CompressedTexture) -> Vec<f32> {
    let format = encoded.format().texture_format(encoded.color_space());
    let texture = rig.texture_of(format, encoded.size(), &encoded.levels()[0]);
    let view = texture.create_view(&Default::default());
    let texels = texture_unit::sample(rig, &view, wgpu::TextureViewDimension::D2, 0, 0);
    bytemuck::pod_collect_to_vec(&texels)
}
