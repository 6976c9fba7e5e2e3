//! Keeping the share of texels that pass an alpha test the same in every level.
//!
//! A level's alpha is bent until just the right number pass. Compression can then carry some across
//! the threshold, so the blocks are decoded, and if too many did, they are encoded again with those
//! blocks' alpha further from it.

use crate::codecs::decode_alpha;
use crate::filter::{Value, srgb_code};
use crate::vocabulary::texels::float_to_unorm8;
use crate::{ColorSpace, Format, Image, Options, Result};

/// How far a mip's alpha starts from the threshold. Decoders differ by a step or two.
const FIRST_GAP: u8 = 2;
/// The same for each further try. The last leaves only 0 and 255.
const WIDER_GAPS: [u8; 4] = [4, 12, 40, 255];
/// Decoded blocks may be off by one in this many of the texels that pass, or fail if those are fewer.
const TOLERANCE: usize = 100;

/// The share of the largest level that passes the test `alpha >= threshold`.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    threshold: u8,
    passing: u64,
    texels: u64,
    format: Format,
    color_space: ColorSpace,
    premultiplied: bool,
}

impl Coverage {
    /// `largest` is as the kernel gets it.
    pub fn of(largest: &Image, threshold: u8, options: &Options, premultiplied: bool) -> Self {
        // BC1's one bit is all that a test sees, and the cutoff decides that.
        let threshold = options.alpha_cutoff.unwrap_or(threshold).max(1);
        let at_least = texels_at_least(largest.to_rgba8().as_chunks().0);
        let (passing, texels) = (at_least[usize::from(threshold)], at_least[0]);
        let (format, color_space) = (options.format(), options.color_space());
        Self { threshold, passing, texels, format, color_space, premultiplied }
    }

    /// `level` with the gentlest bend that gives it this coverage. What is invisible stays so.
    pub fn fit(self, level: &Image) -> Result<Image> {
        let (mut values, width) = (level.to_rgba8().into_owned(), level.width() as usize);
        let texels = values.as_chunks_mut().0;
        let at_least = texels_at_least(texels);
        let goal = ((self.passing * at_least[0] + self.texels / 2) / self.texels).min(at_least[1]);
        let above = |pivot: u8| at_least[usize::from(pivot) + 1];
        let pivot = (1..=255)
            .filter(|&pivot| (above(pivot)..=at_least[usize::from(pivot)]).contains(&goal))
            .min_by_key(|pivot| pivot.abs_diff(self.threshold))
            .expect("the counts fall from the goal or more to none");

        // Of the texels that have just the pivot, an even pattern passes.
        let rank = |at: usize| dither_rank((at % width) as u32, (at / width) as u32);
        let mut ties: Vec<_> =
            (0..texels.len()).filter(|&at| texels[at][3] == pivot).map(rank).collect();
        ties.push(u32::MAX);
        let first_to_fail = *ties.select_nth_unstable((goal - above(pivot)) as usize).1;
        for (at, texel) in texels.iter_mut().enumerate() {
            let fails_tie = texel[3] == pivot && rank(at) >= first_to_fail;
            let alpha = if fails_tie { self.threshold - 1 } else { self.bent(texel[3], pivot) };
            self.set_alpha(texel, alpha, FIRST_GAP);
        }
        Image::from_rgba8(level.width(), level.height(), values)
    }

    /// What to encode in place of `level`, if its `blocks` miss its coverage and a try is left.
    pub fn retry(self, level: &Image, blocks: &[u8], retries: usize) -> Result<Option<Image>> {
        let size @ (width, height) = (level.width(), level.height());
        let Some(&gap) = WIDER_GAPS.get(retries) else { return Ok(None) };
        let Some(decoded) = decode_alpha(self.format, self.color_space, blocks, size)? else {
            return Ok(None);
        };
        let passes = |alpha: u8| alpha >= self.threshold;
        let values = level.to_rgba8();
        let goal = values.chunks_exact(4).filter(|texel| passes(texel[3])).count();
        let seen = decoded.iter().filter(|&&alpha| passes(alpha)).count();
        if seen.abs_diff(goal) <= goal.min(decoded.len() - goal) / TOLERANCE {
            return Ok(None);
        }

        let ((across, down), footprint) =
            (self.format.blocks(width, height), self.format.footprint());
        let block_of = |at: u32| at / width / footprint.1 * across + at % width / footprint.0;
        let mut values = values.into_owned();
        let texels = values.as_chunks_mut().0;
        let mut is_wrong = vec![false; (across * down) as usize];
        for (at, (texel, &alpha)) in (0..).zip(texels.iter().zip(&decoded)) {
            is_wrong[block_of(at) as usize] |= passes(texel[3]) != passes(alpha);
        }
        for (_, texel) in (0..).zip(texels).filter(|(at, _)| is_wrong[block_of(*at) as usize]) {
            self.set_alpha(texel, texel[3], gap);
        }
        Image::from_rgba8(width, height, values).map(Some)
    }

    /// Two straight lines that keep 0 and 255, and take `pivot` to the threshold.
    fn bent(self, alpha: u8, pivot: u8) -> u8 {
        let [alpha, pivot, threshold] = [alpha, pivot, self.threshold].map(u32::from);
        if alpha < pivot {
            (alpha * threshold / pivot) as u8
        } else {
            (255 - (255 - alpha) * (255 - threshold) / (255 - pivot).max(1)) as u8
        }
    }

    /// Gives `texel` the nearest value to `alpha` that could move by `gap` and test the same.
    fn set_alpha(self, texel: &mut [u8; 4], alpha: u8, gap: u8) {
        let alpha = match alpha >= self.threshold {
            true => alpha.max(self.threshold.saturating_add(gap)),
            false => alpha.min((self.threshold - 1).saturating_sub(gap)),
        };
        if self.premultiplied && alpha != texel[3] {
            let gain = f32::from(alpha) / f32::from(texel[3]);
            *texel = texel.map(|code| match self.color_space {
                ColorSpace::Srgb => srgb_code(code.light() * gain),
                ColorSpace::Linear => float_to_unorm8(code.float() * gain),
            });
        }
        texel[3] = alpha;
    }
}

/// For each alpha value and 256, how many texels have that or more.
fn texels_at_least(texels: &[[u8; 4]]) -> [u64; 257] {
    let mut counts = [0; 257];
    for texel in texels {
        counts[usize::from(texel[3])] += 1;
    }
    for alpha in (0..256).rev() {
        counts[alpha] += counts[alpha + 1];
    }
    counts
}

/// A texel's place in a Bayer matrix that is as large as any image.
fn dither_rank(x: u32, y: u32) -> u32 {
    (0..15).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1)
}
