//! The result of a request, as it grows.

use std::borrow::Cow;
use std::ops::Range;

use super::job::area;
use super::reading::Reading;
use super::request::Request;
use crate::codecs::kernel_for;
use crate::kernel::Kernel;
use crate::vocabulary::shape::{check_layout, full_chain_levels, level_size};
use crate::{CompressedTexture, Image, Result};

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
