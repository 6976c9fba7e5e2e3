//! Texture files, image files, batches and the command. Only `on_device` needs an adapter.

mod batch;
mod build;
mod containers;
mod cubes;
mod damaged;
mod encode_flags;
#[path = "../shared/hash.rs"]
mod hash;
mod inputs;
mod ktx1;
mod meaning;
mod metrics;
mod names;
mod on_device;
mod outside;
mod preparing;
mod readers;
mod released;
mod sample;
mod subcommands;
mod support;
#[cfg(target_os = "linux")]
mod system;
