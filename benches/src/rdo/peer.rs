//! bc7enc_rdo, run as a program.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use texelmill::{Format, Image};

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// It guards smooth blocks.
    Default,
    ForPsnr,
}

impl Setting {
    pub const ALL: [Self; 2] = [Self::ForPsnr, Self::Default];

    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "bc7enc_rdo default",
            Self::ForPsnr => "bc7enc_rdo for PSNR",
        }
    }

    /// Values of `-z` that span the useful sizes, from large files to small.
    pub fn lambdas(self, format: Format) -> &'static [f64] {
        match (format, self) {
            (Format::Bc7, Self::ForPsnr) => &[0.01, 0.02, 0.05, 0.12],
            (Format::Bc7, Self::Default) => &[0.25, 0.5, 2.0, 8.0],
            (Format::Bc1 | Format::Bc3, Self::ForPsnr) => &[0.03, 0.1, 0.3],
            (Format::Bc1 | Format::Bc3, Self::Default) => &[1.0, 4.0, 10.0],
            (_, Self::ForPsnr) => &[0.02, 0.05, 0.1],
            (_, Self::Default) => &[0.25, 1.0, 4.0],
        }
    }
}

/// The program, with an image that is written out for it.
pub struct Peer<'a> {
    program: &'a Path,
    format: Format,
    source: PathBuf,
    bytes: usize,
    _folder: tempfile::TempDir,
}

impl<'a> Peer<'a> {
    pub fn new(program: &'a Path, format: Format, image: &Image) -> Result<Self> {
        let (folder, width, height) = (tempfile::tempdir()?, image.width(), image.height());
        let source = folder.path().join("source.png");
        image::save_buffer(&source, &image.to_rgba8(), width, height, image::ColorType::Rgba8)?;
        let bytes = format.encoded_bytes(width, height) as usize;
        Ok(Self { program, format, source, bytes, _folder: folder })
    }

    /// The blocks.
    pub fn encode(&self, setting: Setting, lambda: f64) -> Result<Vec<u8>> {
        let for_format: &[_] = match self.format {
            Format::Bc7 => &["-u3"],
            Format::Bc1 => &["-1", "-b", "-r", "-L10"],
            Format::Bc3 => &["-3", "-r", "-L10"],
            Format::Bc4 => &["-4"],
            Format::Bc5 => &["-5"],
            other => bail!("bc7enc_rdo does not write {other}"),
        };
        let for_setting: &[_] = if setting == Setting::ForPsnr { &["-zb1", "-zu"] } else { &[] };
        let result = self.source.with_extension("dds");
        let output = Command::new(self.program)
            .args(["-q", "-g", "-zc1024", &format!("-z{lambda}")])
            .args([for_format, for_setting].concat())
            .args([&self.source, &result])
            .output()
            .with_context(|| format!("cannot run {}", self.program.display()))?;
        ensure!(output.status.success(), "bc7enc_rdo: {}", String::from_utf8_lossy(&output.stderr));
        let mut file = std::fs::read(result)?;
        let header = file.len().checked_sub(self.bytes).context("bc7enc_rdo wrote too little")?;
        Ok(file.split_off(header))
    }
}
