//! What a material reads from each of its images.

use bevy::prelude::*;
use bevy::reflect::structs::Struct;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Opaque colour or data: every channel counts by itself.
    Plain,
    /// Colour whose alpha is its opacity.
    Translucent,
    /// Normals, which the shader can also read from two channels.
    Normal,
    /// Normals that need all three channels.
    FullNormal,
    /// Data in the red channel.
    Red,
}

impl Role {
    /// The role that serves both.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Normal | Self::FullNormal, Self::Normal | Self::FullNormal) => Self::FullNormal,
            _ => Self::Plain,
        }
    }
}

/// Goes by reflection, because Bevy's features decide which textures a material has.
pub(super) fn roles(material: &StandardMaterial) -> impl Iterator<Item = (AssetId<Image>, Role)> {
    let image = |name| material.field(name)?.try_downcast_ref::<Option<Handle<Image>>>()?.as_ref();
    // One flag, from the main normal map's format, tells the shader how to read both.
    let has_two_normal_maps = image("clearcoat_normal_texture").is_some();
    let is_translucent =
        !matches!(material.alpha_mode, AlphaMode::Opaque | AlphaMode::Premultiplied);
    (0..material.field_len()).filter_map(move |index| {
        let name = material.name_at(index)?;
        let role = match name {
            "base_color_texture" if is_translucent => Role::Translucent,
            "normal_map_texture" if !has_two_normal_maps => Role::Normal,
            "normal_map_texture" | "clearcoat_normal_texture" => Role::FullNormal,
            "occlusion_texture" | "depth_map" => Role::Red,
            _ => Role::Plain,
        };
        Some((image(name)?.id(), role))
    })
}
