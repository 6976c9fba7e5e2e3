//! How texels are weighed when an image changes size, and what size it gets.

/// How the texels of a mip level or a resized image are made.
///
/// The sharp filters do not overshoot: a result stays within the values of the texels nearest to
/// it, so edges, cut-outs and highlights get no halo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The average of the area that a texel covers. It is the default for mips.
    Box,
    /// A sinc in a Kaiser window, with a radius of 3 and an alpha of 4.
    Kaiser,
    /// Lanczos's filter of three lobes. It is the default for resizing.
    Lanczos3,
}

/// What a filter finds beyond an image's edges. It should match the sampler's address mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The edge.
    #[default]
    Clamp,
    /// The opposite side, for a texture that tiles.
    Repeat,
    /// The image's reflection.
    Mirror,
}

/// A kind of size to rescale an image to. Unlike padding, that keeps UVs and tiling right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// Each side grows to whole blocks, or shrinks to them where it would pass a maximum size.
    Blocks,
    /// Each side becomes the nearest power of two, or the larger of two that are as near.
    Pow2,
}

impl Filter {
    /// Every filter.
    pub const ALL: &'static [Filter] = &[Filter::Box, Filter::Kaiser, Filter::Lanczos3];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Filter::Box => "box",
            Filter::Kaiser => "kaiser",
            Filter::Lanczos3 => "lanczos3",
        }
    }
}

impl Wrap {
    /// Every way to wrap.
    pub const ALL: &'static [Wrap] = &[Wrap::Clamp, Wrap::Repeat, Wrap::Mirror];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Wrap::Clamp => "clamp",
            Wrap::Repeat => "repeat",
            Wrap::Mirror => "mirror",
        }
    }

    /// The texel that stands at `place`, along a side of `length`.
    pub(crate) fn texel_at(self, place: i64, length: u32) -> u32 {
        let length = i64::from(length);
        (match self {
            Wrap::Clamp => place.clamp(0, length - 1),
            Wrap::Repeat => place.rem_euclid(length),
            Wrap::Mirror => place.rem_euclid(2 * length).min((!place).rem_euclid(2 * length)),
        }) as u32
    }
}

impl Fit {
    /// Every kind of size.
    pub const ALL: &'static [Fit] = &[Fit::Blocks, Fit::Pow2];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Fit::Blocks => "blocks",
            Fit::Pow2 => "pow2",
        }
    }
}

print_and_parse_by_name!(Filter, "filter");
print_and_parse_by_name!(Wrap, "wrap mode");
print_and_parse_by_name!(Fit, "fit");
