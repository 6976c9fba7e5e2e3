//! Deciding whether and how an image is compressed.

use std::task::Poll;

use bevy::image::{ImageFilterMode, ImageSampler};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use texelmill::wgpu::{Features, TextureDimension, TextureFormat, TextureUsages};
use texelmill::{Channels, Format};

use super::render::{Job, Mailbox};
use super::role::Role;
use super::track::{Plan, State, Textures, leave};
use super::{DefaultSampler, TextureSettings};
use crate::recipe::{Descriptor, Recipe};

pub(super) fn start_jobs(
    mut textures: ResMut<Textures>,
    mut mailbox: ResMut<Mailbox>,
    images: Res<Assets<Image>>,
    settings: Res<TextureSettings>,
    default_sampler: Res<DefaultSampler>,
    server: Res<AssetServer>,
    device: Res<RenderDevice>,
) {
    let mut texels_left = settings.texels_per_frame.max(1) as usize;
    for (&id, texture) in &mut textures.0 {
        let State::Waiting { frames, survey } = &mut texture.state else { continue };
        let Some(image) = images.get(id) else { continue };
        // An image without a path is made by code, which may draw to it.
        let is_wanted = server.get_path(id).is_some_and(|path| (settings.filter)(&path));
        if !is_wanted || image.is_compressed() {
            texture.state = State::Left;
            continue;
        }
        *frames = frames.saturating_sub(1);
        if *frames > 0 {
            continue;
        }
        let role = match texture.role {
            Role::Normal => match survey.advance(image, &mut texels_left) {
                Poll::Pending => continue,
                Poll::Ready(true) => Role::Normal,
                Poll::Ready(false) => Role::FullNormal,
            },
            role => role,
        };
        let planned = recipe_for(image, role, device.features(), &settings)
            .and_then(|recipe| Ok((plan_for(image, &recipe, &default_sampler)?, recipe)));
        texture.state = match planned {
            Ok((plan, recipe)) => {
                mailbox.jobs.push(Job::new(id, recipe));
                State::Working(plan)
            }
            Err(reason) => leave(id, &reason, &server),
        };
    }
}

fn recipe_for(
    image: &Image,
    role: Role,
    features: Features,
    settings: &TextureSettings,
) -> Result<Recipe, String> {
    check_kind(&image.texture_descriptor)?;
    let copy = Recipe::copy_of(image);
    // Formats of fewer channels have no sRGB form, and the result has to sample like the source.
    let is_linear = !copy.working.is_srgb();
    let has_bounded_error = Format::best_for(features, Channels::Rg) != Some(Format::EacRg);
    let channels = match role {
        Role::Red if is_linear => Channels::R,
        // The survey allows for BC5's error. EAC's has no such bound, so ETC2 keeps Z instead.
        Role::Normal if is_linear && has_bounded_error => Channels::Rg,
        _ => Channels::Rgba,
    };
    Ok(copy.compressed(features, channels, settings.quality)?.map_options(|options| match role {
        Role::Normal | Role::FullNormal if is_linear => options.with_normal_map(true),
        _ if channels == Channels::R => options,
        _ => options.with_alpha_weighting(role == Role::Translucent),
    }))
}

/// Lets through what PNG and JPEG files load as.
fn check_kind(descriptor: &Descriptor) -> Result<(), String> {
    use TextureFormat::*;
    let Descriptor { format, size, dimension, mip_level_count, usage, .. } = *descriptor;
    Err(if !matches!(format, Rgba8Unorm | Rgba8UnormSrgb | Rgba16Unorm) {
        format!("its format is {format:?}, not 8- or 16-bit RGBA")
    } else if dimension != TextureDimension::D2 || size.depth_or_array_layers > 1 {
        "it is not a single 2D image".to_owned()
    } else if mip_level_count > 1 {
        "it has mips of its own".to_owned()
    } else if usage.intersects(TextureUsages::RENDER_ATTACHMENT | TextureUsages::STORAGE_BINDING) {
        "the GPU may write to it".to_owned()
    } else {
        return Ok(());
    })
}

fn plan_for(image: &Image, recipe: &Recipe, default: &DefaultSampler) -> Result<Plan, String> {
    let (before, after) = (&image.texture_descriptor, recipe.descriptor(image.size()));
    let sampler = match &image.sampler {
        ImageSampler::Default => &default.0,
        ImageSampler::Descriptor(sampler) => sampler,
    };
    let size = format!("{}x{}", image.width(), image.height());
    if bytes(&after) >= bytes(before) {
        return Err(format!("at {size}, it would be no smaller"));
    }
    if after.size != before.size && sampler.mag_filter == ImageFilterMode::Nearest {
        return Err(format!(
            "its sampler shows single texels, which stretching {size} to whole blocks would move"
        ));
    }
    let drops_channels = after.format.components() < 3;
    Ok(Plan { saved_bytes: bytes(before) - bytes(&after), drops_channels })
}

fn bytes(descriptor: &Descriptor) -> u64 {
    let sizes =
        (0..descriptor.mip_level_count).filter_map(|level| descriptor.mip_level_size(level));
    let format = descriptor.format;
    sizes.map(|size| format.theoretical_memory_footprint(size.physical_size(format))).sum()
}
