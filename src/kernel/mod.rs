//! The list of kernels. Each pairs a WGSL shader with its Rust twin and the tables that both read.

#[macro_use]
mod family;

mod astc;
mod bc1;
mod bc3;
mod bc4;
mod bc6h;
mod bc7;
mod imtc;

use crate::reference::Twin;
use crate::shader::{Encoding, declare_workgroup};
use crate::{ColorSpace, Format, Options, Result};

/// One specialised encoder, and so one pipeline.
pub(crate) struct Kernel {
    /// `FORMAT-QUALITY`, and a suffix where an option selects other code. It is unique.
    pub name: &'static str,
    /// The WGSL that defines `encode_block`, beside the files that every kernel gets.
    pub shaders: &'static [&'static str],
    /// The contents of the storage buffer at binding 3, which the shaders declare if they read it.
    pub tables: Option<fn() -> &'static [u32]>,
    pub twin: Twin,
    /// The time for a block, as a rough multiple of BC1 `realtime`'s. It bounds submissions.
    pub cost: u32,
}

impl Kernel {
    /// The kernel for `options`, once they are found valid.
    pub fn select(options: &Options) -> Result<&'static Kernel> {
        options.validate()?;
        Ok(match options.format() {
            Format::Bc1 => bc1::select(options),
            Format::Bc3 => bc3::select(options),
            Format::Bc4 | Format::Bc4Signed | Format::Bc5 | Format::Bc5Signed => {
                bc4::select(options)
            }
            Format::Bc6h | Format::Bc6hSigned => bc6h::select(options),
            Format::Bc7 => bc7::select(options),
            Format::Astc4x4 => astc::select(options),
            Format::Imtc => imtc::select(options),
        })
    }

    /// A workgroup's width and height, in blocks. A light kernel waits for memory, which streams
    /// best along a row. A heavy one gains more from neighbours that take the same branches.
    pub fn workgroup(&self) -> (u32, u32) {
        if self.cost <= 8 { (64, 1) } else { (8, 8) }
    }

    /// The whole shader, whose entry point is `main`, for the texels that `format` takes.
    pub fn wgsl(&self, format: Format) -> String {
        self.specialised_wgsl(format, Encoding::of_sheet(format.is_hdr()), self.workgroup())
    }

    /// The same for any source. Converting as the kernel loads saves a pass and a copy.
    pub fn specialised_wgsl(
        &self,
        format: Format,
        source: Encoding,
        workgroup: (u32, u32),
    ) -> String {
        let encoded = format!("alias Encoded = vec{}u;", format.block_bytes() / 4);
        let common = [
            &encoded,
            &declare_workgroup(workgroup),
            source.wgsl(),
            wgsl!("common/entry.wgsl"),
            wgsl!("common/exact.wgsl"),
            wgsl!("common/plane.wgsl"),
            wgsl!("common/moments.wgsl"),
            wgsl!("common/line.wgsl"),
            wgsl!("common/levels.wgsl"),
            wgsl!("common/leaders.wgsl"),
        ];
        [&common, self.shaders].concat().join("\n")
    }
}

/// The options that a kernel reads at run time. It matches `Settings` in `entry.wgsl`.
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
            anneal_steps: options.anneal_steps.unwrap_or(bc7::DEFAULT_ANNEAL_STEPS),
            alpha_threshold: options
                .alpha_threshold
                .unwrap_or(imtc::DEFAULT_ALPHA_THRESHOLD)
                .into(),
        }
    }
}

/// What one dispatch encodes and where it goes. It matches `Params` in `entry.wgsl`.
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

/// The WGSL that wgpu compiles for `options`, with its comments, to read or to give to a vendor's
/// shader analyser. The text may change in any release; `export_shaders` writes kernels to ship.
///
/// ```
/// use texelmill::{Format, Options, Quality};
///
/// let wgsl = texelmill::kernel_wgsl(&Options::new(Format::Bc1, Quality::Realtime))?;
/// assert!(wgsl.contains("@compute"));
/// # Ok::<(), texelmill::Error>(())
/// ```
pub fn kernel_wgsl(options: &Options) -> Result<String> {
    Ok(Kernel::select(options)?.wgsl(options.format()))
}
