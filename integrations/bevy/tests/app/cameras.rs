//! What cameras render is compressed.

use bevy::camera::Hdr;
use bevy::prelude::*;
use bevy::render::render_resource::Extent3d;
use bevy::render::render_resource::TextureFormat::{self, *};
use bevy_texelmill::CompressedTarget;

use crate::files::{paint, waves};
use crate::stage::{Stage, camera, logged, tile, unlit};

/// Where cameras look, outside the screen.
const STUDIO: Vec2 = Vec2::new(20.0, 0.0);

pub struct Feed {
    pub camera: Entity,
    pub canvas: Handle<Image>,
    pub compressed: Handle<Image>,
}

/// Puts a poster in the studio.
pub fn hang_poster(stage: &mut Stage, brightness: f32) -> Entity {
    let image = stage.world().add_asset(paint(128, 128, waves));
    let base_color = LinearRgba::rgb(brightness, brightness, brightness).into();
    let place = Transform::from_translation(STUDIO.extend(0.0)).with_scale(Vec3::splat(1.5));
    stage.show(place, StandardMaterial { base_color, ..unlit(image) })
}

/// A camera in the studio, whose compressed image is in tile `first` and its own in the next.
pub fn show_feed(
    stage: &mut Stage,
    first: u32,
    canvas: Image,
    new_target: fn(&Assets<Image>) -> CompressedTarget,
) -> Feed {
    let is_hdr = canvas.texture_descriptor.format == Rgba16Float;
    let canvas = stage.world().add_asset(canvas);
    let target = new_target(stage.world().resource());
    let compressed = target.image().clone();
    let order = Camera { order: -1 - first as isize, ..default() };
    let camera = stage.world().spawn((camera(&canvas, STUDIO, Vec2::ONE), order, target)).id();
    if is_hdr {
        stage.world().entity_mut(camera).insert(Hdr);
    }
    // An HDR image is dimmed, so that what exceeds 1 in it shows.
    let base_color = LinearRgba::gray(if is_hdr { 0.125 } else { 1.0 }).into();
    for (index, image) in (first..).zip([&compressed, &canvas]) {
        stage.show(tile(index), StandardMaterial { base_color, ..unlit(image.clone()) });
    }
    Feed { camera, canvas, compressed }
}

pub fn canvas(width: u32, height: u32, format: TextureFormat) -> Image {
    Image::new_target_texture(width, height, format, None)
}

fn nudge(stage: &mut Stage, poster: Entity) {
    stage.world().get_mut::<Transform>(poster).unwrap().translation.x += 0.1;
}

#[test]
fn compressed_images_show_what_cameras_render() {
    let mut stage = Stage::new("cameras", default());
    let poster = hang_poster(&mut stage, 1.0);
    let viewed = Image::new_target_texture(64, 64, Rgba8Unorm, Some(Rgba8UnormSrgb));
    let feeds = [
        show_feed(&mut stage, 0, canvas(128, 128, Rgba8UnormSrgb), CompressedTarget::every_frame),
        show_feed(&mut stage, 2, canvas(61, 43, Bgra8UnormSrgb), CompressedTarget::every_frame),
        show_feed(&mut stage, 4, viewed.clone(), CompressedTarget::every_frame),
        show_feed(&mut stage, 6, viewed, CompressedTarget::on_request),
    ];
    let [live, _, _, still] = &feeds;
    let request = |stage: &mut Stage| {
        stage.world().get_mut::<CompressedTarget>(still.camera).unwrap().request();
    };
    stage.run_until(|stage| feeds.iter().all(|feed| stage.is_compressed(&feed.compressed)));
    assert_eq!(stage.texture(&live.compressed), Some((Bc7RgbaUnormSrgb, 8)));
    stage.picture();
    request(&mut stage);
    let first = stage.next_picture();
    for (index, what) in [(0, "whole blocks"), (2, "odd size"), (4, "sRGB view"), (6, "request")] {
        first.tile(index).assert_compressed(&first.tile(index + 1), 35.0, what);
    }

    nudge(&mut stage, poster);
    let moved = stage.next_picture();
    assert!(moved.tile(1).psnr(&first.tile(1)) < 25.0);
    moved.tile(0).assert_compressed(&moved.tile(1), 35.0, "the same frame");
    assert!(moved.tile(6) == first.tile(6), "it changed without a request");
    stage.world().get_mut::<Camera>(still.camera).unwrap().is_active = false;
    request(&mut stage);
    stage.picture().tile(6).assert_compressed(&moved.tile(7), 35.0, "an inactive camera");

    let size = Extent3d { width: 254, height: 256, depth_or_array_layers: 1 };
    stage.change_image(&live.canvas, |canvas| canvas.resize(size));
    stage.change_image(&still.canvas, |canvas| canvas.resize(size));
    nudge(&mut stage, poster);
    let resized = stage.picture();
    assert_eq!(stage.texture(&live.compressed), Some((Bc7RgbaUnormSrgb, 9)));
    resized.tile(0).assert_compressed(&resized.tile(5), 33.0, "a mip of a new size");
    resized.tile(6).assert_compressed(&moved.tile(7), 35.0, "a resize without a request");

    stage.world().despawn(live.camera);
    nudge(&mut stage, poster);
    assert!(stage.picture().tile(0) == resized.tile(0), "the last picture is gone");

    let target = CompressedTarget::every_frame(stage.world().resource());
    stage.world().spawn((Camera3d::default(), target));
    stage.run(3);
    assert_eq!(logged("is not compressed: its RenderTarget is not an image"), 1);
}

#[test]
fn hdr_images_keep_their_range() {
    let mut stage = Stage::new("hdr", default());
    hang_poster(&mut stage, 8.0);
    let feed =
        show_feed(&mut stage, 0, canvas(126, 128, Rgba16Float), CompressedTarget::every_frame);
    stage.run_until(|stage| stage.is_compressed(&feed.compressed));
    assert_eq!(stage.texture(&feed.compressed), Some((Bc6hRgbUfloat, 8)));
    let picture = stage.picture();
    assert!(picture.tile(0).range().1 > 200, "values above 1 were clipped");
    picture.tile(0).assert_compressed(&picture.tile(1), 35.0, "HDR");
}

#[test]
fn images_of_fewer_channels_get_formats_of_as_many() {
    let mut stage = Stage::new("channels", default());
    hang_poster(&mut stage, 1.0);
    let red = show_feed(&mut stage, 0, canvas(64, 64, R8Unorm), CompressedTarget::every_frame);
    let two = show_feed(&mut stage, 2, canvas(64, 64, Rg8Unorm), CompressedTarget::every_frame);
    stage.run_until(|stage| [&red, &two].iter().all(|feed| stage.is_compressed(&feed.compressed)));
    assert_eq!(stage.texture(&red.compressed), Some((Bc4RUnorm, 7)));
    assert_eq!(stage.texture(&two.compressed), Some((Bc5RgUnorm, 7)));
    let picture = stage.picture();
    assert!(picture.tile(0).psnr(&picture.tile(1)) > 35.0);
    picture.tile(2).assert_compressed(&picture.tile(3), 35.0, "two channels");
}
