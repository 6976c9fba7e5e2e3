//! What each flag of `texelmill encode` does to the file.

use texelmill::{
    ColorSpace, CompressedTexture, Encoder, Format, Image, Options, Quality, Shape, TextureFile,
};

use crate::support::*;

fn texture(folder: &Folder, name: &str) -> CompressedTexture {
    TextureFile::open(folder.path(name)).unwrap().into_texture().unwrap()
}

#[test]
fn flags_give_the_bytes_of_the_library_options() {
    let (folder, source) = (Folder::new(), translucent_sample());
    source.save(folder.path("a.png")).unwrap();
    let realtime = |format| Options::new(format, Quality::Realtime);
    let (bc7, mips) = (realtime(Format::Bc7), realtime(Format::Bc7).with_mips(true));
    for (flags, options) in [
        ("", Options::new(Format::Bc7, Quality::Balanced)),
        ("-q best --anneal 3", Options::new(Format::Bc7, Quality::Best).with_anneal_steps(3)),
        (
            "-q realtime --color-space linear --zstd 19",
            bc7.clone().with_color_space(ColorSpace::Linear),
        ),
        ("-q realtime --premultiply --pad", bc7.clone().with_premultiply(true).with_padding(true)),
        (
            "-q realtime --swizzle bgr1 --flip-y",
            bc7.with_swizzle("bgr1".parse().unwrap()).with_flip_y(true),
        ),
        ("-q realtime --mips --no-alpha-weighting", mips.clone().with_alpha_weighting(false)),
        ("-q realtime --mips --alpha-coverage 0.5", mips.with_alpha_coverage(128)),
        (
            "-q realtime --mips --normal-map",
            realtime(Format::Bc5).with_normal_map(true).with_mips(true),
        ),
        ("-q realtime -f BC1 --alpha-cutoff 100", realtime(Format::Bc1).with_alpha_cutoff(100)),
        (
            "-q realtime -f bc1 --transparent-black",
            realtime(Format::Bc1).with_transparent_black(true),
        ),
        (
            "-q realtime -f imtc --alpha-threshold 40",
            realtime(Format::Imtc).with_alpha_threshold(40),
        ),
    ] {
        folder.texelmill(&format!("encode a.png --device cpu {flags}")).succeeds();
        assert_eq!(
            texture(&folder, "a.ktx2"),
            Encoder::cpu().encode(&source, &options).unwrap(),
            "{flags}"
        );
    }
}

#[test]
fn zstd_does_not_take_the_input_for_its_level() {
    let folder = Folder::with_images(&["a.png"]);
    folder.encode("--zstd a.png").succeeds();
    assert!(TextureFile::open(folder.path("a.ktx2")).unwrap().is_zstd());
}

#[test]
fn hdr_images_default_to_bc6h_and_are_otherwise_clamped_with_a_warning() {
    let folder = Folder::with_images(&["in/plain.png"]);
    Image::from_rgba32f(4, 4, [8.0, 2.0, 0.5, 1.0].repeat(16))
        .unwrap()
        .save(folder.path("in/sky.exr"))
        .unwrap();
    assert!(
        !folder
            .encode("in -o out --container dds --color-space srgb")
            .succeeds()
            .stderr
            .contains("warning")
    );
    assert_eq!(
        ["out/plain.dds", "out/sky.dds"].map(|name| texture(&folder, name).format()),
        [Format::Bc7, Format::Bc6h]
    );

    folder.texelmill("decode out/sky.dds -o back.hdr").succeeds();
    assert!((Image::open(folder.path("back.hdr")).unwrap().to_rgba32f()[0] - 8.0).abs() < 0.1);
    let report = &folder.texelmill("compare in/sky.exr out/sky.dds --json").json()[0];
    assert!(
        report["log2_rmse"].as_f64().unwrap() < 0.02 && report.get("mpsnr").is_some(),
        "{report}"
    );

    assert_contains(
        folder.encode("in/sky.exr -f bc7").succeeds().stderr,
        "sky.exr: the image is HDR, and its values are clamped",
    );
    assert_contains(
        folder.texelmill("decode out/sky.dds -o back.png").succeeds().stderr,
        "clamped",
    );
}

