//! What can go wrong.

use std::path::PathBuf;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. The message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A format, a quality or the like was parsed from a name that is none.
    #[error("unknown {kind} '{name}'; use one of {}", known.join(", "))]
    #[non_exhaustive]
    UnknownName {
        /// What was being parsed, such as `format`.
        kind: &'static str,
        /// The name that was given.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },

    /// An image is empty or too large.
    #[error(
        "an image of {width}x{height} texels is outside the limits: 1 to {} a side and {} in all",
        crate::Image::MAX_SIDE,
        crate::Image::MAX_TEXELS
    )]
    #[non_exhaustive]
    ImageSize {
        /// Its width in texels.
        width: u32,
        /// Its height in texels.
        height: u32,
    },

    /// Texel or block data does not have the length that its dimensions imply.
    #[error("{what} has a length of {actual}, but its dimensions need {expected}")]
    #[non_exhaustive]
    DataLength {
        /// Which data it is.
        what: String,
        /// Its length.
        actual: u64,
        /// The length that it should have.
        expected: u64,
    },

    /// A texture's shape and number of levels or layers cannot exist.
    #[error("invalid texture: {reason}")]
    #[non_exhaustive]
    InvalidTexture {
        /// The cause, in words.
        reason: String,
    },

    /// Something went wrong with this file or folder.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: Box<Error>,
    },

    /// The operating system refused a read or a write.
    #[error(transparent)]
    Io(#[from] std::io::Error),

    /// A file is truncated, or breaks the rules of its format.
    #[error("{reason}")]
    #[non_exhaustive]
    Malformed {
        /// The cause, in words.
        reason: String,
    },

    /// A file or a request is valid, but not of a kind that can be read or written.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// The cause, in words.
        reason: String,
    },

    /// Two inputs of a batch would be written to the same file.
    #[error(
        "{} and {} would both be written to {}; nothing was written",
        first.display(),
        second.display(),
        output.display()
    )]
    #[non_exhaustive]
    SameOutput {
        /// One input.
        first: PathBuf,
        /// The other.
        second: PathBuf,
        /// The file that both would go to.
        output: PathBuf,
    },

    /// An output of a batch would replace one of its inputs.
    #[error(
        "the output {} would replace the input {}; nothing was written",
        output.display(),
        input.display()
    )]
    #[non_exhaustive]
    OutputIsInput {
        /// The path that would be written.
        output: PathBuf,
        /// The input that it leads to.
        input: PathBuf,
    },

    /// A texture was asked for a level or layer that it does not have.
    #[error(
        "there is no level {level} of layer {layer}: levels run from 0 to {} and layers from 0 to {}",
        levels - 1,
        layers - 1
    )]
    #[non_exhaustive]
    NoSuchImage {
        /// The level that was asked for.
        level: u32,
        /// The layer that was asked for.
        layer: u32,
        /// How many levels there are.
        levels: u32,
        /// How many layers there are.
        layers: u32,
    },

    /// An option is out of range, or does not go with the format or another option.
    #[error("{option}: {reason}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option, in words.
        option: &'static str,
        /// The cause, in words.
        reason: String,
    },

    /// A GPU was asked for, and there is none.
    #[error("no graphics adapter that runs compute shaders was found")]
    NoAdapter,

    /// No adapter has the name that was asked for.
    #[error("no adapter is named '{name}'; there are: {}", known.join(", "))]
    #[non_exhaustive]
    UnknownAdapter {
        /// The name that was given.
        name: String,
        /// The names of the adapters.
        known: Vec<String>,
    },

    /// The device could not be opened, was lost, or ran out of memory.
    #[error("the GPU failed: {reason}")]
    #[non_exhaustive]
    Device {
        /// The cause, in words.
        reason: String,
    },

    /// The caller's progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,

    /// A texture or buffer was created without a usage that is needed.
    #[error("the {resource} needs the usage {usage}; add it where that is created")]
    #[non_exhaustive]
    MissingUsage {
        /// Which texture or buffer it is.
        resource: &'static str,
        /// The usage, by wgpu's name.
        usage: &'static str,
    },

    /// The device was opened without a feature that is needed.
    #[error(
        "{purpose} needs the device feature {features}; request it if the adapter has it{advice}"
    )]
    #[non_exhaustive]
    MissingFeature {
        /// What needs the features.
        purpose: String,
        /// The features that are missing.
        features: wgpu::Features,
        /// The end of the message, which may be empty.
        advice: &'static str,
    },

    /// A texture cannot be compressed, or lacks the level or layers that were named.
    #[error("invalid source: {reason}")]
    #[non_exhaustive]
    InvalidSource {
        /// The cause, in words.
        reason: String,
    },

    /// The blocks do not suit or fit the texture or buffer that was named for them.
    #[error("invalid destination: {reason}")]
    #[non_exhaustive]
    InvalidDestination {
        /// The cause, in words.
        reason: String,
    },

    /// A region is not inside its source.
    #[error("{region} is outside the source, which is {width}x{height} with {layers} layer(s)")]
    #[non_exhaustive]
    InvalidRegion {
        /// The region that was given.
        region: crate::Region,
        /// The source's width.
        width: u32,
        /// The source's height.
        height: u32,
        /// How many layers the source has.
        layers: u32,
    },

    /// A time was asked of a target that has not measured one.
    #[error("there is no time to read; call enable_timestamps, and then record")]
    NotTimed,

    /// A target is larger than the device's limits allow.
    #[error(
        "the device's {limit} is {allowed}, but {needed} is needed; raise it or compress less at once"
    )]
    #[non_exhaustive]
    DeviceLimit {
        /// The field of [`wgpu::Limits`].
        limit: &'static str,
        /// What it would have to be.
        needed: u64,
        /// What it is.
        allowed: u64,
    },

    /// A shader did not compile. The message is the compiler's, and may span lines.
    #[error("the shader {name} did not compile: {message}")]
    #[non_exhaustive]
    Shader {
        /// The shader's label.
        name: String,
        /// What the compiler said.
        message: String,
    },

    /// The device wrote other bytes than the CPU reference: its driver has a fault, or the system
    /// ended the work early.
    #[error("{adapter} gave a wrong result for {shader}")]
    #[non_exhaustive]
    WrongResult {
        /// The adapter's name and backend.
        adapter: String,
        /// The kernel or filter, in words.
        shader: String,
    },

    /// The device left a timestamp out, or the work was too short for its clock.
    #[error("the device gave no time for the recording; its timestamps are {start} and {end}")]
    #[non_exhaustive]
    NoTimestamp {
        /// The first, in the device's ticks.
        start: u64,
        /// The second.
        end: u64,
    },

    /// A build's settings file has a mistake.
    #[error("{}:{line}: {reason}", path.display())]
    #[non_exhaustive]
    InvalidSettings {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1.
        line: usize,
        /// The mistake, in words.
        reason: String,
    },

    /// A build has written a texture that is worse than its rule allows.
    #[error("its PSNR is {psnr:.2} dB, below the min-psnr of {least}")]
    #[non_exhaustive]
    LowPsnr {
        /// What it has, in decibels.
        psnr: f64,
        /// What it should have.
        least: f64,
    },
}

