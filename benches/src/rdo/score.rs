//! The size and the quality of some blocks.

use anyhow::Result;
use ssimulacra2::{ColorPrimaries, Rgb, TransferCharacteristic, compute_frame_ssimulacra2};
use texelmill::{Format, Image};

use crate::quality::{decode, psnr};

const ZSTD_LEVEL: i32 = 19;

#[derive(Clone, Copy)]
pub struct Score {
    /// For a texel, after Zstandard.
    pub bits: f64,
    pub psnr: f64,
    /// NaN for a format without colour.
    pub ssimulacra2: f64,
}

impl Score {
    /// Also returns the decoded values.
    pub fn of(
        image: &Image,
        format: Format,
        blocks: Vec<u8>,
        alpha: bool,
    ) -> Result<(Self, Vec<u8>)> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let bytes = zstd::bulk::compress(&blocks, ZSTD_LEVEL)?.len();
        let (source, decoded) =
            (image.to_rgba8(), decode(format, blocks, (image.width(), image.height()))?);
        let channels = format.channels().min(if alpha { 4 } else { 3 });
        let colours = |values: &[u8]| {
            let texels =
                values.chunks(4).map(|texel| [0, 1, 2].map(|c| f32::from(texel[c]) / 255.0));
            Rgb::new(
                texels.collect(),
                width,
                height,
                TransferCharacteristic::SRGB,
                ColorPrimaries::BT709,
            )
        };
        let score = Self {
            bits: 8.0 * bytes as f64 / (width * height) as f64,
            psnr: psnr(&source, &decoded, 0..channels),
            ssimulacra2: match channels {
                ..3 => f64::NAN,
                _ => compute_frame_ssimulacra2(colours(&source)?, colours(&decoded)?)?,
            },
        };
        Ok((score, decoded))
    }

    /// The sum of some scores, each times its weight.
    pub fn mix(terms: &[(Self, f64)]) -> Self {
        let sum =
            |of: fn(&Self) -> f64| terms.iter().map(|(score, weight)| of(score) * weight).sum();
        Self {
            bits: sum(|it| it.bits),
            psnr: sum(|it| it.psnr),
            ssimulacra2: sum(|it| it.ssimulacra2),
        }
    }

    /// The point of `curve` with this size, on the line between its neighbours, if it has two.
    pub fn at_size(curve: &[Self], bits: f64) -> Option<Self> {
        let pair = curve.windows(2).find(|pair| pair[0].bits > bits && bits >= pair[1].bits)?;
        let share = (pair[0].bits - bits) / (pair[0].bits - pair[1].bits);
        Some(Self::mix(&[(pair[0], 1.0 - share), (pair[1], share)]))
    }

    /// Two cells of a table.
    pub fn quality_cells(score: Option<Self>) -> String {
        let cell = |value: f64, digits| {
            if value.is_nan() { String::new() } else { format!("{value:.digits$}") }
        };
        score.map_or(" | ".to_owned(), |it| {
            format!("{} | {}", cell(it.psnr, 2), cell(it.ssimulacra2, 1))
        })
    }
}
