//! What the host tells a kernel at run time.

use crate::{ColorSpace, Options};

/// Enough for BC7 `best` to pass bc7e's slowest preset in quality, with speed to spare.
const DEFAULT_ANNEAL_STEPS: u32 = 32;

/// Higher thresholds in ImTC gain a little more in colour, but leave smooth alpha worse than BC3's.
const DEFAULT_ALPHA_THRESHOLD: u8 = 2;

/// The options that a kernel reads at run time. It matches `Settings` in `bindings.wgsl`.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Settings {
    /// 1 if the blocks will be sampled as sRGB, which ASTC decodes differently.
    pub srgb: u32,
    pub alpha_cutoff: u32,
    pub anneal_steps: u32,
    pub alpha_threshold: u32,
}

impl Settings {
    pub fn new(options: &Options) -> Self {
        Self {
            srgb: u32::from(options.color_space() == ColorSpace::Srgb),
            alpha_cutoff: options.alpha_cutoff.unwrap_or(0).into(),
            anneal_steps: options.anneal_steps.unwrap_or(DEFAULT_ANNEAL_STEPS),
            alpha_threshold: options.alpha_threshold.unwrap_or(DEFAULT_ALPHA_THRESHOLD).into(),
        }
    }
}

/// What one dispatch encodes and where it goes. It matches `Params` in `bindings.wgsl`.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Params {
    pub first_texel: [u32; 2],
    pub last_texel: [u32; 2],
    pub block_count: [u32; 2],
    pub output_offset: u32,
    pub output_stride: u32,
    pub settings: Settings,
}
