//! Rearranging channels before they are encoded.

use std::fmt;
use std::str::FromStr;

use crate::Error;

const LETTERS: [char; 6] = ['r', 'g', 'b', 'a', '0', '1'];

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
    /// The swizzled texel, where `one` is the value of full intensity.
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
        let pick = |letter: char| {
            (0..)
                .zip(LETTERS)
                .find(|(_, known)| known.eq_ignore_ascii_case(&letter))
                .map(|found| found.0)
        };
        let picks: Option<Vec<u8>> = text.chars().map(pick).collect();
        picks.and_then(|picks| picks.try_into().ok()).map(Self).ok_or_else(|| {
            let reason = format!("takes four of r, g, b, a, 0 and 1, such as bgra, not '{text}'");
            Error::InvalidOption { option: "swizzle", reason }
        })
    }
}

impl fmt::Display for Swizzle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&String::from_iter(self.0.map(|pick| LETTERS[usize::from(pick)])))
    }
}

impl fmt::Debug for Swizzle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Swizzle({self})")
    }
}
