//! The shaders that this crate runs: how each is assembled, and what it binds.

use wgpu::{BindingType, BufferBindingType, TextureViewDimension};

use super::tail;
use crate::common::shader::{Encoding, declare_workgroup};
use crate::filter::Mixing;
use crate::kernel::Kernel;
use crate::rdo::Optimiser;
use crate::{Format, Swizzle};

const SRGB_CODE: &str = wgsl!("source/srgb_code.wgsl");

/// One specialised shader. A `narrow` one has square workgroups, for images that would leave most
/// of a row-shaped one idle.
#[derive(Clone, Copy)]
pub(crate) enum Program {
    Kernel {
        kernel: &'static Kernel,
        format: Format,
        encoding: Encoding,
        narrow: bool,
        entry: Entry,
    },
    Filter {
        taps: u32,
        edits: bool,
        mixing: Mixing,
        encoding: Encoding,
        dimension: TextureViewDimension,
        narrow: bool,
    },
    /// One of the two passes of a [`Resizing`](super::Resizing).
    Resize {
        is_first: bool,
        mixing: Mixing,
    },
    /// A step of an [`Optimising`](super::Optimising).
    Optimiser(&'static Optimiser),
    Region,
    Tick,
}

/// What a kernel does beside encoding a level.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    Plain,
    /// It writes the texels of the next level, which is half as large.
    Halving(Mixing),
    /// It makes and encodes all smaller levels.
    Tail(Mixing),
}

impl Program {
    /// The invocations across and down in a workgroup.
    fn workgroup(&self) -> (u32, u32) {
        match self {
            Self::Kernel { entry: Entry::Tail(_), .. } => (128, 1),
            Self::Kernel { narrow: true, .. } | Self::Filter { narrow: true, .. } => (8, 8),
            Self::Kernel { kernel, .. } => kernel.workgroup(),
            Self::Filter { .. } => (128, 1),
            Self::Resize { .. } => (16, 4),
            Self::Optimiser(_) => Optimiser::WORKGROUP,
            Self::Region | Self::Tick => (1, 1),
        }
    }

    /// The rows that one invocation does. For a light filter, starting one is much of the cost.
    fn rows(&self) -> u32 {
        if matches!(self, Self::Filter { taps: 1 | 2, .. }) { 4 } else { 1 }
    }

    /// The blocks or texels across and down that a workgroup does.
    pub(super) fn reach(&self) -> (u32, u32) {
        let (width, height) = self.workgroup();
        (width, height * self.rows())
    }

    /// A label that no other program has.
    pub fn name(&self) -> String {
        let (width, height) = self.workgroup();
        let what = match self {
            Self::Kernel { kernel, encoding, entry, .. } => {
                format!("{}, {entry:?}, from {encoding:?}", kernel.name)
            }
            Self::Filter { taps, edits, mixing, encoding, dimension, .. } => {
                format!(
                    "filter of {taps} taps, edits {edits}, {mixing:?}, from {encoding:?} {dimension:?}"
                )
            }
            Self::Resize { is_first, mixing } => format!("resize, first {is_first}, {mixing:?}"),
            Self::Optimiser(optimiser) => optimiser.name.to_owned(),
            Self::Region => "region".to_owned(),
            Self::Tick => "tick".to_owned(),
        };
        format!("texelmill {what} in {width}x{height}")
    }

    /// What to call it in a message.
    pub(super) fn purpose(&self) -> String {
        let (what, encoding) = match *self {
            Self::Kernel { kernel, encoding, entry: Entry::Plain, .. } => {
                (format!("the kernel {}", kernel.name), encoding)
            }
            Self::Kernel { kernel, encoding, .. } => {
                (format!("the kernel {} with its mip filter", kernel.name), encoding)
            }
            Self::Filter { taps: 1, encoding, .. } => ("the copying filter".to_owned(), encoding),
            Self::Filter { encoding, .. } => ("the mip filter".to_owned(), encoding),
            Self::Resize { .. } => return "the resizing filter".to_owned(),
            Self::Optimiser(optimiser) => return format!("the pass {}", optimiser.name),
            Self::Region | Self::Tick => return self.name(),
        };
        match encoding {
            Encoding::Srgb => what + ", from an sRGB texture without a plain view",
            Encoding::Float => what + ", from a float texture",
            Encoding::Half => what + ", from a texture of half floats",
            Encoding::Unorm | Encoding::Hdr => what,
        }
    }

