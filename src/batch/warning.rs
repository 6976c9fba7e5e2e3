//! What a user should know about a file that was written.

use std::fmt;

/// Declares [`Warning`] from one list, so that none can lack a message or be lost by a build.
macro_rules! warnings {
    ($($(#[$doc:meta])* $name:ident => $message:literal,)*) => {
        /// Something to know about a file that was written all the same.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Warning {
            $($(#[$doc])* $name,)*
        }

        impl Warning {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];
        }

        impl fmt::Display for Warning {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(match self {
                    $(Self::$name => $message,)*
                })
            }
        }
    };
}

// A build stores their numbers, so a new one goes last.
warnings! {
    /// A high-dynamic-range source went to a format that holds only 0 to 1.
    Clamped => "the image is HDR, and its values are clamped to 0..1",
    /// A DDS file's size is not a multiple of the block size.
    PartialBlocks => "Direct3D 11 refuses a DDS texture whose size is not a multiple of 4",
    /// The source has mip levels, and the output has none.
    MipsDropped => "only the largest of the source's mip levels is kept",
    /// The source has mip levels, and the output has others, made from the largest.
    MipsReplaced => "the source's own mip levels are replaced by ones made from the largest",
    /// The image uses alpha, and the format does not store it.
    AlphaDropped => "the image uses alpha, which this format drops",
    /// Colour is premultiplied, and the container cannot say so.
    PremultipliedUnrecorded => "colour is premultiplied by alpha, which this file cannot record",
    /// The faces of a cube were listed in another order than their names say.
    FacesOutOfOrder =>
        "the faces keep the order given, but by their names it is not +X, -X, +Y, -Y, +Z, -Z",
    /// The names of a folder's images do not say which face of a cube each is.
    FacesUnnamed => "the names do not say which face is which, so they are taken in byte order",
    /// Only some of the stacked inputs are tagged linear, and no colour space was given.
    ColorSpacesMixed => "only some of the inputs are tagged linear, and the first decides for all",
}
