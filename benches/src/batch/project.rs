//! `texelmill build`: its time with little to do, its memory, and what the sharp filters cost.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use image::{Rgb, RgbImage};

use super::memory::{MIB, peak_memory};
use super::{Bench, finish};
use crate::print_head;
use crate::timing::{Contender, time};

const FILES: u32 = 10_000;
const LARGE_SIDE: u32 = 8190;
const RULES: &str =
    "input = 'art'\noutput = 'out'\n[[rule]]\nmatch = '**'\nquality = 'realtime'\nmips = true\n";

impl Bench<'_> {
    fn new_project(&self, name: &str, more_rules: &str) -> Result<PathBuf> {
        let folder = self.work.join(name);
        fs::create_dir_all(folder.join("art"))?;
        fs::write(folder.join("texelmill.toml"), [RULES, more_rules].concat())?;
        Ok(folder)
    }

    fn build(&self, project: &Path) -> Command {
        let mut command = Command::new(&self.texelmill);
        command.arg("build").arg(project).arg("--quiet");
        command
    }

    pub(super) fn project(&self) -> Result<()> {
        let many = &self.new_project("many", "")?;
        let draw = |index: u32, blue| -> Result<()> {
            let folder = many.join(format!("art/{}", index % 100));
            fs::create_dir_all(&folder)?;
            let colour = Rgb([index as u8, (index >> 8) as u8, blue]);
            Ok(RgbImage::from_pixel(16, 16, colour).save(folder.join(format!("{index}.png")))?)
        };
        (0..FILES).try_for_each(|index| draw(index, 0))?;
        finish(&mut self.build(many))?;
        let mut edits = 0;
        let idle: Contender = Box::new(|| time(|| finish(&mut self.build(many))));
        let edited: Contender = Box::new(|| {
            edits += 1;
            draw(0, edits)?;
            time(|| finish(&mut self.build(many)))
        });
        let rounds = self.race(&mut [idle, edited])?;
        print_head(&["files", "nothing to do, s", "one changed, s"]);
        println!(
            "| {FILES} | {:.2} | {:.2} |",
            rounds[0].median_seconds(),
            rounds[1].median_seconds()
        );

        let large =
            self.new_project("large", "fit = 'blocks'\n[target.a]\n[target.b]\n[target.c]")?;
        fs::rename(self.large_image(LARGE_SIDE, "tga")?, large.join("art/large.tga"))?;
        let peak = peak_memory(&mut self.build(&large))? / MIB;
        print_head(&["resized for three targets", "peak, MiB"]);
        println!("| {LARGE_SIDE}x{LARGE_SIDE} | {peak} |");

        let (photographs, _) = self.kodak_copies(1)?;
        print_head(&["device", "box mips, s", "lanczos3 mips, s"]);
        for device in ["cpu", "gpu"] {
            let flags = |filter| format!("-q realtime --mips --device {device} --filter {filter}");
            let rounds = self
                .race(&mut ["box", "lanczos3"].map(|it| self.command(&photographs, flags(it))))?;
            println!(
                "| {device} | {:.2} | {:.2} |",
                rounds[0].median_seconds(),
                rounds[1].median_seconds()
            );
        }
        Ok(())
    }
}
