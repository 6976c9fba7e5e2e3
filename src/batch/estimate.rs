//! How much work and memory a job will take, before its files are decoded.

use std::path::Path;

use image::ImageFormat;

use super::job::{Intake, Job};
use crate::files::images::jpeg;
use crate::files::images::kind::{Kind, identify};
use crate::files::images::open::Opened;

/// About what Zstandard takes at level 19, to tell the size of a result of RDO.
const ZSTD_TEXEL_BYTES: u64 = 16;
const ZSTD_MOST_BYTES: u64 = 96 << 20;

/// From an image's header, and at least 1. A texture file has about one byte for each texel.
pub(crate) fn estimate_texels(path: &Path, intake: &Intake) -> u64 {
    // Looking into a pipe would use up its start.
    let Some(metadata) = path.metadata().ok().filter(|metadata| metadata.is_file()) else {
        return 1;
    };
    match identify(path) {
        Ok(Some((Kind::Texture, _))) => metadata.len(),
        // Opening one would read all of it.
        Ok(Some((Kind::Image(ImageFormat::Jpeg), file))) => jpeg::texels(file).unwrap_or(1),
        Ok(Some((kind, file))) => match Opened::read(kind, file, intake.exr_layer.as_deref()) {
            Ok(Opened::Image(file)) => u64::from(file.size.0 * file.size.1),
            _ => 1,
        },
        _ => 1,
    }
}

/// The most memory that a job takes for its first input, which is `opened`.
pub(super) fn peak_bytes(job: &Job, opened: &Opened) -> u64 {
    let (size, layers) = opened.extent();
    let texels = |(width, height)| u64::from(width) * u64::from(height) * u64::from(layers);
    let decoding = match opened {
        Opened::Image(file) => file.peak_bytes,
        Opened::Texture(file) => 2 * texels(size) * if file.is_hdr() { 16 } else { 4 },
    };
    let resized = job.orders.iter().map(|order| order.recipe.options.scaled_size(size));
    let has_rdo = job.orders.iter().any(|order| order.recipe.options.rdo() > 0);
    let weighing = if has_rdo { (ZSTD_TEXEL_BYTES * texels(size)).min(ZSTD_MOST_BYTES) } else { 0 };
    let texel_bytes = (decoding / texels(size)).max(4);
    decoding
        + resized.filter(|&other| other != size).map(texels).max().unwrap_or(0) * texel_bytes
        + weighing
}
