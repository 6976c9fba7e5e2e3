//! A device that cannot compress still draws everything.

use std::process::{Command, Stdio};

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat::Rgba8UnormSrgb;
use bevy::render::settings::{WgpuFeatures, WgpuLimits, WgpuSettings, WgpuSettingsPriority};
use bevy_texelmill::{CompressedTarget, TexelmillPlugin};

use crate::cameras::{canvas, hang_poster, show_feed};
use crate::files::{paint, save, waves};
use crate::stage::{Stage, logged, tile, unlit};

fn assert_images_are_left(name: &str, settings: WgpuSettings, reason: &str) {
    let mut stage = Stage::new(name, settings);
    let file = format!("{name}.png");
    save(paint(64, 64, waves), &stage.folder.join(&file));
    let material = unlit(stage.load(&file, |_| {}));
    stage.show(tile(2), material);
    hang_poster(&mut stage, 1.0);
    let feed =
        show_feed(&mut stage, 0, canvas(61, 43, Rgba8UnormSrgb), CompressedTarget::every_frame);
    stage.run_until(|stage| stage.texture(&feed.compressed).is_some());
    stage.run_until(|_| logged(&format!("{file} is left uncompressed")) > 0);

    let picture = stage.picture();
    assert_eq!(logged(&format!("{file} is left uncompressed: {reason}")), 1);
    assert_eq!(logged(&format!("camera {} is not compressed: {reason}", feed.camera)), 1);
    assert_eq!(stage.texture(&feed.compressed), Some((Rgba8UnormSrgb, 1)));
    assert_eq!(stage.texture(stage.id(&file)), Some((Rgba8UnormSrgb, 1)));
    assert!(stage.image(stage.id(&file)).unwrap().data.is_some());
    assert_eq!(stage.diagnostic(TexelmillPlugin::TEXTURES_WAITING), 0.0);
    assert!(picture.tile(0).psnr(&picture.tile(1)) > 60.0);
    for (darkest, brightest) in [picture.tile(0).range(), picture.tile(2).range()] {
        assert!(brightest - darkest > 100);
    }
}

#[test]
fn without_compressed_formats() {
    let formats = WgpuFeatures::TEXTURE_COMPRESSION_BC
        | WgpuFeatures::TEXTURE_COMPRESSION_BC_SLICED_3D
        | WgpuFeatures::TEXTURE_COMPRESSION_ASTC
        | WgpuFeatures::TEXTURE_COMPRESSION_ETC2;
    let settings = WgpuSettings { disabled_features: Some(formats), ..default() };
    assert_images_are_left("formatless", settings, "the device samples no compressed format");
}

#[test]
fn without_compute_shaders() {
    // Bevy keeps the first device's limits in a static, so this test takes a process of its own.
    if std::env::var_os("IS_ALONE").is_none() {
        let mut alone = Command::new(std::env::current_exe().unwrap());
        alone.args(["--exact", "fallback::without_compute_shaders"]).env("IS_ALONE", "1");
        let report = alone.stderr(Stdio::inherit()).output().unwrap().stdout;
        let report = String::from_utf8_lossy(&report);
        return assert!(report.contains("ok. 1 passed"), "{report}");
    }
    let settings = WgpuSettings {
        priority: WgpuSettingsPriority::WebGL2,
        features: WgpuFeatures::TEXTURE_COMPRESSION_BC,
        limits: WgpuLimits::downlevel_webgl2_defaults(),
        ..default()
    };
    assert_images_are_left("computeless", settings, "the device cannot run");
}
