//! Textures are compressed as they load.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageLoaderSettings, ImageSampler};
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_resource::SamplerDescriptor;
use bevy::render::render_resource::TextureFormat::{self, *};
use bevy::render::renderer::RenderDevice;
use bevy_texelmill::{TexelmillPlugin, TextureSettings};

use crate::files::{bumps, paint, rings, save, save_model, waves};
use crate::stage::{Stage, logged, tile, unlit};

fn linear(settings: &mut ImageLoaderSettings) {
    settings.is_srgb = false;
}

fn repeat(sampler: &mut ImageSampler) {
    *sampler = ImageSampler::linear();
    sampler.get_or_init_descriptor().set_address_mode(ImageAddressMode::Repeat);
}

fn twice(image: Handle<Image>) -> StandardMaterial {
    StandardMaterial { uv_transform: Affine2::from_scale(Vec2::splat(2.0)), ..unlit(image) }
}

/// Writes the files of a scene to `folder`, and shows one of them in each tile.
fn show_gallery(stage: &mut Stage, folder: &str) -> Vec<Entity> {
    let path = |name: &str| format!("{folder}{name}");
    let checks = |uv: Vec2| Vec3::splat((uv * 512.0).floor().element_sum() % 2.0).extend(1.0);
    for (name, image) in [
        ("color.png", paint(128, 128, rings)),
        ("odd.jpg", paint(61, 43, waves)),
        ("gentle.png", paint(64, 64, bumps(0.6))),
        ("steep.png", paint(64, 64, bumps(9.0))),
        ("occlusion.png", paint(64, 64, rings)),
        ("shared.png", paint(64, 64, waves)),
        ("deep16.png", paint(64, 64, waves)),
        ("glass.png", paint(64, 64, |uv| waves(uv).with_w(uv.x))),
        ("tiny.png", paint(2, 2, waves)),
        ("pixels.png", paint(30, 30, waves)),
        ("checks.png", paint(512, 512, checks)),
        ("model.jpg", paint(64, 64, bumps(0.4))),
    ] {
        save(image, &stage.folder.join(path(name)));
    }
    let read = |name| std::fs::read(stage.folder.join(path(name))).unwrap();
    let model = stage.folder.join(path("model.glb"));
    save_model(&model, &read("color.png"), &read("odd.jpg"), "model.jpg");

    let color = |name| stage.load(&path(name), |_| {});
    let data = |name| Some(stage.load(&path(name), linear));
    let gray = || StandardMaterial::from(Color::from(LinearRgba::gray(0.4)));
    let bumpy = |name| StandardMaterial { normal_map_texture: data(name), ..gray() };
    let materials = [
        color("color.png").into(),
        twice(stage.load(&path("odd.jpg"), |settings| repeat(&mut settings.sampler))),
        bumpy("gentle.png"),
        bumpy("steep.png"),
        StandardMaterial {
            occlusion_texture: data("occlusion.png"),
            base_color: Color::linear_rgb(0.1, 0.1, 0.1),
            ..default()
        },
        StandardMaterial {
            occlusion_texture: data("shared.png"),
            metallic_roughness_texture: data("shared.png"),
            metallic: 1.0,
            ..default()
        },
        unlit(color("deep16.png")),
        StandardMaterial { alpha_mode: AlphaMode::Blend, ..unlit(color("glass.png")) },
        unlit(color("tiny.png")),
        unlit(
            stage.load(&path("pixels.png"), |settings| settings.sampler = ImageSampler::nearest()),
        ),
        unlit(color("checks.png")),
    ];
    let mut shown: Vec<_> = (0..).zip(materials).map(|(i, it)| stage.show(tile(i), it)).collect();
    // The whole file stays loaded, with its own references to the images.
    let server = stage.world().resource::<AssetServer>().clone();
    let file = WholeFile { _handle: server.load(path("model.glb")) };
    let model = WorldAssetRoot(server.load(path("model.glb#Scene0")));
    shown.push(stage.world().spawn((model, file, tile(11))).id());
    stage.run_until(|_| server.get_path_id(path("model.jpg")).is_some());
    let images = FORMATS.map(|(name, ..)| path(name));
    stage.run_until(|stage| {
        let id = |path| server.get_path_id(path).map(|id| id.typed::<Image>());
        images.iter().all(|path| id(path).is_some_and(|id| stage.texture(id).is_some()))
    });
    shown
}

