//! One texture to encode, and its result as it grows.

use super::job::area;
use super::reading::Reading;
use crate::codecs::kernel_for;
use crate::kernel::Kernel;
use crate::vocabulary::shape::{check_layout, level_size};
use crate::{CompressedTexture, Error, Image, Options, Result, Shape};

/// One texture for [`Encoder::encode_many`](crate::Encoder::encode_many).
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub(super) layers: &'a [Image],
    pub(super) shape: Shape,
    pub(super) options: &'a Options,
}

impl<'a> Request<'a> {
    /// The layers of an array or the faces of cubes, which all have one size.
    pub fn new(layers: &'a [Image], shape: Shape, options: &'a Options) -> Self {
        Self { layers, shape, options }
    }

    /// One image.
    pub fn single(image: &'a Image, options: &'a Options) -> Self {
        Self::new(std::slice::from_ref(image), Shape::Single, options)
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
        if self.shape.is_cube() && self.options.result_size(size) != size {
            return refuse(format!(
                "padding would part the faces of a cube; resize them from {width}x{height} to whole blocks"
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
    pub levels: Vec<Vec<u8>>,
    pub texels_left: u64,
}

impl<'a> Output<'a> {
    pub fn new(request: Request<'a>) -> Result<Self> {
        let (options, layers) = (request.options, request.layers.len() as u64);
        let kernel = kernel_for(options)?;
        let size = options.result_size(request.common_size()?);
        check_layout(size, request.shape, 1)?;
        let sizes = (0..options.level_count(size)).map(|level| level_size(size, level));
        let bytes =
            |(width, height)| (options.format().encoded_bytes(width, height) * layers) as usize;
        let levels = sizes.clone().map(|size| vec![0; bytes(size)]).collect();
        Ok(Self {
            request,
            reading: Reading::new(request.layers, options)?,
            kernel,
            size,
            levels,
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
