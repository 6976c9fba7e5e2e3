//! The command and the batch on whichever adapter the environment selects.

use std::ops::ControlFlow;

use texelmill::{Batch, BatchEvent, DeviceChoice, Encoder, Format, Options, Quality};

use crate::support::*;

/// Icons of several sizes, which share submissions, and some larger images.
fn assets() -> Folder {
    let folder = Folder::new();
    for index in 0..60_u8 {
        let (width, height) =
            [(64, 64), (64, 64), (33, 17), (1, 1), (64, 64), (700, 520)][usize::from(index) % 6];
        gradient(width, height, index).save(folder.path(format!("in/{index}.qoi"))).unwrap();
    }
    folder.encode("in -o cpu -f bc1 --mips").succeeds();
    folder
}

#[track_caller]
fn assert_same_files(folder: &Folder, first: &str, second: &str) {
    assert_eq!(folder.files(first), folder.files(second));
    for name in folder.files(first) {
        assert!(
            folder.read(format!("{first}/{name}")) == folder.read(format!("{second}/{name}")),
            "{name}"
        );
    }
}

#[test]
fn a_folder_has_the_same_bytes_from_the_gpu_and_the_cpu() {
    let folder = assets();
    let mut command = folder
        .command(TEXELMILL, "encode in -o gpu -f bc1 -q realtime --mips --device gpu --quiet");
    let run = Run::of(command.env_remove("XDG_RUNTIME_DIR")).succeeds();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", ""));
    assert_same_files(&folder, "cpu", "gpu");
}

/// Encodes ever more files with `--device auto`, until the work is long enough for `sign` to be
/// printed. Each file must have the reference's bytes.
fn encode_until_a_gpu_is_tried(environment: &[(&str, &str)], sign: &str) -> Run {
    let folder = Folder::new();
    gradient(700, 520, 1).save(folder.path("in/0.qoi")).unwrap();
    folder.texelmill("encode in/0.qoi -o cpu.ktx2 --mips --device cpu").succeeds();
    for count in [4, 16, 64, 256, 1024] {
        for index in 1..count {
            std::fs::copy(folder.path("in/0.qoi"), folder.path(format!("in/{index}.qoi"))).unwrap();
        }
        let mut command = folder.command(TEXELMILL, "encode in -o auto --mips");
        let run = Run::of(command.envs(environment.iter().copied())).succeeds();
        for index in 0..count {
            assert!(folder.read(format!("auto/{index}.ktx2")) == folder.read("cpu.ktx2"));
        }
        if run.stderr.contains(sign) {
            return run;
        }
    }
    panic!("no run said: {sign}");
}

