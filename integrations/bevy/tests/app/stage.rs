//! An app that draws squares in a grid, and tells what it has on the GPU.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Once};
use std::time::{Duration, Instant};

use bevy::camera::primitives::Aabb;
use bevy::camera::{RenderTarget, ScalingMode};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::diagnostic::{DiagnosticPath, DiagnosticsStore};
use bevy::image::ImageLoaderSettings;
use bevy::log::{LogPlugin, tracing_subscriber};
use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{
    CachedPipeline, CachedPipelineState, PipelineCache, PipelineDescriptor, TextureFormat,
    TextureUsages,
};
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::WgpuSettings;
use bevy::render::texture::GpuImage;
use bevy::render::{Render, RenderApp, RenderPlugin, RenderSystems};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_texelmill::{TexelmillPlugin, TextureSettings};

use crate::picture::{GRID, Picture, TILE};

/// What the render world had at the end of its last frame.
#[derive(Default)]
struct Seen {
    textures: HashMap<AssetId<Image>, (TextureFormat, u32)>,
    is_compiling: bool,
}

pub struct Stage {
    pub app: App,
    /// Assets load from here. Those in `plain/` are not compressed.
    pub folder: PathBuf,
    screen: Handle<Image>,
    square: Handle<Mesh>,
    seen: Arc<Mutex<Seen>>,
}

impl Stage {
    pub fn new(name: &str, settings: WgpuSettings) -> Self {
        capture_log();
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(folder.join("plain")).unwrap();
        let plugins = DefaultPlugins
            .set(AssetPlugin { file_path: folder.to_str().unwrap().to_owned(), ..default() })
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                render_creation: settings.into(),
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, TexelmillPlugin));
        // What a glTF scene has. Bevy's feature `reflect_auto_register` would lengthen the build.
        app.register_type::<(Transform, GlobalTransform, TransformTreeChanged)>()
            .register_type::<(Visibility, InheritedVisibility, ViewVisibility)>()
            .register_type::<(Name, ChildOf, Children, Mesh3d, Aabb)>()
            .register_type::<MeshMaterial3d<StandardMaterial>>();
        let seen = Arc::<Mutex<Seen>>::default();
        let shared = seen.clone();
        let look = move |images: Res<RenderAssets<GpuImage>>, cache: Res<PipelineCache>| {
            let kind = |image: &GpuImage| (image.texture.format(), image.texture.mip_level_count());
            *shared.lock().unwrap() = Seen {
                textures: images.iter().map(|(id, image)| (id, kind(image))).collect(),
                is_compiling: cache.pipelines().any(is_still_to_draw),
            };
        };
        app.sub_app_mut(RenderApp).add_systems(Render, look.in_set(RenderSystems::Cleanup));
        app.finish();
        app.cleanup();

        let world = app.world_mut();
        world.resource_mut::<TextureSettings>().filter = |path| !path.path().starts_with("plain");
        let size = GRID * TILE;
        let mut screen =
            Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        screen.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let screen = world.add_asset(screen);
        let square =
            world.add_asset(Mesh::from(Rectangle::default()).with_generated_tangents().unwrap());
        world.spawn(camera(&screen, Vec2::ZERO, GRID.as_vec2()));
        let light = DirectionalLight { illuminance: 2000.0, ..default() };
        world.spawn((light, Transform::from_xyz(1.0, 1.0, 1.0).looking_at(Vec3::ZERO, Vec3::Y)));
        Self { app, folder, screen, square, seen }
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn load(&self, path: &str, change: fn(&mut ImageLoaderSettings)) -> Handle<Image> {
        let server = self.app.world().resource::<AssetServer>();
        server.load_builder().with_settings(change).load(path.to_owned())
    }

    /// The image at `path`, found without keeping a handle to it.
    pub fn id(&self, path: &str) -> AssetId<Image> {
        self.app.world().resource::<AssetServer>().get_path_id(path.to_owned()).expect(path).typed()
    }

    pub fn image(&self, id: impl Into<AssetId<Image>>) -> Option<&Image> {
        self.app.world().resource::<Assets<Image>>().get(id)
    }

    pub fn change_image(&mut self, id: impl Into<AssetId<Image>>, change: impl FnOnce(&mut Image)) {
        change(&mut self.world().resource_mut::<Assets<Image>>().get_mut(id).unwrap());
    }

    /// The format and the number of levels on the GPU.
    pub fn texture(&self, id: impl Into<AssetId<Image>>) -> Option<(TextureFormat, u32)> {
        self.seen.lock().unwrap().textures.get(&id.into()).copied()
    }

    pub fn is_compressed(&self, id: impl Into<AssetId<Image>>) -> bool {
        self.texture(id).is_some_and(|(format, _)| format.is_compressed())
    }

    /// Whether the device has an allocation of about this size.
    pub fn has_allocation(&self, bytes: u64) -> bool {
        let device = self.app.world().resource::<RenderDevice>().wgpu_device();
        let report = device.generate_allocator_report().expect("the backend lists allocations");
        report.allocations.iter().any(|found| (bytes..bytes + bytes / 64).contains(&found.size))
    }

    pub fn diagnostic(&self, path: DiagnosticPath) -> f64 {
        self.app.world().resource::<DiagnosticsStore>().get(&path).unwrap().value().unwrap()
    }

    pub fn show(&mut self, place: Transform, material: StandardMaterial) -> Entity {
        let (mesh, material) = (Mesh3d(self.square.clone()), self.world().add_asset(material));
        self.world().spawn((mesh, MeshMaterial3d::<StandardMaterial>(material), place)).id()
    }

    pub fn run(&mut self, frames: u32) {
        for _ in 0..frames {
            self.app.update();
            assert_eq!(self.app.should_exit(), None, "the renderer failed");
        }
    }

    /// Returns the number of frames that it took.
    #[track_caller]
    pub fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) -> u32 {
        let (start, mut frames) = (Instant::now(), 0);
        while !is_done(self) {
            assert!(start.elapsed() < Duration::from_secs(300), "it never happened");
            self.run(1);
            frames += 1;
        }
        frames
    }

    /// The screen, once changes have reached it.
    pub fn picture(&mut self) -> Picture {
        self.run(4);
        self.run_until(|stage| !stage.seen.lock().unwrap().is_compiling);
        self.next_picture()
    }

    /// The screen of the very next frame.
    pub fn next_picture(&mut self) -> Picture {
        let picture = Arc::new(Mutex::new(None));
        let (shared, readback) = (picture.clone(), Readback::texture(self.screen.clone()));
        let keep = move |done: On<ReadbackComplete>| {
            shared.lock().unwrap().get_or_insert_with(|| Picture(done.data.clone()));
        };
        let reader = self.world().spawn(readback).observe(keep).id();
        self.run_until(|_| picture.lock().unwrap().is_some());
        self.world().despawn(reader);
        picture.lock().unwrap().take().unwrap()
    }
}

