//! What to encode to, and how.

use crate::{ColorSpace, Error, Format, Quality, Result};

/// A format, a quality and their settings. Equal texels and options give equal bytes on every
/// device.
///
/// ```
/// use texelmill::{ColorSpace, Format, Options, Quality};
///
/// let options = Options::new(Format::Bc7, Quality::Best).with_color_space(ColorSpace::Linear);
/// assert!(options.validate().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    format: Format,
    quality: Quality,
    pub(crate) color_space: Option<ColorSpace>,
    pub(crate) alpha_cutoff: Option<u8>,
    pub(crate) transparent_black: bool,
    pub(crate) anneal_steps: Option<u32>,
    pub(crate) alpha_threshold: Option<u8>,
}

impl Options {
    /// The most that [`Options::with_anneal_steps`] takes.
    pub const MAX_ANNEAL_STEPS: u32 = 256;

    /// The defaults for a format and quality.
    pub fn new(format: Format, quality: Quality) -> Self {
        Self {
            format,
            quality,
            color_space: None,
            alpha_cutoff: None,
            transparent_black: false,
            anneal_steps: None,
            alpha_threshold: None,
        }
    }

    /// Sets the colour space that the result is tagged with. Values are never converted.
    #[must_use]
    pub fn with_color_space(mut self, color_space: ColorSpace) -> Self {
        self.color_space = Some(color_space);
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

    /// The format to write.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The quality to write it at.
    pub fn quality(&self) -> Quality {
        self.quality
    }

    /// The colour space that was set, or else the format's default.
    pub fn color_space(&self) -> ColorSpace {
        self.color_space.unwrap_or(self.format.default_color_space())
    }

    /// Checks that every setting is in range and suits the format. Encoding does this too.
    pub fn validate(&self) -> Result<()> {
        let refuse = |option, reason| Err(Error::InvalidOption { option, reason });
        let format = self.format;
        for (option, is_set, owner) in [
            ("alpha cutoff", self.alpha_cutoff.is_some(), Format::Bc1),
            ("transparent black", self.transparent_black, Format::Bc1),
            ("annealing", self.anneal_steps.is_some(), Format::Bc7),
            ("alpha threshold", self.alpha_threshold.is_some(), Format::Imtc),
        ] {
            if is_set && format != owner {
                return refuse(option, format!("applies to {owner} only, not to {format}"));
            }
        }
        if self.alpha_cutoff.is_some() && self.transparent_black {
            let reason = "cannot go with an alpha cutoff, which needs the same index";
            return refuse("transparent black", reason.to_owned());
        }
        if let Some(steps) = self.anneal_steps {
            if steps > Self::MAX_ANNEAL_STEPS {
                let most = Self::MAX_ANNEAL_STEPS;
                return refuse("annealing", format!("takes 0 to {most} steps, not {steps}"));
            }
            if steps > 0 && self.quality != Quality::Best {
                return refuse("annealing", format!("needs quality best, not {}", self.quality));
            }
        }
        if self.color_space() == ColorSpace::Srgb
            && format.default_color_space() != ColorSpace::Srgb
        {
            return refuse("colour space", format!("{format} has no sRGB variant; use linear"));
        }
        Ok(())
    }
}
