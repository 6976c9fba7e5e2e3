//! What to encode to, and how.

mod size;
mod validate;

use crate::vocabulary::Edits;
use crate::{ColorSpace, Filter, Fit, Format, Quality, Swizzle, Wrap};

/// A format, a quality and their settings. Equal texels and options give equal bytes on every
/// device.
///
/// ```
/// use texelmill::{ColorSpace, Format, Options, Quality};
///
/// let options = Options::new(Format::Bc7, Quality::Best).with_color_space(ColorSpace::Linear);
/// assert!(options.validate().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    format: Format,
    quality: Quality,
    pub(crate) color_space: Option<ColorSpace>,
    pub(crate) source_color_space: Option<ColorSpace>,
    pub(crate) alpha_cutoff: Option<u8>,
    pub(crate) transparent_black: bool,
    pub(crate) anneal_steps: Option<u32>,
    pub(crate) alpha_threshold: Option<u8>,
    rdo: u8,
    pub(crate) mips: bool,
    pub(crate) padding: bool,
    pub(crate) normal_map: bool,
    pub(crate) alpha_weighting: Option<bool>,
    pub(crate) alpha_coverage: Option<u8>,
    pub(crate) filter: Option<Filter>,
    pub(crate) wrap: Wrap,
    resize: Option<(u32, u32)>,
    max_size: Option<u32>,
    fit: Option<Fit>,
    invert_green: bool,
    pub(crate) edits: Edits,
    /// Whether `edits.rebuild_z` is settled. If not, the texels decide.
    pub(crate) knows_source_z: bool,
}

impl Options {
    /// The most that [`Options::with_anneal_steps`] takes.
    pub const MAX_ANNEAL_STEPS: u32 = 256;

    /// The most that [`Options::with_rdo`] takes.
    pub const MAX_RDO: u8 = 100;

    /// The defaults for a format and quality.
    pub fn new(format: Format, quality: Quality) -> Self {
        Self {
            format,
            quality,
            color_space: None,
            source_color_space: None,
            alpha_cutoff: None,
            transparent_black: false,
            anneal_steps: None,
            alpha_threshold: None,
            rdo: 0,
            mips: false,
            padding: false,
            normal_map: false,
            alpha_weighting: None,
            alpha_coverage: None,
            filter: None,
            wrap: Wrap::Clamp,
            resize: None,
            max_size: None,
            fit: None,
            invert_green: false,
            edits: Edits::default(),
            knows_source_z: false,
        }
    }

    /// Sets the colour space that the result is tagged with. Values then stay as they are, unless
    /// [`Options::with_source_color_space`] names the other one.
    #[must_use]
    pub fn with_color_space(mut self, color_space: ColorSpace) -> Self {
        self.color_space = Some(color_space);
        self
    }

    /// Says what the source's values are, and converts them if the result's colour space is the
    /// other one. Only an [`Encoder`](crate::Encoder) converts: the per-frame path refuses to.
    ///
    /// If neither colour space is set, an image that knows [its own](crate::Image::color_space) is
    /// converted in two cases: floats that go to sRGB, and 8-bit sRGB that goes to BC6H.
    ///
    /// ```
    /// use texelmill::{ColorSpace, Encoder, Format, Image, Options, Quality};
    ///
    /// let options = Options::new(Format::Bc7, Quality::Realtime);
    /// let light = Image::from_rgba32f(1, 1, vec![0.18, 0.18, 0.18, 1.0])?;
    /// let codes = Image::from_rgba8(1, 1, vec![118, 118, 118, 255])?;
    /// assert_eq!(
    ///     Encoder::cpu().encode(&codes, &options)?,
    ///     Encoder::cpu().encode(&light, &options.with_source_color_space(ColorSpace::Linear))?,
    /// );
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    #[must_use]
    pub fn with_source_color_space(mut self, color_space: ColorSpace) -> Self {
        self.source_color_space = Some(color_space);
        self
    }

    /// BC1 only: texels whose alpha is below `cutoff` become transparent black.
    #[must_use]
    pub fn with_alpha_cutoff(mut self, cutoff: u8) -> Self {
        self.alpha_cutoff = Some(cutoff);
        self
    }

    /// BC1 only: lets dark texels use the index that samples as transparent black. It sharpens
    /// text, and is only right where the shader ignores alpha.
    #[must_use]
    pub fn with_transparent_black(mut self, allow: bool) -> Self {
        self.transparent_black = allow;
        self
    }

    /// BC7 at [`Quality::Best`] only: how many steps of simulated annealing each block's endpoints
    /// get, from 0 to [`Options::MAX_ANNEAL_STEPS`].
    #[must_use]
    pub fn with_anneal_steps(mut self, steps: u32) -> Self {
        self.anneal_steps = Some(steps);
        self
    }

    /// ImTC only: alpha values that differ by at most `threshold` may be stored as one.
    #[must_use]
    pub fn with_alpha_threshold(mut self, threshold: u8) -> Self {
        self.alpha_threshold = Some(threshold);
        self
    }

