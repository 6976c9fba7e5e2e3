//! The encoders that texelmill is measured against.

pub mod astcenc;
mod block_compression;

use std::time::Duration;

use anyhow::Result;
use ctt_astcenc::Preset;
use intel_tex_2::{RgbaSurface, bc1, bc7};
use rayon::prelude::*;
use texelmill::{Format, Image, Quality};

use crate::timing::time;

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    BlockCompression,
    Texpresso,
    IspcBc1,
    IspcUltrafast,
    IspcVeryfast,
    IspcBasic,
    IspcSlow,
    AstcencFastest,
    AstcencMedium,
    AstcencThorough,
}

/// A peer that is set up for one image.
pub trait Job {
    fn run(&mut self) -> Result<Duration>;
    /// What the last run wrote.
    fn blocks(&mut self) -> Result<Vec<u8>>;
}

impl Peer {
    pub fn all(format: Format) -> &'static [Peer] {
        use Peer::*;
        match format {
            Format::Bc1 => &[BlockCompression, IspcBc1, Texpresso],
            Format::Bc3 => &[BlockCompression, Texpresso],
            Format::Bc4 | Format::Bc5 => &[BlockCompression],
            Format::Bc7 => &[IspcUltrafast, IspcVeryfast, IspcBasic, IspcSlow],
            Format::Astc4x4 => &[AstcencFastest, AstcencMedium, AstcencThorough],
            _ => &[],
        }
    }

    /// The peer that a kernel's speed is stated against.
    pub fn rival(format: Format, quality: Quality) -> Option<Peer> {
        Some(match (format, quality) {
            (Format::Bc1 | Format::Bc3, Quality::Balanced | Quality::Best) => Peer::Texpresso,
            (Format::Bc1 | Format::Bc3 | Format::Bc4 | Format::Bc5, _) => Peer::BlockCompression,
            (Format::Bc7, Quality::Realtime) => Peer::IspcUltrafast,
            (Format::Bc7, Quality::Balanced) => Peer::IspcVeryfast,
            (Format::Bc7, _) => Peer::IspcSlow,
            (Format::Astc4x4, Quality::Best) => Peer::AstcencMedium,
            (Format::Astc4x4, _) => Peer::AstcencFastest,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Peer::BlockCompression => "block_compression",
            Peer::Texpresso => "texpresso cluster fit",
            Peer::IspcBc1 => "ISPC",
            Peer::IspcUltrafast => "ISPC ultrafast",
            Peer::IspcVeryfast => "ISPC veryfast",
            Peer::IspcBasic => "ISPC basic",
            Peer::IspcSlow => "ISPC slow",
            Peer::AstcencFastest => "astcenc fastest",
            Peer::AstcencMedium => "astcenc medium",
            Peer::AstcencThorough => "astcenc thorough",
        }
    }

    /// Sets the peer up for an image of whole blocks. ISPC has to be told whether it has `alpha`.
    pub fn prepare<'a>(
        self,
        format: Format,
        image: &'a Image,
        alpha: bool,
    ) -> Result<Box<dyn Job + 'a>> {
        let ispc = |for_opaque, for_alpha| {
            let settings = if alpha { for_alpha } else { for_opaque };
            in_strips(image, move |strip, blocks| {
                bc7::compress_blocks_into(&settings, strip, blocks)
            })
        };
        let encode = match self {
            Peer::BlockCompression => {
                return Ok(Box::new(block_compression::Resident::new(format, image)?));
            }
            Peer::Texpresso => texpresso(format, image),
            Peer::IspcBc1 => in_strips(image, bc1::compress_blocks_into),
            Peer::IspcUltrafast => {
                ispc(bc7::opaque_ultra_fast_settings(), bc7::alpha_ultra_fast_settings())
            }
            Peer::IspcVeryfast => {
                ispc(bc7::opaque_very_fast_settings(), bc7::alpha_very_fast_settings())
            }
            Peer::IspcBasic => ispc(bc7::opaque_basic_settings(), bc7::alpha_basic_settings()),
            Peer::IspcSlow => ispc(bc7::opaque_slow_settings(), bc7::alpha_slow_settings()),
            Peer::AstcencFastest => astcenc::encoder(Preset::Fastest, image)?,
            Peer::AstcencMedium => astcenc::encoder(Preset::Medium, image)?,
            Peer::AstcencThorough => astcenc::encoder(Preset::Thorough, image)?,
        };
        let blocks = vec![0; format.encoded_bytes(image.width(), image.height()) as usize];
        Ok(Box::new(CpuJob { encode, blocks }))
    }
}

/// Encodes an image that it holds into the given blocks, on all cores.
type Encode<'a> = Box<dyn FnMut(&mut [u8]) -> Result<()> + 'a>;

struct CpuJob<'a> {
    encode: Encode<'a>,
    blocks: Vec<u8>,
}

impl Job for CpuJob<'_> {
    fn run(&mut self) -> Result<Duration> {
        time(|| (self.encode)(&mut self.blocks))
    }

    fn blocks(&mut self) -> Result<Vec<u8>> {
        Ok(self.blocks.clone())
    }
}

/// ISPC has no threads of its own, so each row of blocks is a task.
fn in_strips<'a>(
    image: &'a Image,
    encode: impl Fn(&RgbaSurface, &mut [u8]) + Sync + 'a,
) -> Encode<'a> {
    let (width, values) = (image.width(), image.to_rgba8());
    Box::new(move |blocks| {
        let row_bytes = blocks.len() / (image.height() as usize / 4);
        values.par_chunks(width as usize * 16).zip(blocks.par_chunks_mut(row_bytes)).for_each(
            |(data, blocks)| {
                encode(&RgbaSurface { data, width, height: 4, stride: width * 4 }, blocks)
            },
        );
        Ok(())
    })
}

fn texpresso(format: Format, image: &Image) -> Encode<'_> {
    let format =
        if format == Format::Bc1 { texpresso::Format::Bc1 } else { texpresso::Format::Bc3 };
    let params = texpresso::Params {
        algorithm: texpresso::Algorithm::ClusterFit,
        weights: texpresso::COLOUR_WEIGHTS_UNIFORM,
        weigh_colour_by_alpha: false,
    };
    let values = image.to_rgba8();
    Box::new(move |blocks| {
        format.compress(&values, image.width() as usize, image.height() as usize, params, blocks);
        Ok(())
    })
}
