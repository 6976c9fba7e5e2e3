//! Measuring how far a decoded image is from its source.

mod hdr;
mod heat_map;
mod ssim;

use std::borrow::Cow;

use rayon::prelude::*;

use crate::filter::Conversion;
use crate::{ColorSpace, Error, Image, Result, Swizzle};

/// A source image beside its decoded version. Each measure is worked out when it is asked for.
///
/// The 8-bit measures use the stored values, with no weights, and clamp floating-point images to
/// 0..1. The encoder converts between linear floats and 8-bit sRGB. So if `decoded` comes from a
/// texture, and [`Image::color_space`] tells that the images are one of each, the 8-bit measures take
/// both as sRGB, and the HDR measures both as linear.
///
/// ```
/// use texelmill::{Comparison, Image};
///
/// let source = Image::from_rgba8(1, 1, vec![10, 20, 30, 255])?;
/// let decoded = Image::from_rgba8(1, 1, vec![11, 19, 31, 255])?;
/// let comparison = Comparison::new(&source, &decoded, 3)?;
/// assert_eq!(comparison.max_error(), 1);
/// assert!((comparison.psnr() - 48.13).abs() < 0.01);
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    source: &'a Image,
    decoded: &'a Image,
    channels: usize,
    /// Of the source and the decoded image, if they differ.
    color_spaces: Option<[ColorSpace; 2]>,
}

impl<'a> Comparison<'a> {
    /// Compares the first `channels` of R, G, B and A, from 1 to 4, in two images of one size.
    pub fn new(source: &'a Image, decoded: &'a Image, channels: usize) -> Result<Self> {
        let [source_size, decoded_size] =
            [source, decoded].map(|image| format!("{}x{}", image.width(), image.height()));
        if source_size != decoded_size {
            let reason =
                format!("cannot compare {decoded_size} texels with a source of {source_size}");
            return Err(Error::unsupported(reason));
        }
        if !(1..=4).contains(&channels) {
            let reason = format!("takes 1 to 4, not {channels}");
            return Err(Error::InvalidOption { option: "channels", reason });
        }
        let usual = |image: &Image| {
            image.color_space().filter(|&space| image.is_hdr() == (space == ColorSpace::Linear))
        };
        let comparison = Self { source, decoded, channels, color_spaces: None };
        Ok(match (usual(source), usual(decoded)) {
            (Some(from), Some(to)) if decoded.is_decoded => comparison.with_color_spaces(from, to),
            _ => comparison,
        })
    }

    /// Says what the values of each image are. If that is the same, they are compared as stored.
    #[must_use]
    pub fn with_color_spaces(mut self, source: ColorSpace, decoded: ColorSpace) -> Self {
        self.color_spaces = (source != decoded).then_some([source, decoded]);
        self
    }

    /// Leaves alpha out if both images are opaque, where it would only flatter the result.
    #[must_use]
    pub fn without_opaque_alpha(mut self) -> Self {
        let is_opaque =
            |values: &Cow<'_, [u8]>| values.chunks_exact(4).all(|texel| texel[3] == 255);
        if self.channels == 4 && self.bytes().iter().all(is_opaque) {
            self.channels = 3;
        }
        self
    }

    /// How many of R, G, B and A are compared.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The peak signal-to-noise ratio in decibels, which is infinite for equal images.
    pub fn psnr(&self) -> f64 {
        let errors = self.mean_squared_errors();
        psnr(errors[..self.channels].iter().sum::<f64>() / self.channels as f64)
    }

    /// The PSNR of each channel that is compared.
    pub fn channel_psnr(&self) -> Vec<f64> {
        self.mean_squared_errors()[..self.channels].iter().copied().map(psnr).collect()
    }

    /// The largest difference of one 8-bit value.
    pub fn max_error(&self) -> u8 {
        self.texel_errors().into_iter().max().unwrap_or(0)
    }

    /// The structural similarity, averaged over the channels: 1 for equal images. The window is
    /// the usual Gaussian of 11x11 texels, or smaller if the image is.
    pub fn ssim(&self) -> f64 {
        let [source, decoded] = self.bytes();
        let size = (self.source.width() as usize, self.source.height() as usize);
        let channels =
            (0..self.channels).map(|channel| ssim::mean(&source, &decoded, size, channel));
        channels.sum::<f64>() / self.channels as f64
    }