#[derive(Component)]
struct WholeFile {
    _handle: Handle<Gltf>,
}

/// In the order of the tiles: what each file becomes, and its levels.
const FORMATS: [(&str, TextureFormat, u32); 14] = [
    ("color.png", Bc7RgbaUnormSrgb, 8),
    ("odd.jpg", Bc7RgbaUnormSrgb, 7),
    ("gentle.png", Bc5RgUnorm, 7),
    ("steep.png", Bc7RgbaUnorm, 7),
    ("occlusion.png", Bc4RUnorm, 7),
    ("shared.png", Bc7RgbaUnorm, 7),
    ("deep16.png", Bc7RgbaUnorm, 7),
    ("glass.png", Bc7RgbaUnormSrgb, 7),
    ("tiny.png", Rgba8UnormSrgb, 1),
    ("pixels.png", Rgba8UnormSrgb, 1),
    ("checks.png", Bc7RgbaUnormSrgb, 10),
    ("model.glb#Texture0", Bc7RgbaUnormSrgb, 8),
    ("model.glb#Texture1", Bc7RgbaUnormSrgb, 7),
    ("model.jpg", Bc5RgUnorm, 7),
];

fn finish_waiting(stage: &mut Stage) {
    stage.run(2);
    stage.run_until(|stage| stage.diagnostic(TexelmillPlugin::TEXTURES_WAITING) == 0.0);
}

#[test]
fn a_scene_looks_as_it_does_uncompressed() {
    let mut stage = Stage::new("gallery", default());
    stage.world().resource_mut::<GlobalAmbientLight>().brightness = 1000.0;
    let plain = show_gallery(&mut stage, "plain/");
    finish_waiting(&mut stage);
    let expected = stage.picture();
    assert!(
        FORMATS.iter().all(|(name, ..)| !stage.is_compressed(stage.id(&format!("plain/{name}"))))
    );
    assert_eq!(stage.diagnostic(TexelmillPlugin::GPU_MEMORY_SAVED), 0.0);
    plain.into_iter().for_each(|entity| _ = stage.world().despawn(entity));

    show_gallery(&mut stage, "");
    finish_waiting(&mut stage);
    let picture = stage.picture();
    for (name, format, levels) in FORMATS {
        assert_eq!(stage.texture(stage.id(name)), Some((format, levels)), "{name}");
    }
    for index in (0..8).chain([11]) {
        let name = FORMATS[index as usize].0;
        picture.tile(index).assert_compressed(&expected.tile(index), 35.0, name);
    }
    assert!(picture.tile(8) == expected.tile(8) && picture.tile(9) == expected.tile(9));
    assert_eq!(logged("tiny.png is left uncompressed: at 2x2, it would be no smaller"), 1);
    assert_eq!(logged("pixels.png is left uncompressed: its sampler shows single texels"), 1);
    let (darkest, brightest) = picture.tile(10).range();
    assert!(darkest >= 186 && brightest <= 189, "mips average black and white as light");

    stage.run(16);
    for (name, format, _) in FORMATS {
        let image = stage.image(stage.id(name)).unwrap();
        assert_eq!(image.data.is_none(), format.is_compressed(), "the data of {name}");
    }
    assert_eq!(stage.image(stage.id("odd.jpg")).unwrap().size(), UVec2::new(61, 43));
}

