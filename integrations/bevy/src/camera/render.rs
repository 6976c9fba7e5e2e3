//! Carrying out cameras' orders in the render world.

use std::task::Poll;

use bevy::core_pipeline::schedule::{Core2d, Core3d};
use bevy::core_pipeline::upscaling::upscaling;
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::TextureViewId;
use bevy::render::renderer::{RenderContext, RenderGraph, RenderGraphSystems, ViewQuery};
use bevy::render::sync_world::MainEntity;
use bevy::render::texture::GpuImage;

use super::{CompressedTarget, Order};
use crate::pass::Pass;
use crate::recipes::Recipes;

pub(super) fn add_to(render_app: &mut SubApp) {
    let last = compress_the_rest.after(RenderGraphSystems::Render);
    render_app
        .init_resource::<Cameras>()
        .add_systems(ExtractSchedule, take_orders)
        .add_systems(Core2d, compress_view.after(upscaling))
        .add_systems(Core3d, compress_view.after(upscaling))
        .add_systems(RenderGraph, last.before(RenderGraphSystems::Submit));
}

/// By their entities in the main world.
#[derive(Resource, Default)]
struct Cameras(EntityHashMap<CameraWork>);

#[derive(Default)]
struct CameraWork {
    /// It stays until it has been carried out.
    order: Option<Order>,
    keeps_pass: bool,
    /// With the source and the destination that it was made for, or `None` if that failed.
    pass: Option<([TextureViewId; 2], Option<Pass>)>,
}

fn take_orders(mut cameras: ResMut<Cameras>, targets: Extract<Query<(Entity, &CompressedTarget)>>) {
    cameras.0.retain(|&entity, _| targets.contains(entity));
    for (entity, target) in &targets {
        if let Some(order) = &target.order {
            let work = cameras.0.entry(entity).or_default();
            (work.order, work.keeps_pass) = (Some(order.clone()), target.every_frame);
        }
    }
}

fn compress_view(view: ViewQuery<&MainEntity>, mut cameras: ResMut<Cameras>, mut gpu: Gpu) {
    let camera = view.into_inner().id();
    if let Some(work) = cameras.0.get_mut(&camera) {
        gpu.carry_out(camera, work);
    }
}

/// Serves cameras that are inactive, or have a schedule of their own.
fn compress_the_rest(mut cameras: ResMut<Cameras>, mut gpu: Gpu) {
    for (&camera, work) in &mut cameras.0 {
        gpu.carry_out(camera, work);
    }
}

#[derive(SystemParam)]
struct Gpu<'w, 's> {
    images: Res<'w, RenderAssets<GpuImage>>,
    recipes: Res<'w, Recipes>,
    context: RenderContext<'w, 's>,
}

impl Gpu<'_, '_> {
    fn carry_out(&mut self, camera: Entity, work: &mut CameraWork) {
        let Some(Order { source, destination, recipe }) = &work.order else { return };
        let (Some(source), Some(destination), Poll::Ready(tools)) =
            (self.images.get(*source), self.images.get(*destination), self.recipes.tools(recipe))
        else {
            return;
        };
        let log = |reason: &String| error!("The image of camera {camera} stays empty: {reason}");
        let views = [source.texture_view.id(), destination.texture_view.id()];
        let kept = work.pass.take().filter(|(made_for, _)| *made_for == views);
        let pass = kept.map(|(_, pass)| pass).unwrap_or_else(|| {
            let pass = |tools| Pass::new(&tools, recipe, source, &destination.texture);
            tools.and_then(pass).inspect_err(log).ok()
        });
        let pass = pass.filter(|pass| {
            let rows = 0..destination.texture.height();
            pass.record(self.context.command_encoder(), rows).inspect_err(log).is_ok()
        });
        work.order = None;
        work.pass = work.keeps_pass.then_some((views, pass));
    }
}
