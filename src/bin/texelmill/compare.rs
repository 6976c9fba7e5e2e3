//! `texelmill compare`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Map, Value, json};
use texelmill::{ColorSpace, Comparison, Image, TextureFile};

use crate::failure::{Failure, Outcome};
use crate::flags::{self, LayerFlag};
use crate::normals;
use crate::output::{self, json_path};

const CHANNELS: [&str; 4] = ["r", "g", "b", "a"];

/// Measure how far a texture is from its source
#[derive(Args)]
pub struct Compare {
    /// The original image
    source: PathBuf,

    /// A texture file, or another image
    encoded: PathBuf,

    /// Write a heat map of the errors: black for none, blue at 2, red at 8, yellow at 32, white from 128
    #[arg(long, value_name = "IMAGE")]
    diff: Option<PathBuf>,

    /// The array layer or cube face of ENCODED
    #[arg(long, default_value_t = 0)]
    layer: u32,

    #[command(flatten)]
    source_layer: LayerFlag,

    /// What the values of ENCODED are [default: what the file records]
    #[arg(long, value_name = "SPACE", value_parser = flags::color_space(), ignore_case = true)]
    color_space: Option<ColorSpace>,

    /// What the values of SOURCE are [default: as for encode]
    #[arg(long, value_name = "SPACE", value_parser = flags::color_space(), ignore_case = true)]
    source_color_space: Option<ColorSpace>,

    /// Compare normals: nothing is converted, and Z is rebuilt where a file holds only X and Y
    #[arg(long)]
    normal_map: bool,

    /// Print a line of JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub fn run(self) -> Outcome {
        let (mut source, source_channels) =
            Self::decode(&self.source, &self.source_layer, 0, None)?;
        let (mut decoded, mut channels) =
            Self::decode(&self.encoded, &LayerFlag::default(), self.layer, self.color_space)?;
        if self.normal_map {
            source = normals::with_z(source, source_channels);
            decoded = normals::with_z(decoded, channels);
            channels = if channels == 2 { 3 } else { channels };
        }
        let mut comparison = Comparison::new(&source, &decoded, channels)
            .map_err(|error| Failure::in_file(&self.encoded, error))?
            .without_opaque_alpha();
        if let Some((source, decoded)) = self.color_spaces(&source, &decoded) {
            comparison = comparison.with_color_spaces(source, decoded);
        }
        if let Some(diff) = &self.diff {
            output::save_image(&comparison.heat_map(), diff, &[&self.source, &self.encoded])?;
        }
        let is_hdr = source.is_hdr() || decoded.is_hdr();
        if self.json {
            output::line(self.to_json(&comparison, is_hdr))
        } else {
            output::fields(&fields(&comparison, is_hdr))
        }
    }

    /// What the flags say that the values of the two images are.
    fn color_spaces(&self, source: &Image, decoded: &Image) -> Option<(ColorSpace, ColorSpace)> {
        let of_normals = self.normal_map.then_some(ColorSpace::Linear);
        let to = self.color_space.or(of_normals).or(decoded.color_space())?;
        let stay = self.normal_map || (to == ColorSpace::Linear && source.is_hdr());
        Some((self.source_color_space.or(stay.then_some(to))?, to))
    }

    /// The texels, and how many of their channels the file holds.
    fn decode(
        path: &Path,
        exr_layer: &LayerFlag,
        layer: u32,
        color_space: Option<ColorSpace>,
    ) -> Outcome<(Image, usize)> {
        // If it is a damaged texture file, opening it as an image says so too.
        let Ok(mut file) = TextureFile::open(path) else {
            let image = exr_layer.open(path)?;
            return match layer {
                0 => Ok((image, 4)),
                _ => Err(Failure::in_file(path, "an image file has only layer 0")),
            };
        };
        if let Some(color_space) = color_space {
            file = file.with_color_space(color_space);
        }
        let image = file.decode(0, layer).map_err(|error| Failure::in_file(path, error))?;
        Ok((image, file.channels()))
    }

    /// An infinite PSNR, for equal images, becomes `null`.
    fn to_json(&self, comparison: &Comparison<'_>, is_hdr: bool) -> Value {
        let channels = CHANNELS.iter().zip(comparison.channel_psnr());
        let channels: Map<_, _> =
            channels.map(|(name, psnr)| (name.to_string(), psnr.into())).collect();
        let mut json = json!({
            "source": json_path(&self.source),
            "encoded": json_path(&self.encoded),
            "psnr": comparison.psnr(),
            "channel_psnr": channels,
            "ssim": comparison.ssim(),
            "max_error": comparison.max_error(),
        });
        if is_hdr {
            json["mpsnr"] = comparison.mpsnr().into();
            json["log2_rmse"] = comparison.log2_rmse().into();
        }
        json
    }
}

fn fields(comparison: &Comparison<'_>, is_hdr: bool) -> Vec<(&'static str, String)> {
    let mut fields = Vec::new();
    if is_hdr {
        fields.push(("mPSNR", format!("{:.2} dB", comparison.mpsnr())));
        fields.push(("log2 RMS error", format!("{:.4}", comparison.log2_rmse())));
    }
    let channels = CHANNELS.iter().zip(comparison.channel_psnr());
    let channels: Vec<_> =
        channels.map(|(name, psnr)| format!("{} {psnr:.2}", name.to_uppercase())).collect();
    let clamped = if is_hdr { " (this and the rest clamp to 0..1)" } else { "" };
    fields.extend([
        ("PSNR", format!("{:.2} dB{clamped}", comparison.psnr())),
        ("channel PSNR", channels.join("  ")),
        ("SSIM", format!("{:.5}", comparison.ssim())),
        ("largest error", comparison.max_error().to_string()),
    ]);
    fields
}