#[test]
fn a_dds_of_partial_blocks_gets_a_warning_or_padding() {
    let folder = Folder::new();
    gradient(10, 7, 0).save(folder.path("a.png")).unwrap();
    assert_contains(folder.encode("a.png -o a.dds").succeeds().stderr, "Direct3D 11");
    assert_eq!(texture(&folder, "a.dds").size(), (10, 7));
    assert!(!folder.encode("a.png -o a.dds --pad").succeeds().stderr.contains("warning"));
    assert_eq!(texture(&folder, "a.dds").size(), (12, 8));
    assert_eq!(folder.encode("a.png -o a.dds --quiet").succeeds().stderr, "");
}

#[test]
fn stacked_inputs_keep_their_order() {
    let names = ["f.png", "e.png", "d.png", "c.png", "b.png", "a.png"];
    let (folder, faces) = (Folder::with_images(&names), names.join(" "));
    let options = Options::new(Format::Bc7, Quality::Realtime);
    for (arguments, shape) in [
        (format!("{faces} --cube"), Shape::Cube),
        (format!("{faces} --array"), Shape::Array(6)),
        (format!("{faces} {faces} --cube --array"), Shape::CubeArray(2)),
    ] {
        folder.encode(&format!("{arguments} -o all.dds")).succeeds();
        let layers: Vec<_> =
            (0..shape.layers()).map(|layer| gradient(16, 16, layer as u8 % 6)).collect();
        assert_eq!(
            texture(&folder, "all.dds"),
            Encoder::cpu().encode_layers(&layers, shape, &options).unwrap()
        );
    }
    gradient(8, 8, 0).save(folder.path("small.png")).unwrap();
    folder
        .encode("a.png small.png --array -o x.dds")
        .fails(1, &["small.png", "8x8", "a.png is 16x16"]);
    folder.encode("a.png b.png --cube -o x.dds").fails(1, &["x.dds", "6 images", "not 2"]);
}

#[test]
fn a_texture_input_keeps_its_faces_and_tags() {
    let folder = Folder::new();
    let source = random_texture(Format::Bc3, ColorSpace::Linear, (8, 8), Shape::Cube, true)
        .with_premultiplied(true);
    source.save(folder.path("sky.dds")).unwrap();
    assert_contains(
        folder.encode("sky.dds --premultiply").succeeds().stderr,
        "only the largest of the source's mip levels",
    );
    let faces: Vec<_> = (0..6).map(|face| source.decode(0, face).unwrap()).collect();
    let options = Options::new(Format::Bc7, Quality::Realtime).with_color_space(ColorSpace::Linear);
    let expected = Encoder::cpu().encode_layers(&faces, Shape::Cube, &options).unwrap();
    assert_eq!(texture(&folder, "sky.ktx2"), expected.with_premultiplied(true));

    folder.encode("sky.dds sky.ktx2 --array -o both.ktx2").succeeds();
    assert_eq!(texture(&folder, "both.ktx2").shape(), Shape::CubeArray(2));
}

#[test]
fn usage_mistakes_get_one_line_and_exit_code_2() {
    let folder = Folder::with_images(&["a.png", "b.png"]);
    for (arguments, parts) in [
        ("a.png -o x.astc -f bc7", &["x.astc", ".ktx2 or .dds"][..]),
        ("a.png -o x.dds -f astc4x4", &["x.dds", ".ktx2 or .astc"]),
        ("a.png -o x.astc --mips", &["x.astc", "mips"]),
        ("a.png -o b.png", &["b.png", ".ktx2, .dds or .astc"]),
        ("a.png -o x.dds --container ktx2", &["x.dds", "--container"]),
        ("a.png -o x.dds --zstd", &["zstd", ".ktx2 only"]),
        ("a.png --zstd 23", &["1 to 22"]),
        ("a.png -f bc9", &["bc9", "bc7"]),
        ("a.png --mipz", &["--mipz", "--mips"]),
        ("a.png -f bc5 --color-space srgb", &["bc5", "linear"]),
        ("a.png --alpha-cutoff 128", &["bc1 only"]),
        ("a.png -f bc1 --alpha-cutoff 300", &["0 to 255"]),
        ("a.png --swizzle xyzw", &["xyzw"]),
        ("a.png --adapter any", &["--device cpu"]),
        ("a.png b.png", &["-o FOLDER"]),
        ("a.png b.png -o x.ktx2", &["x.ktx2", "--array"]),
        ("a.png b.png --array", &["one .ktx2 or .dds file"]),
        ("", &["<INPUT>"]),
    ] {
        folder.encode(arguments).fails(2, parts);
    }
    assert_eq!(folder.files("."), ["a.png", "b.png"]);
}
