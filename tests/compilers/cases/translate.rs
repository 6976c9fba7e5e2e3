//! A shader as wgpu-hal's `dx12` and `metal` backends have naga write it: with a counter in every
//! loop, and checks on indices and divisors. Each binding's slot is its number.

use naga::back::{hlsl, msl, pipeline_constants};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{GlobalVariable, Module, ResourceBinding, TypeInner};

/// Metal's slot for the lengths of buffers.
pub const LENGTHS_SLOT: u8 = 8;

pub struct Shader {
    module: Module,
    info: ModuleInfo,
}

impl Shader {
    pub fn new(wgsl: &str) -> Self {
        let module = naga::front::wgsl::parse_str(wgsl).unwrap();
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
        let info = validator.validate(&module).unwrap();
        let entry_point = Some((module.entry_points[0].stage, "main"));
        let (module, info) =
            pipeline_constants::process_overrides(&module, &info, entry_point, &Default::default())
                .unwrap();
        Self { module: module.into_owned(), info: info.into_owned() }
    }

    pub fn workgroup(&self) -> [u32; 3] {
        self.module.entry_points[0].workgroup_size
    }

    fn resources(&self) -> impl Iterator<Item = (ResourceBinding, &GlobalVariable)> {
        let variables = self.module.global_variables.iter();
        variables.filter_map(|(_, variable)| Some((variable.binding?, variable)))
    }

    /// The slots whose lengths Metal is told, in its order.
    pub fn slots_of_open_length(&self) -> impl Iterator<Item = usize> {
        let types = &self.module.types;
        self.resources()
            .filter(|(_, variable)| types[variable.ty].inner.is_dynamically_sized(types))
            .map(|(resource, _)| resource.binding as usize)
    }

    pub fn for_direct3d(&self) -> String {
        let target = |space, register| hlsl::BindTarget { space, register, ..Default::default() };
        let bind = |(resource, _): (ResourceBinding, _)| (resource, target(0, resource.binding));
        let sampler_indices = (hlsl::SamplerIndexBufferKey { group: 0 }, target(1, 0));
        let options = hlsl::Options {
            shader_model: hlsl::ShaderModel::V5_1,
            binding_map: self.resources().map(bind).collect(),
            sampler_buffer_binding_map: [sampler_indices].into(),
            fake_missing_bindings: false,
            restrict_indexing: true,
            force_loop_bounding: true,
            zero_initialize_workgroup_memory: false,
            ..Default::default()
        };
        let (mut text, pipeline) = (String::new(), Default::default());
        let mut writer = hlsl::Writer::new(&mut text, &options, &pipeline);
        let written = writer.write(&self.module, &self.info, None).unwrap();
        assert_eq!(written.entry_point_names[0].as_ref().unwrap(), "main");
        text
    }

    pub fn for_metal(&self) -> String {
        let bind = |(resource, variable): (ResourceBinding, &GlobalVariable)| {
            let slot = Some(resource.binding as u8);
            let mut target = msl::BindTarget { mutable: true, ..Default::default() };
            match self.module.types[variable.ty].inner {
                TypeInner::Image { .. } => target.texture = slot,
                TypeInner::Sampler { .. } => {
                    target.sampler = slot.map(msl::BindSamplerTarget::Resource)
                }
                _ => target.buffer = slot,
            }
            (resource, target)
        };
        let resources = msl::EntryPointResources {
            resources: self.resources().map(bind).collect(),
            sizes_buffer: Some(LENGTHS_SLOT),
            ..Default::default()
        };
        let options = msl::Options {
            lang_version: (3, 0),
            per_entry_point_map: [("main".to_owned(), resources)].into(),
            fake_missing_bindings: false,
            bounds_check_policies: BoundsCheckPolicies {
                index: BoundsCheckPolicy::Restrict,
                buffer: BoundsCheckPolicy::Restrict,
                image_load: BoundsCheckPolicy::Restrict,
                binding_array: BoundsCheckPolicy::Unchecked,
            },
            force_loop_bounding: true,
            zero_initialize_workgroup_memory: false,
            emit_int_div_checks: true,
            ..Default::default()
        };
        let (text, written) =
            msl::write_string(&self.module, &self.info, &options, &Default::default()).unwrap();
        assert_eq!(written.entry_point_names[0].as_ref().unwrap(), "main_");
        text
    }
}
