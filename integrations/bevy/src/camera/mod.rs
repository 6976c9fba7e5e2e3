//! Compressing what a camera renders. The main world keeps the compressed image's size and format
//! in step with the camera's, Bevy creates its texture, and the render world fills that.

mod render;

use std::task::Poll;

use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::renderer::RenderDevice;
use texelmill::wgpu::{Features, TextureFormat, TextureUsages};
use texelmill::{Channels, Quality};

use crate::recipe::Recipe;
use crate::recipes::Recipes;

pub(crate) fn add_to(app: &mut App) {
    app.add_systems(PostUpdate, place_orders.before(AssetEventSystems));
    render::add_to(app.sub_app_mut(RenderApp));
}

/// Put this on a camera that renders to an image, and [`image`](Self::image) is a compressed copy
/// of that, with mips. Cameras of a higher `order` see it in the same frame.
///
/// ```no_run
/// use bevy::camera::RenderTarget;
/// use bevy::prelude::*;
/// use bevy::render::render_resource::TextureFormat;
/// use bevy_texelmill::CompressedTarget;
///
/// fn set_up(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
///     let canvas = Image::new_target_texture(1366, 768, TextureFormat::Rgba8UnormSrgb, None);
///     let canvas = RenderTarget::from(images.add(canvas));
///     let compressed = CompressedTarget::every_frame(&images);
///     let screen: Handle<Image> = compressed.image().clone(); // for a material
///     commands.spawn((Camera3d::default(), canvas, compressed));
/// }
/// ```
#[derive(Component, Debug)]
pub struct CompressedTarget {
    image: Handle<Image>,
    every_frame: bool,
    is_requested: bool,
    /// What the render world is to do this frame.
    order: Option<Order>,
    /// The last thing logged, so that it is not logged every frame.
    complaint: Option<String>,
}

#[derive(Clone, Debug)]
struct Order {
    source: AssetId<Image>,
    destination: AssetId<Image>,
    recipe: Recipe,
}

impl CompressedTarget {
    /// Compresses on every frame in which the camera is active.
    pub fn every_frame(images: &Assets<Image>) -> Self {
        Self { every_frame: true, ..Self::on_request(images) }
    }

    /// Compresses once at the start, and then after each [`request`](Self::request).
    pub fn on_request(images: &Assets<Image>) -> Self {
        let image = images.reserve_handle();
        Self { image, every_frame: false, is_requested: true, order: None, complaint: None }
    }

    /// Compresses what this frame leaves in the camera's image, even if the camera is inactive.
    pub fn request(&mut self) {
        self.is_requested = true;
    }

    /// The compressed image. Like one that is loading, it is missing from `Assets<Image>` until it
    /// is first written. It keeps its last picture when the camera is gone.
    ///
    /// If the device cannot compress it, it is a plain copy, and the reason is logged.
    pub fn image(&self) -> &Handle<Image> {
        &self.image
    }

    fn complain(&mut self, camera: Entity, complaint: String) {
        if self.complaint.as_ref() != Some(&complaint) {
            warn!("The image of camera {camera} is not compressed: {complaint}");
            self.complaint = Some(complaint);
        }
    }
}

fn place_orders(
    mut cameras: Query<(Entity, &Camera, &RenderTarget, &mut CompressedTarget)>,
    mut images: ResMut<Assets<Image>>,
    recipes: Res<Recipes>,
    device: Res<RenderDevice>,
    #[cfg(feature = "pbr")] mut replaced: Option<ResMut<crate::rebind::Replaced>>,
) -> Result {
    for (entity, camera, canvas, mut target) in &mut cameras {
        let target = target.bypass_change_detection();
        target.order = None;
        if !(target.is_requested || target.every_frame && camera.is_active) {
            continue;
        }
        let Some(source) = canvas.as_image().map(Handle::id) else {
            target.complain(entity, "its RenderTarget is not an image".to_owned());
            continue;
        };
        let Some(canvas) = images.get(source) else { continue };
        if !canvas.texture_descriptor.usage.contains(TextureUsages::TEXTURE_BINDING) {
            target.complain(entity, "it lacks the usage TEXTURE_BINDING".to_owned());
            continue;
        }
        let recipe = match checked_recipe(canvas, device.features(), &recipes) {
            Poll::Pending => continue,
            Poll::Ready(Ok(recipe)) => recipe,
            Poll::Ready(Err(reason)) => {
                target.complain(entity, reason);
                Recipe::copy_of(canvas)
            }
        };
        if recipes.tools(&recipe).is_pending() {
            continue;
        }
        let (destination, old) = (target.image.id(), images.get(&target.image));
        let texture_descriptor = recipe.descriptor(canvas.size());
        if old.is_none_or(|old| old.texture_descriptor != texture_descriptor) {
            let image = Image {
                texture_descriptor,
                sampler: old.unwrap_or(canvas).sampler.clone(),
                asset_usage: RenderAssetUsages::all(),
                ..Image::default_uninit()
            };
            images.insert(destination, image)?;
            #[cfg(feature = "pbr")]
            if let Some(replaced) = &mut replaced {
                replaced.insert(destination);
            }
        }
        target.order = Some(Order { source, destination, recipe });
        target.is_requested = false;
    }
    Ok(())
}

fn checked_recipe(
    canvas: &Image,
    features: Features,
    recipes: &Recipes,
) -> Poll<Result<Recipe, String>> {
    let copy = Recipe::copy_of(canvas);
    let channels = match canvas.texture_descriptor.format.components() {
        _ if copy.working == TextureFormat::Rgba16Float => Channels::HdrRgb,
        1 => Channels::R,
        2 => Channels::Rg,
        _ => Channels::Rgba,
    };
    let mut recipe = copy.compressed(features, channels, Quality::Realtime)?;
    if channels == Channels::Rgba {
        // Blending has multiplied colour by alpha already.
        recipe = recipe.map_options(|options| options.with_alpha_weighting(false));
    }
    recipes.tools(&recipe).map_ok(|_| recipe)
}
