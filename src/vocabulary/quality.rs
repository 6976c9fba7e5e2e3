//! The steps between speed and fidelity.

/// How much time a kernel spends on each block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quality {
    /// For every frame.
    Realtime,
    /// For load time and everyday builds.
    #[default]
    Balanced,
    /// For shipping assets.
    Best,
}

impl Quality {
    /// Every quality, fastest first.
    pub const ALL: &'static [Quality] = &[Quality::Realtime, Quality::Balanced, Quality::Best];

    /// The name that the command line and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Quality::Realtime => "realtime",
            Quality::Balanced => "balanced",
            Quality::Best => "best",
        }
    }
}

print_and_parse_by_name!(Quality, "quality");
