//! Both uses of the plug-in. The floor and the crate have a PNG texture, which is compressed as it
//! loads. The screens show a second camera's image, which is compressed every frame.
//!
//! `cargo run --release --example screens` logs the memory that is saved.

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::diagnostic::LogDiagnosticsPlugin;
use bevy::image::{ImageAddressMode, ImageSamplerDescriptor};
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy_texelmill::{CompressedTarget, TexelmillPlugin};

fn main() -> AppExit {
    let mut default_sampler = ImageSamplerDescriptor::linear();
    default_sampler.set_address_mode(ImageAddressMode::Repeat);
    App::new()
        .add_plugins(DefaultPlugins.set(ImagePlugin { default_sampler }))
        .add_plugins((TexelmillPlugin, LogDiagnosticsPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.1, 0.12, 0.16)))
        .add_systems(Startup, (build_room, hang_screens))
        .add_systems(Update, spin)
        .run()
}

#[derive(Component)]
struct Spinning;

/// Nothing here knows about compression.
fn build_room(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    server: Res<AssetServer>,
) {
    let tiles = StandardMaterial::from(server.load("tiles.png"));
    let uv_transform = Affine2::from_scale(Vec2::splat(12.0));
    let base_color = Color::srgb(0.6, 0.6, 0.6);
    commands.spawn((
        Mesh3d(meshes.add(Plane3d::new(Vec3::Y, Vec2::splat(20.0)))),
        MeshMaterial3d(materials.add(StandardMaterial {
            uv_transform,
            base_color,
            ..tiles.clone()
        })),
    ));
    commands.spawn((
        Mesh3d(meshes.add(Cuboid::default())),
        MeshMaterial3d(materials.add(tiles)),
        Transform::from_xyz(-1.6, 0.9, 1.0),
        Spinning,
    ));
    commands.spawn((
        DirectionalLight { illuminance: 3000.0, ..default() },
        Transform::from_xyz(1.0, 2.0, 2.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    commands.spawn((
        Camera3d::default(),
        Tonemapping::None,
        Transform::from_xyz(0.0, 1.8, 5.0).looking_at(Vec3::Y, Vec3::Y),
    ));
}

fn hang_screens(
    mut commands: Commands,
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let canvas =
        images.add(Image::new_target_texture(683, 384, TextureFormat::Rgba8UnormSrgb, None));
    let compressed = CompressedTarget::every_frame(&images);
    let screen =
        materials.add(StandardMaterial { unlit: true, ..compressed.image().clone().into() });
    commands.spawn((
        Camera3d::default(),
        Camera { order: -1, clear_color: Color::srgb(0.5, 0.7, 0.9).into(), ..default() },
        RenderTarget::from(canvas),
        Tonemapping::None,
        Transform::from_xyz(0.5, 1.5, 2.5).looking_at(Vec3::new(-1.6, 0.9, 1.0), Vec3::Y),
        compressed,
    ));

    // The farther screens are drawn from mips.
    let rectangle = meshes.add(Rectangle::new(2.4, 1.35));
    for (x, y, z) in [(1.7, 1.3, 0.8), (-0.2, 2.0, -4.0), (-4.6, 3.2, -11.0)] {
        let place = Transform::from_xyz(x, y, z);
        commands.spawn((Mesh3d(rectangle.clone()), MeshMaterial3d(screen.clone()), place));
    }
}

fn spin(mut crates: Query<&mut Transform, With<Spinning>>, time: Res<Time>) {
    for mut transform in &mut crates {
        transform.rotation = Quat::from_euler(EulerRot::YXZ, time.elapsed_secs() / 2.0, 0.4, 0.2);
    }
}
