//! The command on folders of files, as a whole process: its speed and its peak memory.

mod host;
mod memory;
mod project;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use image::{DynamicImage, RgbImage, RgbaImage, imageops};

use crate::corpus::Corpus;
use crate::print_head;
use crate::timing::{Contender, alternate, time};

const ICON_SIDE: u32 = 64;
/// 2,000 icons, as columns and rows of one sheet.
const ICONS: (u32, u32) = (50, 40);

#[derive(clap::Args)]
pub struct Arguments {
    /// What to measure [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// The command, from `cargo build --release` in the project's folder
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/release/texelmill"))]
    texelmill: PathBuf,
    /// The command built with `checker: None` in `Encoder::runner`, for the part `check`
    #[arg(long)]
    unchecked: Option<PathBuf>,
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// How many copies of the Kodak folder to encode
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    copies: u16,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Photographs to ASTC at balanced, beside a loop of astcenc -fastest
    Folder,
    /// Many small files, beside one with the same texels
    Icons,
    /// Peak memory for few files, many files and one huge file
    Memory,
    /// Peak memory with RDO, as an image grows
    Rdo,
    /// What checking the device costs; it needs --unchecked
    Check,
    /// --device auto beside the better of cpu and gpu
    Auto,
    /// On the CPU: a large TGA with and without mips, and PNG files beside only decoding them
    Host,
    /// A build with little to do, its memory, and the sharp filters
    Project,
}

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let texelmill = arguments.texelmill.canonicalize().with_context(|| {
        format!(
            "cannot find {}; build it with cargo build --release",
            arguments.texelmill.display()
        )
    })?;
    let work = tempfile::tempdir()?;
    let bench = Bench { corpus, arguments, texelmill, work: work.path() };
    let wanted = |part| arguments.parts.is_empty() || arguments.parts.contains(&part);
    if wanted(Part::Folder) {
        bench.folder()?;
    }
    if wanted(Part::Icons) {
        bench.icons()?;
    }
    if wanted(Part::Memory) {
        bench.memory()?;
    }
    if wanted(Part::Rdo) {
        bench.rdo_memory()?;
    }
    if wanted(Part::Auto) {
        bench.auto()?;
    }
    if wanted(Part::Host) {
        bench.host()?;
    }
    if wanted(Part::Project) {
        bench.project()?;
    }
    match &arguments.unchecked {
        Some(unchecked) if wanted(Part::Check) => bench.check(unchecked)?,
        _ => ensure!(!arguments.parts.contains(&Part::Check), "check needs --unchecked"),
    }
    Ok(())
}

struct Bench<'a> {
    corpus: &'a Corpus,
    arguments: &'a Arguments,
    texelmill: PathBuf,
    work: &'a Path,
}

