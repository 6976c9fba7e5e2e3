//! Following each image of a material from its loading to its last use.

use std::collections::HashMap;

use bevy::prelude::*;

use super::normals::Survey;
use super::render::{Mailbox, Outcome};
use super::role::{Role, roles};
use crate::rebind::Replaced;

/// A changed image has to stay as it is for this many frames, so that one which code paints on is
/// not compressed over and over. It also outlasts any outcome of a job that the change cancelled.
const QUIET_FRAMES: u32 = 30;

#[derive(Resource, Default)]
pub(super) struct Textures(pub HashMap<AssetId<Image>, Texture>);

pub(super) struct Texture {
    /// It serves every use that has been seen.
    pub role: Role,
    pub state: State,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    /// For the image to load, then for some frames, and then for a normal map's survey.
    Waiting {
        frames: u32,
        survey: Survey,
    },
    /// The render world has the job.
    Working(Plan),
    Compressed {
        plan: Plan,
        freed_bytes: u64,
    },
    /// The compressed texture is of no more use, and the image has been asked for again.
    Reloading,
    /// Nothing happens until the image changes.
    Left,
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub saved_bytes: u64,
    pub drops_channels: bool,
}

pub(super) fn follow_images(
    mut events: MessageReader<AssetEvent<Image>>,
    mut textures: ResMut<Textures>,
    mut replaced: ResMut<Replaced>,
    images: Res<Assets<Image>>,
) {
    for event in events.read() {
        match *event {
            AssetEvent::Added { id } | AssetEvent::Modified { id } => {
                let Some(texture) = textures.0.get_mut(&id) else { continue };
                if event.is_added(id) && matches!(texture.state, State::Waiting { .. }) {
                    continue;
                }
                if !matches!(texture.state, State::Waiting { .. } | State::Left) {
                    replaced.insert(id);
                }
                // Without data, it is the sampler that changed.
                if images.get(id).is_some_and(|image| image.data.is_some()) {
                    texture.state = State::Waiting { frames: QUIET_FRAMES, survey: default() };
                }
            }
            AssetEvent::Unused { id } => drop(textures.0.remove(&id)),
            _ => {}
        }
    }
}

pub(super) fn follow_materials(
    mut events: MessageReader<AssetEvent<StandardMaterial>>,
    mut textures: ResMut<Textures>,
    mut images: ResMut<Assets<Image>>,
    materials: Res<Assets<StandardMaterial>>,
    server: Res<AssetServer>,
) {
    let changed = events.read().filter_map(|event| match *event {
        AssetEvent::Added { id } | AssetEvent::Modified { id } => materials.get(id),
        _ => None,
    });
    for (id, role) in changed.flat_map(roles) {
        let state = State::Waiting { frames: 0, survey: default() };
        let texture = textures.0.entry(id).or_insert(Texture { role, state });
        let role = texture.role.and(role);
        if let State::Working(plan) | State::Compressed { plan, .. } = texture.state
            && plan.drops_channels
            && role != texture.role
        {
            texture.state = upload_again(id, &mut images, &server);
        }
        texture.role = role;
    }
}

pub(super) fn follow_outcomes(
    mut mailbox: ResMut<Mailbox>,
    mut textures: ResMut<Textures>,
    mut replaced: ResMut<Replaced>,
    mut images: ResMut<Assets<Image>>,
    server: Res<AssetServer>,
) {
    for (id, outcome) in mailbox.outcomes.drain(..) {
        let Some(Texture { state, .. }) = textures.0.get_mut(&id) else { continue };
        *state = match (outcome, *state) {
            (Outcome::Compressed, State::Working(plan)) => {
                replaced.insert(id);
                State::Compressed { plan, freed_bytes: 0 }
            }
            (Outcome::Failed(reason), State::Working(_)) => leave(id, &reason, &server),
            (Outcome::DeviceLost, _) => upload_again(id, &mut images, &server),
            _ => continue,
        };
    }
}

/// Logs why an image is not compressed.
pub(super) fn leave(id: AssetId<Image>, reason: &str, server: &AssetServer) -> State {
    if let Some(path) = server.get_path(id) {
        info!("{path} is left uncompressed: {reason}");
    }
    State::Left
}

/// Brings the uncompressed texture back, from the file if need be. The image's event follows.
fn upload_again(id: AssetId<Image>, images: &mut Assets<Image>, server: &AssetServer) -> State {
    match (images.get_mut(id), server.get_path(id)) {
        (Some(image), _) if image.data.is_some() => _ = image.into_inner(),
        (_, Some(path)) => server.reload(path),
        _ => {}
    }
    State::Reloading
}
