//! The `texelmill` command. Each subcommand has its own file; the work is the library's.

mod bench;
mod build;
mod compare;
mod completions;
mod decode;
mod devices;
mod encode;
mod failure;
mod flags;
mod info;
mod normals;
mod output;
mod platform;
mod reporting;
mod shaders;
mod verify;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use failure::{Failure, Outcome};

/// Compresses textures on the GPU, with the same bytes on every device.
#[derive(Parser)]
#[command(name = "texelmill", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Encode(encode::Encode),
    Build(build::Build),
    Decode(decode::Decode),
    Info(info::Info),
    Compare(compare::Compare),
    Verify(verify::Verify),
    Devices(devices::Devices),
    Bench(bench::Bench),
    Shaders(shaders::Shaders),
    Completions(completions::Completions),
}

fn main() {
    platform::silence_wayland_probe();
    let outcome = failure::catch_panics(|| run(std::env::args_os().collect()));
    platform::exit(outcome.map_or_else(Failure::report, |()| 0))
}

fn run(mut arguments: Vec<OsString>) -> Outcome {
    encode::fill_in_zstd_level(&mut arguments);
    match Cli::try_parse_from(arguments).map_err(Failure::from_clap)?.command {
        Command::Encode(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Decode(command) => command.run(),
        Command::Info(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Devices(command) => command.run(),
        Command::Bench(command) => command.run(),
        Command::Shaders(command) => command.run(),
        Command::Completions(command) => command.run(),
    }
}
