//! The encoders that texelmill is measured against.

pub mod astcenc;
mod block_compression;
mod others;

use std::time::Duration;

use anyhow::Result;
use ctt_astcenc::Preset;
use ctt_bc7f::bindings::{cPackBC7FlagDefault, cPackBC7FlagDefaultFastest};
use intel_tex_2::{bc1, bc7, etc1};
use texelmill::{Format, Image, Quality};

use crate::timing::time;

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    BlockCompression,
    Texpresso,
    Etcpak,
    IspcBc1,
    IspcEtc1,
    IspcUltrafast,
    IspcVeryfast,
    IspcBasic,
    IspcSlow,
    Bc7fFastest,
    Bc7fDefault,
    Bc7eUltrafast,
    Bc7eVeryfast,
    Bc7eSlowest,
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
            Format::Bc1 => &[BlockCompression, Etcpak, IspcBc1, Texpresso],
            Format::Bc3 => &[BlockCompression, Etcpak, Texpresso],
            Format::Bc4 | Format::Bc5 => &[BlockCompression, Etcpak],
            Format::Bc7 => &[
                IspcUltrafast,
                IspcVeryfast,
                IspcBasic,
                IspcSlow,
                Bc7fFastest,
                Bc7fDefault,
                Bc7eUltrafast,
                Bc7eVeryfast,
                Bc7eSlowest,
            ],
            Format::Etc2 => &[Etcpak, IspcEtc1],
            Format::Etc2Alpha | Format::EacR | Format::EacRg => &[Etcpak],
            Format::Astc4x4 => &[AstcencFastest, AstcencMedium, AstcencThorough],
            _ if astcenc::is_astc(format) => &[AstcencFastest, AstcencMedium],
            _ => &[],
        }
    }

    /// The peer that a kernel's speed is stated against.
    pub fn rival(format: Format, quality: Quality) -> Option<Peer> {
        Some(match (format, quality) {
            (Format::Bc1 | Format::Bc3, Quality::Balanced | Quality::Best) => Peer::Texpresso,
            (Format::Bc1 | Format::Bc3 | Format::Bc4 | Format::Bc5, _) => Peer::BlockCompression,
            (Format::Bc7, Quality::Realtime) => Peer::Bc7eUltrafast,
            (Format::Bc7, Quality::Balanced) => Peer::Bc7eVeryfast,
            (Format::Bc7, _) => Peer::Bc7eSlowest,
            (Format::Etc2, Quality::Balanced | Quality::Best) => Peer::IspcEtc1,
            (Format::Etc2 | Format::Etc2Alpha | Format::EacR | Format::EacRg, _) => Peer::Etcpak,
            (Format::Astc4x4, Quality::Best) => Peer::AstcencThorough,
            (_, Quality::Best) if astcenc::is_astc(format) => Peer::AstcencMedium,
            _ if astcenc::is_astc(format) => Peer::AstcencFastest,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Peer::BlockCompression => "block_compression",
            Peer::Texpresso => "texpresso cluster fit",
            Peer::Etcpak => "etcpak",
            Peer::IspcBc1 => "ISPC",
            Peer::IspcEtc1 => "ISPC ETC1",
            Peer::IspcUltrafast => "ISPC ultrafast",
            Peer::IspcVeryfast => "ISPC veryfast",
            Peer::IspcBasic => "ISPC basic",
            Peer::IspcSlow => "ISPC slow",
            Peer::Bc7fFastest => "bc7f fastest",
            Peer::Bc7fDefault => "bc7f default",
            Peer::Bc7eUltrafast => "bc7e ultrafast",
            Peer::Bc7eVeryfast => "bc7e veryfast",
            Peer::Bc7eSlowest => "bc7e slowest",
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
            others::ispc(image, move |strip, blocks| {
                bc7::compress_blocks_into(&settings, strip, blocks)
            })
        };
        let encode = match self {
            Peer::BlockCompression => {
                return Ok(Box::new(block_compression::Resident::new(format, image)?));
            }
            Peer::Texpresso => others::texpresso(format, image),
            Peer::Etcpak => others::etcpak(format, image),
            Peer::IspcBc1 => others::ispc(image, bc1::compress_blocks_into),
            Peer::IspcEtc1 => others::ispc(image, |strip, blocks| {
                etc1::compress_blocks_into(&etc1::slow_settings(), strip, blocks)
            }),
            Peer::IspcUltrafast => {
                ispc(bc7::opaque_ultra_fast_settings(), bc7::alpha_ultra_fast_settings())
            }
            Peer::IspcVeryfast => {
                ispc(bc7::opaque_very_fast_settings(), bc7::alpha_very_fast_settings())
            }
            Peer::IspcBasic => ispc(bc7::opaque_basic_settings(), bc7::alpha_basic_settings()),
            Peer::IspcSlow => ispc(bc7::opaque_slow_settings(), bc7::alpha_slow_settings()),
            Peer::Bc7fFastest => others::bc7f(cPackBC7FlagDefaultFastest, image),
            Peer::Bc7fDefault => others::bc7f(cPackBC7FlagDefault, image),
            Peer::Bc7eUltrafast => others::bc7e(ctt_bc7enc_rdo::params_init_ultrafast, image),
            Peer::Bc7eVeryfast => others::bc7e(ctt_bc7enc_rdo::params_init_veryfast, image),
            Peer::Bc7eSlowest => others::bc7e(ctt_bc7enc_rdo::params_init_slowest, image),
            Peer::AstcencFastest => astcenc::encoder(format, Preset::Fastest, image)?,
            Peer::AstcencMedium => astcenc::encoder(format, Preset::Medium, image)?,
            Peer::AstcencThorough => astcenc::encoder(format, Preset::Thorough, image)?,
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