#[test]
fn memory_is_freed_and_the_work_is_spread() {
    let mut stage = Stage::new("memory", default());
    let (width, height, bytes) = (640, 400, 640 * 400 * 4);
    for name in ["whole.png", "bands.png"] {
        save(paint(width, height, |uv| waves(uv * 9.0)), &stage.folder.join(name));
    }
    // The first tiles show the first levels, 1:1 and then halved.
    let show_levels = |stage: &mut Stage, image: &Handle<Image>, first: u32| {
        for level in 0..6 {
            let scale = Vec2::new(0.2, 0.32) * (1 << level) as f32;
            let uv_transform = Affine2::from_scale(scale);
            stage.show(
                tile(first + level),
                StandardMaterial { uv_transform, ..unlit(image.clone()) },
            );
        }
    };
    let repeating = |settings: &mut ImageLoaderSettings| repeat(&mut settings.sampler);

    // This handle stands for code that reads the image.
    let whole = stage.load("whole.png", repeating);
    stage.run_until(|stage| stage.texture(&whole).is_some());
    assert!(stage.has_allocation(bytes));
    show_levels(&mut stage, &whole, 0);
    stage.run_until(|stage| stage.is_compressed(&whole));
    stage.run(32);
    assert!(!stage.has_allocation(bytes), "the uncompressed texture is still on the GPU");
    assert!(stage.image(&whole).unwrap().get_color_at(3, 5).is_ok());
    let blocks = [160 * 100, 80 * 50, 40 * 25, 20 * 13, 10 * 7, 5 * 3, 3 * 2, 2, 1, 1];
    let mebibytes = |bytes: u64| bytes as f64 / 1048576.0;
    let saved = mebibytes(bytes - 16 * blocks.iter().sum::<u64>());
    assert_eq!(stage.diagnostic(TexelmillPlugin::GPU_MEMORY_SAVED), saved);
    assert_eq!(stage.diagnostic(TexelmillPlugin::CPU_MEMORY_SAVED), 0.0);

    let id = whole.id();
    drop(whole);
    stage.world().resource_mut::<TextureSettings>().keep_data = true;
    stage.run(16);
    assert!(stage.image(id).unwrap().data.is_some());
    stage.world().resource_mut::<TextureSettings>().keep_data = false;
    stage.run(16);
    assert!(stage.image(id).unwrap().data.is_none());
    assert_eq!(stage.diagnostic(TexelmillPlugin::CPU_MEMORY_SAVED), mebibytes(bytes));

    stage.world().resource_mut::<TextureSettings>().texels_per_frame = width * 20;
    let bands = stage.load("bands.png", |settings| {
        repeat(&mut settings.sampler);
        settings.asset_usage = RenderAssetUsages::RENDER_WORLD;
    });
    stage.run_until(|stage| stage.texture(&bands).is_some());
    show_levels(&mut stage, &bands, 6);
    let frames = stage.run_until(|stage| stage.is_compressed(&bands));
    assert!((20..24).contains(&frames), "20 bands took {frames} frames");
    let picture = stage.picture();
    for level in 0..6 {
        assert!(picture.tile(level).psnr(&picture.tile(6 + level)) > 60.0, "level {level}");
    }

    let mut squares = stage.world().query_filtered::<Entity, With<Mesh3d>>();
    for square in squares.iter(stage.app.world()).collect::<Vec<_>>() {
        stage.world().despawn(square);
    }
    drop(bands);
    stage.run_until(|stage| stage.diagnostic(TexelmillPlugin::GPU_MEMORY_SAVED) == 0.0);
}

#[test]
fn a_normal_map_is_read_to_its_end_over_several_frames() {
    let mut stage = Stage::new("survey", default());
    stage.world().resource_mut::<TextureSettings>().texels_per_frame = 64 * 8;
    let steep_corner = |uv: Vec2| match uv.min_element() > 63.0 / 64.0 {
        true => Vec4::new(1.0, 0.5, 0.5, 1.0),
        false => bumps(0.5)(uv),
    };
    save(paint(64, 64, bumps(0.5)), &stage.folder.join("gentle.png"));
    save(paint(64, 64, steep_corner), &stage.folder.join("corner.png"));
    for (name, format) in [("gentle.png", Bc5RgUnorm), ("corner.png", Bc7RgbaUnorm)] {
        let image = stage.load(name, linear);
        stage.run_until(|stage| stage.texture(&image).is_some());
        let material = StandardMaterial { normal_map_texture: Some(image.clone()), ..default() };
        let _unseen: Handle<StandardMaterial> = stage.world().add_asset(material);
        let frames = stage.run_until(|stage| stage.is_compressed(&image));
        assert!(frames >= 15, "reading 8 bands and compressing 8 took {frames} frames");
        assert_eq!(stage.texture(&image), Some((format, 7)), "{name}");
    }
}

