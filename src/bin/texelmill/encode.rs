//! `texelmill encode`.

use std::ffi::OsString;
use std::path::{Path, PathBuf, is_separator};

use clap::Args;
use texelmill::flag_values::{self, DEFAULT_ZSTD_LEVEL};
use texelmill::{Batch, ChannelSource, Container, FileOptions, Format, Quality, Stacking};

use crate::failure::{Failure, Outcome};
use crate::flags::{self, DeviceFlags, LayerFlag, SettingFlags};
use crate::reporting::{ReportFlags, Reporter, Subject};

/// Compress images, or whole folders of them
#[derive(Args)]
pub struct Encode {
    /// Image files, texture files and folders
    #[arg(value_name = "INPUT", required_unless_present = "pack")]
    inputs: Vec<PathBuf>,

    /// In place of inputs: fill a channel from a file's grey or red, as r=ao.png, or from another, as a=wall.png:a
    #[arg(long, value_name = "CHANNEL=FILE", conflicts_with_all = ["inputs", "cube", "array"], requires = "output")]
    pack: Vec<ChannelSource>,

    /// A .ktx2, .dds or .astc file, or a folder to mirror the inputs under [default: beside the input]
    #[arg(short, long)]
    output: Option<PathBuf>,

    /// [default: bc7; astc4x4 for .astc, bc6h for HDR images, bc5 for normal maps]
    #[arg(short, long, value_parser = flags::format(), ignore_case = true)]
    format: Option<Format>,

    /// How much time to spend on each block
    #[arg(short, long, value_parser = flags::quality(), ignore_case = true, default_value_t)]
    quality: Quality,

    #[command(flatten)]
    source: LayerFlag,

    #[command(flatten)]
    reports: ReportFlags,

    /// The kind of file to write [default: the output's extension, or ktx2]
    #[arg(long, value_parser = flags::container(), ignore_case = true, help_heading = "Files")]
    container: Option<Container>,

    /// Leave outputs that exist alone, to resume a run
    #[arg(long, help_heading = "Files")]
    skip_existing: bool,

    /// Make one cube of six inputs (+X, -X, +Y, -Y, +Z, -Z), a folder of named faces, a strip, a cross or a 2:1 panorama
    #[arg(long, help_heading = "Files")]
    cube: bool,

    /// Make one array of all the inputs; with --cube, an array of cubes
    #[arg(long, help_heading = "Files")]
    array: bool,

    /// Keep the mip levels that an input has; with --mips, the missing ones are made
    #[arg(long, help_heading = "Texels")]
    keep_mips: bool,

    /// KTX2: compress with Zstandard, at a level from 1 to 22 [default: 9]
    #[arg(long, value_name = "LEVEL", num_args = 0..=1, help_heading = "Files")]
    zstd: Option<Option<i32>>,

    /// DDS: use the Direct3D 9 header for BC1 to BC5, for three.js and older tools
    #[arg(long, help_heading = "Files")]
    legacy_dds: bool,

    #[command(flatten)]
    settings: SettingFlags,

    #[command(flatten)]
    device: DeviceFlags,
}

/// Keeps `--zstd` from taking the file name after it for its level.
pub fn fill_in_zstd_level(arguments: &mut [OsString]) {
    let flags = arguments.iter().take_while(|argument| *argument != "--").count();
    for at in 1..flags {
        let is_number = arguments[at].to_str().is_some_and(|text| text.parse::<u64>().is_ok());
        if arguments[at - 1] == "--zstd" && !is_number {
            arguments[at - 1] = format!("--zstd={DEFAULT_ZSTD_LEVEL}").into();
        }
    }
}

impl Encode {
    pub fn run(self) -> Outcome {
        let batch = self.batch()?;
        self.device.check()?;
        let encoder = self.device.batch_encoder()?;
        let mut reporter = Reporter::start(Subject::Batch, &self.reports);
        let summary = batch.run(&encoder, |event| reporter.follow(event, Some(&encoder)))?;
        reporter.finish(&summary, Some(&encoder), self.device.is_left_to_us())
    }

    fn batch(&self) -> Outcome<Batch> {
        let output_file = self.output_file()?;
        let container = self.container(output_file)?;
        let (format, hdr_format) =
            flag_values::formats(self.format, container, self.settings.normal_map);

        let mut file_options = FileOptions::new(container).with_legacy_dds(self.legacy_dds);
        if let Some(level) = self.zstd {
            file_options = file_options.with_zstd(level.unwrap_or(DEFAULT_ZSTD_LEVEL));
        }
        let options = self.settings.options(format, self.quality);
        let batch = match self.pack.is_empty() {
            true => Batch::new(&self.inputs, options),
            false => Batch::packed(self.pack.clone(), options),
        };
        let mut batch = batch
            .with_keep_mips(self.keep_mips)
            .with_file_options(file_options)
            .with_skip_existing(self.skip_existing);
        if let Some(format) = hdr_format {
            batch = batch.with_hdr_options(self.settings.hdr_options(format, self.quality));
        }
        if let Some(layer) = &self.source.exr_layer {
            batch = batch.with_exr_layer(layer);
        }
        if let Some(stacking) = self.stacking() {
            batch = batch.with_stacking(stacking);
        }
        let stacked_file = self.stacked_file(container);
        batch = match (output_file.or(stacked_file.as_deref()), &self.output) {
            (Some(file), _) => batch.with_output_file(file),
            (None, Some(folder)) => batch.with_output_folder(folder),
            (None, None) if self.inputs.len() == 1 || self.stacking().is_some() => batch,
            (None, None) => {
                return Err(Failure::usage("several inputs need an output folder: add -o FOLDER"));
            }
        };
        batch.validate().map_err(Failure::usage)?;
        Ok(batch)
    }

    fn stacking(&self) -> Option<Stacking> {
        flag_values::stacking(self.cube, self.array)
    }

    /// Unless the output names a file, the texture made of one folder or image takes its name.
    fn stacked_file(&self, container: Container) -> Option<PathBuf> {
        let ([input], Some(_)) = (&self.inputs[..], self.stacking()) else { return None };
        let mut name =
            if input.is_dir() { input.file_name() } else { input.file_stem() }?.to_owned();
        name.push(format!(".{container}"));
        Some(self.output.as_deref().or(input.parent())?.join(name))
    }

    /// The output, if it names a file and not a folder.
    fn output_file(&self) -> Outcome<Option<&Path>> {
        let Some(output) = self.output.as_deref() else {
            return Ok(None);
        };
        if output.is_dir() || output.to_string_lossy().ends_with(is_separator) {
            return Ok(None);
        }
        let makes_one_file = self.stacking().is_some()
            || !self.pack.is_empty()
            || matches!(&self.inputs[..], [input] if !input.is_dir());
        if !makes_one_file && (Container::from_path(output).is_ok() || output.exists()) {
            return Err(Failure::usage(format!(
                "{}: several images need an output folder, or --array or --cube to share one file",
                output.display()
            )));
        }
        Ok((makes_one_file && (output.extension().is_some() || output.exists())).then_some(output))
    }

    fn container(&self, output_file: Option<&Path>) -> Outcome<Container> {
        let Some(file) = output_file else {
            return Ok(self.container.unwrap_or_default());
        };
        match (Container::from_path(file), self.container) {
            (Ok(named), Some(chosen)) if named != chosen => Err(Failure::usage(format!(
                "{}: the name does not go with --container {chosen}",
                file.display()
            ))),
            (Ok(container), _) | (_, Some(container)) => Ok(container),
            (Err(error), None) => Err(Failure::usage(error)),
        }
    }
}
