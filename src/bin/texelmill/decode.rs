//! `texelmill decode`.

use std::path::PathBuf;

use clap::Args;
use texelmill::{ColorSpace, TextureFile};

use crate::failure::{Failure, Outcome};
use crate::{flags, normals, output};

/// Turn one image of a texture file back into an image file
#[derive(Args)]
pub struct Decode {
    /// A KTX2, KTX 1, DDS or .astc file
    file: PathBuf,

    /// A .png, .tga, .bmp, .tif, .webp, .qoi, .exr or .hdr file
    #[arg(short, long, value_name = "IMAGE")]
    output: PathBuf,

    /// The mip level, where 0 is the largest
    #[arg(long, default_value_t = 0)]
    level: u32,

    /// The array layer or cube face; in an array of cubes, 6 x cube + face
    #[arg(long, default_value_t = 0)]
    layer: u32,

    /// Decode ASTC as this [default: what the file records, or linear]
    #[arg(long, value_name = "SPACE", value_parser = flags::color_space(), ignore_case = true)]
    color_space: Option<ColorSpace>,

    /// Rebuild Z in blue, if the file holds only a normal's X and Y
    #[arg(long)]
    normal_map: bool,
}

impl Decode {
    pub fn run(self) -> Outcome {
        let mut file = TextureFile::open(&self.file)?;
        if let Some(color_space) = self.color_space {
            file = file.with_color_space(color_space);
        }
        let image = file
            .decode(self.level, self.layer)
            .map_err(|error| Failure::in_file(&self.file, error))?;
        let image = if self.normal_map { normals::with_z(image, file.channels()) } else { image };
        output::save_image(&image, &self.output, &[&self.file])?;
        let (name, extension) =
            (self.output.display(), self.output.extension().unwrap_or_default());
        let is_one_of =
            |kinds: &[&str]| kinds.iter().any(|kind| extension.eq_ignore_ascii_case(kind));
        if image.is_premultiplied() && !is_one_of(&["tif", "tiff", "exr", "hdr"]) {
            output::warning(format!(
                "{name}: its colour is premultiplied by alpha, which only .tif and .exr record"
            ));
        }
        if image.is_hdr() && !is_one_of(&["exr", "hdr"]) {
            output::warning(format!(
                "{name}: HDR values are clamped to 0..1; .exr and .hdr keep them"
            ));
        }
        Ok(())
    }
}
