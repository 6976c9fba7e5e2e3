//! What a batch spends beside its kernel: starting a device, mips on the CPU, and decoding.

use std::path::Path;

use anyhow::Result;
use rayon::prelude::*;
use texelmill::Image;

use super::{Bench, finish};
use crate::print_head;
use crate::timing::{Contender, Rounds, alternate, time};

impl Bench<'_> {
    pub(super) fn command<'a>(&'a self, input: &'a Path, flags: String) -> Contender<'a> {
        self.contender(move |output| finish(&mut self.encode(input, output, &flags)))
    }

    pub(super) fn race(&self, contenders: &mut [Contender]) -> Result<Vec<Rounds>> {
        alternate(contenders, self.arguments.rounds.into())
    }

    pub(super) fn auto(&self) -> Result<()> {
        let (few, files) = self.kodak_copies(1)?;
        let (many, all_files) = self.kodak_copies(self.arguments.copies)?;
        print_head(&["photographs", "flags", "auto, s", "cpu, s", "gpu, s", "auto, of the better"]);
        for (input, count) in [(&files[0], 1), (&few, files.len()), (&many, all_files.len())] {
            for flags in ["-q realtime", "-q balanced"] {
                let on = |device| self.command(input, format!("{flags} --device {device}"));
                let rounds = self.race(&mut ["auto", "cpu", "gpu"].map(on))?;
                let [auto, cpu, gpu] = [0, 1, 2].map(|index| rounds[index].median_seconds());
                let ratio = rounds[if cpu < gpu { 1 } else { 2 }].speed_over(&rounds[0]);
                println!("| {count} | {flags} | {auto:.3} | {cpu:.3} | {gpu:.3} | {ratio:.2}x |");
            }
        }
        Ok(())
    }

    pub(super) fn host(&self) -> Result<()> {
        print_head(&["at realtime", "s", "against", "s", "time"]);
        let print = |name: &str, other: &str, rounds: Vec<Rounds>| {
            let [ours, theirs] = [0, 1].map(|index| rounds[index].median_seconds());
            let ratio = rounds[1].speed_over(&rounds[0]);
            println!("| {name} | {ours:.2} | {other} | {theirs:.2} | {ratio:.2}x |");
        };
        let file = self.work.join("large.tga");
        for (width, height) in [(4096, 4096), (4095, 4095)] {
            Image::from_rgba8(
                width,
                height,
                self.corpus.mosaic((width, height))?.to_rgba8().into(),
            )?
            .save(&file)?;
            let with = |flag| self.command(&file, format!("-q realtime --device cpu{flag}"));
            let rounds = self.race(&mut [" --mips", ""].map(with))?;
            print(&format!("a {width}x{height} TGA with mips"), "without", rounds);
        }
        let (folder, files) = self.kodak_copies(self.arguments.copies)?;
        for format in ["bc7", "bc1"] {
            let decode = || files.par_iter().try_for_each(|file| Image::open(file).map(drop));
            let encode = self.command(&folder, format!("-q realtime --device auto -f {format}"));
            let rounds = self.race(&mut [encode, Box::new(|| time(|| Ok(decode()?)))])?;
            print(&format!("{} PNG files to {format}", files.len()), "decoding them", rounds);
        }
        Ok(())
    }
}
