//! Compressing the textures of materials as they load.
//!
//! Bevy uploads an image as usual. The render world then compresses that texture, and puts the
//! result in its place. The `Image` keeps its handle, size and format, so nothing else notices.

mod free;
mod normals;
mod plan;
mod render;
mod role;
mod track;

use bevy::asset::AssetPath;
use bevy::diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic};
use bevy::image::ImageSamplerDescriptor;
use bevy::prelude::*;
use bevy::render::RenderApp;
use texelmill::Quality;

use crate::TexelmillPlugin;
use crate::rebind::rebind;
use track::{State, Textures};

/// How the textures of materials are compressed. A change applies to those that are not yet.
#[derive(Resource, Clone, Debug)]
#[non_exhaustive]
pub struct TextureSettings {
    /// Only images for whose path this is true are compressed. By default all are.
    pub filter: fn(&AssetPath) -> bool,
    /// [`Quality::Realtime`] by default. The others take longer, so lower
    /// [`texels_per_frame`](Self::texels_per_frame) with them.
    pub quality: Quality,
    /// How much is compressed in a frame: 1024 x 1024 by default. A larger image takes several.
    pub texels_per_frame: u32,
    /// Keeps `Image::data` of every image. By default, it is freed once an image is compressed and
    /// nothing but materials holds its handle.
    pub keep_data: bool,
}

impl Default for TextureSettings {
    fn default() -> Self {
        Self {
            filter: |_| true,
            quality: Quality::Realtime,
            texels_per_frame: 1024 * 1024,
            keep_data: false,
        }
    }
}

impl TexelmillPlugin {
    /// The diagnostic of how much smaller the textures of materials are on the GPU, in MiB.
    pub const GPU_MEMORY_SAVED: DiagnosticPath = DiagnosticPath::const_new("texelmill/gpu_saved");
    /// The diagnostic of how much `Image::data` has been freed, in MiB.
    pub const CPU_MEMORY_SAVED: DiagnosticPath = DiagnosticPath::const_new("texelmill/cpu_saved");
    /// The diagnostic of how many textures have loaded and are still to be compressed.
    pub const TEXTURES_WAITING: DiagnosticPath = DiagnosticPath::const_new("texelmill/waiting");
}

/// What `ImageSampler::Default` stands for.
#[derive(Resource)]
struct DefaultSampler(ImageSamplerDescriptor);

pub(crate) fn add_to(app: &mut App) {
    for (path, unit) in [
        (TexelmillPlugin::GPU_MEMORY_SAVED, " MiB"),
        (TexelmillPlugin::CPU_MEMORY_SAVED, " MiB"),
        (TexelmillPlugin::TEXTURES_WAITING, ""),
    ] {
        app.register_diagnostic(Diagnostic::new(path).with_suffix(unit).with_smoothing_factor(0.0));
    }
    let plugins = app.get_added_plugins::<ImagePlugin>();
    let sampler = plugins.first().map(|plugin| plugin.default_sampler.clone()).unwrap_or_default();
    // In `Last`, these see the same asset events as this frame's extraction will.
    let systems = (
        track::follow_images,
        track::follow_materials,
        track::follow_outcomes,
        plan::start_jobs,
        free::free_data,
        measure,
    );
    app.insert_resource(DefaultSampler(sampler))
        .init_resource::<Textures>()
        .init_resource::<render::Mailbox>()
        .add_systems(Last, systems.chain().before(rebind));
    render::add_to(app.sub_app_mut(RenderApp));
}

fn measure(textures: Res<Textures>, images: Res<Assets<Image>>, mut diagnostics: Diagnostics) {
    let (mut gpu, mut cpu, mut waiting) = (0, 0, 0);
    for (&id, texture) in &textures.0 {
        match texture.state {
            State::Waiting { .. } | State::Working(_) | State::Reloading => {
                waiting += u32::from(images.contains(id));
            }
            State::Compressed { plan, freed_bytes } => {
                gpu += plan.saved_bytes;
                cpu += freed_bytes;
            }
            State::Left => {}
        }
    }
    let mebibytes = |bytes: u64| bytes as f64 / f64::from(1 << 20);
    diagnostics.add_measurement(&TexelmillPlugin::GPU_MEMORY_SAVED, || mebibytes(gpu));
    diagnostics.add_measurement(&TexelmillPlugin::CPU_MEMORY_SAVED, || mebibytes(cpu));
    diagnostics.add_measurement(&TexelmillPlugin::TEXTURES_WAITING, || waiting.into());
}
