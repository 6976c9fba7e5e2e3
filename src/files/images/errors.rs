//! Turning the failures of decoders into our errors.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::{io, thread};

use image::ImageError;
use image::error::{ImageFormatHint, UnsupportedErrorKind};

use crate::{Error, Result};

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// One damaged file must not end a batch, even if it finds a fault in a decoder. The panic's
/// message would mean nothing to the user, so the hook that prints it does not hear of it.
pub(super) fn without_panics<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    static WRAP_HOOK: Once = Once::new();
    if cfg!(panic = "unwind") && !thread::panicking() {
        WRAP_HOOK.call_once(|| {
            let hook = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_DECODING.get() {
                    hook(panic);
                }
            }));
        });
    }
    IS_DECODING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(false);
    outcome.unwrap_or_else(|_| {
        Err(Error::malformed("its decoder failed: the image is damaged, or of a rare kind"))
    })
}

pub(super) fn decoding_error(error: ImageError) -> Error {
    let name = |hint| match hint {
        ImageFormatHint::Exact(format) => format!("{format:?}").to_uppercase(),
        _ => "image".to_owned(),
    };
    match error {
        ImageError::IoError(error) => reading_error(error),
        ImageError::Limits(_) => outside_limits(),
        ImageError::Unsupported(error) => {
            let detail = match error.kind() {
                UnsupportedErrorKind::Color(_) => "its colour type is unknown".to_owned(),
                UnsupportedErrorKind::GenericFeature(feature) => feature,
                _ => error.to_string(),
            };
            unsupported(&name(error.format_hint()), detail)
        }
        ImageError::Decoding(error) => {
            let detail =
                std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
            invalid(&name(error.format_hint()), detail)
        }
        error => Error::malformed(one_line(error)),
    }
}

pub(super) fn reading_error(error: io::Error) -> Error {
    const WINDOWS_NEGATIVE_SEEK: i32 = 131;
    match error.kind() {
        io::ErrorKind::UnexpectedEof => truncated(),
        // An offset so far past the end that the system refuses to seek there.
        io::ErrorKind::InvalidInput => truncated(),
        _ if cfg!(windows) && error.raw_os_error() == Some(WINDOWS_NEGATIVE_SEEK) => truncated(),
        _ => Error::Io(error),
    }
}

pub(super) fn truncated() -> Error {
    Error::malformed("the file is truncated")
}

pub(super) fn outside_limits() -> Error {
    Error::unsupported("the header claims an image that is outside the limits")
}

/// For a sound file that uses something which we do not read.
pub(super) fn unsupported(format: &str, feature: impl Display) -> Error {
    Error::unsupported(format!("unsupported kind of {format}: {}", one_line(feature)))
}

pub(super) fn invalid(format: &str, fault: impl Display) -> Error {
    Error::malformed(format!("invalid {format} file: {}", one_line(fault)))
}

fn one_line(text: impl Display) -> String {
    text.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The hook belongs to the process, so the test runs again in one of its own.
    #[test]
    fn only_a_decoder_panics_in_silence() {
        const IS_CHILD: &str = "TEXELMILL_TEST_PANICS";
        if std::env::var_os(IS_CHILD).is_some() {
            assert!(without_panics::<()>(|| panic!("in a decoder")).is_err());
            return assert!(panic::catch_unwind(|| panic!("elsewhere")).is_err());
        }
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(["only_a_decoder_panics_in_silence", "--nocapture"]);
        let output = child.env(IS_CHILD, "1").env("RUST_BACKTRACE", "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && printed.contains("elsewhere"), "{printed}");
        assert!(!printed.contains("in a decoder"), "{printed}");
    }
}
