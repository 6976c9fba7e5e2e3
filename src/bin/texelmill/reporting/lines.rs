//! What is said about one file.

use std::path::Path;

use serde_json::{Value, json};
use texelmill::{FileOutcome, FileReport, Format, Warning, Written};

use crate::output::{json_path, shape_name};

pub fn describe(written: &Written) -> String {
    let (width, height) = written.size;
    let mut text = format!("{width}x{height}, {} {}", written.format, written.quality);
    if written.shape.layers() > 1 {
        text += &format!(", {} of {} images", shape_name(written.shape), written.shape.layers());
    }
    if written.levels > 1 {
        text += &format!(", {} levels", written.levels);
    }
    text
}

pub fn to_json(report: &FileReport) -> Value {
    let mut line = match &report.outcome {
        FileOutcome::Written(written) => json!({
            "status": "written",
            "format": written.format.name(),
            "quality": written.quality.name(),
            "color_space": written.color_space.name(),
            "width": written.size.0,
            "height": written.size.1,
            "shape": shape_name(written.shape),
            "layers": written.shape.layers(),
            "levels": written.levels,
            "bytes": written.bytes,
            "warnings": warnings(written),
        }),
        FileOutcome::Failed(error) => json!({ "status": "failed", "error": error.to_string() }),
        _ => json!({ "status": "skipped" }),
    };
    line["input"] = json_path(&report.input);
    line["output"] = report.output.as_deref().map(json_path).into();
    if let Some(target) = &report.target {
        line["target"] = target.as_str().into();
    }
    if let FileOutcome::Written(Written { cached, zstd_bytes, .. }) = &report.outcome {
        if *cached {
            line["cached"] = true.into();
        }
        if let Some(bytes) = *zstd_bytes {
            line["zstd_bytes"] = bytes.into();
        }
    }
    line
}

pub fn removed(output: &Path, target: Option<&str>) -> Value {
    let mut line = json!({ "status": "removed", "input": null, "output": json_path(output) });
    if let Some(target) = target {
        line["target"] = target.into();
    }
    line
}

pub fn warnings(written: &Written) -> Vec<String> {
    written.warnings.iter().map(|&warning| with_remedy(warning, written.format)).collect()
}

fn with_remedy(warning: Warning, format: Format) -> String {
    let remedy = match warning {
        Warning::Clamped => "; --format bc6h keeps them",
        Warning::PartialBlocks => "; --fit blocks or --pad rounds it up",
        Warning::MipsDropped => "; --mips makes new ones, and --keep-mips keeps them",
        Warning::MipsReplaced => "; --keep-mips keeps them",
        Warning::AlphaDropped if format == Format::Bc1 => {
            "; --alpha-cutoff keeps one bit of it, --format bc7 all, and --swizzle rgb1 none"
        }
        Warning::AlphaDropped => "; --format bc7 keeps it, and --swizzle rgb1 leaves it out",
        Warning::PremultipliedUnrecorded => "; .ktx2 can",
        Warning::FacesOutOfOrder => "; list them in that order, or give their folder",
        Warning::ColorSpacesMixed => "; choose with --color-space",
        Warning::FacesUnnamed => "; call them px, nx, py, ny, pz and nz, or list them",
        _ => "",
    };
    format!("{warning}{remedy}")
}