/// Without compute shaders, some of Bevy's compute pipelines wait for ever.
fn is_still_to_draw(pipeline: &CachedPipeline) -> bool {
    matches!(pipeline.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_))
        && !matches!(pipeline.state, CachedPipelineState::Ok(_))
}

/// A camera that shows the rectangle of `size` around `centre`, with its colours as they are.
pub fn camera(canvas: &Handle<Image>, centre: Vec2, size: Vec2) -> impl Bundle + use<> {
    let scaling_mode = ScalingMode::Fixed { width: size.x, height: size.y };
    (
        Camera3d::default(),
        RenderTarget::from(canvas.clone()),
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_3d()
        }),
        Transform::from_translation(centre.extend(5.0)),
        (Msaa::Off, Tonemapping::None, DebandDither::Disabled),
    )
}

/// Where a square fills a tile of the screen.
pub fn tile(index: u32) -> Transform {
    let at = UVec2::new(index % GRID.x, index / GRID.x).as_vec2() + 0.5 - GRID.as_vec2() / 2.0;
    Transform::from_xyz(at.x, -at.y, 0.0)
}

pub fn unlit(image: Handle<Image>) -> StandardMaterial {
    StandardMaterial { unlit: true, ..image.into() }
}

static LOG: Mutex<String> = Mutex::new(String::new());

struct LogWriter;

impl std::io::Write for LogWriter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        eprint!("{text}");
        LOG.lock().unwrap().push_str(&text);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn capture_log() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| tracing_subscriber::fmt().with_writer(|| LogWriter).init());
}

/// How many lines of all apps' logs have `text`.
pub fn logged(text: &str) -> usize {
    LOG.lock().unwrap().matches(text).count()
}
