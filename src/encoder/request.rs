//! One texture to encode.

use crate::vocabulary::shape::check_layout;
use crate::{Error, Image, Options, Result, Shape};

/// One texture for [`Encoder::encode_many`](crate::Encoder::encode_many).
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub(super) layers: &'a [Image],
    /// The source's own levels below the largest, each with its layers.
    pub(super) mips: &'a [Vec<Image>],
    pub(super) shape: Shape,
    pub(super) options: &'a Options,
    /// Whether to stop at the texels that the kernel would get for the largest level.
    pub(super) only_prepares: bool,
}

impl<'a> Request<'a> {
    /// The layers of an array or the faces of cubes, which all have one size.
    pub fn new(layers: &'a [Image], shape: Shape, options: &'a Options) -> Self {
        Self { layers, mips: &[], shape, options, only_prepares: false }
    }

    /// One image.
    pub fn single(image: &'a Image, options: &'a Options) -> Self {
        Self::new(std::slice::from_ref(image), Shape::Single, options)
    }

    /// Encodes these levels, such as hand-made or prefiltered ones, in place of making new ones.
    /// Each has all the layers, and is half the size of the one before, rounded either way. If they
    /// end above 1x1, [`Options::with_mips`] makes the rest.
    ///
    /// A result that is smaller than the source starts from the last level that is large enough.
    #[must_use]
    pub fn with_source_mips(self, mips: &'a [Vec<Image>]) -> Self {
        Self { mips, ..self }
    }

    /// Each level that the source has, largest first.
    pub(super) fn source_levels(&self) -> impl Iterator<Item = &'a [Image]> + Clone + use<'a> {
        [self.layers].into_iter().chain(self.mips.iter().map(Vec::as_slice))
    }

    fn check_mips(&self) -> Result<()> {
        let mut above = self.layers[0].size();
        for (level, layers) in (1..).zip(self.mips) {
            let is_half = |side: u32, whole: u32| side == whole / 2 || side == whole.div_ceil(2);
            let size = layers.first().map_or((0, 0), Image::size);
            let fits = is_half(size.0, above.0) && is_half(size.1, above.1) && above != (1, 1);
            if !fits
                || layers.len() != self.layers.len()
                || layers.iter().any(|it| it.size() != size)
            {
                let (count, (width, height)) = (self.layers.len(), above);
                let reason =
                    format!("level {level} must be {count} image(s), half of {width}x{height}");
                return Err(Error::InvalidTexture { reason });
            }
            above = size;
        }
        Ok(())
    }

    /// The size of the layers, once they are found to fit the shape and each other.
    pub(super) fn common_size(&self) -> Result<(u32, u32)> {
        let refuse = |reason| Err(Error::InvalidTexture { reason });
        let mut sizes = self.layers.iter().map(|image| (image.width(), image.height()));
        let Some(size @ (width, height)) = sizes.next() else {
            return refuse("there must be at least one image".to_owned());
        };
        let (needed, given) = (self.shape.layers(), self.layers.len());
        if given != needed as usize {
            return refuse(format!("its shape needs {needed} images, not {given}"));
        }
        if let Some((layer, (w, h))) = (1..).zip(sizes).find(|(_, other)| *other != size) {
            return refuse(format!("layer {layer} is {w}x{h}, but layer 0 is {width}x{height}"));
        }
        check_layout(size, self.shape, 1)?;
        self.check_mips()?;
        let scaled @ (width, height) = self.options.scaled_size(size);
        let harm = match (self.shape.is_cube(), self.mips) {
            (true, _) => Some("part the faces of a cube"),
            (_, [_, ..]) => Some("shift the source's own mips"),
            _ => None,
        };
        if let Some(harm) = harm.filter(|_| self.options.result_size(size) != scaled) {
            return refuse(format!(
                "padding would {harm}; resize them from {width}x{height} to whole blocks, with fit blocks"
            ));
        }
        Ok(size)
    }
}
