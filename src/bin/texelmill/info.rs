//! `texelmill info`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};
use texelmill::{BlockCount, ColorSpace, TextureFile};

use crate::failure::{Failure, Outcome};
use crate::output::{self, json_path, printable, shape_name};

/// Describe texture files
#[derive(Args)]
pub struct Info {
    /// KTX2, KTX 1, DDS and .astc files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Count how often each of the format's block modes is used
    #[arg(long)]
    blocks: bool,

    /// Print a line of JSON for each file
    #[arg(long)]
    json: bool,
}

impl Info {
    pub fn run(self) -> Outcome {
        let mut outcome = Ok(());
        for (index, path) in self.files.iter().enumerate() {
            if index > 0 && !self.json {
                output::line("")?;
            }
            if let Err(failure) = self.describe(path) {
                failure.report();
                outcome = Err(Failure::Reported);
            }
        }
        outcome
    }

    fn describe(&self, path: &Path) -> Outcome {
        let file = TextureFile::open(path)?;
        let bytes = path.metadata().map_err(|error| Failure::in_file(path, error))?.len();
        let (fields, mut json) = (fields(path, &file, bytes), to_json(path, &file, bytes));
        if !self.blocks {
            return if self.json { output::line(json) } else { output::fields(&fields) };
        }
        let texture = file
            .into_texture()
            .map_err(|error| Failure::in_file(path, format!("no block counts: {error}")))?;
        let total =
            texture.levels().iter().map(Vec::len).sum::<usize>() / texture.format().block_bytes();
        let counts = texture.block_statistics();
        if self.json {
            json["block_count"] = total.into();
            json["blocks"] = json!({});
            for count in counts {
                json["blocks"][count.property][count.value] = count.blocks.into();
            }
            return output::line(json);
        }
        output::fields(&fields)?;
        print_counts(&counts, total)
    }
}

fn fields(path: &Path, file: &TextureFile, bytes: u64) -> Vec<(&'static str, String)> {
    let (width, height) = file.size();
    let zstd = if file.is_zstd() { " (zstd)" } else { "" };
    vec![
        ("file", printable(path.display())),
        ("container", format!("{}{zstd}", file.container())),
        ("format", file.format_name()),
        ("colour space", file.color_space().map_or("not recorded", ColorSpace::name).to_owned()),
        ("premultiplied", if file.is_premultiplied() { "yes" } else { "no" }.to_owned()),
        ("size", format!("{width}x{height}")),
        ("shape", shape_name(file.shape()).to_owned()),
        ("layers", file.shape().layers().to_string()),
        ("levels", file.level_count().to_string()),
        ("bytes", bytes.to_string()),
    ]
}

fn to_json(path: &Path, file: &TextureFile, bytes: u64) -> Value {
    json!({
        "file": json_path(path),
        "container": file.container().name(),
        "zstd": file.is_zstd(),
        "format": file.format_name(),
        "color_space": file.color_space().map(ColorSpace::name),
        "premultiplied": file.is_premultiplied(),
        "width": file.size().0,
        "height": file.size().1,
        "shape": shape_name(file.shape()),
        "layers": file.shape().layers(),
        "levels": file.level_count(),
        "bytes": bytes,
    })
}

fn print_counts(counts: &[BlockCount], total: usize) -> Outcome {
    output::fields(&[("blocks", total.to_string())])?;
    let label = |count: &BlockCount| format!("{} {}", count.property, count.value);
    let width = counts.iter().map(|count| label(count).len()).max().unwrap_or(0);
    counts.iter().try_for_each(|count| {
        let share = 100.0 * count.blocks as f64 / total as f64;
        output::line(format!("  {:<width$} {:>10} {share:>6.1}%", label(count), count.blocks))
    })
}
