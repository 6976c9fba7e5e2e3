//! What the reference makes of the texels that a pipeline is tried on.

use super::Filtering;
use crate::codecs::kernel_for;
use crate::common::encode_image;
use crate::filter::{self, Mixing, Taps};
use crate::vocabulary::Layout;
use crate::{Image, Options, Result};

/// The bytes of `image` with the kind of values that a shader works on.
fn as_loaded(image: &Image, hdr: bool) -> Vec<u8> {
    if hdr { image.bytes().to_vec() } else { image.to_rgba8().into_owned() }
}

fn from_bytes((width, height): (u32, u32), bytes: &[u8], hdr: bool) -> Result<Image> {
    if hdr {
        Image::from_rgba32f(width, height, bytemuck::pod_collect_to_vec(bytes))
    } else {
        Image::from_rgba8(width, height, bytes.to_vec())
    }
}

pub(super) fn filtered(image: &Image, filtering: &Filtering) -> Result<Vec<u8>> {
    let (Filtering { edits, taps, mixing, .. }, hdr) = (filtering, filtering.mixing.is_hdr());
    let mut image = from_bytes((image.width(), image.height()), &as_loaded(image, hdr), hdr)?;
    if !edits.is_none() {
        image = filter::edit(&image, edits, *mixing)?;
    }
    if let Some(taps) = taps {
        image = filter::resample(&image, taps, *mixing)?;
    }
    Ok(image.bytes().to_vec())
}

/// The blocks of `layout`, which has no padding, for the layers that lie one below another in
/// `stack`.
pub(super) fn encoded(stack: &Image, options: &Options, layout: &Layout) -> Result<Vec<u8>> {
    let (twin, mixing) = (kernel_for(options)?.twin, Mixing::new(options));
    let texels = as_loaded(stack, mixing.is_hdr());
    let mut blocks = vec![0; layout.bytes() as usize];
    for (layer, texels) in (0..).zip(texels.chunks(texels.len() / layout.layers as usize)) {
        let mut image = from_bytes(layout.levels[0].size, texels, mixing.is_hdr())?;
        for (index, level) in layout.levels.iter().enumerate() {
            if let [.., above] = layout.levels[..index] {
                image = filter::resample(&image, &Taps::between(above.size, level.size), mixing)?;
            }
            let [start, end] = [layer, layer + 1].map(|layer| level.offset_of(layer, (0, 0)));
            encode_image(twin, &image, options, &mut blocks[start as usize..end as usize]);
        }
    }
    Ok(blocks)
}
