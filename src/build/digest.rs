//! Telling what a file holds, without reading it again while it is untouched.

use std::fs::{File, Metadata};
use std::path::Path;
use std::str::FromStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fmt, io};

/// The first half of a BLAKE3 hash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Digest(u128);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        blake3::hash(bytes).into()
    }

    pub fn of_file(path: &Path) -> io::Result<Self> {
        Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().into())
    }

    pub fn of_all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::of(&Vec::from_iter(parts.into_iter().flat_map(|part| part.0.to_be_bytes())))
    }
}

impl From<blake3::Hash> for Digest {
    fn from(hash: blake3::Hash) -> Self {
        Self(u128::from_be_bytes(std::array::from_fn(|at| hash.as_bytes()[at])))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:032x}", self.0)
    }
}

impl FromStr for Digest {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u128::from_str_radix(text, 16).map(Self)
    }
}

/// What changes whenever a file is written.
pub(super) struct Stamp {
    pub text: String,
    /// Whether the file system's clock had moved on, so that the next write gives another stamp.
    pub is_settled: bool,
}

impl Stamp {
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let modified = since_1970(metadata.modified()?);
        let (changed, identity) = last_change(&metadata).unwrap_or((modified, 0));
        let [modified_at, changed_at] = [modified, changed].map(|time| time.as_nanos());
        // A clock without fractions of a second may count in twos.
        let tick = Duration::from_millis(if changed.subsec_nanos() == 0 { 2100 } else { 50 });
        Ok(Self {
            text: format!("{}:{modified_at}:{changed_at}:{identity}", metadata.len()),
            is_settled: changed.saturating_add(tick) < since_1970(SystemTime::now()),
        })
    }
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// The time that no program can set back, and the file's number.
#[cfg(unix)]
fn last_change(metadata: &Metadata) -> Option<(Duration, u64)> {
    use std::os::unix::fs::MetadataExt;
    let time = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec() as u32);
    Some((time, metadata.ino()))
}

/// Only the time of creation tells a file from one that has replaced it.
#[cfg(not(unix))]
fn last_change(metadata: &Metadata) -> Option<(Duration, u64)> {
    let created = since_1970(metadata.created().ok()?).as_nanos() as u64;
    Some((since_1970(metadata.modified().ok()?), created))
}
