//! Exported kernels: outside tools accept them, and run by their manifest alone they write the
//! reference's bytes. `examples/web` runs the WGSL in Chromium.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;
use texelmill::wgpu::{self, BufferBindingType, BufferUsages};
use texelmill::{Format, Options, Quality};

use crate::examples::succeed;
use crate::images::*;
use crate::rig::{Rig, rig};

fn shaders(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_texelmill"));
    command.args(["shaders", "-o"]).arg(folder).args(arguments.split_whitespace());
    command
}

/// The folder, and the manifest's kernels.
fn export(arguments: &str) -> (TempDir, Vec<Value>) {
    let folder = tempfile::tempdir().unwrap();
    succeed(&mut shaders(folder.path(), arguments));
    let manifest: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("manifest.json")).unwrap())
            .unwrap();
    assert_eq!(manifest["version"], 1);
    (folder, manifest["kernels"].as_array().unwrap().clone())
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn number(value: &Value) -> u32 {
    value.as_u64().unwrap() as u32
}

#[test]
fn every_kernel_is_generated_in_wgsl_and_metal() {
    for (arguments, extension, keyword) in [("", "wgsl", "fn"), ("--lang msl", "metal", "void")] {
        let (folder, kernels) = export(arguments);
        assert_eq!(kernels.len(), Format::ALL.len() * Quality::ALL.len());
        for kernel in kernels {
            let name =
                format!("{}-{}.{extension}", text(&kernel["format"]), text(&kernel["quality"]));
            assert_eq!(kernel["file"], name);
            let code = std::fs::read_to_string(folder.path().join(&name)).unwrap();
            assert!(
                code.contains(&format!("{keyword} {}(", text(&kernel["entry_point"]))),
                "{name}"
            );
            assert!(
                code.matches("_buffer_sizes.size").count() == 0,
                "{name} reads Metal's unbound buffer"
            );
        }
    }
}

