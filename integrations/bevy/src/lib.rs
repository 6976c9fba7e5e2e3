//! Compresses Bevy's textures and render targets on the GPU, with [texelmill].
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_texelmill::TexelmillPlugin;
//!
//! App::new().add_plugins((DefaultPlugins, TexelmillPlugin)).run();
//! ```
//!
//! With that, the PNG and JPEG textures of every `StandardMaterial` are compressed and given mips
//! as they load (feature `pbr`; see `TextureSettings`). A [`CompressedTarget`] on a camera
//! compresses what it renders.

mod camera;
mod pass;
#[cfg(feature = "pbr")]
mod rebind;
mod recipe;
mod recipes;
mod stretch;
#[cfg(feature = "pbr")]
mod textures;

use bevy::prelude::*;
use bevy::render::RenderApp;

pub use camera::CompressedTarget;
pub use texelmill;
#[cfg(feature = "pbr")]
pub use textures::TextureSettings;

/// Compresses the textures of materials as they load, and what a camera with a
/// [`CompressedTarget`] renders. An app without a renderer is left alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct TexelmillPlugin;

impl Plugin for TexelmillPlugin {
    #[cfg_attr(not(feature = "pbr"), expect(unused_variables))]
    fn build(&self, app: &mut App) {
        #[cfg(feature = "pbr")]
        app.init_resource::<TextureSettings>();
    }

    // Here, the order in which the plug-ins were added does not matter.
    fn finish(&self, app: &mut App) {
        if app.get_sub_app(RenderApp).is_none() {
            return;
        }
        recipes::add_to(app);
        camera::add_to(app);
        #[cfg(feature = "pbr")]
        if app.world().contains_resource::<Assets<StandardMaterial>>() {
            rebind::add_to(app);
            textures::add_to(app);
        }
    }
}
