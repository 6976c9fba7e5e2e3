//! `texelmill devices`.

use clap::Args;
use serde_json::json;
use texelmill::wgpu::{Adapter, DeviceType};
use texelmill::{ColorSpace, Format};

use crate::failure::Outcome;
use crate::output;

/// List the GPU adapters, best first, and the formats that each can sample
#[derive(Args)]
pub struct Devices {
    /// Print a line of JSON for each adapter
    #[arg(long)]
    json: bool,
}

impl Devices {
    pub fn run(self) -> Outcome {
        let adapters = texelmill::adapters();
        if adapters.is_empty() {
            output::note("no GPU adapter was found; encoding uses the CPU reference");
        }
        adapters.iter().try_for_each(|adapter| self.print(adapter))
    }

    fn print(&self, adapter: &Adapter) -> Outcome {
        let info = adapter.get_info();
        let (backend, formats) = (info.backend.to_str(), sampled_formats(adapter));
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        let kind = match info.device_type {
            DeviceType::DiscreteGpu => "discrete",
            DeviceType::IntegratedGpu => "integrated",
            DeviceType::VirtualGpu => "virtual",
            DeviceType::Cpu => "software",
            DeviceType::Other => "other",
        };
        if self.json {
            return output::line(json!({
                "name": info.name, "backend": backend, "type": kind, "driver": driver, "samples": formats,
            }));
        }
        let formats =
            if formats.is_empty() { "no compressed format".to_owned() } else { formats.join(" ") };
        output::line(format!("{}\n  {backend}, {kind}, {driver}\n  samples {formats}", info.name))
    }
}

/// Every adapter can encode every format. Sampling one takes hardware for it.
fn sampled_formats(adapter: &Adapter) -> Vec<&'static str> {
    let sampled = Format::ALL.iter().filter(|format| {
        let texture = format.texture_format(ColorSpace::Linear);
        texture.is_compressed() && adapter.features().contains(texture.required_features())
    });
    sampled.map(|format| format.name()).collect()
}