#[test]
#[cfg_attr(windows, ignore = "too slow in the unoptimised build that Wine runs")]
fn auto_shares_long_work_with_a_gpu_and_says_who_did_it() {
    let device = &Folder::new().texelmill("devices --json").succeeds().json()[0];
    let sign = format!("%) and {} (", device["name"].as_str().unwrap());
    let run = encode_until_a_gpu_is_tried(&[("TEXELMILL_ANY_ADAPTER", "1")], &sign);
    assert_contains(&run.stderr, "on cpu (");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Mesa's OpenGL; run by tests/run"]
fn auto_leaves_a_software_adapter_alone() {
    let software =
        [("WGPU_BACKEND", "gl"), ("EGL_PLATFORM", "surfaceless"), ("LIBGL_ALWAYS_SOFTWARE", "1")];
    let run = encode_until_a_gpu_is_tried(&software, "no suitable GPU");
    assert!(run.stderr.trim_end().ends_with("on cpu"), "{}", run.stderr);
}

#[test]
fn a_batch_whose_device_is_destroyed_finishes_on_the_cpu() {
    let folder = assets();
    let encoder = Encoder::new(DeviceChoice::Auto).unwrap();
    let device = encoder.device().expect("this test needs an adapter").clone();
    let options = Options::new(Format::Bc1, Quality::Realtime).with_mips(true);
    let batch = Batch::new([folder.path("in")], options).with_output_folder(folder.path("lost"));
    let summary = batch.run(&encoder, |event| {
        if matches!(event, BatchEvent::File(_)) {
            device.destroy();
        }
        ControlFlow::Continue(())
    });
    assert_eq!(summary.unwrap().failed, 0);
    assert!(encoder.fallback_reason().is_some() && encoder.adapter_info().is_none());
    assert_same_files(&folder, "cpu", "lost");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Mesa's OpenGL; run by tests/run"]
fn a_device_that_does_nothing_writes_no_wrong_file() {
    let folder = assets();
    let idle = [("GALLIUM_NOOP", "1"), ("WGPU_BACKEND", "gl"), ("EGL_PLATFORM", "surfaceless")];
    let on_idle_device = |arguments| Run::of(folder.command(TEXELMILL, arguments).envs(idle));
    let devices = on_idle_device("devices --json").succeeds().json();
    let words = [devices[0]["name"].as_str().unwrap(), "wrong result", "bc1-realtime"];

    let welcomed = [&idle[..], &[("TEXELMILL_ANY_ADAPTER", "1")]].concat();
    let auto = encode_until_a_gpu_is_tried(&welcomed, "wrong result");
    [words[0], "bc7-balanced"].iter().for_each(|word| assert_contains(&auto.stderr, word));

    let strict = on_idle_device("encode in -o gpu -f bc1 -q realtime --mips --device gpu");
    assert_eq!(strict.code, Some(1));
    words.iter().for_each(|word| assert_contains(&strict.stderr, word));
    assert!(!folder.path("gpu").exists());

    let verify = on_idle_device("verify in/0.qoi -f bc1 -q realtime");
    assert_contains(&verify.stdout, "first at block (0, 0) of level 0");
    assert_eq!(verify.code, Some(1));
}

#[test]
fn verify_takes_every_format_that_suits_the_input() {
    let folder = Folder::with_images(&["a.png", "b.hdr"]);
    let lines = folder.texelmill("verify a.png b.hdr -q realtime --json").succeeds().json();
    assert_eq!(lines.len(), Format::ALL.len() - 4, "all but four sizes of ASTC");
    for line in lines {
        let is_hdr = line["format"].as_str().unwrap().parse::<Format>().unwrap().is_hdr();
        assert!(line["equal"] == true && (line["input"] == "b.hdr") == is_hdr, "{line}");
    }
    let run = folder.texelmill("verify missing.png a.png -f bc1 -q realtime");
    assert_contains(&run.stdout, "a.png: bc1 realtime: equal");
    run.fails(1, &["missing.png"]);
}

#[test]
fn devices_names_the_adapter_that_bench_measures() {
    let folder = Folder::with_images(&["a.png"]);
    let device = &folder.texelmill("devices --json").succeeds().json()[0];
    assert!(device["samples"].is_array());
    let lines =
        folder.texelmill("bench -f bc1,bc4 -q realtime --json --device gpu").succeeds().json();
    assert_eq!(lines.len(), 2);
    for line in lines {
        assert_eq!(
            (&line["adapter"], line["quality"].as_str()),
            (&device["name"], Some("realtime"))
        );
        for (key, least) in [("mpixels_per_second", 0.0), ("pipeline_seconds", 0.0), ("psnr", 25.0)]
        {
            assert!(line[key].as_f64().unwrap() > least, "{line}");
        }
    }
    let name = device["name"].as_str().unwrap();
    let mut chosen = folder.command(TEXELMILL, "encode a.png -f bc1 -q realtime --adapter");
    assert_contains(Run::of(chosen.arg(name.to_uppercase())).succeeds().stderr, name);
    folder.texelmill("encode a.png --adapter no-such-card").fails(1, &["no-such-card", name]);
}
