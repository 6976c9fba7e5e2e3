//! Frames cost no resources. Each test runs in a process of its own, where nothing else allocates.

use std::process::Command;

use texelmill::wgpu::{self, TextureFormat};
use texelmill::{Region, Source};

use crate::images::*;
use crate::rig::{Rig, descriptor, rig};

/// Whether this is the process of its own. If not, the test has been run in one, and has passed.
pub fn is_alone() -> bool {
    is_alone_with(&[])
}

/// The same, for a process with these environment variables.
pub fn is_alone_with(variables: &[(&str, &str)]) -> bool {
    const MARK: &str = "TEXELMILL_TEST_ALONE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", &name, "--include-ignored", "--test-threads=2"])
        .envs(variables.iter().copied())
        .env(MARK, "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
    false
}

/// A figure from Linux's account of this process, in KiB.
#[cfg(target_os = "linux")]
pub fn memory(field: &str) -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    line.trim_matches(|letter: char| !letter.is_ascii_digit()).parse().unwrap()
}

fn counters(rig: &Rig) -> [isize; 10] {
    let hal = rig.device.get_internal_counters().hal;
    [
        hal.compute_pipelines,
        hal.shader_modules,
        hal.buffers,
        hal.textures,
        hal.texture_views,
        hal.bind_groups,
        hal.samplers,
        hal.query_sets,
        hal.buffer_memory,
        hal.texture_memory,
    ]
    .map(|counter| counter.read())
}

#[test]
fn a_thousand_frames_leave_counters_and_memory_flat() {
    if !is_alone() {
        return;
    }
    let rig = rig();
    let sources = [0, 1].map(|seed| rig.upload(&[noise((50, 30), seed)]));
    let mut target = rig.compressor.target(&sources[0], &rig.options().with_mips(true)).unwrap();
    let mut run = |frames: u32, settled: Option<[isize; 10]>| {
        for frame in 0..frames {
            rig.submit(|commands| {
                target.set_source(&sources[frame as usize % 2]).unwrap();
                target.record(commands);
                target
                    .record_region(commands, Region::new(frame % 40, frame % 20, 10, 10))
                    .unwrap();
                assert!(settled.is_none_or(|settled| settled == counters(&rig)), "frame {frame}");
            });
            rig.wait();
        }
    };
    run(100, None);
    let settled = counters(&rig);
    assert!(settled[0] > 0 && settled[2] > 0, "wgpu's counters are off");
    #[cfg(target_os = "linux")]
    let before = memory("VmRSS");
    run(1000, Some(settled));
    #[cfg(target_os = "linux")]
    assert!(memory("VmRSS") < before + 1024, "{before} KiB grew to {}", memory("VmRSS"));
}

#[test]
fn pipelines_are_built_ahead_on_another_thread_and_shared() {
    let shared = rig();
    let rig = Rig::open(shared.device.features(), wgpu::Limits::defaults());
    let (format, options) = (TextureFormat::Bgra8UnormSrgb, rig.options().with_mips(true));
    std::thread::scope(|scope| {
        scope.spawn(|| rig.compressor.clone().prepare(format, &options)).join()
    })
    .unwrap()
    .unwrap();
    let pipelines = counters(&rig)[0];
    for (size, layers) in [((64, 64), 1), ((30, 7), 1), ((12, 12), 6)] {
        let source = Source::new(&rig.device.create_texture(&descriptor(format, size, layers)));
        let _target = rig.compressor.target(source, &options).unwrap();
        assert_eq!(counters(&rig)[0], pipelines);
    }
}
