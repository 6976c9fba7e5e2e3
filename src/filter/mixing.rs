//! How texels are mixed into a smaller level.

use crate::{ColorSpace, Format, Options};

/// The kinds of average, numbered as in `shaders/filter/entry.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Average {
    Plain,
    AlphaWeighted,
    Normal,
    /// Normals whose Z is not stored, but rebuilt from X and Y.
    NormalXy,
    Hdr,
    HdrSigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mixing {
    pub average: Average,
    pub srgb: bool,
}

impl Mixing {
    pub fn new(options: &Options) -> Self {
        let format = options.format();
        let by_default = options.stores_alpha() && !options.edits.premultiply;
        let average = match format {
            Format::Bc6hSigned => Average::HdrSigned,
            _ if format.is_hdr() => Average::Hdr,
            _ if options.normal_map && format.channels() == 2 => Average::NormalXy,
            _ if options.normal_map => Average::Normal,
            _ if options.alpha_weighting.unwrap_or(by_default) => Average::AlphaWeighted,
            _ => Average::Plain,
        };
        Self { average, srgb: options.color_space() == ColorSpace::Srgb }
    }

    pub fn is_hdr(self) -> bool {
        matches!(self.average, Average::Hdr | Average::HdrSigned)
    }
}