#[test]
fn settings_select_kernels_and_mistakes_write_nothing() {
    let (_, kernels) = export("-q realtime --alpha-cutoff 77");
    assert_eq!((kernels.len(), text(&kernels[0]["name"])), (1, "bc1-realtime-cutout"));
    assert_eq!(kernels[0]["params"]["fields"][6]["value"], 77);
    let folder = tempfile::tempdir().unwrap();
    for mistake in ["--lang cg", "-f bc1,bc7 --alpha-cutoff 9", "--mips"] {
        assert_eq!(
            shaders(folder.path(), mistake).output().unwrap().status.code(),
            Some(2),
            "{mistake}"
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

const HLSL_TO_SPIRV: &str = "glslangValidator -D -V -S comp -e main -Od -o hlsl.spv";

fn run_tool(tool: &str, folder: &Path, kernel: &Value) {
    let words: Vec<_> = tool.split(' ').collect();
    succeed(
        Command::new(words[0]).args(&words[1..]).arg(text(&kernel["file"])).current_dir(folder),
    );
}

#[test]
#[ignore = "needs spirv-val and glslangValidator; run by tests/run"]
fn outside_tools_accept_every_kernel() {
    for (language, tool) in [
        ("spirv", "spirv-val --target-env vulkan1.1"),
        ("glsl", "glslangValidator -S comp"),
        ("hlsl", HLSL_TO_SPIRV),
    ] {
        let (folder, kernels) = export(&format!("--lang {language}"));
        assert_eq!(kernels.len(), Format::ALL.len() * Quality::ALL.len());
        kernels.iter().for_each(|kernel| run_tool(tool, folder.path(), kernel));
    }
}

#[test]
#[ignore = "needs a Vulkan or OpenGL adapter; run by tests/run"]
#[expect(unsafe_code, reason = "wgpu hands a shader to the driver unchecked only this way")]
fn the_drivers_own_language_gives_the_bytes_of_the_reference() {
    let _turn = rig();
    let rig = Rig::open(wgpu::Features::PASSTHROUGH_SHADERS, wgpu::Limits::defaults());
    let is_gl = rig.adapter.get_info().backend == wgpu::Backend::Gl;
    let (folder, kernels) =
        export(if is_gl { "-q realtime --lang glsl" } else { "-q realtime --lang spirv" });
    for kernel in &kernels {
        let code = std::fs::read(folder.path().join(text(&kernel["file"]))).unwrap();
        let [x, y, z] = [0, 1, 2].map(|axis| number(&kernel["workgroup_size"][axis]));
        let entry_point = wgpu::PassthroughShaderEntryPoint {
            name: text(&kernel["entry_point"]).into(),
            workgroup_size: (x, y, z),
        };
        let descriptor = wgpu::ShaderModuleDescriptorPassthrough {
            entry_points: vec![entry_point].into(),
            glsl: is_gl.then(|| String::from_utf8_lossy(&code)),
            spirv: (!is_gl).then(|| wgpu::util::make_spirv_raw(&code)),
            ..Default::default()
        };
        // SAFETY: naga validated the shader, and `run` binds all that it reads and writes.
        let module = unsafe { rig.device.create_shader_module_passthrough(descriptor) };

        let options = Options::new(text(&kernel["format"]).parse().unwrap(), Quality::Realtime);
        let image =
            if kernel["source"] == "float" { float_noise((70, 37), 1) } else { noise((70, 37), 1) };
        let blocks =
            run(&rig, &module, kernel, folder.path(), &rig.upload(std::slice::from_ref(&image)));
        assert!(blocks == reference(&image, &options).levels()[0], "{}", kernel["name"]);
    }
}

fn params(kernel: &Value, last_texel: [u32; 2], block_count: [u32; 2]) -> Vec<u32> {
    let mut words = vec![0; number(&kernel["params"]["bytes"]) as usize / 4];
    for field in kernel["params"]["fields"].as_array().unwrap() {
        let value = match text(&field["name"]) {
            "first_texel" | "output_offset" => vec![0],
            "last_texel" => last_texel.to_vec(),
            "block_count" => block_count.to_vec(),
            "output_stride" => vec![block_count[0]],
            _ => vec![number(&field["value"])],
        };
        words[number(&field["offset"]) as usize / 4..][..value.len()].copy_from_slice(&value);
    }
    words
}

/// Does what another engine would, knowing only the manifest.
fn run(
    rig: &Rig,
    module: &wgpu::ShaderModule,
    kernel: &Value,
    folder: &Path,
    source: &wgpu::Texture,
) -> Vec<u8> {
    let size = [source.width(), source.height()];
    let blocks = [0, 1].map(|axis| size[axis].div_ceil(number(&kernel["block_size"][axis])));
    let bytes = blocks[0] * blocks[1] * number(&kernel["block_bytes"]);
    let mut buffers = vec![
        (
            rig.buffer(bytes.into(), BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            BufferBindingType::Storage { read_only: false },
        ),
        (
            rig.buffer_of(
                bytemuck::cast_slice(&params(kernel, size.map(|side| side - 1), blocks)),
                BufferUsages::UNIFORM,
            ),
            BufferBindingType::Uniform,
        ),
    ];
    if let Some(tables) = kernel["tables"].as_str() {
        let tables =
            rig.buffer_of(&std::fs::read(folder.join(tables)).unwrap(), BufferUsages::STORAGE);
        buffers.push((tables, BufferBindingType::Storage { read_only: true }));
    }
    let view = source.create_view(&Default::default());
    let sample_type = wgpu::TextureSampleType::Float { filterable: false };
    assert_eq!(1 + buffers.len(), kernel["bindings"].as_array().unwrap().len());
    assert_eq!(kernel["entry_point"], "main");
    let groups = [0, 1].map(|axis| blocks[axis].div_ceil(number(&kernel["workgroup_size"][axis])));
    rig.dispatch(module, (&view, sample_type), &buffers, groups);
    rig.bytes_of(&buffers[0].0)
}
