//! `decode`, `info`, `compare` and `completions`, and every subcommand without an adapter.

use serde_json::json;
use texelmill::{ColorSpace, Comparison, Format, Image, Shape, TextureFile};

use crate::support::*;

#[test]
fn decode_takes_a_level_and_a_layer() {
    let folder = Folder::new();
    let texture = random_texture(Format::Bc7, ColorSpace::Srgb, (20, 12), Shape::Array(3), true);
    texture.save(folder.path("a.ktx2")).unwrap();
    folder.texelmill("decode a.ktx2 -o a.png --level 1 --layer 2").succeeds();
    assert_eq!(Image::open(folder.path("a.png")).unwrap(), texture.decode(1, 2).unwrap());
    folder
        .texelmill("decode a.ktx2 -o a.png --layer 3")
        .fails(1, &["a.ktx2", "layers from 0 to 2"]);
    folder.texelmill("decode a.png -o b.png").fails(1, &["a.png", "not a KTX2"]);
    folder.texelmill("decode a.ktx2 -o b.gif").fails(2, &["b.gif", ".png"]);
    folder.texelmill("decode missing.dds -o b.png").fails(1, &["missing.dds"]);
}

#[test]
fn info_describes_a_file_and_counts_its_blocks() {
    let folder = Folder::new();
    random_texture(Format::Bc7, ColorSpace::Srgb, (8, 8), Shape::Cube, true)
        .save(folder.path("a.dds"))
        .unwrap();
    let expected = json!({
        "file": "a.dds", "container": "dds", "zstd": false, "format": "bc7", "color_space": "srgb",
        "premultiplied": false, "width": 8, "height": 8, "shape": "cube", "layers": 6, "levels": 4,
        "bytes": 148 + 42 * 16,
    });
    assert_eq!(folder.texelmill("info a.dds --json").succeeds().json(), [expected]);
    let modes = &folder.texelmill("info a.dds --blocks --json").json()[0]["blocks"]["mode"];
    assert_eq!(
        modes.as_object().unwrap().values().filter_map(|count| count.as_u64()).sum::<u64>(),
        42
    );

    let run = folder.texelmill("info missing.dds a.dds --blocks");
    ["8x8", "mode 0"].iter().for_each(|part| assert_contains(&run.stdout, part));
    run.fails(1, &["missing.dds"]);
}

#[test]
fn compare_reports_the_channels_that_the_format_holds() {
    let (folder, source) = (Folder::new(), translucent_sample());
    source.save(folder.path("a.png")).unwrap();
    for (format, channels) in [("bc4", 1), ("bc5", 2), ("bc1", 3), ("bc7", 4)] {
        folder.encode(&format!("a.png -f {format}")).succeeds();
        let report =
            &folder.texelmill("compare a.png a.ktx2 --json --diff map.png").succeeds().json()[0];
        let decoded = TextureFile::open(folder.path("a.ktx2")).unwrap().decode(0, 0).unwrap();
        let comparison = Comparison::new(&source, &decoded, channels).unwrap();
        assert_eq!(report["channel_psnr"].as_object().unwrap().len(), channels);
        assert_eq!(report["max_error"], comparison.max_error());
        for (key, expected) in [("psnr", comparison.psnr()), ("ssim", comparison.ssim())] {
            assert!((report[key].as_f64().unwrap() - expected).abs() < 1e-9, "{format} {key}");
        }
        assert_eq!(Image::open(folder.path("map.png")).unwrap(), comparison.heat_map());
    }
    assert_contains(folder.texelmill("compare a.png a.png").succeeds().stdout, "inf dB");
    folder.texelmill("compare a.png a.ktx2 --diff ./a.png").fails(1, &["would replace an input"]);
    assert_eq!(Image::open(folder.path("a.png")).unwrap(), source);
}

#[test]
fn completions_know_the_flags_and_formats() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().texelmill(&format!("completions {shell}")).succeeds().stdout;
        ["skip-existing", "astc4x4"].iter().for_each(|part| assert_contains(&script, part));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_an_adapter_auto_uses_the_cpu_and_says_so() {
    let folder = Folder::with_images(&["a.png"]);
    // Linux has no Metal.
    let run =
        |arguments| Run::of(folder.command(TEXELMILL, arguments).env("WGPU_BACKEND", "metal"));
    run("encode a.png -q realtime --device gpu").fails(1, &["adapter"]);
    run("verify a.png").fails(1, &["adapter"]);
    assert_eq!(folder.files("."), ["a.png"]);
    assert_contains(run("encode a.png -q realtime").succeeds().stderr, "using the CPU reference");
    assert_eq!(run("devices --json").succeeds().stdout, "");
    assert_eq!(run("bench a.png -f bc1 -q realtime --json").succeeds().json()[0]["adapter"], "cpu");
}
