//! The images that everything is measured on.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use image::{RgbaImage, imageops};
use rayon::prelude::*;
use texelmill::Image;

/// The landscape Kodak photographs that make up the image for speed figures.
const MOSAIC: [u32; 12] = [1, 2, 3, 5, 6, 7, 8, 11, 13, 14, 20, 23];
pub const MOSAIC_SIZE: (u32, u32) = (2304, 2048);

pub struct Corpus {
    root: PathBuf,
}

impl Corpus {
    pub fn new(root: PathBuf) -> Self {
        Self { root }
    }

    /// The files in `folder` that have this extension, in order of name.
    pub fn paths(&self, folder: &str, extension: &str) -> Result<Vec<PathBuf>> {
        let folder = self.root.join(folder);
        let entries = std::fs::read_dir(&folder).with_context(|| {
            format!("cannot read {}; name the corpus with --corpus", folder.display())
        })?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|found| found == extension));
        paths.sort();
        ensure!(!paths.is_empty(), "{} has no .{extension} files", folder.display());
        Ok(paths)
    }

    /// The PNG images in `folder`, with their names.
    pub fn images(&self, folder: &str) -> Result<Vec<(String, Image)>> {
        let open = |path: &PathBuf| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Ok((name, convert(image::open(path)?.into_rgba8())?))
        };
        self.paths(folder, "png")?.par_iter().map(open).collect()
    }

    /// Twelve photographs in three columns, repeated or cut to this size.
    pub fn mosaic(&self, (width, height): (u32, u32)) -> Result<Image> {
        let mut mosaic = RgbaImage::new(MOSAIC_SIZE.0, MOSAIC_SIZE.1);
        for (place, number) in (0..).zip(MOSAIC) {
            let path = self.root.join(format!("kodak/kodim{number:02}.png"));
            let photograph = image::open(&path).with_context(|| path.display().to_string())?;
            imageops::replace(
                &mut mosaic,
                &photograph.into_rgba8(),
                place % 3 * 768,
                place / 3 * 512,
            );
        }
        let mut sized = RgbaImage::new(width, height);
        imageops::tile(&mut sized, &mosaic);
        convert(sized)
    }

    /// One row of blocks in every `step` of the mosaic: a quick sample with the same content.
    pub fn thinned_mosaic(&self, step: usize, block_height: u32) -> Result<Image> {
        let width = MOSAIC_SIZE.0;
        let mosaic = self.mosaic(MOSAIC_SIZE)?;
        let values = mosaic.to_rgba8();
        let rows: Vec<_> =
            values.chunks((4 * width * block_height) as usize).step_by(step).collect();
        let values = rows.concat();
        Ok(Image::from_rgba8(width, values.len() as u32 / (4 * width), values)?)
    }
}

fn convert(image: RgbaImage) -> Result<Image> {
    Ok(Image::from_rgba8(image.width(), image.height(), image.into_raw())?)
}
