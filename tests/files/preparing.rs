//! The flags that resize, pack, keep mips and make cubes of one image.

use exr::image::{AnyChannel, AnyChannels, Blocks, Encoding, FlatSamples, Layer, Levels};
use exr::math::RoundingMode;
use exr::prelude::{LayerAttributes, Vec2, WritableImage};
use texelmill::{
    ColorSpace, CompressedTexture, Encoder, Filter, Fit, Format, Image, Options, Quality, Shape,
    TextureFile, Wrap,
};

use crate::support::*;

fn open(folder: &Folder, name: &str) -> CompressedTexture {
    TextureFile::open(folder.path(name)).unwrap().into_texture().unwrap()
}

fn first_texel(texture: &CompressedTexture, level: u32) -> Vec<u8> {
    texture.decode(level, 0).unwrap().to_rgba8()[..4].to_vec()
}

fn resized_like(source: &Image, theirs: &Image, filter: Filter) -> Image {
    let options = Options::new(Format::Bc1, Quality::Realtime).with_color_space(ColorSpace::Linear);
    let options = options.with_resize(theirs.width(), theirs.height()).with_filter(filter);
    Encoder::cpu().prepared_image(source, &options).unwrap()
}

fn pillows(source: &Image) -> Vec<Image> {
    let folder = Folder::new();
    source.save(folder.path("a.png")).unwrap();
    folder.pillow("resize theirs a.png");
    assert_eq!(folder.files("theirs").len(), 4);
    let open = |name| Image::open(folder.path("theirs").join(name)).unwrap();
    folder.files("theirs").into_iter().map(open).collect()
}

