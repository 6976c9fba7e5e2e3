//! One texture to encode, and its result as it grows.

use std::borrow::Cow;
use std::ops::Range;

use super::job::area;
use super::reading::Reading;
use crate::codecs::kernel_for;
use crate::kernel::Kernel;
use crate::vocabulary::shape::{check_layout, full_chain_levels, level_size};
use crate::{CompressedTexture, Error, Image, Options, Result, Shape};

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
    fn common_size(&self) -> Result<(u32, u32)> {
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

/// The blocks of a request that was found valid.
pub(super) struct Output<'a> {
    pub request: Request<'a>,
    pub reading: Reading,
    pub kernel: &'static Kernel,
    pub size: (u32, u32),
    /// The levels of the source that become the first ones of the result.
    pub kept: Range<usize>,
    pub levels: Vec<Vec<u8>>,
    pub texels_left: u64,
    /// For a request that only prepares, in place of `levels`.
    pub prepared: Vec<Cow<'a, Image>>,
}

impl<'a> Output<'a> {
    pub fn new(request: Request<'a>) -> Result<Self> {
        let (options, layers) = (request.options, request.layers.len() as u64);
        let kernel = kernel_for(options)?;
        let size = options.result_size(request.common_size()?);
        check_layout(size, request.shape, 1)?;
        let scaled = options.scaled_size(request.layers[0].size());
        let is_enough =
            |level: &&Vec<Image>| level[0].width() >= scaled.0 && level[0].height() >= scaled.1;
        let first = request.mips.iter().take_while(is_enough).count();
        let most = if request.only_prepares { 1 } else { full_chain_levels(size) as usize };
        let kept = first..(request.mips.len() + 1).min(first + most);
        let is_whole_chain = request.mips.last().is_some_and(|last| last[0].size() == (1, 1));
        let count =
            options.level_count(size).max(if is_whole_chain { most } else { kept.len() } as u32);
        let sizes =
            (0..count).filter(|_| !request.only_prepares).map(|level| level_size(size, level));
        let bytes =
            |(width, height)| (options.format().encoded_bytes(width, height) * layers) as usize;
        let levels = sizes.clone().map(|size| vec![0; bytes(size)]).collect();
        Ok(Self {
            request,
            reading: Reading::new(request.layers, request.shape, options)?,
            kernel,
            size,
            kept,
            levels,
            prepared: Vec::new(),
            texels_left: sizes.map(area).sum::<u64>() * layers,
        })
    }

    /// The blocks of one image, and the length of a row of them.
    pub fn blocks(&mut self, level: u32, layer: usize) -> (&mut [u8], usize) {
        let row_bytes =
            self.request.options.format().encoded_bytes(level_size(self.size, level).0, 1);
        let layers = &mut self.levels[level as usize];
        let length = layers.len() / self.request.layers.len();
        (&mut layers[layer * length..][..length], row_bytes as usize)
    }

    pub fn into_texture(self) -> Result<CompressedTexture> {
        let Request { options, shape, .. } = self.request;
        let texture = CompressedTexture::new(
            options.format(),
            options.color_space(),
            self.size,
            shape,
            self.levels,
        )?;
        Ok(texture.with_premultiplied(self.reading.premultiplied))
    }
}
