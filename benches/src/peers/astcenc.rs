//! Arm's astcenc in its LDR profile, as a peer and as the decoder for every ASTC figure.

use anyhow::Result;
use ctt_astcenc::bindings::{astcenc_config, astcenc_image, astcenc_type_ASTCENC_TYPE_U8};
use ctt_astcenc::{Context, Flags, Preset, Profile, Swizzle};
use texelmill::{Format, Image};

use super::Encode;

pub fn is_astc(format: Format) -> bool {
    format.name().starts_with("astc")
}

/// It is told that its own 8-bit decoder scores it. Otherwise it aims at another, and loses up to
/// 0.4 dB.
fn config(format: Format, preset: Preset, flags: Flags) -> Result<astcenc_config> {
    let ((width, height), flags) = (format.footprint(), flags | Flags::USE_DECODE_UNORM8);
    Ok(ctt_astcenc::config_init(Profile::Ldr, width, height, 1, preset, flags)?)
}

fn with_image<T>(
    values: &mut [u8],
    size: (u32, u32),
    work: impl FnOnce(&mut astcenc_image) -> T,
) -> T {
    let mut slice = values.as_mut_ptr().cast();
    let data_type = astcenc_type_ASTCENC_TYPE_U8;
    work(&mut astcenc_image { dim_x: size.0, dim_y: size.1, dim_z: 1, data_type, data: &mut slice })
}

pub(super) fn encoder(format: Format, preset: Preset, image: &Image) -> Result<Encode<'static>> {
    encoder_with(config(format, preset, Flags::SELF_DECOMPRESS_ONLY)?, image)
}

/// What `astcenc -normal -medium` writes for an image that has X in its colours and Y in its alpha.
pub fn encode_normals(format: Format, image: &Image) -> Result<Vec<u8>> {
    let mut blocks = vec![0; format.encoded_bytes(image.width(), image.height()) as usize];
    encoder_with(config(format, Preset::Medium, Flags::MAP_NORMAL)?, image)?(&mut blocks)?;
    Ok(blocks)
}

fn encoder_with(config: astcenc_config, image: &Image) -> Result<Encode<'static>> {
    let mut context = Context::new_parallel(&config)?;
    let mut values = image.to_rgba8().into_owned();
    let size = (image.width(), image.height());
    Ok(Box::new(move |blocks| {
        with_image(&mut values, size, |image| context.compress(image, Swizzle::IDENTITY, blocks))?;
        Ok(context.compress_reset()?)
    }))
}

pub fn decode(format: Format, blocks: &[u8], size: (u32, u32)) -> Result<Vec<u8>> {
    let mut context = Context::new(&config(format, Preset::Fastest, Flags::DECOMPRESS_ONLY)?)?;
    let mut values = vec![0; size.0 as usize * size.1 as usize * 4];
    with_image(&mut values, size, |image| context.decompress(blocks, image, Swizzle::IDENTITY))?;
    Ok(values)
}
