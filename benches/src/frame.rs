//! What surrounds a realtime kernel: a whole frame, and the Encoder's work for many small images.

use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::{Context, Result};
use texelmill::wgpu::util::DeviceExt;
use texelmill::{
    ColorSpace, Compressor, Encoder, Format, Image, KernelTimer, Options, Quality, Request, Target,
    wgpu,
};

use crate::corpus::Corpus;
use crate::hdr::halves;
use crate::print_head;
use crate::timing::{Contender, alternate, time};

#[derive(clap::Args)]
pub struct Arguments {
    /// Formats, separated by commas. Those that the adapter cannot sample have no frame
    #[arg(short, long, value_delimiter = ',', default_value = "bc1,bc7,astc4x4")]
    format: Vec<Format>,
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let adapter = texelmill::adapters().into_iter().next().context("there is no adapter")?;
    let descriptor = wgpu::DeviceDescriptor {
        required_features: Compressor::features(&adapter),
        ..Default::default()
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
    let encoder = Encoder::on_device(&device, &queue);
    let all_options =
        arguments.format.iter().map(|&format| Options::new(format, Quality::Realtime));
    let rounds = usize::from(arguments.rounds);
    println!("On {}", adapter.get_info().name);

    print_head(&[
        "1920x1080",
        "kernel alone, ms",
        "frame",
        "with mips",
        "the same, of an RGBA8 frame without",
        "dispatches",
        "recording, µs",
        "with mips, µs",
    ]);
    let screen = corpus.mosaic((1920, 1080))?;
    for options in all_options
        .clone()
        .filter(|options| device.features().contains(options.format().required_features()))
    {
        for kind @ (_, format, _) in sources(options.format()) {
            let is_srgb = *format != format.remove_srgb_suffix();
            let options = options.clone().with_color_space(if is_srgb {
                ColorSpace::Srgb
            } else {
                ColorSpace::Linear
            });
            frames(&encoder, &screen, kind, &options, rounds)?;
        }
    }

    print_head(&["2,000 icons of 64x64", "one image, ms", "the icons", "both with mips"]);
    let sheet = corpus.mosaic((64 * 50, 64 * 40))?;
    all_options
        .into_iter()
        .try_for_each(|options| icons(&encoder, &sheet, &options, rounds.div_ceil(3)))
}

/// A render target's name, format and view formats.
type Kind = (&'static str, wgpu::TextureFormat, &'static [wgpu::TextureFormat]);

fn sources(format: Format) -> &'static [Kind] {
    use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb, Rgba32Float};
    const COLOUR: &[Kind] = &[
        ("RGBA8", Rgba8Unorm, &[]),
        ("sRGB with a plain view", Rgba8UnormSrgb, &[Rgba8Unorm]),
        ("sRGB without", Rgba8UnormSrgb, &[]),
    ];
    match format.default_color_space() {
        _ if format.is_hdr() => &[("RGBA32F", Rgba32Float, &[])],
        ColorSpace::Srgb => COLOUR,
        _ => &COLOUR[..1],
    }
}

fn frames(
    encoder: &Encoder,
    screen: &Image,
    kind: &Kind,
    options: &Options,
    rounds: usize,
) -> Result<()> {
    let device = encoder.device().context("the encoder has no device")?;
    let source = upload(device, screen, kind);
    let compressor = Compressor::new(device);
    let plain = compressor.target(&source, options)?;
    let with_mips = compressor.target(&source, &options.clone().with_mips(true))?;
    let kernel = KernelTimer::new(encoder, screen, options)?;
    let linear = options.clone().with_color_space(ColorSpace::Linear);
    let first =
        compressor.target(&upload(device, screen, &sources(options.format())[0]), &linear)?;
    let mut contenders: [Contender; 6] = [
        Box::new(|| Ok(kernel.run()?)),
        Box::new(|| frame(device, &plain)),
        Box::new(|| frame(device, &with_mips)),
        Box::new(|| recording(device, &plain)),
        Box::new(|| recording(device, &with_mips)),
        Box::new(|| frame(device, &first)),
    ];
    let rounds = alternate(&mut contenders, rounds)?;
    println!(
        "| {} from {} | {:.1} | {:.2}x | {:.2}x | {:.2}x | {} | {:.0} | {:.0} |",
        options.format(),
        kind.0,
        1e3 * rounds[0].median_seconds(),
        rounds[0].speed_over(&rounds[1]),
        rounds[0].speed_over(&rounds[2]),
        rounds[5].speed_over(&rounds[2]),
        with_mips.dispatch_count(),
        1e6 * rounds[3].median_seconds(),
        1e6 * rounds[4].median_seconds(),
    );
    Ok(())
}

