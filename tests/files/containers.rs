//! Writing texture files and reading them back, and reading what only other tools write.

use texelmill::{
    ColorSpace, CompressedTexture, Container, FileOptions, Format, Shape, TextureFile,
};

use crate::support::*;

const KTX2_FORMAT: usize = 12;
const DDS_FORMAT: usize = 128;

fn one_block(format: Format, size: (u32, u32), block: &[u8], container: Container) -> Vec<u8> {
    let texture = CompressedTexture::new(
        format,
        ColorSpace::Linear,
        size,
        Shape::Single,
        vec![block.to_vec()],
    );
    file_bytes(&texture.unwrap(), &FileOptions::new(container))
}

fn decoded(file: &[u8]) -> (String, Vec<u8>) {
    let file = TextureFile::from_bytes(file).unwrap();
    (file.format_name(), file.decode(0, 0).unwrap().to_rgba8().into_owned())
}

#[test]
fn every_kind_of_texture_comes_back_from_ktx2_and_dds() {
    let ktx2 = FileOptions::new(Container::Ktx2);
    for options in [ktx2.clone(), ktx2.with_zstd(3), FileOptions::new(Container::Dds)] {
        for (format, color_space) in
            tagged_formats().filter(|(format, _)| options.container().holds(*format))
        {
            for (shape, mips) in
                SHAPES.into_iter().flat_map(|shape| [(shape, false), (shape, true)])
            {
                let size = if shape.is_cube() { (9, 9) } else { (13, 6) };
                let texture =
                    random_texture(format, color_space, size, shape, mips).with_premultiplied(mips);
                let file = TextureFile::from_bytes(&file_bytes(&texture, &options)).unwrap();
                assert_eq!(file.into_texture().unwrap(), texture, "{options:?}");
            }
        }
    }
}

#[test]
fn the_legacy_dds_header_names_the_format_by_four_characters() {
    let legacy = FileOptions::new(Container::Dds).with_legacy_dds(true);
    for (format, premultiplied, name) in [
        (Format::Bc1, false, b"DXT1"),
        (Format::Bc3, false, b"DXT5"),
        (Format::Bc3, true, b"DXT4"),
        (Format::Bc4, false, b"ATI1"),
        (Format::Bc5, false, b"ATI2"),
        (Format::Bc4Signed, false, b"BC4S"),
        (Format::Bc5Signed, false, b"BC5S"),
    ] {
        let texture = random_texture(format, ColorSpace::Linear, (8, 8), Shape::Cube, true)
            .with_premultiplied(premultiplied);
        let bytes = file_bytes(&texture, &legacy);
        assert_eq!(&bytes[84..88], name);
        let file = TextureFile::from_bytes(&bytes).unwrap();
        assert_eq!(file.color_space(), None);
        // A file shows one channel as grey.
        if format.channels() > 1 {
            assert_eq!(file.decode(1, 4).unwrap(), texture.decode(1, 4).unwrap());
        }
        assert_eq!(file.into_texture().unwrap(), texture);
    }
}

#[test]
fn a_dds_cube_is_complex_even_without_mips() {
    const CAPS: usize = 108;
    for legacy in [false, true] {
        for (shape, caps) in [(Shape::Single, 0x1000_u32), (Shape::Cube, 0x1008)] {
            let texture = random_texture(Format::Bc1, ColorSpace::Linear, (4, 4), shape, false);
            let options = FileOptions::new(Container::Dds).with_legacy_dds(legacy);
            assert_eq!(file_bytes(&texture, &options)[CAPS..][..4], caps.to_le_bytes());
        }
    }
}

#[test]
fn the_usual_mistakes_in_a_dds_header_are_forgiven() {
    let texture = random_texture(Format::Bc1, ColorSpace::Linear, (8, 8), Shape::Cube, true);
    let file = file_bytes(&texture, &FileOptions::new(Container::Dds));
    for (mistake, at, value) in [
        ("header size", 4, 24),
        ("too few levels", 28, 1),
        ("too many levels", 28, u32::MAX),
        ("pixel format size", 76, 0),
        ("resource dimension", 132, 0),
        ("no cubes", 140, 0),
        ("faces counted as cubes", 140, 6),
    ] {
        let file = TextureFile::from_bytes(&patched(&file, &[(at, value)])).expect(mistake);
        assert_eq!(file.into_texture().unwrap(), texture, "{mistake}");
    }
    let single = one_block(Format::Bc1, (4, 4), &[0; 8], Container::Dds);
    assert_eq!(TextureFile::from_bytes(&patched(&single, &[(28, 3)])).unwrap().level_count(), 1);
}

#[test]
fn the_unused_bits_of_a_dds_texel_are_not_alpha() {
    let file = one_block(Format::Bc1, (1, 1), &[0; 8], Container::Dds);
    let masks =
        [(80, 0x40), (84, 0), (88, 16), (92, 0x7C00), (96, 0x3E0), (100, 0x1F), (128, 0x7C00)];
    assert_eq!(decoded(&patched(&file, &masks)).1, [255, 0, 0, 255]);
}

#[test]
fn a_dds_palette_is_unsupported_by_name() {
    let file = one_block(Format::Bc1, (1, 1), &[0; 8], Container::Dds);
    let file = patched(&file, &[(80, 0x20), (84, 0), (88, 8)]);
    assert_contains(TextureFile::from_bytes(&file).unwrap_err(), "palette is unsupported");
}

#[test]
fn an_astc_file_records_the_true_size() {
    let texture =
        random_texture(Format::Astc4x4, ColorSpace::Linear, (301, 5), Shape::Single, false);
    let bytes = file_bytes(&texture, &FileOptions::new(Container::Astc));
    assert_eq!(bytes[..16], [0x13, 0xAB, 0xA1, 0x5C, 4, 4, 1, 45, 1, 0, 5, 0, 0, 1, 0, 0]);
    assert_eq!(TextureFile::from_bytes(&bytes).unwrap().into_texture().unwrap(), texture);
}

