//! Drawing the desktop, and keeping a compressed copy of it up to date.

use texelmill::{Compressor, Format, Options, Quality, Region, Target, wgpu};

use crate::common::{Gpu, Painter, Result};

pub const WIDTH: u32 = 640;
pub const HEIGHT: u32 = 480;
/// As `desktop.wgsl` has it.
const WINDOW: [u32; 2] = [260, 170];
const DESKTOP_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;

pub struct Compositor {
    desktop: wgpu::Texture,
    draw_desktop: Painter,
    /// A target for each format that the device samples, and what shows it. The current one first.
    targets: Vec<(Target, Painter)>,
    is_all_damaged: bool,
    frame: u32,
    is_paused: bool,
    zoom: u32,
}

/// The top left corners of the two windows.
fn corners(frame: u32) -> [[u32; 2]; 2] {
    let bounce = |at: u32, most: u32| (at % (2 * most)).abs_diff(most);
    let (right, bottom) = (WIDTH - WINDOW[0], HEIGHT - WINDOW[1]);
    [
        [bounce(frame + 290, right), bounce(frame + 200, bottom)],
        [bounce(2 * frame + 80, right), bounce(frame + 510, bottom)],
    ]
}

impl Compositor {
    pub fn new(gpu: &Gpu, screen_format: wgpu::TextureFormat) -> Result<Self> {
        let desktop = gpu.canvas(DESKTOP_FORMAT, WIDTH, HEIGHT, 1);
        let (compressor, original) =
            (Compressor::new(&gpu.device), desktop.create_view(&Default::default()));
        let mut targets = Vec::new();
        for format in [Format::Bc7, Format::Bc1, Format::Astc4x4] {
            if gpu.device.features().contains(format.required_features()) {
                let target =
                    compressor.target(&desktop, &Options::new(format, Quality::Realtime))?;
                let show = Painter::new(
                    gpu,
                    include_str!("side_by_side.wgsl"),
                    screen_format,
                    &[&original, target.view()],
                );
                targets.push((target, show));
            }
        }
        if targets.is_empty() {
            return Err("this device samples neither BC nor ASTC".into());
        }
        let draw_desktop = Painter::new(gpu, include_str!("desktop.wgsl"), DESKTOP_FORMAT, &[]);
        Ok(Self {
            desktop,
            draw_desktop,
            targets,
            is_all_damaged: true,
            frame: 0,
            is_paused: false,
            zoom: 1,
        })
    }

    /// Moves the windows, and returns the rectangles that this changes.
    fn advance(&mut self) -> Vec<[u32; 4]> {
        let before = corners(self.frame);
        self.frame += u32::from(!self.is_paused);
        if std::mem::take(&mut self.is_all_damaged) {
            return vec![[0, 0, WIDTH, HEIGHT]];
        }
        let moves = before.into_iter().zip(corners(self.frame)).filter(|(from, to)| from != to);
        let swept = |([x, y], [to_x, to_y]): ([u32; 2], [u32; 2])| {
            [x.min(to_x), y.min(to_y), WINDOW[0] + x.abs_diff(to_x), WINDOW[1] + y.abs_diff(to_y)]
        };
        moves.map(swept).collect()
    }

    pub fn draw(&mut self, gpu: &Gpu, screen: &wgpu::Texture) -> Result<()> {
        let damage = self.advance();
        let (target, show) = &self.targets[0];
        let [[a, b], [c, d]] = corners(self.frame);
        let mut commands = gpu.begin([a, b, c, d].map(|value| value as f32));
        for rect @ [x, y, width, height] in damage {
            self.draw_desktop.paint_rect(&mut commands, &self.desktop, 0, rect);
            target.record_region(&mut commands, Region::new(x, y, width, height))?;
        }
        gpu.queue.submit([commands.finish()]);

        let is_srgb = screen.format() != screen.format().remove_srgb_suffix();
        let mut commands =
            gpu.begin([self.zoom as f32, if is_srgb { 1.0 } else { 1.0 / 2.2 }, 0.0, 0.0]);
        show.paint(&mut commands, screen, 0);
        gpu.queue.submit([commands.finish()]);
        Ok(())
    }

    pub fn next_format(&mut self) {
        self.targets.rotate_left(1);
        self.is_all_damaged = true;
    }

    pub fn next_zoom(&mut self) {
        self.zoom = if self.zoom < 8 { 2 * self.zoom } else { 1 };
    }

    pub fn toggle_pause(&mut self) {
        self.is_paused = !self.is_paused;
    }

    pub fn describe(&self) -> String {
        let paused = if self.is_paused { ", paused" } else { "" };
        format!("{}, zoom {}x{paused}", self.targets[0].0.options().format(), self.zoom)
    }
}
