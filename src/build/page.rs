//! A build's report: one HTML page that needs no other file.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::entry::VERSION;
use super::finder::Output;
use super::measure::Measurement;
use crate::files::atomic;
use crate::{CompressedTexture, Result};

/// Only this many of the worst textures have crops, which bounds the size of the page.
const MOST_CROPS: usize = 1000;

/// What the page will say. Each texture is turned into text as it comes, to save memory.
#[derive(Default)]
pub(super) struct Page {
    rows: Vec<Row>,
    /// By target and format.
    totals: BTreeMap<String, BTreeMap<&'static str, Total>>,
    failures: Vec<String>,
}

struct Row {
    psnr: f64,
    cells: String,
    crops: String,
}

#[derive(Clone, Copy, Default)]
struct Total {
    textures: u64,
    memory: u64,
    files: u64,
}

impl Page {
    pub fn add(
        &mut self,
        output: &Output,
        (texture, file_bytes): (&CompressedTexture, u64),
        measured: &Measurement,
    ) -> Result<()> {
        let (target, format) = (output.settings.recipe.target.clone(), texture.format());
        let memory = texture.levels().iter().map(|level| level.len() as u64).sum();
        let total = self.totals.entry(target.clone().unwrap_or_default()).or_default();
        let total = total.entry(format.name()).or_default();
        total.textures += 1;
        total.memory += memory;
        total.files += file_bytes;

        let (Measurement { psnr, worst }, (width, height)) = (measured, texture.size());
        let mut crops = String::new();
        for (image, what) in worst.images.iter().zip(["source", "compressed"]) {
            let png = BASE64_STANDARD.encode(image.file_bytes(Path::new("crop.png"))?);
            crops += &format!(r#"<td><img alt="{what}" src="data:image/png;base64,{png}">"#);
        }
        let mut facts =
            format!("{format}, {width}×{height}, worst at {}, {}", worst.origin.0, worst.origin.1);
        if texture.shape().layers() > 1 {
            facts += &format!(" of layer {}", worst.layer);
        }
        let (class, least) = match output.settings.choices.min_psnr {
            Some(least) if *psnr < least => (" bad", format!("<br>below {least}")),
            _ => Default::default(),
        };
        let figure = if psnr.is_finite() { format!("{psnr:.2} dB") } else { "exact".to_owned() };
        let (path, input) = (escape(output.path.display()), escape(output.inputs[0].display()));
        let (target, memory) = (escape(target.unwrap_or_default()), size(memory));
        let cells = format!(
            r#"<tr><td>{path}<br><small>from {input}<br>{facts}</small><td>{target}<td class="number{class}">{figure}{least}<td class="number">{memory}"#
        );
        self.rows.push(Row { psnr: *psnr, cells, crops });
        if self.rows.len().is_multiple_of(MOST_CROPS) {
            self.rank();
        }
        Ok(())
    }

    fn rank(&mut self) {
        self.rows.sort_by(|a, b| a.psnr.total_cmp(&b.psnr).then_with(|| a.cells.cmp(&b.cells)));
        self.rows.iter_mut().skip(MOST_CROPS).for_each(|row| row.crops = "<td><td>".to_owned());
    }

    pub fn add_failure(&mut self, message: impl ToString) {
        self.failures.push(escape(message));
    }

    pub fn save(mut self, path: &Path) -> Result<()> {
        self.rank();
        self.failures.sort();
        atomic::write(path, |file| Ok(self.write(file)?)).map_err(|error| error.in_file(path))
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            r#"<!doctype html><html lang="en"><meta charset="utf-8"><title>Textures</title>"#
        )?;
        writeln!(out, r#"<meta name="viewport" content="width=device-width">"#)?;
        writeln!(out, "<style>\n{}</style>", include_str!("page.css"))?;
        writeln!(out, "<h1>Textures</h1><p>Built by texelmill {VERSION}.")?;
        if !self.failures.is_empty() {
            writeln!(
                out,
                r#"<h2 class="bad">Failures</h2><ul><li>{}</ul>"#,
                self.failures.join("\n<li>")
            )?;
        }
        writeln!(
            out,
            "<h2>Memory</h2><table><tr><th>target<th>format{}",
            headings(["textures", "on the GPU", "on disk"])
        )?;
        for (target, formats) in &self.totals {
            let sum = |of: fn(&Total) -> u64| formats.values().map(of).sum();
            let all = Total {
                textures: sum(|it| it.textures),
                memory: sum(|it| it.memory),
                files: sum(|it| it.files),
            };
            writeln!(out, "<tr><th>{}<th>all{}", escape(target), all.cells("th"))?;
            for (format, total) in formats {
                writeln!(out, "<tr><td><td>{format}{}", total.cells("td"))?;
            }
        }
        writeln!(out, "</table><h2>By lowest PSNR</h2>")?;
        writeln!(
            out,
            "<p>The largest level against its source after resizing and edits; mPSNR for HDR."
        )?;
        writeln!(
            out,
            "<table><tr><th>texture<th>target{}<th>source<th>compressed",
            headings(["PSNR", "memory"])
        )?;
        self.rows.iter().try_for_each(|row| writeln!(out, "{}{}", row.cells, row.crops))?;
        writeln!(out, "</table></html>")
    }
}

impl Total {
    fn cells(self, tag: &str) -> String {
        let texts = [self.textures.to_string(), size(self.memory), size(self.files)];
        texts.map(|text| format!(r#"<{tag} class="number">{text}"#)).concat()
    }
}

fn headings<const N: usize>(texts: [&str; N]) -> String {
    texts.map(|text| format!(r#"<th class="number">{text}"#)).concat()
}

fn size(bytes: u64) -> String {
    match (bytes.max(1).ilog2() / 10).min(3) {
        0 => format!("{bytes} B"),
        power => {
            let unit = ["KiB", "MiB", "GiB"][power as usize - 1];
            format!("{:.1} {unit}", bytes as f64 / f64::from(1 << (10 * power)))
        }
    }
}

fn escape(text: impl ToString) -> String {
    let text = text.to_string().replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}
