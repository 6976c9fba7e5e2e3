//! What the samples of a TIFF or PSD texel mean, and how they become RGBA.

use crate::vocabulary::texels::unorm8_to_float;

/// Up to four samples of colour, and alpha. Integers have been scaled to 0..1.
pub(super) type Samples = [f32; 5];
pub(super) const ALPHA: usize = 4;
pub(super) const OPAQUE: Samples = [0.0, 0.0, 0.0, 0.0, 1.0];

pub(super) enum ColourModel {
    Grey,
    /// 0 is white.
    InvertedGrey,
    Rgb,
    /// 0 is no ink.
    Cmyk,
    /// 0 is full ink.
    InvertedCmyk,
    /// An RGBA entry for every value that a sample can have.
    Palette(Vec<[u8; 4]>),
    YCbCr(YCbCr),
}

pub(super) struct YCbCr {
    /// The shares of red, green and blue in Y.
    pub luma: [f32; 3],
    /// For each of Y, Cb and Cr, the 8-bit codes of zero and of the largest value.
    pub codes: [f32; 6],
}

impl ColourModel {
    pub fn sample_count(&self) -> usize {
        match self {
            Self::Grey | Self::InvertedGrey | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr(_) => 3,
            Self::Cmyk | Self::InvertedCmyk => 4,
        }
    }

    /// The number in the file of each sample that is used, and its place in [`Samples`].
    pub fn places(&self, alpha: Option<usize>) -> impl Iterator<Item = (usize, usize)> {
        (0..self.sample_count()).zip(0..).chain(alpha.map(|alpha| (alpha, ALPHA)))
    }

    #[inline]
    pub fn to_rgba(&self, [first, second, third, fourth, alpha]: Samples) -> [f32; 4] {
        let three = [first, second, third];
        let [red, green, blue] = match self {
            Self::Grey => [first; 3],
            Self::InvertedGrey => [1.0 - first; 3],
            Self::Rgb => three,
            Self::Cmyk => three.map(|ink| (1.0 - ink) * (1.0 - fourth)),
            Self::InvertedCmyk => three.map(|light| light * fourth),
            Self::YCbCr(coding) => coding.to_rgb(three),
            Self::Palette(entries) => {
                let index = (first * (entries.len() - 1) as f32 + 0.5) as usize;
                let [red, green, blue, opacity] = entries[index].map(unorm8_to_float);
                return [red, green, blue, opacity * alpha];
            }
        };
        [red, green, blue, alpha]
    }
}

impl YCbCr {
    /// BT.601 over the full range, as in JPEG files.
    pub const JPEG: Self =
        Self { luma: [0.299, 0.587, 0.114], codes: [0.0, 255.0, 128.0, 255.0, 128.0, 255.0] };

    fn to_rgb(&self, samples: [f32; 3]) -> [f32; 3] {
        const LARGEST_CHROMA: f32 = 127.0 / 255.0;
        let [luma, blue_chroma, red_chroma] = [0, 1, 2].map(|at| {
            let (zero, largest) = (self.codes[2 * at], self.codes[2 * at + 1]);
            (samples[at] * 255.0 - zero) / (largest - zero)
        });
        let [of_red, of_green, of_blue] = self.luma;
        let red = luma + red_chroma * LARGEST_CHROMA * 2.0 * (1.0 - of_red);
        let blue = luma + blue_chroma * LARGEST_CHROMA * 2.0 * (1.0 - of_blue);
        [red, (luma - of_red * red - of_blue * blue) / of_green, blue]
    }
}
