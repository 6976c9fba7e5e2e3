//! Our files in other people's readers, and theirs in ours.

use std::io::Cursor;

use texelmill::{
    ColorSpace, Comparison, Container, Encoder, FileOptions, Format, Image, Options, Quality,
    Shape, TextureFile,
};

use crate::support::*;

/// The largest difference between two images in their first `channels`.
fn difference(ours: &Image, theirs: &Image, channels: usize) -> u8 {
    Comparison::new(ours, theirs, channels).unwrap().max_error()
}

#[test]
fn the_ktx2_crate_finds_every_level_and_face() {
    for (shape, zstd) in SHAPES.into_iter().flat_map(|shape| [(shape, false), (shape, true)]) {
        let texture = random_texture(Format::Bc1, ColorSpace::Srgb, (10, 10), shape, true);
        let plain = FileOptions::new(Container::Ktx2);
        let file = file_bytes(&texture, &if zstd { plain.with_zstd(1) } else { plain });
        let reader = ktx2::Reader::new(&file).unwrap();
        let header = reader.header();
        assert_eq!(header.format, Some(ktx2::Format::BC1_RGBA_SRGB_BLOCK));
        assert_eq!(
            (header.layer_count.max(1) * header.face_count, reader.levels().len()),
            (shape.layers(), 4)
        );
        for (level, stored) in (0..).zip(reader.levels()) {
            let data =
                if zstd { zstd::decode_all(stored.data).unwrap() } else { stored.data.to_vec() };
            for (layer, blocks) in (0..).zip(data.chunks(data.len() / shape.layers() as usize)) {
                assert_eq!(texture.blocks(level, layer), Some(blocks), "{shape:?} {level} {layer}");
            }
        }
    }
}

#[test]
fn the_dds_crate_finds_every_level_and_face() {
    for shape in SHAPES {
        let texture = random_texture(Format::Bc7, ColorSpace::Srgb, (10, 10), shape, true);
        let file = file_bytes(&texture, &FileOptions::new(Container::Dds));
        let mut decoder = dds::Decoder::new(Cursor::new(file)).unwrap();
        assert_eq!(
            (decoder.header().is_cube_map(), decoder.header().is_srgb()),
            (shape.is_cube(), true)
        );
        for (layer, level) in
            (0..shape.layers()).flat_map(|layer| (0..4).map(move |level| (layer, level)))
        {
            let size = decoder.surface_info().unwrap().size();
            let mut texels = vec![0; size.pixels() as usize * 4];
            decoder
                .read_surface(
                    dds::ImageViewMut::new(&mut texels, size, dds::ColorFormat::RGBA_U8).unwrap(),
                )
                .unwrap();
            assert_eq!(
                texels,
                *texture.decode(level, layer).unwrap().to_rgba8(),
                "{shape:?} {level} {layer}"
            );
        }
        assert!(decoder.is_done());
    }
}

/// The numbers of the errors and warnings that Khronos's validator has for `a.ktx2`.
fn ktx_messages(folder: &Folder) -> (Vec<u64>, Run) {
    let run = Run::of(&mut folder.command("ktx", "validate --format mini-json a.ktx2"));
    let report = run.json().pop().unwrap_or_else(|| panic!("{run:?}"));
    let messages = report["messages"].as_array().unwrap();
    (messages.iter().map(|message| message["id"].as_u64().unwrap()).collect(), run)
}

