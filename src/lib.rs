//! GPU texture compression with a CPU reference that writes the same bytes.
//!
//! | to | use |
//! |---|---|
//! | compress a render target every frame, and keep it on the GPU | [`Compressor`] and [`Target`] |
//! | compress an [`Image`] in memory, on a GPU or the CPU | [`Encoder`] |
//! | check in a test that both give the same bytes | [`Encoder::verify`] |
//! | read and write KTX2, DDS and .astc files (feature `containers`) | `TextureFile`, `CompressedTexture::save` |
//! | compress folders of image files (feature `images`) | `Batch` |
//! | build a project by its rules, and only what changed (feature `images`) | `Build` |
//! | take the kernels to another engine (feature `export`) | `export_shaders` |
//!
//! All of them take [`Options`]: a [`Format`], a [`Quality`] and their settings.
//!
//! ```
//! use texelmill::{DeviceChoice, Encoder, Format, Image, Options, Quality};
//!
//! let image = Image::from_rgba8(8, 8, (0..=255).collect())?;
//! let options = Options::new(Format::Bc7, Quality::Realtime);
//! let texture = Encoder::new(DeviceChoice::Auto)?.encode(&image, &options)?;
//! assert_eq!(texture, Encoder::cpu().encode(&image, &options)?);
//! # Ok::<(), texelmill::Error>(())
//! ```
//!
//! # What later releases keep
//!
//! Programs written against this API keep working, and files that it wrote keep opening. Enums and
//! reports may gain variants and fields. The blocks themselves may improve, so a cache of encoded
//! textures should have the crate's version in its key. Use [`wgpu`] through this crate's
//! re-export, so that the versions match. This crate has wgpu 31; `texelmill-wgpu29`,
//! `texelmill-wgpu30` and `texelmill-wgpu31` are the same source for an engine's own wgpu.

// The layers, from the bottom up. A module imports only from those before it. They are
// `pub(crate)` because the packages for other versions of wgpu take this file as a module.

#[macro_use]
pub(crate) mod vocabulary;

pub(crate) mod lanes;

#[macro_use]
pub(crate) mod common;

#[macro_use]
pub(crate) mod kernel;

pub(crate) mod bc1;

#[macro_use]
pub(crate) mod bc4;

pub(crate) mod astc;
pub(crate) mod bc3;
pub(crate) mod bc5;
pub(crate) mod bc7;

pub(crate) mod bc6h;
pub(crate) mod etc;
pub(crate) mod filter;
pub(crate) mod imtc;
pub(crate) mod rdo;

pub(crate) mod codecs;

pub(crate) mod gpu;

pub(crate) mod encoder;
pub(crate) mod frame;

#[cfg(feature = "containers")]
pub(crate) mod files;
#[cfg(feature = "containers")]
pub(crate) mod metrics;

#[cfg(feature = "images")]
pub(crate) mod batch;
#[cfg(feature = "images")]
pub(crate) mod build;
#[cfg(feature = "export")]
pub(crate) mod export;

pub use wgpu;

#[cfg(feature = "images")]
#[doc(hidden)]
pub use batch::flag_values;
#[cfg(feature = "images")]
pub use batch::{
    Batch, BatchEvent, BatchSummary, ChannelSource, FileOutcome, FileReport, Stacking, Warning,
    Written,
};
#[cfg(feature = "images")]
pub use build::{Build, BuildReason, PlannedOutput};
pub use codecs::{BlockCount, kernel_wgsl};
pub use encoder::{DeviceChoice, Encoder, KernelTimer, Mismatch, Progress, Request, WorkDone};
#[cfg(feature = "export")]
pub use export::{Language, export_shaders};
#[cfg(feature = "containers")]
pub use files::{Container, FileOptions, TextureFile};
pub use frame::{Channels, Compressor, Place, Readback, Source, Target};
#[allow(deprecated, reason = "in a browser, for callers")]
pub use gpu::adapters;
pub use imtc::IMTC_WGSL;
#[cfg(feature = "containers")]
pub use metrics::Comparison;
pub use vocabulary::{
    ColorSpace, CompressedTexture, Error, Filter, Fit, Format, Image, Options, Quality, Region,
    Result, Shape, Swizzle, Texels, Wrap,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
