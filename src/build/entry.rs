//! What is known of an output, and how that and a path are written as text.

use std::ffi::OsString;
use std::fmt::{self, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::digest::Digest;
use crate::{ColorSpace, Warning};

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// All that decides the bytes of an output.
#[derive(Clone, PartialEq)]
pub(super) struct Origin {
    pub version: String,
    pub source: Digest,
    pub settings: Digest,
}

/// It says that `origin` gives `content`, which stays true whatever happens to the file.
#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    pub origin: Origin,
    pub content: Digest,
    /// Not every container records it.
    pub color_space: ColorSpace,
    pub warnings: Vec<Warning>,
    pub psnr: Option<f64>,
    pub zstd_bytes: Option<u64>,
}

impl Origin {
    pub fn digest(&self) -> Digest {
        Digest::of_all([Digest::of(self.version.as_bytes()), self.source, self.settings])
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { origin: Origin { version, source, settings }, content, color_space, .. } = self;
        let warnings: u32 = self.warnings.iter().map(|&warning| 1 << warning as u32).sum();
        let psnr = self.psnr.map_or("-".to_owned(), |psnr| psnr.to_string());
        let zstd = self.zstd_bytes.map_or("-".to_owned(), |bytes| bytes.to_string());
        write!(
            formatter,
            "{version} {source} {settings} {content} {color_space} {warnings} {psnr} {zstd}"
        )
    }
}

impl Entry {
    pub fn parse(text: &str) -> Option<Self> {
        let mut words = text.split(' ');
        let mut next = || words.next();
        let (version, source, settings) =
            (next()?.to_owned(), next()?.parse().ok()?, next()?.parse().ok()?);
        let (content, color_space) = (next()?.parse().ok()?, next()?.parse().ok()?);
        let bits: u32 = next()?.parse().ok()?;
        let warnings =
            Warning::ALL.iter().copied().filter(|&it| bits >> it as u32 & 1 == 1).collect();
        let (psnr, zstd_bytes) = (next()?.parse().ok(), next()?.parse().ok());
        let origin = Origin { version, source, settings };
        Some(Self { origin, content, color_space, warnings, psnr, zstd_bytes })
    }
}

/// A path as one word of ASCII, with slashes on every system.
pub(super) fn escape(path: &Path) -> String {
    let mut text = String::new();
    for &byte in path.as_os_str().as_encoded_bytes() {
        match char::from(byte) {
            MAIN_SEPARATOR => text.push('/'),
            plain if plain.is_ascii_graphic() && plain != '%' => text.push(plain),
            _ => drop(write!(text, "%{byte:02x}")),
        }
    }
    text
}

pub(super) fn unescape(text: &str) -> Option<PathBuf> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    #[cfg(unix)]
    let name: OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes);
    #[cfg(not(unix))]
    let name = OsString::from(String::from_utf8(bytes).ok()?);
    Some(name.into())
}
