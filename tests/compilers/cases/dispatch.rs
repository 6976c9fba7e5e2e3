//! Work for a shader, in the form that `../hosts/dispatch.h` reads.

use std::fs;
use std::path::Path;

use super::translate::{LENGTHS_SLOT, Shader};
use crate::common::shader::Encoding;
use crate::{Image, Texels};

pub struct Dispatch {
    pub groups: [u32; 3],
    /// In the order of their slots.
    pub bindings: Vec<Binding>,
    /// What the bindings that are written to hold afterwards, one after another.
    pub expected: Vec<u8>,
}

pub struct Binding {
    kind: &'static str,
    texel: &'static str,
    size: [u32; 3],
    bytes: Vec<u8>,
}

impl Binding {
    /// A `uniform`, a `table` to read, a `buffer` to write, or a `sampler`.
    pub fn of_words(kind: &'static str, words: &[u32]) -> Self {
        let mut bytes = bytemuck::cast_slice(words).to_vec();
        if kind == "uniform" {
            bytes.resize(bytes.len().next_multiple_of(16), 0);
        }
        Self { kind, texel: "-", size: [1; 3], bytes }
    }

    /// A texture whose layers lie one below another in `image`.
    pub fn of_image(kind: &'static str, image: &Image, layers: u32, encoding: Encoding) -> Self {
        let texel = match encoding {
            Encoding::Unorm => "unorm",
            Encoding::Srgb => "srgb",
            Encoding::Float | Encoding::Hdr | Encoding::Half => "float",
        };
        let size = [image.width(), image.height() / layers, layers];
        Self { kind, texel, size, bytes: bytes_of(image) }
    }

    /// A texture with a texel for each block of 16 bytes.
    pub fn of_blocks(across: u32, bytes: Vec<u8>) -> Self {
        let size = [across, bytes.len() as u32 / 16 / across, 1];
        Self { kind: "2d", texel: "uint", size, bytes }
    }

    /// The same without its contents, for the shader to fill.
    pub fn blank(mut self) -> Self {
        self.bytes.fill(0xcd);
        self
    }
}

pub fn bytes_of(image: &Image) -> Vec<u8> {
    match image.texels() {
        Texels::Rgba8(values) => values.clone(),
        Texels::Rgba32Float(values) => bytemuck::cast_slice(values).to_vec(),
    }
}

impl Dispatch {
    pub fn write(&self, folder: &Path, number: usize, shader: &Shader) {
        let length = |slot: usize| self.bindings[slot].bytes.len() as u32;
        let lengths: Vec<_> = shader.slots_of_open_length().map(length).chain([0]).collect();
        let lengths = (LENGTHS_SLOT, &Binding::of_words("uniform", &lengths));

        let spaced = |numbers: [u32; 3]| numbers.map(|number| number.to_string()).join(" ");
        let mut text = format!("{} of {}\n", spaced(self.groups), spaced(shader.workgroup()));
        for (slot, Binding { kind, texel, size, bytes }) in
            (0..).zip(&self.bindings).chain([lengths])
        {
            let file = format!("{number}-{slot}.bin");
            text += &format!("{slot} {kind} {texel} {} {file}\n", spaced(*size));
            fs::write(folder.join(file), bytes).unwrap();
        }
        fs::write(folder.join(format!("{number}.dispatch")), text).unwrap();
        fs::write(folder.join(format!("{number}.expected")), &self.expected).unwrap();
    }
}
