//! Measures texelmill beside other encoders, in one process, and prints Markdown tables.

mod batch;
mod corpus;
mod floor;
mod frame;
mod hdr;
mod imtc;
mod normals;
mod peers;
mod quality;
mod radeon;
mod rdo;
mod speed;
mod timing;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Parser, Subcommand};
use texelmill::{ColorSpace, Format, Options, Quality};

use crate::corpus::Corpus;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// The folder that holds kodak/, material/, alpha/, normal/, ui/ and hdr/
    #[arg(long, global = true, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/corpus"))]
    corpus: PathBuf,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Mean PSNR over each folder of the corpus
    Quality(quality::Arguments),
    /// Speed on the adapter, as ratios to the peers, a kernel that only loads, and the reference
    Speed(speed::Arguments),
    /// ASTC's normal maps, as X and Y, beside astcenc's
    Normals(Selection),
    /// BC6H's mPSNR and speed beside ISPC
    Hdr(hdr::Arguments),
    /// The experiments of the ImTC paper, beside BC3
    Imtc(imtc::Arguments),
    /// Size after Zstandard against quality, and speed, beside bc7enc_rdo
    Rdo(rdo::Arguments),
    /// Time a texel from 1024x1024 to 8192x8192
    Scaling(Selection),
    /// A whole 1920x1080 frame, and many small images, against the kernel or one image alone
    Frame(frame::Arguments),
    /// Seconds until each pipeline is ready, with Mesa's shader cache off
    Startup(Selection),
    /// Instructions, registers and scratch memory from Mesa's Radeon compiler
    Radeon(radeon::Arguments),
    /// The command on folders of files: speed as a whole process, and peak memory
    Batch(batch::Arguments),
}

/// Which kernels to measure.
#[derive(Args)]
struct Selection {
    /// Formats, separated by commas [default: all]
    #[arg(short, long, value_delimiter = ',')]
    format: Vec<Format>,
    /// Qualities, separated by commas [default: all]
    #[arg(short, long, value_delimiter = ',')]
    quality: Vec<Quality>,
}

impl Selection {
    fn formats(&self) -> Vec<Format> {
        if self.format.is_empty() { Format::ALL.to_vec() } else { self.format.clone() }
    }

    /// The kernels of one format. Everything is measured as linear.
    fn qualities(&self, format: Format) -> Vec<Options> {
        let qualities = if self.quality.is_empty() { Quality::ALL } else { &self.quality };
        let linear = |&quality| Options::new(format, quality).with_color_space(ColorSpace::Linear);
        qualities.iter().map(linear).collect()
    }

    fn kernels(&self) -> Vec<Options> {
        self.formats().into_iter().flat_map(|format| self.qualities(format)).collect()
    }
}

fn kernel_name(options: &Options) -> String {
    format!("{} {}", options.format(), options.quality())
}

/// Prints the head of a Markdown table.
fn print_head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn set_environment(name: &str, value: &str) {
    // SAFETY: this is called before any thread or driver starts.
    unsafe { std::env::set_var(name, value) };
}

fn main() -> Result<()> {
    let Arguments { corpus, command } = Arguments::parse();
    let corpus = Corpus::new(corpus);
    match command {
        Command::Quality(arguments) => quality::run(&corpus, &arguments),
        Command::Speed(arguments) => speed::run(&corpus, &arguments),
        Command::Normals(selection) => normals::run(&corpus, &selection),
        Command::Hdr(arguments) => hdr::run(&corpus, &arguments),
        Command::Imtc(arguments) => imtc::run(&corpus, &arguments),
        Command::Rdo(arguments) => rdo::run(&corpus, &arguments),
        Command::Scaling(selection) => speed::scaling(&corpus, &selection),
        Command::Frame(arguments) => frame::run(&corpus, &arguments),
        Command::Startup(selection) => speed::startup(&corpus, &selection),
        Command::Radeon(arguments) => radeon::run(&arguments),
        Command::Batch(arguments) => batch::run(&corpus, &arguments),
    }
}
