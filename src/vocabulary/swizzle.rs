//! Rearranging channels before they are encoded.

use std::fmt;
use std::str::FromStr;

use crate::Error;

const LETTERS: [u8; 6] = *b"rgba01";

/// Where each of R, G, B and A is taken from. It is parsed from four of `r`, `g`, `b`, `a`, `0`
/// and `1`.
///
/// ```
/// use texelmill::{Format, Options, Quality};
///
/// let alpha_as_red = Options::new(Format::Bc4, Quality::Best).with_swizzle("a001".parse()?);
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Swizzle(pub(crate) [u8; 4]);

impl Swizzle {
    pub(crate) const ALPHA: u8 = 3;
    pub(crate) const ZERO: u8 = 4;
    #[cfg(feature = "images")]
    pub(crate) const ONE: u8 = 5;

    pub(crate) fn from_letters(letters: [u8; 4]) -> Option<Self> {
        let [r, g, b, a] = letters.map(|letter| LETTERS.iter().position(|&known| known == letter));
        Some(Self([r?, g?, b?, a?].map(|pick| pick as u8)))
    }

    /// The swizzled texel, where `one` is the value of full intensity.
    #[inline(always)]
    pub(crate) fn apply<T: Copy + Default>(self, [r, g, b, a]: [T; 4], one: T) -> [T; 4] {
        let choices = [r, g, b, a, T::default(), one];
        self.0.map(|pick| choices[usize::from(pick)])
    }
}

/// `rgba`, which changes nothing.
impl Default for Swizzle {
    fn default() -> Self {
        Self([0, 1, 2, 3])
    }
}

impl FromStr for Swizzle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let letters = text.to_ascii_lowercase().into_bytes().try_into().ok();
        letters.and_then(Self::from_letters).ok_or_else(|| {
            let reason = format!("takes four of r, g, b, a, 0 and 1, such as bgra, not '{text}'");
            Error::InvalidOption { option: "swizzle", reason }
        })
    }
}

impl fmt::Display for Swizzle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&String::from_iter(self.0.map(|pick| char::from(LETTERS[usize::from(pick)]))))
    }
}

impl fmt::Debug for Swizzle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Swizzle({self})")
    }
}
