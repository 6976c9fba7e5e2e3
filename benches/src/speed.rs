//! Kernel speed with the texture resident, beside the peers, and pipeline creation time.

use anyhow::Result;
use texelmill::{DeviceChoice, Encoder, Image, KernelTimer, Options};

use crate::corpus::Corpus;
use crate::peers::Peer;
use crate::timing::{Contender, alternate, time};
use crate::{Selection, floor, kernel_name, print_head, set_environment};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// For a quick look while tuning, take only one row of blocks in this many
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    thin: u16,
    /// Time the CPU reference too
    #[arg(long)]
    reference: bool,
    /// Time the peers that are no kernel's rival too
    #[arg(long)]
    peers: bool,
}

pub fn run(corpus: &Corpus, arguments: &Arguments) -> Result<()> {
    let (gpu, cpu) = (Encoder::new(DeviceChoice::Gpu)?, Encoder::cpu());
    if let Some(adapter) = gpu.adapter_info() {
        println!("On {}", adapter.name);
    }
    print_head(&[
        "encoder",
        "Mpx/s",
        "against its rival",
        "of load only, 8x8 and 64x1",
        "reference against adapter",
    ]);
    for format in arguments.selection.formats().into_iter().filter(|format| !format.is_hdr()) {
        let image = corpus.thinned_mosaic(arguments.thin.into(), format.footprint().1)?;
        let load_only = |shape: usize| floor::contender(floor::SHAPES[shape], &image);
        let mut rivals = Vec::new();
        for options in arguments.selection.qualities(format) {
            let rival = Peer::rival(format, options.quality());
            let mut contenders =
                vec![kernel(&gpu, &image, &options)?, load_only(0)?, load_only(1)?];
            if let Some(rival) = rival {
                contenders.push(peer(rival, &options, &image)?);
            }
            if arguments.reference {
                contenders.push(Box::new(|| time(|| Ok(cpu.encode(&image, &options)?))));
            }
            let rounds = alternate(&mut contenders, arguments.rounds.into())?;
            let ours = &rounds[0];
            let against_rival = rival.map_or(String::new(), |rival| {
                let rate = megatexels(&image) / rounds[3].median_seconds();
                format!("{:.2}x {} ({rate:.1})", ours.speed_over(&rounds[3]), rival.name())
            });
            let reference = rounds.last().filter(|_| arguments.reference);
            println!(
                "| {} | {:.1} | {against_rival} | {:.0}%, {:.0}% | {} |",
                kernel_name(&options),
                megatexels(&image) / ours.median_seconds(),
                100.0 * ours.speed_over(&rounds[1]),
                100.0 * ours.speed_over(&rounds[2]),
                reference.map_or(String::new(), |reference| format!(
                    "{:.2}x",
                    reference.speed_over(ours)
                )),
            );
            rivals.extend(rival);
        }
        for &other in
            Peer::all(format).iter().filter(|peer| arguments.peers && !rivals.contains(peer))
        {
            let options = Options::new(format, Default::default());
            let rounds = alternate(&mut [peer(other, &options, &image)?], arguments.rounds.into())?;
            let rate = megatexels(&image) / rounds[0].median_seconds();
            println!("| {format}, {} | {rate:.1} | | | |", other.name());
        }
    }
    Ok(())
}

pub fn scaling(corpus: &Corpus, selection: &Selection) -> Result<()> {
    let gpu = Encoder::new(DeviceChoice::Gpu)?;
    let images = [1024, 2048, 4096, 8192].map(|side| corpus.mosaic((side, side)));
    let images = images.into_iter().collect::<Result<Vec<_>>>()?;
    print_head(&["ns a texel", "1024²", "2048²", "4096²", "8192²"]);
    for options in selection.kernels() {
        let contenders = images.iter().map(|image| kernel(&gpu, image, &options));
        let rounds = alternate(&mut contenders.collect::<Result<Vec<_>>>()?, 5)?;
        print!("| {} |", kernel_name(&options));
        for (image, rounds) in images.iter().zip(rounds) {
            print!(" {:.2} |", 1000.0 * rounds.median_seconds() / megatexels(image));
        }
        println!();
    }
    Ok(())
}

pub fn startup(corpus: &Corpus, selection: &Selection) -> Result<()> {
    set_environment("MESA_SHADER_CACHE_DISABLE", "true");
    let image = corpus.mosaic((48, 48))?;
    print_head(&["kernel", "seconds until ready"]);
    for options in selection.kernels() {
        let timer = KernelTimer::new(&Encoder::new(DeviceChoice::Gpu)?, &image, &options)?;
        println!("| {} | {:.2} |", kernel_name(&options), timer.pipeline_time().as_secs_f64());
    }
    Ok(())
}

fn kernel<'a>(gpu: &'a Encoder, image: &'a Image, options: &Options) -> Result<Contender<'a>> {
    let timer = KernelTimer::new(gpu, image, options)?;
    Ok(Box::new(move || Ok(timer.run()?)))
}

fn peer<'a>(peer: Peer, options: &Options, image: &'a Image) -> Result<Contender<'a>> {
    let mut job = peer.prepare(options.format(), image, false)?;
    Ok(Box::new(move || job.run()))
}

fn megatexels(image: &Image) -> f64 {
    f64::from(image.width()) * f64::from(image.height()) / 1e6
}
