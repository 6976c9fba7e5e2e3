//! The flags that become the library's `Options`.

use clap::Args;
use texelmill::{ColorSpace, Filter, Fit, Format, Options, Quality, Swizzle, Wrap, flag_values};

#[derive(Args)]
pub struct SettingFlags {
    /// How samplers are to read the values; alone, it keeps them unconverted [default: srgb for colour formats]
    #[arg(long, value_name = "SPACE", value_parser = super::color_space(), ignore_case = true, help_heading = "Texels")]
    color_space: Option<ColorSpace>,

    /// What the input's values are, to convert them from [default: linear for floats that go to sRGB, srgb for 8 bits that go to BC6H]
    #[arg(long, value_name = "SPACE", value_parser = super::color_space(), ignore_case = true, help_heading = "Texels")]
    source_color_space: Option<ColorSpace>,

    /// Add every smaller mip level, filtered in linear light and weighted by alpha
    #[arg(long, help_heading = "Texels")]
    mips: bool,

    /// How mips and resizing weigh texels [default: box for mips, lanczos3 for resizing]
    #[arg(long, value_parser = super::one_of(Filter::ALL, Filter::name), ignore_case = true, help_heading = "Texels")]
    filter: Option<Filter>,

    /// What a sharp filter finds beyond the edges; repeat keeps a tiling texture seamless
    #[arg(long, value_parser = super::one_of(Wrap::ALL, Wrap::name), ignore_case = true, default_value_t, help_heading = "Texels")]
    wrap: Wrap,

    /// Rescale to this size, such as 512x256
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Texels")]
    resize: Option<(u32, u32)>,

    /// Shrink an image with a longer side than N, and keep its proportions
    #[arg(long, value_name = "N", help_heading = "Texels")]
    max_size: Option<u32>,

    /// Rescale each side up to whole blocks, or to the nearest power of two; unlike --pad, this keeps UVs right
    #[arg(long, value_parser = super::one_of(Fit::ALL, Fit::name), ignore_case = true, help_heading = "Texels")]
    fit: Option<Fit>,

    /// Negate a normal map's Y, between the conventions of OpenGL and Direct3D
    #[arg(long, help_heading = "Texels")]
    invert_green: bool,

    /// Treat RGB as unit vectors: linear, BC5 by default, and mips renormalised
    #[arg(long, help_heading = "Texels")]
    pub normal_map: bool,

    /// Multiply colour by alpha, and record that in the file
    #[arg(long, help_heading = "Texels")]
    premultiply: bool,

    /// With --mips: keep the share of texels that pass an alpha test at T the same in every mip (1 to 255, or a fraction)
    #[arg(long, value_name = "T", value_parser = alpha_value, help_heading = "Texels")]
    alpha_coverage: Option<u8>,

    /// Do not weigh mips by alpha: for when that channel is not opacity
    #[arg(long, help_heading = "Texels")]
    no_alpha_weighting: bool,

    /// Rearrange the channels: four of r, g, b, a, 0 and 1, such as bgra, or rrrg to pack a normal
    #[arg(long, value_name = "RGBA", help_heading = "Texels")]
    swizzle: Option<Swizzle>,

    /// Turn the image upside down
    #[arg(long, help_heading = "Texels")]
    flip_y: bool,

    /// Grow the image to whole blocks by repeating its edges, as Direct3D 11 and wgpu need
    #[arg(long, help_heading = "Texels")]
    pad: bool,

    /// BC1 to BC5 and BC7: choose blocks that Zstandard compresses better, from 0 (off) to 100; about 25 is hard to see
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=i64::from(Options::MAX_RDO)), help_heading = "For one format")]
    rdo: u8,

    /// BC1: make texels with alpha below T transparent (0 to 255, or a fraction such as 0.5)
    #[arg(long, value_name = "T", value_parser = alpha_value, help_heading = "For one format")]
    alpha_cutoff: Option<u8>,

    /// BC1: let dark texels use the index that samples as transparent black, for sharper text
    #[arg(long, help_heading = "For one format")]
    transparent_black: bool,

    /// BC7 at best: steps of simulated annealing for each block, 0 to 256
    #[arg(long, value_name = "STEPS", help_heading = "For one format")]
    anneal: Option<u32>,

    /// ImTC: alpha values at most this far apart may be stored as one
    #[arg(long, value_name = "T", value_parser = alpha_value, help_heading = "For one format")]
    alpha_threshold: Option<u8>,
}

impl SettingFlags {
    pub fn options(&self, format: Format, quality: Quality) -> Options {
        let mut options = self
            .hdr_options(format, quality)
            .with_transparent_black(self.transparent_black)
            .with_normal_map(self.normal_map)
            .with_rdo(self.rdo)
            .with_invert_green(self.invert_green)
            .with_premultiply(self.premultiply);
        options =
            set(options, self.no_alpha_weighting.then_some(false), Options::with_alpha_weighting);
        options = set(options, self.alpha_coverage, Options::with_alpha_coverage);
        options = set(options, self.color_space, Options::with_color_space);
        options = set(options, self.alpha_cutoff, Options::with_alpha_cutoff);
        options = set(options, self.anneal, Options::with_anneal_steps);
        set(options, self.alpha_threshold, Options::with_alpha_threshold)
    }

    /// Only the settings that mean something for the HDR images in a mixed folder.
    pub fn hdr_options(&self, format: Format, quality: Quality) -> Options {
        let mut options = Options::new(format, quality)
            .with_mips(self.mips)
            .with_wrap(self.wrap)
            .with_flip_y(self.flip_y)
            .with_padding(self.pad);
        options = set(options, self.filter, Options::with_filter);
        options = set(options, self.resize, |it, (width, height)| it.with_resize(width, height));
        options = set(options, self.max_size, Options::with_max_size);
        options = set(options, self.fit, Options::with_fit);
        options = set(options, self.source_color_space, Options::with_source_color_space);
        set(options, self.swizzle, Options::with_swizzle)
    }
}

fn set<T>(options: Options, value: Option<T>, with: fn(Options, T) -> Options) -> Options {
    match value {
        Some(value) => with(options, value),
        None => options,
    }
}

fn size(text: &str) -> Result<(u32, u32), &'static str> {
    flag_values::size(text).ok_or("use a width and a height, such as 512x256")
}

fn alpha_value(text: &str) -> Result<u8, &'static str> {
    flag_values::alpha(text)
        .ok_or("use a whole number from 0 to 255, or a fraction from 0.0 to 1.0")
}
