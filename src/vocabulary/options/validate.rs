//! Which options go together.

use crate::vocabulary::Family;
use crate::{ColorSpace, Error, Format, Options, Quality, Result};

impl Options {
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
        if self.rdo > Self::MAX_RDO {
            return refuse("RDO", format!("takes 0 to {}, not {}", Self::MAX_RDO, self.rdo));
        }
        let optimised = [Family::Bc1, Family::Bc3, Family::Bc4, Family::Bc5, Family::Bc7];
        if self.rdo > 0 && !optimised.contains(&format.family()) {
            return refuse(
                "RDO",
                format!("applies to bc1, bc3, bc4, bc5 and bc7 only, not to {format}"),
            );
        }
        if self.color_space() == ColorSpace::Srgb
            && format.default_color_space() != ColorSpace::Srgb
        {
            return refuse("colour space", format!("{format} has no sRGB variant; use linear"));
        }
        self.validate_size()?;
        self.validate_filtering()
    }

    /// The same for a kernel that runs by itself.
    pub(crate) fn validate_without_rdo(&self) -> Result<()> {
        if self.rdo > 0 {
            let reason =
                "is no part of a kernel, but many passes after it, so only an Encoder does it"
                    .to_owned();
            return Err(Error::InvalidOption { option: "RDO", reason });
        }
        self.validate()
    }

    fn validate_filtering(&self) -> Result<()> {
        let (format, normals) = (self.format, self.normal_map);
        let premultiply = self.edits.premultiply;
        let weighting = self.alpha_weighting == Some(true);
        let coverage = self.alpha_coverage.is_some();
        let unsuitable = format!("does not apply to {format}");
        let no_alpha = format!("needs alpha, which {format} does not store here");
        let faults = [
            ("normal map", normals && (format.is_hdr() || format.channels() < 2), &*unsuitable),
            (
                "normal map",
                normals && self.color_space() == ColorSpace::Srgb,
                "is linear, not sRGB",
            ),
            ("invert green", self.invert_green && format.is_hdr(), &unsuitable),
            ("premultiply", premultiply && format.is_hdr(), &unsuitable),
            ("premultiply", premultiply && normals, "cannot go with a normal map"),
            ("alpha weighting", weighting && format.is_hdr(), &unsuitable),
            ("alpha weighting", weighting && normals, "cannot go with a normal map"),
            ("alpha weighting", weighting && premultiply, "is already done by premultiplying"),
            (
                "alpha coverage",
                self.alpha_coverage == Some(0),
                "takes a threshold of 1 to 255, not 0",
            ),
            ("alpha coverage", coverage && !self.mips, "needs mips"),
            ("alpha coverage", coverage && !self.stores_alpha(), &no_alpha),
            ("alpha coverage", coverage && premultiply, "cannot go with premultiplied colour"),
        ];
        match faults.into_iter().find(|(_, is_fault, _)| *is_fault) {
            Some((option, _, reason)) => {
                Err(Error::InvalidOption { option, reason: reason.to_owned() })
            }
            None => Ok(()),
        }
    }
}