/// Nothing rings in it, and it is flat across its edges, with which Pillow has its own way.
#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Pillow")]
fn lanczos_is_pillows_on_a_smooth_image() {
    let slope = |at: u32| (128.0 + 120.0 * ((at as f32 - 127.5) / 20.0).tanh()) as u8;
    let source = image(256, 256, |x, y| [slope(x), slope(y), slope(x) / 2 + slope(y) / 2, 255]);
    for theirs in pillows(&source) {
        let ours = resized_like(&source, &theirs, Filter::Lanczos3);
        assert!(
            texelmill::Comparison::new(&theirs, &ours, 3).unwrap().max_error() <= 1,
            "{ours:?}"
        );
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Pillow")]
fn the_sharp_filters_are_near_pillows_where_that_rings() {
    let source = Image::open(SAMPLE).unwrap();
    for theirs in pillows(&source) {
        let [plain, kaiser, lanczos] =
            [Filter::Box, Filter::Kaiser, Filter::Lanczos3].map(|filter| {
                let ours = resized_like(&source, &theirs, filter);
                texelmill::Comparison::new(&theirs, &ours, 3).unwrap().psnr()
            });
        assert!(
            kaiser.min(lanczos) > (plain + 2.0).max(37.0),
            "{theirs:?}: {plain} {kaiser} {lanczos}"
        );
    }
}

#[test]
fn the_flags_are_the_librarys_options() {
    let (folder, source) = (Folder::new(), translucent_sample());
    source.save(folder.path("a.png")).unwrap();
    let plain = Options::new(Format::Bc7, Quality::Realtime);
    for (flags, options) in [
        ("--mips --filter box", plain.clone().with_mips(true)),
        (
            "--mips --filter kaiser --wrap mirror",
            plain.clone().with_mips(true).with_filter(Filter::Kaiser).with_wrap(Wrap::Mirror),
        ),
        (
            "--resize 40x64 --invert-green",
            plain.clone().with_resize(40, 64).with_invert_green(true),
        ),
        ("--max-size 30 --fit blocks", plain.clone().with_max_size(30).with_fit(Fit::Blocks)),
    ] {
        folder.encode(&format!("a.png {flags}")).succeeds();
        assert!(
            open(&folder, "a.ktx2") == Encoder::cpu().encode(&source, &options).unwrap(),
            "{flags}"
        );
    }
    folder.encode("a.png --resize 40").fails(2, &["--resize", "512x256"]);
    folder.encode("a.png --resize 40000x4").fails(2, &["resize", "outside the limits"]);
    folder.encode("a.png --filter cubic").fails(2, &["lanczos3"]);
}

#[test]
fn packing_takes_a_channel_from_each_file() {
    let folder = Folder::new();
    for (name, side, texel) in
        [("ao", 8, [50, 50, 50, 255]), ("maps", 8, [1, 2, 200, 0]), ("small", 4, [0; 4])]
    {
        image(side, side, |_, _| texel).save(folder.path(format!("{name}.png"))).unwrap();
    }
    folder.encode("--pack r=ao.png --pack b=maps.png:b -o x.ktx2 --mips").succeeds();
    let packed = open(&folder, "x.ktx2");
    assert_eq!(
        (packed.color_space(), first_texel(&packed, 3)),
        (ColorSpace::Linear, vec![50, 0, 200, 255])
    );

    // Alpha is data: the mips of the other channels do not depend on it.
    image(2, 1, |x, _| [200 * x as u8; 4]).save(folder.path("ramp.png")).unwrap();
    folder.encode("--pack g=ramp.png --pack a=ramp.png -o x.ktx2 --mips").succeeds();
    assert_eq!(first_texel(&open(&folder, "x.ktx2"), 1), [0, 100, 0, 100]);

    for (flags, code, cause) in [
        (
            "--pack r=ao.png --pack g=small.png -o y.dds",
            1,
            "small.png: invalid texture: it is 4x4, but ao.png is 8x8",
        ),
        ("--pack r=ao.png --pack g=gone.png -o y.dds", 1, "gone.png"),
        ("--pack r=x.ktx2 -o x.ktx2", 1, "would replace the input"),
        ("--pack r=ao.png --pack R=maps.png -o y.dds", 2, "the channel r is named twice"),
        ("--pack x=ao.png -o y.dds", 2, "r, g, b or a"),
        ("--pack ao.png -o y.dds", 2, "r=ao.png"),
        ("--pack r=ao.png -o folder", 2, "needs the name of one"),
        ("--pack r=ao.png", 2, "--output"),
        ("--pack r=ao.png maps.png -o y.dds", 2, "cannot be used with"),
    ] {
        folder.encode(flags).fails(code, &[cause]);
    }
}

#[test]
fn a_textures_own_mips_are_kept_for_every_face() {
    let folder = Folder::new();
    let source = random_texture(Format::Bc4, ColorSpace::Linear, (16, 16), Shape::Cube, true);
    source.save(folder.path("in.dds")).unwrap();
    let run = folder.encode("in.dds -o out.ktx2 -f bc7 --keep-mips").succeeds();
    assert!(!run.stderr.contains("warning"), "{run:?}");
    let (kept, file) =
        (open(&folder, "out.ktx2"), TextureFile::open(folder.path("in.dds")).unwrap());
    let options = Options::new(Format::Bc7, Quality::Realtime).with_color_space(ColorSpace::Linear);
    for (level, face) in (0..5).flat_map(|level| (0..6).map(move |face| (level, face))) {
        let alone = Encoder::cpu().encode(&file.decode(level, face).unwrap(), &options).unwrap();
        assert_eq!(kept.blocks(level, face), alone.blocks(0, 0));
    }
    assert_contains(folder.encode("in.dds -o out.ktx2 --mips").succeeds().stderr, "--keep-mips");
}

#[test]
fn the_mips_of_openexr_and_tiff_files_are_kept() {
    let (folder, sides) = (Folder::new(), [5, 3, 2, 1]);
    let level_data =
        sides.iter().map(|&side| FlatSamples::F32(vec![side as f32; side * side])).collect();
    let levels = Levels::Mip { rounding_mode: RoundingMode::Up, level_data };
    let channels = AnyChannels::sort([AnyChannel::new("Y", levels)].into_iter().collect());
    let encoding = Encoding { blocks: Blocks::Tiles(Vec2(4, 4)), ..Encoding::UNCOMPRESSED };
    let layer = Layer::new((5, 5), LayerAttributes::default(), encoding, channels);
    exr::image::Image::from_layer(layer).write().to_file(folder.path("a.exr")).unwrap();
    folder.encode("a.exr --keep-mips").succeeds();
    let kept = open(&folder, "a.ktx2");
    let reds = [0, 1, 2].map(|level| kept.decode(level, 0).unwrap().to_rgba32f()[0].round());
    assert_eq!(reds, [5.0, 3.0, 2.0]);

    let mut pages =
        tiff::encoder::TiffEncoder::new(std::fs::File::create(folder.path("b.tif")).unwrap())
            .unwrap();
    for side in [8, 4] {
        let values = vec![10 * side as u8; (side * side) as usize];
        pages.write_image::<tiff::encoder::colortype::Gray8>(side, side, &values).unwrap();
    }
    folder.encode("b.tif --keep-mips --mips").succeeds();
    let kept = open(&folder, "b.ktx2");
    assert_eq!([0, 1, 3].map(|level| first_texel(&kept, level)[0]), [80, 40, 40]);
}

#[test]
fn one_image_becomes_a_cube_by_its_shape() {
    let (folder, options) = (Folder::new(), Options::new(Format::Bc7, Quality::Realtime));
    for (width, height) in [(32, 24), (24, 32), (30, 15), (8, 48)] {
        gradient(width, height, 1).save(folder.path("sky.png")).unwrap();
        folder.encode("sky.png --cube").succeeds();
        let faces = gradient(width, height, 1).cube_faces(&options).unwrap();
        let expected = Encoder::cpu().encode_layers(&faces, Shape::Cube, &options).unwrap();
        assert!(expected.size() == (8, 8) && open(&folder, "sky.ktx2") == expected);
    }
    folder.encode("sky.png --cube --resize 8x4").fails(1, &["must be square"]);
    gradient(20, 12, 1).save(folder.path("sky.png")).unwrap();
    folder.encode("sky.png --cube").fails(1, &["20x12", "strip", "cross", "panorama"]);
}

#[test]
fn a_panorama_is_mixed_as_light_and_by_alpha() {
    let options = Options::new(Format::Bc7, Quality::Realtime);
    let faces = |odd| {
        image(64, 32, |x, _| if x % 2 == 0 { [255; 4] } else { odd }).cube_faces(&options).unwrap()
    };
    let front = faces([0, 0, 0, 255])[4].to_rgba8().into_owned();
    let mean = front.iter().step_by(4).map(|&red| u32::from(red)).sum::<u32>() / 256;
    assert!((180..190).contains(&mean), "{mean}");
    assert!(faces([0; 4])[4].to_rgba8().chunks(4).all(|texel| texel[0] == 255 && texel[3] < 255));
}

#[test]
fn a_panorama_of_linear_values_is_mixed_as_they_are() {
    let folder = Folder::new();
    let stripes = image(64, 32, |x, _| if x % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] });
    stripes.save(folder.path("a.png")).unwrap();
    folder.encode("a.png --color-space linear -o data.ktx2").succeeds();
    folder.encode("a.png -f bc4 --legacy-dds -o untagged.dds").succeeds();
    for (flags, expected) in [
        ("data.ktx2", 120..135),
        ("untagged.dds", 180..190),
        ("data.ktx2 --source-color-space srgb", 180..190),
        ("a.png -f bc6h --color-space linear", 120..135),
    ] {
        folder.encode(&format!("{flags} --cube -o cube.ktx2")).succeeds();
        let front = open(&folder, "cube.ktx2").decode(0, 4).unwrap().to_rgba8().into_owned();
        let mean = front.iter().step_by(4).map(|&red| u32::from(red)).sum::<u32>() / 256;
        assert!(expected.contains(&mean), "{flags}: {mean}");
    }
}