    /// BC1, BC3, BC4, BC5 and BC7 only: rate-distortion optimisation, which chooses blocks that
    /// Zstandard or a like archive compresses better. From 0, which is off, to
    /// [`Options::MAX_RDO`], files get smaller and errors larger; about 25 is hard to see. Only an
    /// [`Encoder`](crate::Encoder) does it: the per-frame path refuses it.
    #[must_use]
    pub fn with_rdo(mut self, strength: u8) -> Self {
        self.rdo = strength;
        self
    }

    /// Also makes every smaller level, down to 1x1. Each is [filtered](Options::with_filter) from
    /// the level above, in linear light if the colour space is sRGB.
    #[must_use]
    pub fn with_mips(mut self, mips: bool) -> Self {
        self.mips = mips;
        self
    }

    /// Sets the filter for both mips and resizing. The per-frame path has only [`Filter::Box`],
    /// and refuses the others.
    #[must_use]
    pub fn with_filter(mut self, filter: Filter) -> Self {
        self.filter = Some(filter);
        self
    }

    /// Sets what a sharp filter finds beyond the edges. The faces of a cube always clamp.
    #[must_use]
    pub fn with_wrap(mut self, wrap: Wrap) -> Self {
        self.wrap = wrap;
        self
    }

    /// Grows the image to whole blocks by repeating its right and bottom edges, as wgpu and
    /// Direct3D 11 require. Mips are made from the grown image, so one UV scale suits them all.
    #[must_use]
    pub fn with_padding(mut self, padding: bool) -> Self {
        self.padding = padding;
        self
    }

    /// Treats RGB as unit vectors: the colour space is linear, and mips are renormalised. Where
    /// the result has only X and Y, Z is rebuilt from them, as the shader that samples it will do.
    /// So it is for a source with two channels, or an image whose Z is 0 in every texel.
    #[must_use]
    pub fn with_normal_map(mut self, normal_map: bool) -> Self {
        self.normal_map = normal_map;
        self
    }

    /// Multiplies colour by alpha, in linear light if the colour space is sRGB, and records that
    /// in the result. An image that [is premultiplied](crate::Image::is_premultiplied) is left so.
    #[must_use]
    pub fn with_premultiply(mut self, premultiply: bool) -> Self {
        self.edits.premultiply = premultiply;
        self
    }

    /// Whether mips weigh colour by alpha, so that hidden colour does not bleed. They do by default
    /// if the format stores alpha, except for normal maps and with [`Options::with_premultiply`].
    /// Turn it off where alpha is not opacity, or where the source is already premultiplied.
    #[must_use]
    pub fn with_alpha_weighting(mut self, weigh: bool) -> Self {
        self.alpha_weighting = Some(weigh);
        self
    }

    /// Adjusts each mip's alpha so that the share of texels with at least `threshold` stays that of
    /// the largest level, and alpha-tested foliage does not thin out. That holds for the decoded
    /// blocks. It needs mips, and an [`Encoder`](crate::Encoder): the per-frame path refuses it.
    #[must_use]
    pub fn with_alpha_coverage(mut self, threshold: u8) -> Self {
        self.alpha_coverage = Some(threshold);
        self
    }

    /// Rearranges the channels. Every other option sees the rearranged ones, except that a normal
    /// which it packs, as `rrrg` and `1g0r` do, is renormalised first. One that moves alpha into
    /// colour, such as `ag01`, is taken to unpack the source.
    #[must_use]
    pub fn with_swizzle(mut self, swizzle: Swizzle) -> Self {
        self.edits.swizzle = swizzle;
        let invert = self.invert_green;
        self.with_invert_green(invert)
    }

    /// Negates a normal's Y, between the conventions of OpenGL and Direct3D. That is the source's
    /// green wherever a swizzle puts it, or the result's green if the swizzle unpacks the source.
    #[must_use]
    pub fn with_invert_green(mut self, invert: bool) -> Self {
        let Swizzle(picks) = self.edits.swizzle;
        let y = if picks[..3].contains(&Swizzle::ALPHA) { picks[1] } else { 1 };
        self.invert_green = invert;
        self.edits.inverted = picks.map(|pick| invert && pick == y && pick <= Swizzle::ALPHA);
        self
    }

    /// Turns the image upside down.
    #[must_use]
    pub fn with_flip_y(mut self, flip: bool) -> Self {
        self.edits.flip_y = flip;
        self
    }

    /// The format to write.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The quality to write it at.
    pub fn quality(&self) -> Quality {
        self.quality
    }

    /// The strength of rate-distortion optimisation, or 0 if it is off.
    pub fn rdo(&self) -> u8 {
        self.rdo
    }

    /// The colour space that was set, or else linear for a normal map, or else the format's default.
    pub fn color_space(&self) -> ColorSpace {
        let default =
            if self.normal_map { ColorSpace::Linear } else { self.format.default_color_space() };
        self.color_space.unwrap_or(default)
    }

    /// Settles whether a normal map's source lacks Z.
    pub(crate) fn with_missing_z(mut self, is_missing: bool) -> Self {
        self.knows_source_z = self.normal_map && self.format.channels() > 2;
        self.edits.rebuild_z = self.knows_source_z && is_missing;
        self
    }

    pub(crate) fn stores_alpha(&self) -> bool {
        self.format.channels() == 4 || self.alpha_cutoff.is_some()
    }
}
