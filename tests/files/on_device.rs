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
    let on_idle_device = |arguments| {
        let mut command = folder.command(TEXELMILL, arguments);
        let idle = [("GALLIUM_NOOP", "1"), ("WGPU_BACKEND", "gl"), ("EGL_PLATFORM", "surfaceless")];
        Run::of(command.envs(idle))
    };
    let devices = on_idle_device("devices --json").succeeds().json();
    let words = [devices[0]["name"].as_str().unwrap(), "wrong result", "bc1-realtime"];

    let auto =
        on_idle_device("encode in -o auto -f bc1 -q realtime --mips --device auto").succeeds();
    words.iter().for_each(|word| assert_contains(&auto.stderr, word));
    assert_same_files(&folder, "cpu", "auto");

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
    assert_eq!(lines.len(), Format::ALL.len());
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
