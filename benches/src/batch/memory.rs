//! The peak memory of the command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use image::{RgbImage, imageops};

use super::Bench;
use crate::corpus::MOSAIC_SIZE;
use crate::print_head;

pub const MIB: u64 = 1 << 20;

impl Bench<'_> {
    pub(super) fn memory(&self) -> Result<()> {
        print_head(&["input, with --mips", "peak, MiB", "twice the largest image + 400, MiB"]);
        let measure = |name: String, input: &Path, (width, height): (u32, u32)| -> Result<()> {
            let output = tempfile::tempdir_in(self.work)?;
            let peak = peak_memory(&mut self.encode(input, output.path(), "-q realtime --mips"))?;
            let bound = 2 * 4 * u64::from(width * height) + 400 * MIB;
            println!("| {name} | {} | {} |", peak / MIB, bound / MIB);
            Ok(())
        };
        for copies in [1, 10] {
            let (folder, files) = self.kodak_copies(copies)?;
            measure(format!("{} of 768x512", files.len()), &folder, (768, 512))?;
        }
        for (side, counts) in [(4096, &[2, 20][..]), (16_384, &[1])] {
            let file = self.large_image(side, "png")?;
            for &count in counts {
                let folder = tempfile::tempdir_in(self.work)?;
                (0..count).try_for_each(|index| {
                    fs::hard_link(&file, folder.path().join(format!("{index}.png")))
                })?;
                measure(format!("{count} of {side}x{side}"), folder.path(), (side, side))?;
            }
        }
        Ok(())
    }

    pub(super) fn rdo_memory(&self) -> Result<()> {
        print_head(&["peak, MiB", "gpu", "gpu with RDO", "cpu", "cpu with RDO"]);
        for side in [2048, 4096, 8192] {
            let file = self.large_image(side, "tga")?;
            print!("| {side}x{side} |");
            for (device, rdo) in [("gpu", 0), ("gpu", 25), ("cpu", 0), ("cpu", 25)] {
                let output = tempfile::tempdir_in(self.work)?;
                let flags = format!("-q realtime --zstd 1 --device {device} --rdo {rdo}");
                print!(" {} |", peak_memory(&mut self.encode(&file, output.path(), &flags))? / MIB);
            }
            println!();
        }
        Ok(())
    }

    /// A file of the tiled photographs.
    pub(super) fn large_image(&self, side: u32, extension: &str) -> Result<PathBuf> {
        let file = self.work.join(format!("{side}.{extension}"));
        let mut large = RgbImage::new(side, side);
        imageops::tile(&mut large, &self.mosaic(MOSAIC_SIZE)?);
        large.save(&file)?;
        Ok(file)
    }
}

/// The highest resident size that Linux records for the process. What `wait4` reports would
/// include that of this process, which started it.
pub fn peak_memory(command: &mut Command) -> Result<u64> {
    let (mut child, mut peak) = (command.spawn()?, None);
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak =
            line.and_then(|line| line.trim_end_matches("kB").trim().parse::<u64>().ok()).or(peak);
        std::thread::sleep(Duration::from_millis(2));
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(peak.context("peak memory is read from /proc, which only Linux has")? << 10)
}
