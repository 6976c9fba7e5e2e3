//! GPU texture compression with a CPU reference that writes the same bytes.
//!
//! | to | use |
//! |---|---|
//! | compress a render target every frame, and keep it on the GPU | [`Compressor`] and [`Target`] |
//! | compress an [`Image`] in memory, on a GPU or the CPU | [`Encoder`] |
//! | check in a test that both give the same bytes | [`Encoder::verify`] |
//! | read and write KTX2, DDS and .astc files (feature `containers`) | `TextureFile`, `CompressedTexture::save` |
//! | compress folders of image files (feature `images`) | `Batch` |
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
//! re-export, so that the versions match.

#[macro_use]
mod names;
#[macro_use]
mod shader;

#[cfg(feature = "images")]
mod batch;
mod color_space;
mod compressed;
#[cfg(feature = "containers")]
mod container;
#[cfg(feature = "containers")]
mod decode;
mod encoder;
mod error;
#[cfg(feature = "export")]
mod export;
#[cfg(feature = "containers")]
mod files;
mod filter;
mod format;
mod frame;
mod gpu;
mod imtc;
mod inspect;
mod kernel;
#[cfg(feature = "containers")]
mod metrics;
mod options;
mod quality;
mod reference;
mod shape;
mod swizzle;
mod tables;
mod texels;

pub use wgpu;

#[cfg(feature = "images")]
pub use batch::{
    Batch, BatchEvent, BatchSummary, FileOutcome, FileReport, Stacking, Warning, Written,
};
pub use color_space::ColorSpace;
pub use compressed::CompressedTexture;
#[cfg(feature = "containers")]
pub use container::{Container, FileOptions, TextureFile};
pub use encoder::{DeviceChoice, Encoder, KernelTimer, Mismatch, Progress, Request};
pub use error::{Error, Result};
#[cfg(feature = "export")]
pub use export::{Language, export_shaders};
pub use format::Format;
pub use frame::{Channels, Compressor, Place, Readback, Region, Source, Target};
pub use gpu::adapters;
pub use imtc::IMTC_WGSL;
pub use inspect::BlockCount;
pub use kernel::kernel_wgsl;
#[cfg(feature = "containers")]
pub use metrics::Comparison;
pub use options::Options;
pub use quality::Quality;
pub use shape::Shape;
pub use swizzle::Swizzle;
pub use texels::{Image, Texels};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