impl Bench<'_> {
    fn folder(&self) -> Result<()> {
        let (folder, files) = self.kodak_copies(self.arguments.copies)?;
        let astcenc = |output: &Path| {
            files.iter().enumerate().try_for_each(|(index, file)| {
                let mut command = Command::new("astcenc");
                command.arg("-cs").arg(file).arg(output.join(format!("{index}.astc")));
                finish(command.args(["4x4", "-fastest", "-silent"]))
            })
        };
        let ours = |output: &Path| {
            finish(&mut self.encode(&folder, output, "--container astc -q balanced"))
        };
        let rounds = alternate(
            &mut [self.contender(ours), self.contender(astcenc)],
            self.arguments.rounds.into(),
        )?;
        print_head(&["photographs", "astc4x4 balanced, s", "astcenc -fastest, s", "speed"]);
        let (ours, theirs) = (rounds[0].median_seconds(), rounds[1].median_seconds());
        println!(
            "| {} | {ours:.2} | {theirs:.2} | {:.2}x |",
            files.len(),
            rounds[0].speed_over(&rounds[1])
        );
        Ok(())
    }

    fn check(&self, unchecked: &Path) -> Result<()> {
        let (folder, _) = self.kodak_copies(self.arguments.copies)?;
        print_head(&["flags", "checked, s", "unchecked, s", "time"]);
        for flags in ["-f bc1 -q realtime", "-f bc7 -q realtime --mips", "-f bc7 -q balanced"] {
            let checked = |output: &Path| finish(&mut self.encode(&folder, output, flags));
            let unchecked = |output: &Path| {
                finish(Command::new(unchecked).args(self.encode(&folder, output, flags).get_args()))
            };
            let contenders = &mut [self.contender(checked), self.contender(unchecked)];
            let rounds = alternate(contenders, self.arguments.rounds.into())?;
            let (with, without) = (rounds[0].median_seconds(), rounds[1].median_seconds());
            let ratio = rounds[1].speed_over(&rounds[0]);
            println!("| {flags} | {with:.2} | {without:.2} | {ratio:.3}x |");
        }
        Ok(())
    }

    fn icons(&self) -> Result<()> {
        let sheet = self.mosaic((ICONS.0 * ICON_SIDE, ICONS.1 * ICON_SIDE))?;
        let (folder, file) = (self.work.join("icons"), self.work.join("sheet.png"));
        sheet.save(&file)?;
        fs::create_dir(&folder)?;
        for index in 0..ICONS.0 * ICONS.1 {
            let (x, y) = (index % ICONS.0 * ICON_SIDE, index / ICONS.0 * ICON_SIDE);
            imageops::crop_imm(&sheet, x, y, ICON_SIDE, ICON_SIDE)
                .to_image()
                .save(folder.join(format!("{index}.png")))?;
        }
        print_head(&["flags", "2,000 icons, s", "one image, s", "time"]);
        for flags in ["-q realtime", "-q realtime --mips"] {
            let mut contenders = [&folder, &file].map(|input| {
                self.contender(move |output| finish(&mut self.encode(input, output, flags)))
            });
            let rounds = alternate(&mut contenders, self.arguments.rounds.into())?;
            let (icons, one) = (rounds[0].median_seconds(), rounds[1].median_seconds());
            println!(
                "| {flags} | {icons:.2} | {one:.2} | {:.2}x |",
                rounds[1].speed_over(&rounds[0])
            );
        }
        Ok(())
    }

    fn encode(&self, input: &Path, output_folder: &Path, flags: &str) -> Command {
        let mut command = Command::new(&self.texelmill);
        command.arg("encode").arg(input).arg("-o").arg(output_folder);
        command.arg("--quiet").args(flags.split(' '));
        if !flags.contains("--device") {
            command.args(["--device", "gpu"]);
        }
        command
    }

    /// Gives `work` an empty output folder in each round.
    fn contender<'a>(&'a self, work: impl Fn(&Path) -> Result<()> + 'a) -> Contender<'a> {
        Box::new(move || {
            let output = tempfile::tempdir_in(self.work)?;
            time(|| work(output.path()))
        })
    }

    /// A folder that holds the copies, and every file in it.
    fn kodak_copies(&self, copies: u16) -> Result<(PathBuf, Vec<PathBuf>)> {
        let (root, mut files) = (self.work.join(format!("kodak-{copies}")), Vec::new());
        for copy in 0..copies {
            let folder = root.join(copy.to_string());
            fs::create_dir_all(&folder)?;
            for source in self.corpus.paths("kodak", "png")? {
                let file = folder.join(source.file_name().unwrap_or_default());
                fs::write(&file, fs::read(&source)?)?;
                files.push(file);
            }
        }
        Ok((root, files))
    }

    fn mosaic(&self, size: (u32, u32)) -> Result<RgbImage> {
        let values = self.corpus.mosaic(size)?.to_rgba8().into_owned();
        let image =
            RgbaImage::from_raw(size.0, size.1, values).context("the mosaic has another size")?;
        Ok(DynamicImage::from(image).into_rgb8())
    }
}

fn finish(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
