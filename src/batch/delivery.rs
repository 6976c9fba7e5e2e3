//! What becomes of a texture once it is encoded.

use super::job::Order;
use super::source::Source;
use super::{FileOutcome, Warning, Written};
use crate::{CompressedTexture, Container, Options, Result};

/// What archives for download are usually made with.
const ARCHIVE_LEVEL: i32 = 19;

/// An order that has been through the encoder.
pub(crate) struct Made<'a> {
    pub order: &'a Order,
    pub options: Options,
    /// `None` for an output that exists.
    pub texture: Option<CompressedTexture>,
    pub warnings: Vec<Warning>,
}

/// Writes an output. It gets the source if the order is examined.
pub(crate) type Deliver<'a> =
    &'a (dyn Fn(&Made<'_>, Option<&Source>) -> Result<FileOutcome> + Sync);

/// A batch just saves each texture.
pub(super) fn save(made: &Made<'_>, _: Option<&Source>) -> Result<FileOutcome> {
    let Some(texture) = &made.texture else { return Ok(FileOutcome::Skipped) };
    let Order { path, recipe, .. } = made.order;
    texture.save_with(path, &recipe.file_options)?;
    let bytes = path.metadata().map_or(0, |metadata| metadata.len());
    Ok(FileOutcome::Written(made.describe(texture, bytes)?))
}

impl Made<'_> {
    /// For a file of this many `bytes`.
    pub fn describe(&self, texture: &CompressedTexture, bytes: u64) -> Result<Written> {
        let (format, file_options) = (texture.format(), &self.order.recipe.file_options);
        let has_whole_blocks = self.options.whole_blocks(texture.size()) == texture.size();
        let mut warnings = self.warnings.clone();
        if file_options.container() == Container::Dds && !has_whole_blocks {
            warnings.push(Warning::PartialBlocks);
        }
        if texture.is_premultiplied() && !file_options.records_premultiplied(format) {
            warnings.push(Warning::PremultipliedUnrecorded);
        }
        let zstd_bytes = match self.options.rdo() {
            0 => None,
            _ if file_options.has_zstd() => Some(bytes),
            _ => Some(texture.levels().iter().map(|level| zstd_length(level)).sum::<Result<_>>()?),
        };
        Ok(Written { zstd_bytes, ..Written::of(texture, self.options.quality(), bytes, warnings) })
    }
}

fn zstd_length(blocks: &[u8]) -> Result<u64> {
    Ok(zstd::bulk::compress(blocks, ARCHIVE_LEVEL)?.len() as u64)
}
