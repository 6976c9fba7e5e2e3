//! Choosing where to encode.

use clap::{Args, ValueEnum};
use texelmill::{DeviceChoice, Encoder};

use crate::failure::{Failure, Outcome};

/// Lets a software adapter count as hardware, to test the sharing of work without a GPU.
const ANY_ADAPTER: &str = "TEXELMILL_ANY_ADAPTER";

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
    /// To encode, the CPU and, for long work, a hardware GPU too; otherwise the best adapter or the CPU
    Auto,
    /// The best adapter, or an error
    Gpu,
    /// The reference encoder, on all cores
    Cpu,
}

impl DeviceFlags {
    pub fn check(&self) -> Outcome {
        match (self.device, &self.adapter) {
            (Device::Cpu, Some(_)) => Err(Failure::usage("--adapter cannot go with --device cpu")),
            _ => Ok(()),
        }
    }

    pub fn open(&self) -> Outcome<Encoder> {
        self.check()?;
        Ok(self.encoder()?)
    }

    fn encoder(&self) -> texelmill::Result<Encoder> {
        match (self.device, &self.adapter) {
            (Device::Cpu, _) => Ok(Encoder::cpu()),
            (_, Some(name)) => Encoder::with_adapter(name),
            (Device::Gpu, None) => Encoder::new(DeviceChoice::Gpu),
            (Device::Auto, None) => Encoder::new(DeviceChoice::Auto),
        }
    }

    /// For work that may be done before a device would be ready, once the flags are checked.
    pub fn batch_encoder(&self) -> texelmill::Result<Encoder> {
        match self.is_left_to_us() {
            true if std::env::var_os(ANY_ADAPTER).is_some() => Ok(Encoder::hybrid_with(|_| true)),
            true => Ok(Encoder::hybrid()),
            false => self.encoder(),
        }
    }

    pub fn is_left_to_us(&self) -> bool {
        self.device == Device::Auto && self.adapter.is_none()
    }

    /// What to tell a user who left the choice to us and got the CPU.
    pub fn cpu_note(&self, encoder: &Encoder) -> Option<String> {
        let on_cpu = self.is_left_to_us() && encoder.adapter_info().is_none();
        on_cpu.then(|| cpu_note(encoder.fallback_reason().unwrap_or("no GPU adapter was found")))
    }
}

pub fn cpu_note(reason: &str) -> String {
    format!("note: {reason}; using the CPU reference on all cores, which writes the same bytes")
}

/// The adapter's name, or `cpu`.
pub fn device_name(encoder: &Encoder) -> String {
    encoder.adapter_info().map_or_else(|| "cpu".to_owned(), |info| info.name)
}
