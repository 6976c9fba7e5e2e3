//! Making one image of a channel from each of several files.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::{Error, Image, Result};

const LETTERS: [char; 4] = ['r', 'g', 'b', 'a'];

/// One channel of a [packed](crate::Batch::packed) texture, and the file that fills it.
///
/// ```
/// use texelmill::ChannelSource;
///
/// let roughness: ChannelSource = "g=rough.png".parse()?;
/// assert_eq!(roughness, ChannelSource::new('g', "rough.png", 'r')?);
/// assert_eq!(ChannelSource::new('a', "wall.png", 'a')?, "a=wall.png:a".parse()?);
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChannelSource {
    pub(crate) path: PathBuf,
    pub(crate) pick: Pick,
}

/// The numbers of a channel of the result, and of the file's channel that fills it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pick {
    pub to: usize,
    pub from: usize,
}

fn refuse(reason: String) -> Error {
    Error::InvalidOption { option: "pack", reason }
}

impl ChannelSource {
    /// Fills the result's channel `to` with the file's channel `from`. Each is one of `r`, `g`, `b`
    /// and `a`. A grey image is in `r`.
    pub fn new(to: char, path: impl Into<PathBuf>, from: char) -> Result<Self> {
        let number = |letter: char| {
            let number = LETTERS.iter().position(|known| known.eq_ignore_ascii_case(&letter));
            number.ok_or_else(|| refuse(format!("a channel is r, g, b or a, not '{letter}'")))
        };
        Ok(Self { path: path.into(), pick: Pick { to: number(to)?, from: number(from)? } })
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// `g=rough.png` takes the file's grey or red, and `g=maps.png:b` its blue.
impl FromStr for ChannelSource {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('=').filter(|(_, file)| !file.is_empty());
        let Some((Ok(to), file)) = parts.map(|(to, file)| (to.parse(), file)) else {
            return Err(refuse(format!(
                "takes a channel and a file, such as r=ao.png, not '{text}'"
            )));
        };
        match file.rsplit_once(':').map(|(path, from)| (path, from.parse())) {
            Some((path, Ok(from))) => Self::new(to, path, from),
            _ => Self::new(to, file, 'r'),
        }
    }
}

pub(crate) fn check_picks(picks: &[Pick]) -> Result<()> {
    let is_repeated = |to: &usize| picks.iter().filter(|pick| pick.to == *to).count() > 1;
    match (0..4).find(is_repeated) {
        Some(to) => Err(refuse(format!("the channel {} is named twice", LETTERS[to]))),
        None if picks.is_empty() => Err(refuse("needs at least one channel".to_owned())),
        None => Ok(()),
    }
}

/// Copies a channel of `image` into `packed`, which starts as opaque black.
pub(super) fn fill(packed: &mut Vec<[u8; 4]>, image: &Image, Pick { to, from }: Pick) {
    let values = image.to_rgba8();
    packed.resize(values.len() / 4, [0, 0, 0, 255]);
    packed.iter_mut().zip(values.chunks_exact(4)).for_each(|(out, texel)| out[to] = texel[from]);
}