#[test]
fn a_container_refuses_what_it_would_lose() {
    let texture =
        |format, shape, mips| random_texture(format, ColorSpace::Linear, (4, 4), shape, mips);
    let [astc, dds] = [Container::Astc, Container::Dds].map(FileOptions::new);
    let legacy = dds.clone().with_legacy_dds(true);
    let folder = Folder::new();
    for (texture, options, cause) in [
        (texture(Format::Bc7, Shape::Single, false), &astc, "bc7 goes in .ktx2 or .dds"),
        (texture(Format::Imtc, Shape::Single, false), &dds, "imtc goes in .ktx2,"),
        (texture(Format::Astc4x4, Shape::Single, true), &astc, "mips"),
        (texture(Format::Astc4x4, Shape::Cube, false), &astc, "faces"),
        (texture(Format::Bc7, Shape::Single, false), &legacy, "bc1 to bc5 only"),
        (texture(Format::Bc1, Shape::Array(2), false), &legacy, "array"),
        (texture(Format::Bc1, Shape::Single, false), &dds.clone().with_zstd(3), ".ktx2 only"),
    ] {
        assert_contains(texture.save_with(folder.path("new/file"), options).unwrap_err(), cause);
    }
    assert!(!folder.path("new").exists());
}

#[test]
fn imtc_has_no_vulkan_format_and_a_version() {
    let mut file = one_block(Format::Imtc, (4, 4), &[0; 16], Container::Ktx2);
    assert_eq!(file[KTX2_FORMAT..][..4], [0; 4]);
    let mark = b"texelmill.format\0imtc 1\0";
    let at = file.windows(mark.len()).position(|bytes| bytes == mark).unwrap();
    file[at + mark.len() - 2] = b'2';
    assert_contains(
        TextureFile::from_bytes(&file).unwrap_err(),
        "'imtc 2' needs a newer texelmill",
    );
}

#[test]
fn bc2_and_bc3_have_four_colours_in_either_order_of_endpoints() {
    // Black then white, every index 3: two thirds of the way. BC1 would give transparent black.
    let block = [[0x33; 8], [0, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF]].concat();
    let bc3 = one_block(Format::Bc3, (1, 1), &block, Container::Dds);
    assert_eq!(decoded(&bc3), ("bc3".to_owned(), vec![170, 170, 170, 0x33]));
    assert_eq!(
        decoded(&patched(&bc3, &[(DDS_FORMAT, 74)])),
        ("bc2".to_owned(), vec![170, 170, 170, 0x33])
    );
}

#[test]
fn bc1_without_alpha_has_opaque_black() {
    let file = one_block(
        Format::Bc1,
        (1, 1),
        &[0, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF],
        Container::Ktx2,
    );
    assert_eq!(decoded(&file).1, [0, 0, 0, 0]);
    assert_eq!(decoded(&patched(&file, &[(KTX2_FORMAT, 131)])).1, [0, 0, 0, 255]);
}

#[test]
fn uncompressed_files_decode() {
    // The eight bytes of one BC1 block stand for two texels.
    for (container, at, rgba, bgra) in
        [(Container::Ktx2, KTX2_FORMAT, 37, 44), (Container::Dds, DDS_FORMAT, 28, 87)]
    {
        let file = one_block(Format::Bc1, (2, 1), &[1, 2, 3, 4, 5, 6, 7, 8], container);
        assert_eq!(
            decoded(&patched(&file, &[(at, rgba)])),
            ("r8g8b8a8_unorm".to_owned(), vec![1, 2, 3, 4, 5, 6, 7, 8])
        );
        assert_eq!(decoded(&patched(&file, &[(at, bgra)])).1, [3, 2, 1, 4, 7, 6, 5, 8]);
    }
    let halves =
        one_block(Format::Bc1, (1, 1), &[0, 0x3C, 0, 0x44, 0, 0xB8, 0, 0x3C], Container::Ktx2);
    let image = TextureFile::from_bytes(&patched(&halves, &[(KTX2_FORMAT, 97)]))
        .unwrap()
        .decode(0, 0)
        .unwrap();
    assert_eq!(*image.to_rgba32f(), [1.0, 4.0, -0.5, 1.0]);
}

#[test]
fn a_format_without_a_decoder_is_still_described() {
    let block = one_block(Format::Bc1, (4, 3), &[0; 8], Container::Ktx2);
    let doubles = patched(&block, &[(KTX2_FORMAT, 112)]);
    let file = TextureFile::from_bytes(&doubles).unwrap();
    assert_eq!((file.format_name().as_str(), file.size()), ("r64_sfloat", (4, 3)));
    assert_contains(file.decode(0, 0).unwrap_err(), "cannot be decoded");

    let mut uastc = patched(&doubles, &[(KTX2_FORMAT, 0)]);
    let descriptor = u32::from_le_bytes(*uastc[48..].first_chunk().unwrap()) as usize;
    uastc[descriptor + 12] = 166;
    let error = TextureFile::from_bytes(&uastc).unwrap().decode(0, 0).unwrap_err();
    assert_contains(error, "uastc (Basis Universal) is unsupported");
}

#[test]
fn a_level_or_layer_that_is_not_there_is_an_error() {
    let texture = random_texture(Format::Bc1, ColorSpace::Srgb, (4, 4), Shape::Cube, true);
    for (level, layer) in [(3, 0), (0, 6), (u32::MAX, u32::MAX)] {
        assert_contains(
            texture.decode(level, layer).unwrap_err(),
            "levels run from 0 to 2 and layers from 0 to 5",
        );
    }
}
