//! Choosing where to encode.

use clap::{Args, ValueEnum};
use texelmill::{DeviceChoice, Encoder};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceFlags {
    /// Where to encode; the bytes are the same everywhere
    #[arg(long, value_enum, ignore_case = true, default_value_t = Device::Auto)]
    device: Device,

    /// Use the adapter whose name contains this (see `texelmill devices`)
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Device {
    /// The best adapter, or the CPU if there is none or it is lost
    Auto,
    /// The best adapter, or an error
    Gpu,
    /// The reference encoder, on all cores
    Cpu,
}

impl DeviceFlags {
    pub fn open(&self) -> Outcome<Encoder> {
        Ok(match (self.device, &self.adapter) {
            (Device::Cpu, Some(_)) => {
                return Err(Failure::usage("--adapter cannot go with --device cpu"));
            }
            (Device::Cpu, None) => Encoder::cpu(),
            (_, Some(name)) => Encoder::with_adapter(name)?,
            (Device::Gpu, None) => Encoder::new(DeviceChoice::Gpu)?,
            (Device::Auto, None) => Encoder::new(DeviceChoice::Auto)?,
        })
    }

    /// What to tell a user who left the choice to us and got the CPU.
    pub fn cpu_note(&self, encoder: &Encoder) -> Option<String> {
        let on_cpu = self.device == Device::Auto && encoder.adapter_info().is_none();
        let reason = encoder.fallback_reason().unwrap_or("no GPU adapter was found");
        on_cpu.then(|| {
            format!(
                "note: {reason}; using the CPU reference on all cores, which writes the same bytes"
            )
        })
    }
}

/// The adapter's name, or `cpu`.
pub fn device_name(encoder: &Encoder) -> String {
    encoder.adapter_info().map_or_else(|| "cpu".to_owned(), |info| info.name)
}
