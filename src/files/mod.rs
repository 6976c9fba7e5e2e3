//! Reading and writing files.

pub(crate) mod atomic;
#[cfg(feature = "images")]
mod grey;
#[cfg(feature = "images")]
mod jpeg;
#[cfg(feature = "images")]
pub(crate) mod kind;
#[cfg(feature = "images")]
pub(crate) mod open_image;
#[cfg(feature = "images")]
mod save_image;
#[cfg(feature = "images")]
mod to_rgba;

use std::fmt::Display;
use std::path::Path;

use crate::Error;

impl Error {
    /// Names the file that the error is about, unless it already names one.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Error::File { .. } => self,
            cause => Error::File { path: path.to_owned(), cause: Box::new(cause) },
        }
    }

    pub(crate) fn malformed(reason: impl Display) -> Self {
        Error::Malformed { reason: reason.to_string() }
    }

    pub(crate) fn unsupported(reason: impl Display) -> Self {
        Error::Unsupported { reason: reason.to_string() }
    }
}
