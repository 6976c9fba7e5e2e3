//! What the options come to for a source, and those that the per-frame path refuses.

use super::Source;
use crate::vocabulary::Layout;
use crate::vocabulary::shape::check_layout;
use crate::{ColorSpace, Error, Filter, Options, Result};

/// Refuses what only an `Encoder` does, too.
pub(super) fn validate(options: &Options) -> Result<()> {
    options.validate_without_rdo()?;
    let is_sharp = options.mip_filter() != Filter::Box;
    for (option, is_asked, reason) in [
        (
            "alpha coverage",
            options.alpha_coverage.is_some(),
            "needs each level on the host, so only an Encoder does it",
        ),
        ("filter", is_sharp, "the per-frame path has only box; an Encoder has the others"),
        (
            "resizing",
            options.may_resize(),
            "only an Encoder does it; draw at the size that is wanted",
        ),
    ] {
        if is_asked {
            return Err(Error::InvalidOption { option, reason: reason.to_owned() });
        }
    }
    Ok(())
}

/// `options`, with the colour space of `format` if they name none.
pub(super) fn with_color_space_of(format: wgpu::TextureFormat, options: &Options) -> Options {
    let is_linear = match options.source_color_space {
        Some(source) if !format.is_compressed() => source == ColorSpace::Linear,
        _ => format == format.remove_srgb_suffix(),
    };
    options.clone().with_color_space(if is_linear && options.color_space.is_none() {
        ColorSpace::Linear
    } else {
        options.color_space()
    })
}

/// `options` for the texels of a texture, which are neither looked at nor converted.
pub(super) fn for_source(format: wgpu::TextureFormat, options: Options) -> Result<Options> {
    let to = options.color_space();
    if let Some(from) = options.source_color_space.filter(|&from| from != to) {
        let reason = format!(
            "is {from} and the result's {to}, but only an Encoder converts; draw the values as {to}"
        );
        return Err(Error::InvalidOption { option: "source colour space", reason });
    }
    Ok(options.with_missing_z(format.components() == 2))
}

/// The options as they apply to `source`, and the layout of its blocks.
pub(super) fn plan(
    source: &Source,
    mut options: Options,
    most_levels: u32,
    row_alignment: u32,
) -> Result<(Options, Layout)> {
    options.mips |= source.own_mips;
    validate(&options)?;
    source.check(options.format())?;
    let options = for_source(source.texture.format(), options)?;
    let size = options.result_size(source.size());
    check_layout(size, source.shape(), 1)?;
    let levels = if source.own_mips { source.levels() } else { options.level_count(size) };
    let layout = Layout::blocks(
        options.format(),
        size,
        levels.min(most_levels),
        source.layers(),
        row_alignment,
    );
    Ok((options, layout))
}
