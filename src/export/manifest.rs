//! `manifest.json`: what a host needs to know to run the exported kernels.

use std::mem::offset_of;

use serde_json::{Value, json};

use super::Language;
use crate::Options;
use crate::common::{Params, Settings};
use crate::kernel::Kernel;

/// It rises when a key is removed or changes its meaning, not when one is added.
const VERSION: u32 = 1;

pub(super) fn text(language: Language, kernels: Vec<Value>) -> String {
    let manifest = json!({
        "version": VERSION,
        "generator": concat!("texelmill ", env!("CARGO_PKG_VERSION")),
        "language": language.name(),
        "kernels": kernels,
    });
    format!("{manifest:#}\n")
}

pub(super) fn entry(
    kernel: &Kernel,
    options: &Options,
    language: Language,
    file: &str,
    tables: Option<&str>,
) -> Value {
    let (format, (width, height)) = (options.format(), kernel.workgroup());
    let resources = [
        ("source", "texture_2d"),
        ("blocks", "storage"),
        ("params", "uniform"),
        ("tables", "read_only_storage"),
    ];
    let binding =
        |((name, kind), slot)| json!({ "name": name, "type": kind, "group": 0, "binding": slot });
    let used =
        resources.into_iter().zip(language.slots()).take(if tables.is_some() { 4 } else { 3 });
    json!({
        "name": kernel.name,
        "format": format.name(),
        "quality": options.quality().name(),
        "color_space": options.color_space().name(),
        "file": file,
        "tables": tables,
        "entry_point": language.entry_point(),
        "workgroup_size": [width, height, 1],
        "block_size": format.footprint(),
        "block_bytes": format.block_bytes(),
        "source": if format.is_hdr() { "float" } else { "unorm8" },
        "cost": kernel.cost,
        "bindings": used.map(binding).collect::<Vec<_>>(),
        "params": { "bytes": size_of::<Params>(), "fields": fields(&Settings::new(options)) },
    })
}

/// The host fills in the fields without a value.
fn fields(settings: &Settings) -> Vec<Value> {
    macro_rules! field {
        ($name:ident: $type:literal) => {
            json!({ "name": stringify!($name), "type": $type, "offset": offset_of!(Params, $name) })
        };
        ($name:ident) => {{
            let offset = offset_of!(Params, settings.$name);
            json!({ "name": stringify!($name), "type": "u32", "offset": offset, "value": settings.$name })
        }};
    }
    vec![
        field!(first_texel: "vec2u"),
        field!(last_texel: "vec2u"),
        field!(block_count: "vec2u"),
        field!(output_offset: "u32"),
        field!(output_stride: "u32"),
        field!(srgb),
        field!(alpha_cutoff),
        field!(anneal_steps),
        field!(alpha_threshold),
    ]
}
