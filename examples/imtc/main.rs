//! Compresses a cut-out to ImTC, and draws it with the WGSL that decodes and filters ImTC.
//!
//!     cargo run --release --example imtc [OUTPUT.png]

#[path = "../common/mod.rs"]
mod common;

use common::Painter;
use texelmill::{Compressor, Format, IMTC_WGSL, Options, Quality, wgpu};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;

fn main() -> common::Result<()> {
    let path = std::env::args_os().nth(1).unwrap_or("imtc.png".into());
    let gpu = common::open_headless()?;
    let (flower, screen) = (gpu.canvas(FORMAT, 192, 192, 1), gpu.canvas(FORMAT, 960, 400, 1));

    let options = Options::new(Format::Imtc, Quality::Realtime).with_mips(true);
    let target = Compressor::new(&gpu.device).target(&flower, &options)?;

    let draw_flower = Painter::new(&gpu, include_str!("flower.wgsl"), FORMAT, &[]);
    let shader = [IMTC_WGSL, include_str!("show.wgsl")].concat();
    let original = flower.create_view(&Default::default());
    let show = Painter::new(&gpu, &shader, FORMAT, &[&original, target.view()]);

    let (width, height) = target.padded_size();
    let mut commands = gpu.begin([width as f32, height as f32, target.level_count() as f32, 0.0]);
    draw_flower.paint(&mut commands, &flower, 0);
    target.record(&mut commands);
    show.paint(&mut commands, &screen, 0);
    gpu.finish(commands)?;
    println!("left: the original; middle: ImTC; right: ImTC repeated into the distance");
    gpu.save(&screen, path)
}
