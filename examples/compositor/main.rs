//! A desktop with two moving windows, original on the left and compressed on the right. Only the
//! rectangles that the windows damage are drawn and compressed again.
//!
//!     cargo run --release --example compositor
//!
//! F changes the format, Z the zoom, Space pauses, and Escape quits.

#[path = "../common/mod.rs"]
mod common;
mod compositor;

use std::sync::Arc;

use common::{Gpu, Result};
use compositor::Compositor;
use texelmill::wgpu::{self, CurrentSurfaceTexture};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

struct Shown {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    gpu: Gpu,
    compositor: Compositor,
}

impl Shown {
    fn new(events: &ActiveEventLoop) -> Result<Self> {
        let size = PhysicalSize::new(2 * compositor::WIDTH, compositor::HEIGHT);
        let window =
            Arc::new(events.create_window(Window::default_attributes().with_inner_size(size))?);
        let display = Box::new(events.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(Arc::clone(&window))?;
        let wanted = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wanted))?;
        let config = surface
            .get_default_config(&adapter, size.width, size.height)
            .ok_or("no surface format")?;
        let gpu = common::open(&adapter)?;
        let compositor = Compositor::new(&gpu, config.format)?;
        let mut shown = Self { window, surface, config, gpu, compositor };
        shown.configure();
        shown.show_state();
        Ok(shown)
    }

    fn configure(&mut self) {
        let size = self.window.inner_size();
        (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
        self.surface.configure(&self.gpu.device, &self.config);
    }

    fn show_state(&self) {
        let state = self.compositor.describe();
        self.window.set_title(&format!("texelmill compositor: {state} (F, Z, Space)"));
        println!("{state}");
    }

    fn redraw(&mut self) -> Result<()> {
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                self.compositor.draw(&self.gpu, &frame.texture)?;
                self.gpu.queue.present(frame);
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated => self.configure(),
            _ => return Err("the window's surface was lost".into()),
        }
        self.window.request_redraw();
        Ok(())
    }

    fn handle(&mut self, events: &ActiveEventLoop, event: WindowEvent) -> Result<()> {
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Resized(_) => self.configure(),
            WindowEvent::RedrawRequested => self.redraw()?,
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                match event.logical_key.as_ref() {
                    Key::Named(NamedKey::Escape) => events.exit(),
                    Key::Named(NamedKey::Space) => self.compositor.toggle_pause(),
                    Key::Character("f" | "F") => self.compositor.next_format(),
                    Key::Character("z" | "Z") => self.compositor.next_zoom(),
                    _ => return Ok(()),
                }
                self.show_state();
            }
            _ => {}
        }
        Ok(())
    }
}

/// Nothing before the window opens; after that, the window or what went wrong.
struct Application(Option<Result<Shown>>);

impl ApplicationHandler for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.0 = Some(Shown::new(events));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(Ok(shown)) = &mut self.0
            && let Err(error) = shown.handle(events, event)
        {
            self.0 = Some(Err(error));
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let Some(Err(_)) = self.0 {
            events.exit();
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.0.take_if(|shown| shown.is_ok());
    }
}

fn main() -> Result<()> {
    let mut application = Application(None);
    EventLoop::new()?.run_app(&mut application)?;
    application.0.transpose().map(drop)
}