pub fn upload(
    device: &wgpu::Device,
    image: &Image,
    &(_, format, view_formats): &Kind,
) -> wgpu::Texture {
    let bytes = match format {
        wgpu::TextureFormat::Rgba32Float => bytemuck::cast_slice(&image.to_rgba32f()).to_vec(),
        wgpu::TextureFormat::Rgba16Float => bytemuck::cast_slice(&halves(image)).to_vec(),
        _ => image.to_rgba8().into(),
    };
    let descriptor = wgpu::TextureDescriptor {
        label: Some("render target"),
        size: wgpu::Extent3d {
            width: image.width(),
            height: image.height(),
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats,
        texture_binding_view_dimension: None,
    };
    device.create_texture_with_data(&device.queue(), &descriptor, Default::default(), &bytes)
}

/// wgpu does most of the work of recording in `finish`, so that counts too.
fn record<D>(device: &wgpu::Device, target: &Target<D>) -> wgpu::CommandBuffer {
    let mut commands = device.create_command_encoder(&Default::default());
    target.record(&mut commands);
    commands.finish()
}

fn recording(device: &wgpu::Device, target: &Target) -> Result<Duration> {
    time(|| Ok(record(device, target)))
}

pub fn frame<D>(device: &wgpu::Device, target: &Target<D>) -> Result<Duration> {
    time(|| {
        device.queue().submit([record(device, target)]);
        Ok(device.poll(wgpu::PollType::wait_indefinitely())?)
    })
}

/// Times `sheet` against its own texels cut into icons, with upload and read-back.
fn icons(encoder: &Encoder, sheet: &Image, options: &Options, rounds: usize) -> Result<()> {
    let values = sheet.to_rgba8();
    let rows: Vec<_> = values.chunks(64 * 4).collect();
    let icon = |index: usize| {
        (0..64).map(|y| rows[(index / 50 * 64 + y) * 50 + index % 50]).collect::<Vec<_>>().concat()
    };
    let icons = (0..2000)
        .map(|index| Image::from_rgba8(64, 64, icon(index)))
        .collect::<Result<Vec<_>, _>>()?;
    let with_mips = options.clone().with_mips(true);
    let mut contenders = Vec::<Contender>::new();
    for options in [options, &with_mips] {
        let requests: Vec<_> = icons.iter().map(|icon| Request::single(icon, options)).collect();
        let encode_icons = move || encoder.encode_many(&requests, |_| ControlFlow::Continue(()));
        contenders.push(Box::new(|| time(|| Ok(encoder.encode(sheet, options)?))));
        contenders.push(Box::new(move || {
            time(|| Ok(encode_icons().into_iter().collect::<Result<Vec<_>, _>>()?))
        }));
    }
    let rounds = alternate(&mut contenders, rounds)?;
    let (plain, mips) = (rounds[0].speed_over(&rounds[1]), rounds[2].speed_over(&rounds[3]));
    println!(
        "| {} | {:.0} | {plain:.2}x | {mips:.2}x |",
        options.format(),
        1e3 * rounds[0].median_seconds()
    );
    Ok(())
}
