//! A material keeps the textures that it was bound to until it changes itself.

use std::collections::HashSet;

use bevy::asset::{UntypedAssetId, VisitAssetDependencies};
use bevy::prelude::*;

pub(crate) fn add_to(app: &mut App) {
    // Bevy sends the materials' events on the next frame, when the new textures exist.
    app.init_resource::<Replaced>().add_systems(Last, rebind);
}

/// The images that have another texture than their materials are bound to.
#[derive(Resource, Default)]
pub(crate) struct Replaced(HashSet<UntypedAssetId>);

impl Replaced {
    pub fn insert(&mut self, image: AssetId<Image>) {
        self.0.insert(image.untyped());
    }
}

pub(crate) fn rebind(
    mut replaced: ResMut<Replaced>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    if replaced.0.is_empty() {
        return;
    }
    let mut stale = HashSet::new();
    for (id, material) in materials.iter() {
        material.visit_dependencies(&mut |image| {
            stale.extend(replaced.0.contains(&image).then_some(id));
        });
    }
    for id in stale {
        if let Some(material) = materials.get_mut(id) {
            material.into_inner();
        }
    }
    replaced.0.clear();
}
