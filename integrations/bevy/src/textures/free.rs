//! Freeing the texels of compressed images on the CPU.
//!
//! Code that means to read an image holds its handle, and so do sprites and UI nodes. So an image
//! whose handles are all in materials has no reader.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::asset::{UntypedAssetId, VisitAssetDependencies};
use bevy::prelude::*;

use super::TextureSettings;
use super::track::{State, Textures};

/// Counting goes through every material, so it is done only this often.
const FRAMES_BETWEEN_COUNTS: u32 = 16;

pub(super) fn free_data(
    mut frame: Local<u32>,
    mut textures: ResMut<Textures>,
    mut images: ResMut<Assets<Image>>,
    settings: Res<TextureSettings>,
    server: Res<AssetServer>,
    materials: Res<Assets<StandardMaterial>>,
    #[cfg(feature = "gltf")] gltf_materials: Option<Res<Assets<bevy::gltf::GltfMaterial>>>,
) {
    *frame = (*frame + 1) % FRAMES_BETWEEN_COUNTS;
    if *frame != 0 || settings.keep_data {
        return;
    }
    let mut in_materials = HashMap::<UntypedAssetId, usize>::new();
    let mut count = |id| *in_materials.entry(id).or_default() += 1;
    for (_, material) in materials.iter() {
        material.visit_dependencies(&mut count);
    }
    #[cfg(feature = "gltf")]
    for (_, material) in gltf_materials.iter().flat_map(|materials| materials.iter()) {
        let handles = [
            &material.base_color_texture,
            &material.emissive_texture,
            &material.metallic_roughness_texture,
            &material.normal_map_texture,
            &material.occlusion_texture,
        ];
        handles.into_iter().flatten().for_each(|handle| count(handle.id().untyped()));
    }
    for (&id, texture) in &mut textures.0 {
        if let State::Compressed { freed_bytes: freed_bytes @ 0, .. } = &mut texture.state
            && let Some(Handle::Strong(ours)) = server.get_id_handle(id)
            && in_materials.get(&id.untyped()) == Some(&(Arc::strong_count(&ours) - 1))
            && let Some(data) = images.get_mut_untracked(id).and_then(|image| image.data.take())
        {
            *freed_bytes = data.len() as u64;
        }
    }
}