    /// For HDR: the PSNR of colour over 21 exposures, from -10 to +10 stops, each shown in 8 bits
    /// with a gamma of 2.2.
    pub fn mpsnr(&self) -> f64 {
        psnr(self.mean_over_colors(hdr::exposures_squared_error))
    }

    /// For HDR: the root mean square error of colour in stops, where 2^-14 counts as black.
    pub fn log2_rmse(&self) -> f64 {
        self.mean_over_colors(hdr::log2_squared_error).sqrt()
    }

    /// Each texel's largest error as a colour: black for none, then blue at 2, red at 8, yellow at
    /// 32 and white from 128. The unit is an 8-bit step, or 1/64 of a stop if both images are HDR.
    pub fn heat_map(&self) -> Image {
        let errors = if self.source.is_hdr() && self.decoded.is_hdr() {
            let [source, decoded] = self.floats();
            largest_errors(&source, &decoded, self.channels.min(3), |source, decoded| {
                (hdr::log2_squared_error(source, decoded).sqrt() * 64.0).round() as u8
            })
        } else {
            self.texel_errors()
        };
        let palette = heat_map::palette();
        let texels = errors.into_iter().flat_map(|error| palette[usize::from(error)]).collect();
        Image::from_rgba8(self.source.width(), self.source.height(), texels)
            .expect("the map has the size of an image that exists")
    }

    fn bytes(&self) -> [Cow<'a, [u8]>; 2] {
        self.towards(ColorSpace::Srgb).map(|(image, conversion)| match conversion {
            Some(conversion) => conversion.to_rgba8(image).into(),
            None => image.to_rgba8(),
        })
    }

    fn floats(&self) -> [Cow<'a, [f32]>; 2] {
        self.towards(ColorSpace::Linear).map(|(image, conversion)| match conversion {
            Some(conversion) => conversion.to_rgba32f(image).into(),
            None => image.to_rgba32f(),
        })
    }

    /// Both images, and what takes each to the colour space `to` if they do not share one.
    fn towards(&self, to: ColorSpace) -> [(&'a Image, Option<Conversion>); 2] {
        let conversion = |index: usize| {
            let is_other = self.color_spaces.is_some_and(|spaces| spaces[index] != to);
            is_other.then_some(Conversion { to, swizzle: Swizzle::default() })
        };
        [(self.source, conversion(0)), (self.decoded, conversion(1))]
    }

    fn mean_squared_errors(&self) -> [f64; 4] {
        let [source, decoded] = self.bytes();
        let mut sums = [0_u64; 4];
        for (source, decoded) in source.chunks_exact(4).zip(decoded.chunks_exact(4)) {
            for channel in 0..4 {
                sums[channel] += u64::from(source[channel].abs_diff(decoded[channel])).pow(2);
            }
        }
        sums.map(|sum| sum as f64 / (source.len() / 4) as f64)
    }

    fn texel_errors(&self) -> Vec<u8> {
        let [source, decoded] = self.bytes();
        largest_errors(&source, &decoded, self.channels, u8::abs_diff)
    }

    fn mean_over_colors(&self, error: impl Fn(f32, f32) -> f64 + Sync) -> f64 {
        let [source, decoded] = self.floats();
        let (colors, row) = (self.channels.min(3), self.source.width() as usize * 4);
        let row_sum = |(source, decoded): (&[f32], &[f32])| {
            let pairs = source.iter().zip(decoded).enumerate().filter(|(at, _)| at % 4 < colors);
            pairs.map(|(_, (&source, &decoded))| error(source, decoded)).sum()
        };
        // Summed in order, so that the result does not depend on the number of threads.
        let rows: Vec<f64> =
            source.par_chunks(row).zip(decoded.par_chunks(row)).map(row_sum).collect();
        rows.iter().sum::<f64>() / (source.len() / 4 * colors) as f64
    }
}

fn psnr(mean_squared_error: f64) -> f64 {
    10.0 * (255.0 * 255.0 / mean_squared_error).log10()
}

fn largest_errors<T: Copy>(
    source: &[T],
    decoded: &[T],
    channels: usize,
    error: impl Fn(T, T) -> u8,
) -> Vec<u8> {
    let largest = |(source, decoded): (&[T], &[T])| {
        (0..channels).map(|channel| error(source[channel], decoded[channel])).max().unwrap_or(0)
    };
    source.chunks_exact(4).zip(decoded.chunks_exact(4)).map(largest).collect()
}
