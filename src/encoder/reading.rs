//! What the options come to, given what the images say about themselves.

use crate::filter::{Conversion, Mixing};
use crate::vocabulary::Edits;
use crate::{Error, Image, Options, Result, Shape, Swizzle, Wrap};

/// How the layers of one request are taken.
pub(super) struct Reading {
    pub options: Options,
    /// Whether the result's colour is multiplied by alpha.
    pub premultiplied: bool,
    has_opacity: bool,
}

/// What is done to an image before its kernel: first on the host, and then on the device.
#[derive(Clone, Copy, Default)]
pub(super) struct Preparation {
    pub conversion: Option<Conversion>,
    pub edits: Edits,
}

impl Reading {
    pub fn new(layers: &[Image], shape: Shape, options: &Options) -> Result<Self> {
        let mut options = options.clone();
        if shape.is_cube() {
            options.wrap = Wrap::Clamp;
        }
        if !options.knows_source_z {
            // No normal map points away everywhere, so such a channel is one that is missing.
            let z = Mixing::new(&options).stored_z().map(|at| options.edits.swizzle.0[at]);
            let is_missing = |z| layers.iter().all(|image| image.channel_is(z, 0));
            options = options.with_missing_z(z.is_some_and(is_missing));
        }

        let has_opacity = options.edits.swizzle.0[3] == Swizzle::ALPHA && !options.normal_map;
        // An opaque image is the same either way, and goes with any other.
        let find = |is_premultiplied| {
            layers.iter().position(|image| {
                image.is_premultiplied() == is_premultiplied
                    && has_opacity
                    && !image.channel_is(Swizzle::ALPHA, 255)
            })
        };
        let mut premultiplied = options.edits.premultiply;
        if let Some(multiplied) = find(true) {
            if !premultiplied
                && options.stores_alpha()
                && let Some(straight) = find(false)
            {
                let reason = format!(
                    "layer {multiplied} has premultiplied alpha and layer {straight} has not; \
                     premultiply makes them alike"
                );
                return Err(Error::InvalidTexture { reason });
            }
            premultiplied |= options.stores_alpha();
            options = options.with_alpha_weighting(false);
        }
        Ok(Self { options, premultiplied, has_opacity })
    }

    pub fn preparation(&self, image: &Image) -> Preparation {
        let (conversion, mut edits) = (Conversion::of(image, &self.options), self.options.edits);
        edits.premultiply &= !(self.has_opacity && image.is_premultiplied());
        if conversion.is_some() {
            edits.swizzle = Swizzle::default();
        }
        Preparation { conversion, edits }
    }
}
