//! What a batch tells its caller.

use std::path::{Path, PathBuf};

use super::warning::Warning;
use crate::{ColorSpace, CompressedTexture, Error, Format, Quality, Shape};

/// News from a running [`Batch`](crate::Batch) or [`Build`](crate::Build).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum BatchEvent<'a> {
    /// The totals so far. They also move within one large image.
    Progress(&'a BatchSummary),
    /// An output has been written or skipped, or has failed.
    File(&'a FileReport),
    /// An image in an input folder is left out, as a GIF is. The error names it and the reason, and
    /// does not count as a failure.
    PassedOver(&'a Error),
    /// A build has removed one of its outputs, which nothing makes any longer.
    #[non_exhaustive]
    Removed {
        /// The texture file.
        output: &'a Path,
        /// The name of the target that it was for, if it had one.
        target: Option<&'a str>,
    },
    /// Something that does not fail a build, such as a cache that cannot be written.
    Note(&'a Error),
}

/// The totals of a batch.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BatchSummary {
    /// How many outputs the batch has to account for.
    pub total: usize,
    /// How many have been written.
    pub written: usize,
    /// How many existed and were left alone.
    pub skipped: usize,
    /// How many have failed.
    pub failed: usize,
    /// How many files in the input folders are not images, are of a kind that cannot be read, or
    /// are a PSD or KTX 1 file beside an image of its name.
    pub passed_over: usize,
    /// The share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// How many source texels have been encoded.
    pub texels: u64,
    /// The size of the files that have been written.
    pub bytes: u64,
    /// Whether the caller stopped the batch before every output was accounted for.
    pub cancelled: bool,
    /// How many of the written files a build has taken from its cache.
    pub cached: usize,
    /// How many outputs a build has removed.
    pub removed: usize,
    /// The sum of [`Written::zstd_bytes`], over the files that have one.
    pub zstd_bytes: u64,
    /// How many of the written files have a [`Written::zstd_bytes`].
    pub rdo_files: usize,
}

/// What became of one output.
#[derive(Debug)]
#[non_exhaustive]
pub struct FileReport {
    /// The source, or the first of several that are stacked.
    pub input: PathBuf,
    /// The texture file. It is `None` where an input could not be examined.
    pub output: Option<PathBuf>,
    /// What happened.
    pub outcome: FileOutcome,
    /// The name of the build's target that it is for, if it has one.
    pub target: Option<String>,
}

/// Whether an output was made.
#[derive(Debug)]
#[non_exhaustive]
pub enum FileOutcome {
    /// It is on disk, whole.
    Written(Written),
    /// It already existed, or in a build is up to date.
    Skipped,
    /// It was not touched, unless it is below its rule's least PSNR. The error names the file at fault.
    Failed(Error),
}

/// A texture file that a batch has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// The format of its blocks.
    pub format: Format,
    /// The colour space that it is tagged with.
    pub color_space: ColorSpace,
    /// The width and height of its largest level.
    pub size: (u32, u32),
    /// How its images are arranged.
    pub shape: Shape,
    /// The number of mip levels, the largest included.
    pub levels: u32,
    /// The length of the file.
    pub bytes: u64,
    /// What may not be as its author meant.
    pub warnings: Vec<Warning>,
    /// The quality that it was encoded at.
    pub quality: Quality,
    /// Whether a build took it from its cache.
    pub cached: bool,
    /// With [rate-distortion optimisation](crate::Options::with_rdo), its length after Zstandard:
    /// the file's own if that is compressed, and otherwise that of its blocks at level 19.
    pub zstd_bytes: Option<u64>,
}

impl Written {
    pub(crate) fn of(
        texture: &CompressedTexture,
        quality: Quality,
        bytes: u64,
        warnings: Vec<Warning>,
    ) -> Self {
        Self {
            format: texture.format(),
            color_space: texture.color_space(),
            size: texture.size(),
            shape: texture.shape(),
            levels: texture.levels().len() as u32,
            bytes,
            warnings,
            quality,
            cached: false,
            zstd_bytes: None,
        }
    }
}

impl FileReport {
    /// For a file or folder that could not be examined.
    pub(crate) fn unreadable((input, error): (PathBuf, Error)) -> Self {
        Self {
            outcome: FileOutcome::Failed(error.in_file(&input)),
            input,
            output: None,
            target: None,
        }
    }
}
