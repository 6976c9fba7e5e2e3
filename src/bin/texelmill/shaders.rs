//! `texelmill shaders`.

use std::path::PathBuf;

use clap::Args;
use texelmill::{Format, Language, Quality};

use crate::failure::{Failure, Outcome};
use crate::flags::{self, SettingFlags};
use crate::output;

/// Write the kernels, their tables and a manifest, for use in another engine
#[derive(Args)]
#[command(mut_args(hide_texel_edits))]
pub struct Shaders {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// The shading language
    #[arg(long, value_parser = flags::one_of(Language::ALL, Language::name), ignore_case = true, default_value_t)]
    lang: Language,

    /// One or more, with commas between [default: every format that the settings suit]
    #[arg(short, long, value_parser = flags::format(), ignore_case = true, value_delimiter = ',')]
    format: Vec<Format>,

    /// One or more, with commas between [default: all]
    #[arg(short, long, value_parser = flags::quality(), ignore_case = true, value_delimiter = ',')]
    quality: Vec<Quality>,

    #[command(flatten)]
    settings: SettingFlags,
}

/// Of the flags for texels, only the colour space reaches a kernel. Nor does RDO.
fn hide_texel_edits(flag: clap::Arg) -> clap::Arg {
    let is_edit = flag.get_help_heading() == Some("Texels") && flag.get_id() != "color_space";
    let is_pass = flag.get_id() == "rdo";
    flag.hide(is_edit || is_pass)
}

impl Shaders {
    pub fn run(self) -> Outcome {
        let formats = if self.format.is_empty() { Format::ALL } else { &self.format };
        let qualities = if self.quality.is_empty() { Quality::ALL } else { &self.quality };
        let mut kernels = Vec::new();
        for &format in formats {
            kernels.extend(qualities.iter().map(|&quality| self.settings.options(format, quality)));
        }
        if self.format.is_empty() && kernels.iter().any(|options| options.validate().is_ok()) {
            kernels.retain(|options| options.validate().is_ok());
        }
        match texelmill::export_shaders(&self.output, self.lang, &kernels) {
            Ok(paths) => {
                paths.iter().try_for_each(|path| output::line(output::printable(path.display())))
            }
            Err(mistake @ texelmill::Error::InvalidOption { .. }) => Err(Failure::usage(mistake)),
            Err(error) => Err(error.into()),
        }
    }
}
