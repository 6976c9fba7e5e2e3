//! How texels are mixed into a smaller level.

use super::normals::Packing;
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
    pub packing: Packing,
}

impl Mixing {
    pub fn new(options: &Options) -> Self {
        let format = options.format();
        let by_default = options.stores_alpha() && !options.edits.premultiply;
        // Two channels hold X and Y, whatever the swizzle.
        let has_room = options.normal_map && format.channels() > 2;
        let packing = Packing::of(options.edits.swizzle).filter(|_| has_room);
        let average = match format {
            Format::Bc6hSigned => Average::HdrSigned,
            _ if format.is_hdr() => Average::Hdr,
            _ if options.normal_map => match packing.map(Packing::z_channel) {
                Some(Some(_)) => Average::Normal,
                None if has_room => Average::Plain,
                _ => Average::NormalXy,
            },
            _ if options.alpha_weighting.unwrap_or(by_default) => Average::AlphaWeighted,
            _ => Average::Plain,
        };
        let srgb = options.color_space() == ColorSpace::Srgb;
        Self { average, srgb, packing: packing.unwrap_or_default() }
    }

    pub fn is_packed(self) -> bool {
        self.packing != Packing::default()
    }

    /// The channel of the result that holds a normal's Z, if one does.
    pub fn stored_z(self) -> Option<usize> {
        self.packing.z_channel().filter(|_| self.average == Average::Normal)
    }

    pub fn is_hdr(self) -> bool {
        matches!(self.average, Average::Hdr | Average::HdrSigned)
    }
}
