//! Mean PSNR over each folder of the corpus, through decoders that are not ours.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use texelmill::{ColorSpace, CompressedTexture, DeviceChoice, Encoder, Format, Image, Shape};

use crate::corpus::Corpus;
use crate::peers::{Peer, astcenc};
use crate::{Selection, kernel_name, print_head};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Folders of the corpus, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "kodak,material,alpha,normal,ui")]
    folders: Vec<String>,
    /// Encode on the adapter. The reference is the default, since the bytes are the same
    #[arg(long)]
    gpu: bool,
    /// Measure the peers too
    #[arg(long)]
    peers: bool,
    /// Print each image's PSNR
    #[arg(long)]
    each: bool,
    /// Write the decoded images to this folder
    #[arg(long)]
    save: Option<PathBuf>,
}

type Folder = (String, Vec<(String, Image)>);

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let encoder = Encoder::new(if arguments.gpu { DeviceChoice::Gpu } else { DeviceChoice::Cpu })?;
    let load = |name: &String| Ok((name.clone(), corpus.images(name)?));
    let folders: Vec<Folder> = arguments.folders.iter().map(load).collect::<Result<_>>()?;
    let names = folders.iter().map(|(name, _)| name.as_str());
    print_head(&["encoder"].into_iter().chain(names).collect::<Vec<_>>());
    let mut inversions = Vec::new();
    for format in arguments.selection.formats().into_iter().filter(|format| !format.is_hdr()) {
        let mut lower_quality = Vec::new();
        for options in arguments.selection.qualities(format) {
            let name = kernel_name(&options);
            let encode =
                |image: &Image, _| Ok(encoder.encode(image, &options)?.levels()[0].clone());
            let scores = print_row(&name, format, &folders, arguments, encode)?;
            for ((image, higher), (_, lower)) in scores.iter().zip(&lower_quality) {
                if higher < lower {
                    inversions.push(format!("{name} on {image}: {higher:.3} < {lower:.3}"));
                }
            }
            lower_quality = scores;
        }
        for peer in Peer::all(format).iter().filter(|_| arguments.peers) {
            print_row(
                &format!("{format}, {}", peer.name()),
                format,
                &folders,
                arguments,
                |image, alpha| {
                    let mut job = peer.prepare(format, image, alpha)?;
                    job.run()?;
                    job.blocks()
                },
            )?;
        }
    }
    ensure!(
        inversions.is_empty(),
        "a higher quality scored below a lower one:\n{}",
        inversions.join("\n")
    );
    Ok(())
}

/// Prints one encoder's means, and returns its score for each image.
fn print_row(
    encoder_name: &str,
    format: Format,
    folders: &[Folder],
    arguments: &Arguments,
    encode: impl Fn(&Image, bool) -> Result<Vec<u8>>,
) -> Result<Vec<(String, f64)>> {
    let mut row = format!("| {encoder_name} |");
    let mut scores = Vec::new();
    for (folder, images) in folders {
        let alpha = folder == "alpha";
        let channels = format.channels().min(if alpha { 4 } else { 3 });
        let mut total = 0.0;
        for (name, image) in images {
            let (width, height) = (image.width(), image.height());
            let decoded = decode(format, encode(image, alpha)?, (width, height))?;
            let score = psnr(&image.to_rgba8(), &decoded, 0..channels);
            if let Some(folder) = &arguments.save {
                std::fs::create_dir_all(folder)?;
                let file =
                    format!("{name}-{}.png", encoder_name.replace(',', "").replace(' ', "-"));
                image::save_buffer(
                    folder.join(file),
                    &decoded,
                    width,
                    height,
                    image::ColorType::Rgba8,
                )?;
            }
            total += score;
            scores.push((name.clone(), score));
        }
        row += &format!(" {:.2} |", total / images.len() as f64);
    }
    println!("{row}");
    if arguments.each {
        let each: Vec<_> =
            scores.iter().map(|(name, score)| format!("{name} {score:.2}")).collect();
        eprintln!("{}", each.join(", "));
    }
    Ok(scores)
}

/// RGBA8 values from astcenc or the dds crate. Ours decodes ImTC, and ETC2 and EAC, for which the
/// tests hold it to the samplers.
pub fn decode(format: Format, blocks: Vec<u8>, size: (u32, u32)) -> Result<Vec<u8>> {
    let outside = match format {
        _ if astcenc::is_astc(format) => return astcenc::decode(format, &blocks, size),
        Format::Bc1 => dds::Format::BC1_UNORM,
        Format::Bc3 => dds::Format::BC3_UNORM,
        Format::Bc4 => dds::Format::BC4_UNORM,
        Format::Bc4Signed => dds::Format::BC4_SNORM,
        Format::Bc5 => dds::Format::BC5_UNORM,
        Format::Bc5Signed => dds::Format::BC5_SNORM,
        Format::Bc7 => dds::Format::BC7_UNORM,
        _ => {
            let texture = CompressedTexture::new(
                format,
                ColorSpace::Linear,
                size,
                Shape::Single,
                vec![blocks],
            )?;
            return Ok(texture.decode(0, 0)?.to_rgba8().into_owned());
        }
    };
    let mut values = vec![0; size.0 as usize * size.1 as usize * 4];
    let view = dds::ImageViewMut::new(
        &mut values,
        dds::Size::new(size.0, size.1),
        dds::ColorFormat::RGBA_U8,
    );
    dds::decode(
        &mut &blocks[..],
        view.context("the image is too large")?,
        outside,
        &Default::default(),
    )?;
    Ok(values)
}

/// PSNR over these channels of the stored RGBA8 values, with no weights and no gamma.
pub fn psnr(source: &[u8], decoded: &[u8], channels: std::ops::Range<usize>) -> f64 {
    let squared: u64 = source
        .chunks_exact(4)
        .zip(decoded.chunks_exact(4))
        .flat_map(|(a, b)| channels.clone().map(|c| u64::from(a[c].abs_diff(b[c])).pow(2)))
        .sum();
    let count = source.len() / 4 * channels.len();
    10.0 * (255.0 * 255.0 * count as f64 / squared as f64).log10()
}
