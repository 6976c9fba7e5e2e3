//! What a real GPU's compiler makes of each kernel.
//!
//! With `RADV_FORCE_FAMILY`, Mesa's Radeon driver offers a device without hardware. Nothing can run
//! on it, so wgpu will not open it, but it compiles pipelines and reports their statistics.

use std::collections::HashMap;
use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow};
use ash::khr::pipeline_executable_properties as statistics;
use ash::vk;

use crate::{Selection, floor, kernel_name, print_head, set_environment};

const AMD: u32 = 0x1002;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Compile block_compression's BC6H and BC7 kernels too, which takes many minutes
    #[arg(long)]
    slow_peers: bool,
    /// Leave out the counters that wgpu adds to every loop. The exported SPIR-V has none
    #[arg(long)]
    no_loop_guards: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    set_environment("RADV_FORCE_FAMILY", "navi21");
    let compiler = Compiler::new(!arguments.no_loop_guards)?;
    print_head(&["kernel", "instructions", "live values", "VGPRs", "spills", "scratch bytes"]);
    let print_row = |name: &str, wgsl: &str, entry_point: &str| -> Result<()> {
        let found = compiler.statistics(wgsl, entry_point).with_context(|| name.to_owned())?;
        let get =
            |key: &str| found.get(key).with_context(|| format!("the driver reports no {key}"));
        let spills = get("Spilled VGPRs")? + get("Spilled SGPRs")?;
        println!(
            "| {name} | {} | {} | {} | {spills} | {} |",
            get("Instructions")?,
            get("Pre-Sched VGPRs")?,
            get("VGPRs")?,
            get("Scratch size")?
        );
        Ok(())
    };
    print_row("load only", &floor::wgsl(floor::SHAPES[0]), "main")?;
    for options in arguments.selection.kernels() {
        print_row(&kernel_name(&options), &texelmill::kernel_wgsl(&options)?, "main")?;
    }
    let shaders = peer_folder()?.join("src/shader");
    for format in arguments.selection.formats() {
        let file = match format.name() {
            "bc1" | "bc3" | "bc4" | "bc5" => "bc1_to_5.wgsl",
            "bc6h" if arguments.slow_peers => "bc6h.wgsl",
            "bc7" if arguments.slow_peers => "bc7.wgsl",
            _ => continue,
        };
        let wgsl = std::fs::read_to_string(shaders.join(file)).context(file)?;
        print_row(&format!("{format}, block_compression"), &wgsl, &format!("compress_{format}"))?;
    }
    Ok(())
}

/// Where cargo keeps block_compression, which does not export its shaders.
fn peer_folder() -> Result<PathBuf> {
    let output = Command::new("cargo")
        .args(["metadata", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest = packages
        .find(|package| package["name"] == "block_compression")
        .and_then(|package| package["manifest_path"].as_str());
    let folder = manifest.and_then(|manifest| Path::new(manifest).parent());
    Ok(folder.context("cargo does not list block_compression")?.to_owned())
}

/// The driver's objects are left for the end of the process to free.
struct Compiler {
    _library: ash::Entry,
    device: ash::Device,
    statistics: statistics::Device,
    loop_guards: bool,
}

impl Compiler {
    fn new(loop_guards: bool) -> Result<Self> {
        // SAFETY: plain Vulkan calls, whose arguments outlive them, on handles never destroyed.
        unsafe {
            let library = ash::Entry::load()?;
            let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_2);
            let instance = library.create_instance(
                &vk::InstanceCreateInfo::default().application_info(&application),
                None,
            )?;
            let mut devices = instance.enumerate_physical_devices()?.into_iter();
            let radeon = devices
                .find(|&device| instance.get_physical_device_properties(device).vendor_id == AMD)
                .context("Mesa's Radeon driver is missing; install mesa-vulkan-drivers")?;
            let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
            let extensions = [statistics::NAME.as_ptr()];
            let mut feature = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default()
                .pipeline_executable_info(true);
            let descriptor = vk::DeviceCreateInfo::default()
                .queue_create_infos(&queues)
                .enabled_extension_names(&extensions)
                .push_next(&mut feature);
            let device = instance.create_device(radeon, &descriptor, None)?;
            let statistics = statistics::Device::new(&instance, &device);
            Ok(Self { _library: library, device, statistics, loop_guards })
        }
    }

    fn statistics(&self, wgsl: &str, entry_point: &str) -> Result<HashMap<String, u64>> {
        let (spirv, bindings) = translate(wgsl, entry_point, self.loop_guards)?;
        let name = CString::new(entry_point)?;
        let device = &self.device;
        // SAFETY: as in `new`. RADV reports every statistic as a `u64`.
        unsafe {
            let module = device
                .create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&spirv), None)?;
            let set = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            let sets = [device.create_descriptor_set_layout(&set, None)?];
            let layout = device.create_pipeline_layout(
                &vk::PipelineLayoutCreateInfo::default().set_layouts(&sets),
                None,
            )?;
            let stage = vk::PipelineShaderStageCreateInfo::default()
                .stage(vk::ShaderStageFlags::COMPUTE)
                .module(module)
                .name(&name);
            let descriptor = vk::ComputePipelineCreateInfo::default()
                .flags(vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR)
                .stage(stage)
                .layout(layout);
            let pipelines = device
                .create_compute_pipelines(vk::PipelineCache::null(), &[descriptor], None)
                .map_err(|(_, error)| error)?;
            let executable = vk::PipelineExecutableInfoKHR::default().pipeline(pipelines[0]);
            let found = self.statistics.get_pipeline_executable_statistics(&executable)?;
            found
                .iter()
                .map(|entry| Ok((entry.name_as_c_str()?.to_str()?.to_owned(), entry.value.u64)))
                .collect()
        }
    }
}

/// naga's SPIR-V for one entry point, and the bindings that it declares.
fn translate(
    wgsl: &str,
    entry_point: &str,
    loop_guards: bool,
) -> Result<(Vec<u32>, Vec<vk::DescriptorSetLayoutBinding<'static>>)> {
    use naga::back::spv;
    let module =
        naga::front::wgsl::parse_str(wgsl).map_err(|error| anyhow!(error.emit_to_string(wgsl)))?;
    let info = naga::valid::Validator::new(Default::default(), Default::default())
        .validate(&module)
        .map_err(|error| anyhow!(error.emit_to_string(wgsl)))?;
    let options = spv::Options {
        fake_missing_bindings: true,
        force_loop_bounding: loop_guards,
        ..Default::default()
    };
    let pipeline = spv::PipelineOptions {
        shader_stage: naga::ShaderStage::Compute,
        entry_point: entry_point.to_owned(),
    };
    let bindings = module.global_variables.iter().filter_map(|(_, global)| {
        let kind = match global.space {
            naga::AddressSpace::Handle => vk::DescriptorType::SAMPLED_IMAGE,
            naga::AddressSpace::Uniform => vk::DescriptorType::UNIFORM_BUFFER,
            _ => vk::DescriptorType::STORAGE_BUFFER,
        };
        let binding =
            vk::DescriptorSetLayoutBinding::default().binding(global.binding.as_ref()?.binding);
        Some(
            binding
                .descriptor_type(kind)
                .descriptor_count(1)
                .stage_flags(vk::ShaderStageFlags::COMPUTE),
        )
    });
    Ok((spv::write_vec(&module, &info, &options, Some(&pipeline))?, bindings.collect()))
}
