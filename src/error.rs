//! What can go wrong.

use std::path::PathBuf;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. The message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    /// A format, quality or colour space was parsed from a name that is none.
    #[error("unknown {kind} '{name}'; use one of {}", known.join(", "))]
    #[non_exhaustive]
    UnknownName { kind: &'static str, name: String, known: Vec<&'static str> },

    /// An image is empty or too large.
    #[error(
        "an image of {width}x{height} texels is outside the limits: 1 to {} a side and {} in all",
        crate::Image::MAX_SIDE,
        crate::Image::MAX_TEXELS
    )]
    #[non_exhaustive]
    ImageSize { width: u32, height: u32 },

    /// Texel or block data does not have the length that its dimensions imply.
    #[error("{what} has a length of {actual}, but its dimensions need {expected}")]
    #[non_exhaustive]
    DataLength { what: String, actual: u64, expected: u64 },

    /// A texture's shape and number of levels or layers cannot exist.
    #[error("invalid texture: {reason}")]
    #[non_exhaustive]
    InvalidTexture { reason: String },

    /// Something went wrong with this file or folder.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File { path: PathBuf, cause: Box<Error> },

    /// The operating system refused a read or a write.
    #[error(transparent)]
    Io(#[from] std::io::Error),

    /// A file is truncated, or breaks the rules of its format.
    #[error("{reason}")]
    #[non_exhaustive]
    Malformed { reason: String },

    /// A file or a request is valid, but not of a kind that can be read or written.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported { reason: String },

    /// Two inputs of a batch would be written to the same file.
    #[error(
        "{} and {} would both be written to {}; nothing was written",
        first.display(),
        second.display(),
        output.display()
    )]
    #[non_exhaustive]
    SameOutput { first: PathBuf, second: PathBuf, output: PathBuf },

    /// An output of a batch would replace one of its inputs.
    #[error(
        "the output {} would replace the input {}; nothing was written",
        output.display(),
        input.display()
    )]
    #[non_exhaustive]
    OutputIsInput { output: PathBuf, input: PathBuf },

    /// A texture was asked for a level or layer that it does not have.
    #[error(
        "there is no level {level} of layer {layer}: levels run from 0 to {} and layers from 0 to {}",
        levels - 1,
        layers - 1
    )]
    #[non_exhaustive]
    NoSuchImage { level: u32, layer: u32, levels: u32, layers: u32 },

    /// An option is out of range, or does not go with the format or another option.
    #[error("{option}: {reason}")]
    #[non_exhaustive]
    InvalidOption { option: &'static str, reason: String },

    /// A GPU was asked for, and there is none.
    #[error("no graphics adapter that runs compute shaders was found")]
    NoAdapter,

    /// No adapter has the name that was asked for.
    #[error("no adapter is named '{name}'; there are: {}", known.join(", "))]
    #[non_exhaustive]
    UnknownAdapter { name: String, known: Vec<String> },

    /// The device could not be opened, was lost, or ran out of memory.
    #[error("the GPU failed: {reason}")]
    #[non_exhaustive]
    Device { reason: String },

    /// The caller's progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,

    /// A texture or buffer was created without a usage that is needed.
    #[error("the {resource} needs the usage {usage}; add it where that is created")]
    #[non_exhaustive]
    MissingUsage { resource: &'static str, usage: &'static str },

    /// The device was opened without a feature that is needed.
    #[error(
        "{purpose} needs the device feature {features}; request it if the adapter has it{advice}"
    )]
    #[non_exhaustive]
    MissingFeature { purpose: String, features: wgpu::Features, advice: &'static str },

    /// A texture cannot be compressed, or lacks the level or layers that were named.
    #[error("invalid source: {reason}")]
    #[non_exhaustive]
    InvalidSource { reason: String },

    /// The blocks do not suit or fit the texture or buffer that was named for them.
    #[error("invalid destination: {reason}")]
    #[non_exhaustive]
    InvalidDestination { reason: String },

    /// A region is not inside its source.
    #[error("{region} is outside the source, which is {width}x{height} with {layers} layer(s)")]
    #[non_exhaustive]
    InvalidRegion { region: crate::Region, width: u32, height: u32, layers: u32 },

    /// A time was asked of a target that has not measured one.
    #[error("there is no time to read; call enable_timestamps, and then record")]
    NotTimed,

    /// A target is larger than the device's limits allow.
    #[error(
        "the device's {limit} is {allowed}, but {needed} is needed; raise it or compress less at once"
    )]
    #[non_exhaustive]
    DeviceLimit { limit: &'static str, needed: u64, allowed: u64 },

    /// A shader did not compile. The message is the compiler's, and may span lines.
    #[error("the shader {name} did not compile: {message}")]
    #[non_exhaustive]
    Shader { name: String, message: String },
}
