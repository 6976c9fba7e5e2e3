//! Finding out whether a normal map survives in two channels.
//!
//! Bevy's shader takes Z as the square root of 1 - X² - Y², unclamped. That is wrong for a normal
//! that is not of unit length, and NaN if compression pushes a steep one off the unit circle.

use std::task::Poll;

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use texelmill::wgpu::TextureFormat;

/// How far an image has been read. A large one takes several frames.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    gentle_texels: usize,
}

impl Survey {
    /// Reads on, within `texels_left`. The answer is whether Z can be dropped.
    pub fn advance(&mut self, image: &Image, texels_left: &mut usize) -> Poll<bool> {
        let is_readable = image.texture_descriptor.format == TextureFormat::Rgba8Unorm
            && image.asset_usage.contains(RenderAssetUsages::MAIN_WORLD);
        // Stretching may steepen a normal.
        let is_whole_blocks = image.size() % 4 == UVec2::ZERO;
        let Some(data) = image.data.as_ref().filter(|_| is_readable && is_whole_blocks) else {
            return Poll::Ready(false);
        };
        let unread = data.as_chunks().0.get(self.gentle_texels..).unwrap_or_default();
        let (now, later) = unread.split_at(unread.len().min(*texels_left));
        *texels_left -= now.len();
        if !now.iter().all(is_gentle) {
            return Poll::Ready(false);
        }
        self.gentle_texels += now.len();
        if later.is_empty() { Poll::Ready(true) } else { Poll::Pending }
    }
}

fn is_gentle(texel: &[u8; 4]) -> bool {
    const ONE: i32 = 255 * 255;
    // Up to a slope of 0.8, BC5's error (a fourteenth of the range in X and in Y) stays inside.
    const STEEPEST: i32 = ONE * 64 / 100;
    let [x, y, z, _] = texel.map(|value| 2 * i32::from(value) - 255);
    let slope = x * x + y * y;
    slope <= STEEPEST && z > 0 && (slope + z * z - ONE).abs() <= ONE / 10
}
