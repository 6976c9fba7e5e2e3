//! The CPU encoders that take a function each to set up.

use ctt_bc7enc_rdo::bindings::bc7e_compress_block_params;
use intel_tex_2::RgbaSurface;
use rayon::prelude::*;
use texelmill::{Format, Image};

use super::Encode;

/// For a peer that has no threads of its own: each row of blocks is a task.
fn in_strips<'a>(
    image: &Image,
    texels: Vec<u32>,
    encode: impl Fn(&[u32], &mut [u8]) + Sync + 'a,
) -> Encode<'a> {
    let (width, rows) = (image.width() as usize, image.height() as usize / 4);
    Box::new(move |blocks| {
        let strips = texels.par_chunks(4 * width).zip(blocks.par_chunks_mut(blocks.len() / rows));
        strips.for_each(|(texels, blocks)| encode(texels, blocks));
        Ok(())
    })
}

fn in_rows(image: &Image) -> Vec<u32> {
    bytemuck::pod_collect_to_vec(&image.to_rgba8())
}

/// One block's texels after another's. Sorting them so is not counted in a peer's time.
fn in_blocks(image: &Image) -> Vec<u32> {
    let (width, texels) = (image.width() as usize, in_rows(image));
    let block_rows = texels.chunks(4 * width).flat_map(|strip| {
        (0..width).map(move |index| &strip[index % 4 * width + index / 4 * 4..][..4])
    });
    block_rows.flatten().copied().collect()
}

pub(super) fn ispc<'a>(
    image: &Image,
    encode: impl Fn(&RgbaSurface, &mut [u8]) + Sync + 'a,
) -> Encode<'a> {
    let width = image.width();
    in_strips(image, in_rows(image), move |texels, blocks| {
        let data = bytemuck::cast_slice(texels);
        encode(&RgbaSurface { data, width, height: 4, stride: width * 4 }, blocks);
    })
}

pub(super) fn etcpak(format: Format, image: &Image) -> Encode<'static> {
    use ctt_etcpak::*;

    let encode: fn(&Surface, &mut [u8]) = match format {
        Format::Bc1 => bc1::compress_blocks_into,
        Format::Bc3 => bc3::compress_blocks_into,
        Format::Bc4 => bc4::compress_blocks_into,
        Format::Bc5 => bc5::compress_blocks_into,
        Format::Etc2 => |strip, blocks| etc2_rgb::compress_blocks_into(strip, true, blocks),
        Format::Etc2Alpha => |strip, blocks| etc2_rgba::compress_blocks_into(strip, true, blocks),
        Format::EacR => eac_r::compress_blocks_into,
        _ => eac_rg::compress_blocks_into,
    };
    let (width, mut texels) = (image.width(), in_rows(image));
    if !format.name().starts_with("bc") {
        // It takes BGRA for these.
        texels.iter_mut().for_each(|texel| *texel = texel.swap_bytes().rotate_right(8));
    }
    in_strips(image, texels, move |texels, blocks| {
        encode(&Surface::new(bytemuck::cast_slice(texels), width, 4), blocks);
    })
}

pub(super) fn bc7f(flags: u32, image: &Image) -> Encode<'static> {
    in_strips(image, in_blocks(image), move |texels, blocks| {
        ctt_bc7f::compress_blocks_into(bytemuck::cast_slice(texels), blocks, flags);
    })
}

/// `preset` is told not to weigh the channels, as the measure does not.
pub(super) fn bc7e(
    preset: fn(bool) -> bc7e_compress_block_params,
    image: &Image,
) -> Encode<'static> {
    let settings = preset(false);
    in_strips(image, in_blocks(image), move |texels, blocks| {
        ctt_bc7enc_rdo::compress_blocks(bytemuck::cast_slice_mut(blocks), texels, &settings);
    })
}

pub(super) fn texpresso(format: Format, image: &Image) -> Encode<'_> {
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
