//! BC6H beside ISPC: mPSNR through a decoder that is not ours, and speed in the same run.

use anyhow::{Context, Result};
use half::f16;
use intel_tex_2::{RgbaSurface, bc6h};
use rayon::prelude::*;
use texelmill::{
    Comparison, Compressor, DeviceChoice, Encoder, Format, Image, KernelTimer, Options, Quality,
    wgpu,
};

use crate::corpus::Corpus;
use crate::frame::{frame, upload};
use crate::print_head;
use crate::timing::{Contender, alternate, time};

#[derive(clap::Args)]
pub struct Arguments {
    /// Qualities, separated by commas
    #[arg(short, long, value_delimiter = ',', default_value = "realtime,balanced,best")]
    quality: Vec<Quality>,
    /// Rounds of timing; 0 measures quality alone
    #[arg(long, default_value_t = 7)]
    rounds: usize,
}

/// The settings of ISPC that a quality is held against.
fn rival(quality: Quality) -> (&'static str, bc6h::EncodeSettings) {
    match quality {
        Quality::Realtime => ("ISPC very_fast", bc6h::very_fast_settings()),
        Quality::Balanced => ("ISPC basic", bc6h::basic_settings()),
        _ => ("ISPC slow", bc6h::slow_settings()),
    }
}

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let open = |path| Ok(Image::open(path)?);
    let images: Vec<Image> =
        corpus.paths("hdr", "hdr")?.into_iter().map(open).collect::<Result<_>>()?;
    let gpu = Encoder::new(DeviceChoice::Gpu)?;
    print_head(&["encoder", "mPSNR", "RMS of log2"]);
    for &quality in &arguments.quality {
        for format in [Format::Bc6h, Format::Bc6hSigned] {
            print_quality(&format!("{format} {quality}"), format, &images, |image| {
                Ok(gpu.encode(image, &Options::new(format, quality))?.levels()[0].clone())
            })?;
        }
        let (name, settings) = rival(quality);
        print_quality(name, Format::Bc6h, &images, |image| {
            Ok(ispc(&halves(image), image.width(), &settings))
        })?;
    }
    if arguments.rounds > 0 {
        print_speeds(&gpu, &stacked(&images)?, arguments)?;
    }
    Ok(())
}

fn print_quality(
    name: &str,
    format: Format,
    images: &[Image],
    encode: impl Fn(&Image) -> Result<Vec<u8>>,
) -> Result<()> {
    let (mut mpsnr, mut log_error) = (0.0, 0.0);
    for image in images {
        let decoded = decode(format, &encode(image)?, image)?;
        let comparison = Comparison::new(image, &decoded, 3)?;
        mpsnr += comparison.mpsnr() / images.len() as f64;
        log_error += comparison.log2_rmse() / images.len() as f64;
    }
    println!("| {name} | {mpsnr:.2} | {log_error:.4} |");
    Ok(())
}

fn print_speeds(gpu: &Encoder, image: &Image, arguments: &Arguments) -> Result<()> {
    let (cpu, halves) = (Encoder::cpu(), halves(image));
    let megatexels = f64::from(image.width()) * f64::from(image.height()) / 1e6;
    print_head(&[
        "encoder",
        "Mpx/s",
        "against its rival",
        "from RGBA16F",
        "reference against adapter",
    ]);
    for &quality in &arguments.quality {
        let options = Options::new(Format::Bc6h, quality);
        let (name, settings) = rival(quality);
        let timer = KernelTimer::new(gpu, image, &options)?;
        let mut contenders: [Contender; 4] = [
            Box::new(|| Ok(timer.run()?)),
            Box::new(|| time(|| Ok(ispc(&halves, image.width(), &settings)))),
            Box::new(|| time(|| Ok(cpu.encode(image, &options)?))),
            from_halves(gpu, image, &options)?,
        ];
        let rounds = alternate(&mut contenders, arguments.rounds)?;
        println!(
            "| bc6h {quality} | {:.1} | {:.2}x {name} ({:.1}) | {:.2}x | {:.2}x |",
            megatexels / rounds[0].median_seconds(),
            rounds[0].speed_over(&rounds[1]),
            megatexels / rounds[1].median_seconds(),
            rounds[3].speed_over(&rounds[1]),
            rounds[2].speed_over(&rounds[0]),
        );
    }
    Ok(())
}

/// The kernel on what engines render to, which is also what ISPC is given.
fn from_halves<'a>(gpu: &'a Encoder, image: &Image, options: &Options) -> Result<Contender<'a>> {
    let device = gpu.device().context("the encoder has no device")?;
    let source = upload(device, image, &("RGBA16F", wgpu::TextureFormat::Rgba16Float, &[]));
    let compressor = Compressor::new(device);
    let blocks = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("blocks"),
        size: compressor.buffer_size(&source, options)?,
        usage: wgpu::BufferUsages::STORAGE,
        mapped_at_creation: false,
    });
    let target = compressor.target_in_buffer(&source, options, &blocks, 0)?;
    Ok(Box::new(move || frame(device, &target)))
}

/// The images one above the other. They must be equally wide.
fn stacked(images: &[Image]) -> Result<Image> {
    let values = images.iter().flat_map(|image| image.to_rgba32f().into_owned()).collect();
    Ok(Image::from_rgba32f(images[0].width(), images.iter().map(Image::height).sum(), values)?)
}

/// ISPC takes half floats. Making them is not counted in its time.
pub fn halves(image: &Image) -> Vec<u16> {
    image.to_rgba32f().iter().map(|&value| f16::from_f32(value).min(f16::MAX).to_bits()).collect()
}

/// On all cores, a row of blocks at a time.
fn ispc(halves: &[u16], width: u32, settings: &bc6h::EncodeSettings) -> Vec<u8> {
    let mut blocks = vec![0; halves.len() / 4];
    let rows =
        halves.par_chunks(width as usize * 16).zip(blocks.par_chunks_mut(width as usize * 4));
    rows.for_each(|(texels, blocks)| {
        let data = bytemuck::cast_slice(texels);
        let strip = RgbaSurface { data, width, height: 4, stride: width * 8 };
        bc6h::compress_blocks_into(settings, &strip, blocks);
    });
    blocks
}

fn decode(format: Format, mut blocks: &[u8], source: &Image) -> Result<Image> {
    let (width, height) = (source.width(), source.height());
    let mut values = vec![0f32; width as usize * height as usize * 4];
    let size = dds::Size::new(width, height);
    let view = dds::ImageViewMut::new(
        bytemuck::cast_slice_mut(&mut values),
        size,
        dds::ColorFormat::RGBA_F32,
    );
    let outside =
        if format == Format::Bc6h { dds::Format::BC6H_UF16 } else { dds::Format::BC6H_SF16 };
    dds::decode(
        &mut blocks,
        view.context("the image is too large")?,
        outside,
        &Default::default(),
    )?;
    Ok(Image::from_rgba32f(width, height, values)?)
}
