//! A kernel under test.

use texelmill::{CompressedTexture, Format, Image, Options};

use crate::patterns::{Atlas, Kind, Texels};
use crate::rig::rig;

/// Says what was not checked, past the test harness's capture.
pub fn announce(message: &str) {
    use std::io::Write;
    std::io::stderr().write_all(format!("note: {message}\n").as_bytes()).unwrap();
}

pub fn is_astc(format: Format) -> bool {
    format.name().starts_with("astc")
}

pub fn is_etc(format: Format) -> bool {
    format.required_features() == texelmill::wgpu::Features::TEXTURE_COMPRESSION_ETC2
}

pub struct Subject {
    pub options: Options,
    pub atlas: Atlas,
    /// The generated blocks, encoded on the adapter.
    pub encoded: CompressedTexture,
    pub decoded: Image,
}

impl Subject {
    pub fn new(options: Options) -> Self {
        let atlas = Atlas::new(options.format().footprint().0 as usize);
        let encoded = rig().encoder.encode(&atlas.image, &options).unwrap();
        Self { decoded: encoded.decode(0, 0).unwrap(), encoded, atlas, options }
    }

    /// Each generated block, before and after.
    pub fn round_trips(&self) -> Vec<(Kind, Texels, Texels)> {
        let decoded = self.decoded.to_rgba8();
        let trip = |(index, (kind, texels))| (kind, texels, self.atlas.block_at(&decoded, index));
        self.atlas.patterns.iter().cloned().enumerate().map(trip).collect()
    }

    /// Of a block.
    pub fn side(&self) -> u32 {
        self.options.format().footprint().0
    }

    /// Whether an option lets BC1 use its transparent index.
    pub fn has_one_bit_alpha(&self) -> bool {
        let options = &self.options;
        *options
            != Options::new(options.format(), options.quality())
                .with_color_space(options.color_space())
            && options.format() == Format::Bc1
    }

    /// Whether BC1 may turn dark opaque texels transparent.
    pub fn has_transparent_black(&self) -> bool {
        self.options == self.options.clone().with_transparent_black(true)
    }
}
