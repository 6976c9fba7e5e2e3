//! Compressing textures in the render world, a band at a time, and swapping the results in.

use std::collections::HashSet;
use std::task::Poll;

use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_asset::{ExtractedAssets, RenderAssets, prepare_assets};
use bevy::render::render_resource::{DefaultImageSampler, Texture};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, Render, RenderStartup, RenderSystems};
use texelmill::wgpu;

use super::TextureSettings;
use crate::pass::Pass;
use crate::recipe::Recipe;
use crate::recipes::Recipes;

/// What setting an image up counts as, so that a frame does not take on hundreds of small ones.
const SET_UP_TEXELS: u32 = 256 * 256;

pub(super) fn add_to(render_app: &mut SubApp) {
    let upload = prepare_assets::<GpuImage>;
    let systems = (follow_uploads.before(upload), compress.after(upload));
    render_app
        .init_resource::<Work>()
        .add_systems(RenderStartup, give_up_old_device)
        .add_systems(ExtractSchedule, exchange)
        .add_systems(Render, systems.in_set(RenderSystems::PrepareAssets));
}

/// Where the main world leaves jobs and finds their outcomes.
#[derive(Resource, Default)]
pub(super) struct Mailbox {
    pub jobs: Vec<Job>,
    pub outcomes: Vec<(AssetId<Image>, Outcome)>,
}

pub(super) enum Outcome {
    Compressed,
    Failed(String),
    DeviceLost,
}

pub(super) struct Job {
    image: AssetId<Image>,
    recipe: Recipe,
    started: Option<(Pass, Texture)>,
    next_row: u32,
}

#[derive(Resource, Default)]
struct Work {
    jobs: Vec<Job>,
    outcomes: Vec<(AssetId<Image>, Outcome)>,
    /// The images whose texture is ours.
    compressed: HashSet<AssetId<Image>>,
    texels_per_frame: u32,
    /// Jobs of this frame, which its uploads do not cancel.
    new_jobs: Vec<Job>,
}

fn exchange(mut work: ResMut<Work>, mut main_world: ResMut<MainWorld>) {
    work.texels_per_frame = main_world.resource::<TextureSettings>().texels_per_frame.max(1);
    let mut mailbox = main_world.resource_mut::<Mailbox>();
    work.new_jobs.append(&mut mailbox.jobs);
    mailbox.outcomes.append(&mut work.outcomes);
}

fn give_up_old_device(mut work: ResMut<Work>) {
    let Work { jobs, outcomes, compressed, .. } = &mut *work;
    let lost = jobs.drain(..).map(|job| job.image).chain(compressed.drain());
    outcomes.extend(lost.map(|image| (image, Outcome::DeviceLost)));
}

fn follow_uploads(
    mut work: ResMut<Work>,
    mut uploads: ResMut<ExtractedAssets<GpuImage>>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    device: Res<RenderDevice>,
    default_sampler: Res<DefaultImageSampler>,
) {
    let Work { jobs, new_jobs, compressed, .. } = &mut *work;
    let ExtractedAssets { extracted, removed, .. } = &mut *uploads;
    // For a changed image whose data we freed, Bevy would make an empty texture.
    extracted.retain(|(id, image)| {
        let is_freed = image.data.is_none() && compressed.contains(id);
        let Some(kept) = images.get_mut(*id).filter(|_| is_freed) else { return true };
        kept.sampler = match &image.sampler {
            ImageSampler::Default => (**default_sampler).clone(),
            ImageSampler::Descriptor(sampler) => device.create_sampler(&sampler.as_wgpu()),
        };
        false
    });
    let with_data = extracted.iter().filter(|(_, image)| image.data.is_some());
    for id in with_data.map(|(id, _)| id).chain(removed.iter()) {
        compressed.remove(id);
        jobs.retain(|job| job.image != *id);
    }
    jobs.append(new_jobs);
}

fn compress(
    mut work: ResMut<Work>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    recipes: Res<Recipes>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) {
    let Work { jobs, outcomes, compressed, texels_per_frame, .. } = &mut *work;
    if jobs.is_empty() {
        return;
    }
    let mut frame = Frame {
        commands: device.create_command_encoder(&default()),
        texels_left: *texels_per_frame,
        recipes: &recipes,
        device: &device,
    };
    jobs.retain_mut(|job| {
        // Bevy may put an upload off, to keep to its own budget.
        let Some(image) = images.get_mut(job.image) else { return true };
        let outcome = match job.advance(image, &mut frame) {
            Poll::Pending => return true,
            Poll::Ready(Ok(texture)) => {
                swap_in(image, texture);
                compressed.insert(job.image);
                Outcome::Compressed
            }
            Poll::Ready(Err(reason)) => Outcome::Failed(reason),
        };
        outcomes.push((job.image, outcome));
        false
    });
    queue.submit([frame.commands.finish()]);
}

struct Frame<'a> {
    commands: wgpu::CommandEncoder,
    texels_left: u32,
    recipes: &'a Recipes,
    device: &'a RenderDevice,
}

impl Job {
    pub fn new(image: AssetId<Image>, recipe: Recipe) -> Self {
        Self { image, recipe, started: None, next_row: 0 }
    }

    /// Records as many rows of blocks as the frame has left, rounded up.
    fn advance(&mut self, source: &GpuImage, frame: &mut Frame) -> Poll<Result<Texture, String>> {
        if frame.texels_left == 0 {
            return Poll::Pending;
        }
        let (pass, texture) = match &mut self.started {
            Some(started) => started,
            unstarted => {
                let tools = std::task::ready!(frame.recipes.tools(&self.recipe))?;
                let texture =
                    frame.device.create_texture(&self.recipe.descriptor(source.size_2d()));
                unstarted.insert((Pass::new(&tools, &self.recipe, source, &texture)?, texture))
            }
        };
        let (width, height) = (texture.width(), texture.height());
        let rows = frame.texels_left.div_ceil(width).min(height - self.next_row);
        let rows = rows.next_multiple_of(texture.format().block_dimensions().1);
        pass.record(&mut frame.commands, self.next_row..self.next_row + rows)?;
        let least = if self.next_row == 0 { SET_UP_TEXELS } else { 0 };
        frame.texels_left = frame.texels_left.saturating_sub(least.max(rows * width));
        self.next_row += rows;
        if self.next_row < height { Poll::Pending } else { Poll::Ready(Ok(texture.clone())) }
    }
}

/// The descriptor keeps its size: sprites and UI divide their rectangles by it to get UVs.
fn swap_in(image: &mut GpuImage, texture: Texture) {
    image.texture_descriptor.format = texture.format();
    image.texture_descriptor.mip_level_count = texture.mip_level_count();
    image.texture_view_descriptor = None;
    image.texture_view = texture.create_view(&default());
    image.texture = texture;
}
