//! Renders an animated scene, compresses it every frame, and draws from the compressed texture.
//!
//!     cargo run --release --example render_target [OUTPUT.png]

#[path = "../common/mod.rs"]
mod common;

use std::time::{Duration, Instant};

use common::Painter;
use texelmill::{Channels, Compressor, Format, Options, Quality, wgpu};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
const FRAMES: u32 = 10;

fn main() -> common::Result<()> {
    let path = std::env::args_os().nth(1).unwrap_or("render_target.png".into());
    let gpu = common::open_headless()?;
    let (scene, screen) = (gpu.canvas(FORMAT, 1366, 768, 1), gpu.canvas(FORMAT, 960, 400, 1));

    let format =
        Format::best_for(gpu.device.features(), Channels::Rgb).ok_or("no compressed format")?;
    let options = Options::new(format, Quality::Realtime).with_mips(true);
    let mut target = Compressor::new(&gpu.device).target(&scene, &options)?;
    let is_timed = target.enable_timestamps().is_ok();

    let draw_scene = Painter::new(&gpu, include_str!("scene.wgsl"), FORMAT, &[]);
    let draw_gallery = Painter::new(&gpu, include_str!("gallery.wgsl"), FORMAT, &[target.view()]);

    let [u_scale, v_scale] = target.uv_scale();
    let mut elapsed = Duration::ZERO;
    for frame in 0..=FRAMES {
        let start = Instant::now();
        let mut commands = gpu.begin([frame as f32 / 10.0, 0.0, u_scale, v_scale]);
        draw_scene.paint(&mut commands, &scene, 0);
        target.record(&mut commands);
        draw_gallery.paint(&mut commands, &screen, 0);
        gpu.finish(commands)?;
        // Drivers finish compiling during the first frame.
        if frame > 0 {
            elapsed += start.elapsed();
        }
    }

    println!("{:.1?} a frame on {}", elapsed / FRAMES, gpu.device.adapter_info().name);
    if is_timed {
        let mut commands = gpu.device.create_command_encoder(&Default::default());
        let time = target.read_time(&mut commands)?;
        gpu.finish(commands)?;
        println!("{:.1?} of it to make and compress {} levels", time.wait()?, target.level_count());
    }
    let levels = (0..target.level_count())
        .map(|level| target.texture().size().mip_level_size(level, wgpu::TextureDimension::D2));
    let plain: u64 = levels.clone().map(|size| u64::from(4 * size.width * size.height)).sum();
    let compressed: u64 = levels.map(|size| format.encoded_bytes(size.width, size.height)).sum();
    println!(
        "{format} takes {} KiB where RGBA8 takes {}: {} KiB saved",
        compressed >> 10,
        plain >> 10,
        (plain - compressed) >> 10
    );
    gpu.save(&screen, path)
}