#[test]
#[ignore = "needs ktx; run by tests/run"]
fn ktx_validate_accepts_every_kind_of_file() {
    const CUSTOM_KEY_WARNING: u64 = 7010;
    let folder = Folder::new();
    let plain = FileOptions::new(Container::Ktx2);
    for ((format, color_space), shape) in
        tagged_formats().flat_map(|tagged| SHAPES.map(|shape| (tagged, shape)))
    {
        for (mips, premultiplied, zstd) in
            [(false, false, false), (true, false, false), (true, true, false), (true, false, true)]
        {
            let size = if shape.is_cube() { (9, 9) } else { (13, 6) };
            let texture = random_texture(format, color_space, size, shape, mips)
                .with_premultiplied(premultiplied);
            let options = if zstd { plain.clone().with_zstd(3) } else { plain.clone() };
            texture.save_with(folder.path("a.ktx2"), &options).unwrap();

            let (messages, run) = ktx_messages(&folder);
            let expected = Vec::from_iter((format == Format::Imtc).then_some(CUSTOM_KEY_WARNING));
            assert_eq!(
                (run.code, messages),
                (Some(0), expected),
                "{texture:?} {options:?}: {run:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Pillow; run by tests/run"]
fn pillow_opens_our_dds_files() {
    let folder = Folder::new();
    let dds = FileOptions::new(Container::Dds);
    let legacy = dds.clone().with_legacy_dds(true);
    // Pillow knows neither signed BC4 nor the sRGB numbers of BC1 and BC3.
    for (format, color_space, options) in [
        (Format::Bc1, ColorSpace::Linear, &dds),
        (Format::Bc1, ColorSpace::Srgb, &legacy),
        (Format::Bc3, ColorSpace::Linear, &dds),
        (Format::Bc3, ColorSpace::Srgb, &legacy),
        (Format::Bc4, ColorSpace::Linear, &dds),
        (Format::Bc4, ColorSpace::Linear, &legacy),
        (Format::Bc5, ColorSpace::Linear, &dds),
        (Format::Bc5, ColorSpace::Linear, &legacy),
        (Format::Bc5Signed, ColorSpace::Linear, &dds),
        (Format::Bc6h, ColorSpace::Linear, &dds),
        (Format::Bc7, ColorSpace::Linear, &dds),
        (Format::Bc7, ColorSpace::Srgb, &dds),
    ] {
        let settings =
            Options::new(format, Quality::Realtime).with_color_space(color_space).with_mips(true);
        let texture = Encoder::cpu().encode(&translucent_sample(), &settings).unwrap();
        texture.save_with(folder.path("a.dds"), options).unwrap();
        folder.pillow("decode seen a.dds");
        let theirs = Image::open(folder.path("seen/a.dds.png")).unwrap();
        // Only BC7's rounding is exact by its specification. Pillow truncates where we round.
        let tolerance = if format == Format::Bc7 { 0 } else { 2 };
        let difference = difference(&texture.decode(0, 0).unwrap(), &theirs, format.channels());
        assert!(difference <= tolerance, "{format} {color_space} differs by {difference}");
    }
}

/// What astcenc makes of `a.astc`. Its 8-bit output for the linear profile depends on its version,
/// so that goes through the half floats that a sampler returns.
fn astcenc_decodes(folder: &Folder, color_space: ColorSpace) -> Image {
    let (profile, name) =
        if color_space == ColorSpace::Srgb { ("-ds", "a.tga") } else { ("-dl", "a.exr") };
    Run::of(&mut folder.command("astcenc", &format!("{profile} a.astc {name} -silent"))).succeeds();
    Image::open(folder.path(name)).unwrap()
}

#[track_caller]
fn assert_decodes_like_astcenc(folder: &Folder, what: &str) {
    for &color_space in ColorSpace::ALL {
        let file = TextureFile::open(folder.path("a.astc")).unwrap().with_color_space(color_space);
        let difference =
            difference(&file.decode(0, 0).unwrap(), &astcenc_decodes(folder, color_space), 4);
        assert_eq!(difference, 0, "{what} as {color_space}");
    }
}

#[test]
#[ignore = "needs astcenc; run by tests/run"]
fn astcenc_decodes_our_files_as_we_do() {
    let folder = Folder::new();
    for &quality in Quality::ALL {
        let texture =
            Encoder::cpu().encode(&translucent_sample(), &Options::new(Format::Astc4x4, quality));
        texture.unwrap().save(folder.path("a.astc")).unwrap();
        assert_decodes_like_astcenc(&folder, quality.name());
    }
}

#[test]
#[ignore = "needs astcenc; run by tests/run"]
fn we_decode_every_footprint_as_astcenc_does() {
    let folder = Folder::new();
    translucent_sample().save(folder.path("source.png")).unwrap();
    for footprint in "4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12".split(' ') {
        Run::of(
            &mut folder
                .command("astcenc", &format!("-cl source.png a.astc {footprint} -medium -silent")),
        )
        .succeeds();
        assert_eq!(
            TextureFile::open(folder.path("a.astc")).unwrap().format_name(),
            format!("astc{footprint}")
        );
        assert_decodes_like_astcenc(&folder, footprint);
    }
}

#[test]
#[ignore = "needs astcenc; run by tests/run"]
fn we_decode_random_blocks_as_astcenc_does() {
    let folder = Folder::new();
    let texture =
        random_texture(Format::Astc4x4, ColorSpace::Linear, (1024, 1024), Shape::Single, false);
    let mut file = file_bytes(&texture, &FileOptions::new(Container::Astc));
    for side in [4, 12] {
        // The same 256x256 blocks, with another footprint.
        file[4..13].copy_from_slice(&[side, side, 1, 0, side, 0, 0, side, 0]);
        folder.write("a.astc", &file);
        let ours = TextureFile::from_bytes(&file)
            .unwrap()
            .with_color_space(ColorSpace::Srgb)
            .decode(0, 0)
            .unwrap();
        let theirs = astcenc_decodes(&folder, ColorSpace::Srgb);
        let [ours, theirs] = [&ours, &theirs].map(Image::to_rgba8);
        let pairs = ours.chunks(4).zip(theirs.chunks(4));
        let legal: Vec<_> = pairs.filter(|(_, theirs)| *theirs != [255, 0, 255, 255]).collect();
        assert!(legal.len() > 10_000, "only {} texels are legal", legal.len());
        assert_eq!(legal.iter().find(|(ours, theirs)| ours != theirs), None, "{side}x{side}");
    }
}