#[test]
fn green_is_inverted_wherever_a_swizzle_with_an_opaque_alpha_puts_it() {
    let folder = Folder::new();
    for (name, green) in [("up.png", 200), ("down.png", 55)] {
        image(8, 8, |_, _| [140, green, 230, 255]).save(folder.path(name)).unwrap();
    }
    for swizzle in ["abgr", "rabg", "agbr"] {
        let flags = format!("--normal-map -f bc7 --swizzle {swizzle}");
        folder.encode(&format!("up.png --invert-green {flags}")).succeeds();
        folder.encode(&format!("down.png {flags}")).succeeds();
        assert!(open(&folder, "up.ktx2") == open(&folder, "down.ktx2"), "{swizzle}");
    }
}

#[test]
fn a_stack_of_linear_data_and_colour_gets_a_warning() {
    let folder = Folder::new();
    gradient(8, 8, 1).save(folder.path("a.png")).unwrap();
    folder.encode("a.png --color-space linear -o data.ktx2").succeeds();
    for (flags, warns) in [
        ("a.png data.ktx2", true),
        ("data.ktx2 a.png", true),
        ("data.ktx2 data.ktx2", false),
        ("data.ktx2 a.png --color-space srgb", false),
        ("data.ktx2 a.png -f bc4", false),
        ("data.ktx2 a.png -f bc6h", true),
        ("a.png data.ktx2 -f bc6h", false),
    ] {
        let run = folder.encode(&format!("{flags} --array -o all.ktx2"));
        assert_eq!(run.code, Some(0));
        assert_eq!(run.stderr.contains("tagged linear"), warns, "{flags}: {}", run.stderr);
    }
}
