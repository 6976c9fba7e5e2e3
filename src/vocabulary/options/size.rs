//! The size of the result, and the options that change it.

use crate::vocabulary::shape::full_chain_levels;
use crate::{Error, Filter, Fit, Image, Options, Result};

impl Options {
    /// Rescales the image to this size, whatever its own. As for mips, that is done in linear
    /// light and weighted by alpha. Only an [`Encoder`](crate::Encoder) resizes.
    #[must_use]
    pub fn with_resize(mut self, width: u32, height: u32) -> Self {
        self.resize = Some((width, height));
        self
    }

    /// Shrinks an image with a longer side than this, and keeps its proportions. It applies after
    /// [`Options::with_resize`].
    #[must_use]
    pub fn with_max_size(mut self, side: u32) -> Self {
        self.max_size = Some(side);
        self
    }

    /// Lastly rescales each side to whole blocks or a power of two, within any greatest size.
    #[must_use]
    pub fn with_fit(mut self, fit: Fit) -> Self {
        self.fit = Some(fit);
        self
    }

    /// The width and height of the result for a source of `size`, with any padding.
    ///
    /// ```
    /// use texelmill::{Fit, Format, Options, Quality};
    ///
    /// let options = Options::new(Format::Bc7, Quality::Best).with_max_size(512);
    /// assert_eq!(options.result_size((1000, 490)), (512, 251));
    /// assert_eq!(options.with_fit(Fit::Blocks).result_size((1000, 490)), (512, 252));
    /// ```
    pub fn result_size(&self, size: (u32, u32)) -> (u32, u32) {
        let size = self.scaled_size(size);
        if self.padding { self.whole_blocks(size) } else { size }
    }

    /// The same without padding.
    pub(crate) fn scaled_size(&self, size: (u32, u32)) -> (u32, u32) {
        let (width, height) = self.resize.unwrap_or(size);
        let longest = u64::from(width.max(height).max(1));
        let most = self.max_size.map_or(u32::MAX, |most| most.max(1));
        let scaled = |side: u32, block: u32| {
            let shrunk = (u64::from(side) * longest.min(most.into()) + longest / 2) / longest;
            let side = shrunk.max(1);
            match self.fit {
                None => side as u32,
                Some(Fit::Blocks) => (side as u32).div_ceil(block).min(most / block) * block,
                // A side passes 1.5 times a power of two as 4/3 of it passes the next.
                Some(Fit::Pow2) => 1 << (side * 4 / 3).min(most.into()).ilog2(),
            }
        };
        let block = self.format.footprint();
        (scaled(width, block.0), scaled(height, block.1))
    }

    pub(crate) fn may_resize(&self) -> bool {
        self.resize.is_some() || self.max_size.is_some() || self.fit.is_some()
    }

    pub(crate) fn mip_filter(&self) -> Filter {
        self.filter.unwrap_or(Filter::Box)
    }

    pub(crate) fn resize_filter(&self) -> Filter {
        self.filter.unwrap_or(Filter::Lanczos3)
    }

    pub(crate) fn whole_blocks(&self, (width, height): (u32, u32)) -> (u32, u32) {
        let round = |side: u32, block| side.div_ceil(block).saturating_mul(block);
        (round(width, self.format.footprint().0), round(height, self.format.footprint().1))
    }

    /// The number of levels in a result of `size`.
    pub(crate) fn level_count(&self, size: (u32, u32)) -> u32 {
        if self.mips { full_chain_levels(size) } else { 1 }
    }

    pub(crate) fn validate_size(&self) -> Result<()> {
        let refuse = |option, reason| Err(Error::InvalidOption { option, reason });
        if let Some((width, height)) = self.resize
            && let Err(error) = crate::vocabulary::texels::check_size(width, height)
        {
            return refuse("resize", error.to_string());
        }
        let least = if self.fit == Some(Fit::Blocks) { self.format.footprint().0 } else { 1 };
        match self.max_size {
            Some(side) if !(least..=Image::MAX_SIDE).contains(&side) => {
                refuse("max size", format!("takes {least} to {}, not {side}", Image::MAX_SIDE))
            }
            _ => Ok(()),
        }
    }
}
