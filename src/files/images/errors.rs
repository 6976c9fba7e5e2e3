//! Turning the failures of decoders into our errors.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use image::ImageError;
use image::error::{ImageFormatHint, UnsupportedErrorKind};

use crate::{Error, Result};

/// One damaged file must not end a batch, even if it finds a fault in a decoder.
pub(super) fn without_panics<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| {
        Err(Error::malformed("the image is damaged in a way that its decoder cannot handle"))
    })
}

pub(super) fn decoding_error(error: ImageError) -> Error {
    let name = |hint| match hint {
        ImageFormatHint::Exact(format) => format!("{format:?}").to_uppercase(),
        _ => "image".to_owned(),
    };
    let one_line = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    match error {
        ImageError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => truncated(),
        ImageError::IoError(error) => Error::Io(error),
        ImageError::Limits(_) => {
            Error::unsupported("the header claims an image that is outside the limits")
        }
        ImageError::Unsupported(error) => {
            let detail = match error.kind() {
                UnsupportedErrorKind::Color(_) => "its colour type is unknown".to_owned(),
                UnsupportedErrorKind::GenericFeature(feature) => one_line(feature),
                _ => one_line(error.to_string()),
            };
            Error::unsupported(format!(
                "this kind of {} cannot be read: {detail}",
                name(error.format_hint())
            ))
        }
        ImageError::Decoding(error) => {
            let detail =
                std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
            Error::malformed(format!(
                "invalid {} file: {}",
                name(error.format_hint()),
                one_line(detail)
            ))
        }
        error => Error::malformed(one_line(error.to_string())),
    }
}

pub(super) fn truncated() -> Error {
    Error::malformed("the file is truncated")
}
