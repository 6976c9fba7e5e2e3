//! The experiments of the ImTC paper (Jiang and Huan, "Improved Texture Compression for S3TC"),
//! beside our own BC3.

use anyhow::Result;
use texelmill::{DeviceChoice, Encoder, Format, Image, KernelTimer, Options, Quality};

use crate::corpus::{Corpus, MOSAIC_SIZE};
use crate::print_head;
use crate::quality::{decode, psnr};
use crate::timing::{Contender, alternate};

#[derive(clap::Args)]
pub struct Arguments {
    /// Qualities, separated by commas
    #[arg(short, long, value_delimiter = ',', default_value = "realtime,balanced,best")]
    quality: Vec<Quality>,
    /// ImTC's alpha threshold [default: the library's]
    #[arg(long)]
    alpha_threshold: Option<u8>,
}

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let images = |folder| -> Result<Vec<Image>> {
        Ok(corpus.images(folder)?.into_iter().map(|(_, image)| image).collect())
    };
    let kodak = images("kodak")?;
    let all_with =
        |alpha| kodak.iter().map(|image| with_alpha(image, alpha)).collect::<Result<Vec<_>>>();
    let (two_alphas, luma_alpha, alpha) = (all_with(stripes)?, all_with(luma)?, images("alpha")?);
    let experiments = [(&kodak, 0..3), (&two_alphas, 0..3), (&luma_alpha, 3..4), (&alpha, 0..4)];
    let gpu = Encoder::new(DeviceChoice::Gpu)?;
    let options = |format, quality| match arguments.alpha_threshold {
        Some(threshold) if format == Format::Imtc => {
            Options::new(format, quality).with_alpha_threshold(threshold)
        }
        _ => Options::new(format, quality),
    };

    print_head(&[
        "encoder",
        "colour, one alpha",
        "colour, two alphas",
        "luma as alpha",
        "alpha folder",
    ]);
    let baseline =
        luma_alpha.iter().map(|image| psnr(&image.to_rgba8(), &min_max_alpha(image), 3..4));
    println!("| min/max DXT5 | | | {:.2} | |", baseline.sum::<f64>() / luma_alpha.len() as f64);
    for &quality in &arguments.quality {
        for format in [Format::Imtc, Format::Bc3] {
            print!("| {format} {quality} |");
            for (images, channels) in &experiments {
                let mut total = 0.0;
                for image in *images {
                    let encoded = gpu.encode(image, &options(format, quality))?;
                    let decoded = decode(format, encoded.levels()[0].clone(), encoded.size())?;
                    total += psnr(&image.to_rgba8(), &decoded, channels.clone());
                }
                print!(" {:.2} |", total / images.len() as f64);
            }
            println!();
        }
    }

    // Luma as alpha uses every layout.
    let mosaic = with_alpha(&corpus.mosaic(MOSAIC_SIZE)?, luma)?;
    let timed = |format| -> Result<Contender> {
        let timer = KernelTimer::new(&gpu, &mosaic, &options(format, Quality::Realtime))?;
        Ok(Box::new(move || Ok(timer.run()?)))
    };
    let rounds = alternate(&mut [timed(Format::Imtc)?, timed(Format::Bc3)?], 9)?;
    println!("\nimtc realtime runs at {:.2}x bc3 realtime", rounds[0].speed_over(&rounds[1]));
    Ok(())
}

/// An alpha for a texel, given its column and its colour.
type Alpha = fn(usize, [u8; 4]) -> u8;

/// Two values in every block.
fn stripes(x: usize, _: [u8; 4]) -> u8 {
    if x.is_multiple_of(2) { 0 } else { 255 }
}

/// The Y of YCoCg-R, as in the paper.
fn luma(_: usize, texel: [u8; 4]) -> u8 {
    let [r, g, b, _] = texel.map(u16::from);
    (((r + b) / 2 + g) / 2) as u8
}

fn with_alpha(image: &Image, alpha: Alpha) -> Result<Image> {
    let mut values = image.to_rgba8().into_owned();
    for (index, texel) in values.as_chunks_mut().0.iter_mut().enumerate() {
        texel[3] = alpha(index % image.width() as usize, *texel);
    }
    Ok(Image::from_rgba8(image.width(), image.height(), values)?)
}

/// The paper's baseline: each alpha moves to the nearest of eight even levels between its block's
/// extremes. The image must be whole blocks.
fn min_max_alpha(image: &Image) -> Vec<u8> {
    let width = image.width() as usize;
    let mut values = image.to_rgba8().into_owned();
    for row in values.chunks_mut(16 * width) {
        for left in (0..width).step_by(4) {
            let places: [usize; 16] =
                std::array::from_fn(|i| 4 * (i / 4 * width + left + i % 4) + 3);
            let alphas = places.map(|place| f64::from(row[place]));
            let low = alphas.into_iter().fold(255.0, f64::min);
            let step = (alphas.into_iter().fold(low + 1.0, f64::max) - low) / 7.0;
            for (place, alpha) in places.into_iter().zip(alphas) {
                row[place] = (low + ((alpha - low) / step).round() * step).round() as u8;
            }
        }
    }
    values
}
