//! What a format's folder declares: its kernels, each of which pairs a WGSL shader with its Rust
//! twin and the tables that both read, and how its blocks are read.

#[macro_use]
mod family;
mod unroll;

use crate::common::Twin;
use crate::common::shader::{Encoding, declare_workgroup};
use crate::{Format, Options};
pub(crate) use unroll::unroll;

/// All that the layers above know of a format's folder.
pub(crate) struct Codec {
    /// The kernel for valid options.
    pub select: fn(&Options) -> &'static Kernel,
    pub describe: fn(Format, &[u8]) -> Description,
    /// `None` leaves decoding to the containers.
    pub decode: Option<Decode>,
}

/// The properties of one block, such as `("mode", "6")`. Any bytes have a description.
pub(crate) type Description = Vec<(&'static str, String)>;

/// Makes an image of blocks, given their footprint, the size that they cover and their colour space.
pub(crate) type Decode =
    fn(&[u8], (u32, u32), (u32, u32), crate::ColorSpace) -> crate::Result<crate::Image>;

/// One specialised encoder, and so one pipeline.
pub(crate) struct Kernel {
    /// `FORMAT-QUALITY`, and a suffix where an option selects other code. It is unique.
    pub name: &'static str,
    /// The WGSL that defines `encode_block`, beside the files that every kernel gets.
    pub shaders: &'static [&'static str],
    /// Writes the constants that the shaders need beside, where those are computed.
    pub constants: Option<fn() -> String>,
    /// The contents of the storage buffer at binding 3, which the shaders declare if they read it.
    pub tables: Option<fn() -> &'static [u32]>,
    pub twin: Twin,
    /// The time for a block, as a rough multiple of BC1 `realtime`'s. It bounds submissions.
    pub cost: u32,
}

impl Kernel {
    /// A workgroup's width and height, in blocks. A light kernel waits for memory, which streams
    /// best along a row. A heavy one gains more from neighbours that take the same branches.
    pub fn workgroup(&self) -> (u32, u32) {
        if self.cost <= 8 { (64, 1) } else { (8, 8) }
    }

    /// The whole shader, whose entry point is `main`, for the texels that `format` takes.
    pub fn wgsl(&self, format: Format) -> String {
        let source = Encoding::of_sheet(format.is_hdr());
        self.without_entry(format, source, self.workgroup()) + self.plain_entry()
    }

    /// The entry point for one level. A kernel may define `encode_at`, to work on rows as they load.
    pub fn plain_entry(&self) -> &'static str {
        match self.shaders.iter().any(|shader| shader.contains("fn encode_at(")) {
            true => wgsl!("common/entry.wgsl"),
            false => concat!(wgsl!("common/whole.wgsl"), wgsl!("common/entry.wgsl")),
        }
    }

    /// All but the entry point, for any source. Converting as the kernel loads saves a pass and a
    /// copy.
    pub fn without_entry(&self, format: Format, source: Encoding, workgroup: (u32, u32)) -> String {
        let encoded = format!("alias Encoded = vec{}u;", format.block_bytes() / 4);
        let (width, height) = format.footprint();
        let footprint = format!("const FOOTPRINT = vec2u({width}, {height});");
        let common: [&str; _] = [
            &encoded,
            &footprint,
            &self.constants.map(|write| write()).unwrap_or_default(),
            &declare_workgroup(workgroup),
            source.wgsl(),
            wgsl!("common/bindings.wgsl"),
            // The shaders of a larger block load it themselves.
            if (width, height) == (4, 4) { wgsl!("common/block.wgsl") } else { "" },
            wgsl!("common/exact.wgsl"),
            wgsl!("common/plane.wgsl"),
            wgsl!("common/moments.wgsl"),
            wgsl!("common/line.wgsl"),
            wgsl!("common/pairs.wgsl"),
            wgsl!("common/levels.wgsl"),
            wgsl!("common/leaders.wgsl"),
        ];
        unroll(&[&common, self.shaders].concat().join("\n"))
    }
}
