//! Three metal balls lit by an HDR cube map that is rendered again, and compressed to BC6H with
//! its mips, every frame.
//!
//!     cargo run --release --example cube_map [OUTPUT.png]

#[path = "../common/mod.rs"]
mod common;

use std::time::Instant;

use common::Painter;
use texelmill::wgpu::TextureFormat::{Rgba8UnormSrgb, Rgba16Float};
use texelmill::{Compressor, Format, Options, Quality, Source};

const FRAMES: u32 = 5;

fn main() -> common::Result<()> {
    let path = std::env::args_os().nth(1).unwrap_or("cube_map.png".into());
    let gpu = common::open_headless()?;
    let (faces, screen) =
        (gpu.canvas(Rgba16Float, 256, 256, 6), gpu.canvas(Rgba8UnormSrgb, 960, 400, 1));

    let options = Options::new(Format::Bc6h, Quality::Realtime).with_mips(true);
    let source = Source::new(&faces).with_cube_faces(true);
    let target = Compressor::new(&gpu.device).target(source, &options)?;

    let draw_sky = Painter::new(&gpu, include_str!("sky.wgsl"), Rgba16Float, &[]);
    let draw_balls =
        Painter::new(&gpu, include_str!("balls.wgsl"), Rgba8UnormSrgb, &[target.view()]);

    for frame in 0..FRAMES {
        let start = Instant::now();
        let mut commands = gpu.begin([frame as f32 / 10.0, 0.0, 0.0, 0.0]);
        for face in 0..6 {
            draw_sky.paint(&mut commands, &faces, face);
        }
        target.record(&mut commands);
        draw_balls.paint(&mut commands, &screen, 0);
        gpu.finish(commands)?;
        println!("frame {frame}: {:.1?}", start.elapsed());
    }
    gpu.save(&screen, path)
}