#[test]
fn textures_follow_changes() {
    let mut stage = Stage::new("changes", default());
    let names = ["wall.png", "plain/wall.png"];
    let write = |stage: &Stage, image: Image| {
        names.iter().for_each(|name| save(image.clone(), &stage.folder.join(name)));
    };
    write(&stage, paint(64, 64, waves));
    let wall =
        StandardMaterial { occlusion_texture: Some(stage.load(names[0], linear)), ..default() };
    let _unseen: Handle<StandardMaterial> = stage.world().add_asset(wall);
    let id = stage.id(names[0]);
    let is_freed = |stage: &Stage| stage.image(id).is_some_and(|image| image.data.is_none());
    stage.run_until(is_freed);
    assert_eq!(stage.texture(id), Some((Bc4RUnorm, 7)));
    let compare = |stage: &mut Stage, what| {
        let picture = stage.picture();
        picture.tile(0).assert_compressed(&picture.tile(1), 35.0, what);
        picture
    };

    let [_, plain] = [0, 1].map(|index| {
        let material = twice(stage.load(names[index], linear));
        stage.show(tile(index as u32), material)
    });
    // Bevy does not rebind a material when the sampler of its image changes.
    let rebind_plain = |stage: &mut Stage| {
        stage.run(2);
        let id = stage.world().get::<MeshMaterial3d<StandardMaterial>>(plain).unwrap().id();
        stage.world().resource_mut::<Assets<StandardMaterial>>().get_mut(id).unwrap().into_inner();
    };
    stage.run_until(|stage| stage.texture(id) == Some((Bc7RgbaUnorm, 7)) && is_freed(stage));
    let clamped = compare(&mut stage, "a second role");

    for name in names {
        stage.change_image(stage.id(name), |image| repeat(&mut image.sampler));
    }
    rebind_plain(&mut stage);
    let repeated = compare(&mut stage, "another sampler");
    assert!(repeated.tile(0).psnr(&clamped.tile(0)) < 25.0);

    // This is what Bevy's file watcher calls.
    write(&stage, paint(64, 64, rings));
    names.iter().for_each(|name| stage.world().resource::<AssetServer>().reload(*name));
    stage.run_until(|stage| !stage.is_compressed(id));
    stage.run_until(is_freed);
    rebind_plain(&mut stage);
    let reloaded = compare(&mut stage, "a changed file");
    assert!(reloaded.tile(0).psnr(&clamped.tile(0)) < 25.0);
}

#[test]
fn textures_come_back_on_a_new_device() {
    let mut stage = Stage::new("recovery", default());
    // Bevy's own bind groups for a camera's meshes would outlive the device, so none is drawn yet.
    let [material, plain] = ["wall.png", "plain/wall.png"].map(|name| {
        save(paint(64, 64, waves), &stage.folder.join(name));
        unlit(stage.load(name, |_| {}))
    });
    let material: Handle<StandardMaterial> = stage.world().add_asset(material);
    save(paint(64, 64, bumps(0.4)), &stage.folder.join("wall.jpg"));
    let read = |name| std::fs::read(stage.folder.join(name)).unwrap();
    save_model(&stage.folder.join("wall.glb"), &read("wall.png"), &read("wall.jpg"), "wall.jpg");
    let server = stage.world().resource::<AssetServer>().clone();
    let model: Handle<WorldAsset> = server.load("wall.glb#Scene0");
    stage.run_until(|_| server.is_loaded_with_dependencies(&model));
    let ids = ["wall.png", "wall.glb#Texture0", "wall.glb#Texture1"].map(|name| stage.id(name));
    let are_freed = |stage: &Stage| {
        ids.iter().all(|&id| stage.image(id).is_some_and(|image| image.data.is_none()))
    };
    stage.run_until(are_freed);

    // Bevy's read-backs panic if the device is destroyed, so an error stands for its loss.
    let recover = RenderErrorHandler(|_, _, _| RenderErrorPolicy::Recover(default()));
    stage.world().insert_resource(recover);
    let invalid = SamplerDescriptor { anisotropy_clamp: 0, ..default() };
    stage.world().resource::<RenderDevice>().create_sampler(&invalid);
    stage.run_until(|stage| !stage.is_compressed(ids[0]));
    stage.run_until(|stage| ids.iter().all(|&id| stage.is_compressed(id)) && are_freed(stage));

    let square = stage.show(tile(0), default());
    stage.world().entity_mut(square).insert(MeshMaterial3d(material));
    stage.show(tile(1), plain);
    let picture = stage.picture();
    picture.tile(0).assert_compressed(&picture.tile(1), 35.0, "a new device");
}