impl Error {
    /// The same error, for one more of the results that it has stopped. A rare kind keeps only its
    /// message.
    pub(crate) fn repeated(&self) -> Self {
        match self {
            Error::Cancelled => Error::Cancelled,
            Error::Shader { name, message } => {
                Error::Shader { name: name.clone(), message: message.clone() }
            }
            Error::Device { reason } => Error::Device { reason: reason.clone() },
            Error::WrongResult { adapter, shader } => {
                Error::WrongResult { adapter: adapter.clone(), shader: shader.clone() }
            }
            &Error::DeviceLimit { limit, needed, allowed } => {
                Error::DeviceLimit { limit, needed, allowed }
            }
            Error::File { path, cause } => {
                Error::File { path: path.clone(), cause: cause.repeated().into() }
            }
            Error::Io(error) => std::io::Error::new(error.kind(), error.to_string()).into(),
            Error::Malformed { reason } => Error::Malformed { reason: reason.clone() },
            other => Error::Unsupported { reason: other.to_string() },
        }
    }
}

#[cfg(feature = "containers")]
impl Error {
    /// Names the file that the error is about, unless it already names one.
    pub(crate) fn in_file(self, path: &std::path::Path) -> Self {
        match self {
            Error::File { .. } => self,
            cause => Error::File { path: path.to_owned(), cause: Box::new(cause) },
        }
    }

    pub(crate) fn malformed(reason: impl ToString) -> Self {
        Error::Malformed { reason: reason.to_string() }
    }

    pub(crate) fn unsupported(reason: impl ToString) -> Self {
        Error::Unsupported { reason: reason.to_string() }
    }
}