    pub(super) fn wgsl(&self) -> String {
        match *self {
            Self::Kernel { kernel, format, encoding, entry, .. } => {
                let free = format!("const FREE_BINDING = {};", 3 + kernel.tables.iter().len());
                let entry = match entry {
                    Entry::Plain => kernel.plain_entry().to_owned(),
                    Entry::Halving(mixing) => {
                        [&free, &averages(mixing), wgsl!("filter/halving.wgsl")].join("\n")
                    }
                    Entry::Tail(mixing) => {
                        let sizes = tail::declare_sizes(mixing.is_hdr());
                        [&free, &sizes, &averages(mixing), wgsl!("filter/tail.wgsl")].join("\n")
                    }
                };
                kernel.without_entry(format, encoding, self.workgroup()) + &entry + SRGB_CODE
            }
            Self::Filter { taps, edits, mixing, encoding, dimension, .. } => {
                let rows = self.rows();
                [
                    &declare_workgroup(self.workgroup()),
                    &format!(
                        "const ROWS = {rows}u;\nconst TAPS = {taps}u;\nconst EDITS = {edits};"
                    ),
                    wgsl!("filter/entry.wgsl"),
                    &averages(mixing),
                    fetch(dimension),
                    encoding.wgsl(),
                    SRGB_CODE,
                ]
                .join("\n")
            }
            Self::Resize { is_first, mixing } => [
                &*declare_workgroup(self.workgroup()),
                &format!("const IS_FIRST = {is_first};"),
                match is_first {
                    true => "alias Written = texture_storage_2d<rgba32float, write>;",
                    false => "alias Written = Sheet;",
                },
                wgsl!("filter/resize/entry.wgsl"),
                match mixing.is_hdr() {
                    true => wgsl!("filter/resize/hdr.wgsl"),
                    false => wgsl!("filter/resize/ldr.wgsl"),
                },
                &averages(mixing),
                Encoding::of_sheet(mixing.is_hdr()).wgsl(),
                SRGB_CODE,
            ]
            .join("\n"),
            Self::Optimiser(optimiser) => optimiser.wgsl(),
            Self::Region => wgsl!("filter/region.wgsl").to_owned(),
            Self::Tick => wgsl!("filter/tick.wgsl").to_owned(),
        }
    }

    pub(super) fn tables(&self) -> Option<&'static [u32]> {
        match self {
            Self::Kernel { kernel, .. } => kernel.tables.map(|tables| tables()),
            Self::Optimiser(optimiser) => optimiser.tables.map(|tables| tables()),
            _ => None,
        }
    }

    /// The bindings of group 0, in order. Every uniform buffer has a dynamic offset.
    pub(super) fn bindings(&self) -> Vec<BindingType> {
        let buffer = |ty| {
            let has_dynamic_offset = ty == BufferBindingType::Uniform;
            BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None }
        };
        let uniform = buffer(BufferBindingType::Uniform);
        let [output, table] =
            [false, true].map(|read_only| buffer(BufferBindingType::Storage { read_only }));
        let texture = |view_dimension| BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension,
            multisampled: false,
        };
        let sheet = |has_floats| BindingType::StorageTexture {
            access: wgpu::StorageTextureAccess::WriteOnly,
            format: super::surface::sheet_format(has_floats),
            view_dimension: TextureViewDimension::D2,
        };
        match *self {
            Self::Kernel { kernel, entry, .. } => {
                let always = [texture(TextureViewDimension::D2), output, uniform];
                let own = match entry {
                    Entry::Plain => None,
                    Entry::Halving(mixing) => Some(sheet(mixing.is_hdr())),
                    Entry::Tail(_) => Some(table),
                };
                always.into_iter().chain(kernel.tables.map(|_| table)).chain(own).collect()
            }
            Self::Filter { mixing, dimension, .. } => {
                let sampler = BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
                vec![texture(dimension), sheet(mixing.is_hdr()), uniform, table, sampler]
            }
            Self::Resize { is_first, mixing } => {
                let written = sheet(is_first || mixing.is_hdr());
                vec![texture(TextureViewDimension::D2), written, uniform, table]
            }
            Self::Optimiser(optimiser) => {
                let always = [texture(TextureViewDimension::D2), output, uniform];
                always
                    .into_iter()
                    .chain(optimiser.tables.map(|_| table))
                    .chain([table, output])
                    .collect()
            }
            Self::Region => vec![output, uniform, uniform, uniform, uniform, uniform],
            Self::Tick => vec![output],
        }
    }
}

/// The WGSL that mixes texels into those of a smaller level.
fn averages(mixing: Mixing) -> String {
    let (srgb, average, packed) = (mixing.srgb, mixing.average as u32, mixing.is_packed());
    let (unpack, pack) = (picks(mixing.packing.unpack), picks(mixing.packing.pack));
    let constants = format!(
        "const SRGB = {srgb};\nconst AVERAGE = {average}u;\n\
         const PACKED = {packed};\nconst UNPACK = {unpack};\nconst PACK = {pack};\n"
    );
    let range = if mixing.is_hdr() { wgsl!("filter/hdr.wgsl") } else { wgsl!("filter/ldr.wgsl") };
    [&constants, wgsl!("filter/mixing.wgsl"), range].join("\n")
}

fn picks(Swizzle([r, g, b, a]): Swizzle) -> String {
    format!("vec4u({r}, {g}, {b}, {a})")
}

fn fetch(dimension: TextureViewDimension) -> &'static str {
    match dimension {
        TextureViewDimension::D2Array => wgsl!("source/array.wgsl"),
        TextureViewDimension::Cube => concat!(wgsl!("source/face.wgsl"), wgsl!("source/cube.wgsl")),
        TextureViewDimension::CubeArray => {
            concat!(wgsl!("source/face.wgsl"), wgsl!("source/cube_array.wgsl"))
        }
        _ => wgsl!("source/sheet.wgsl"),
    }
}
