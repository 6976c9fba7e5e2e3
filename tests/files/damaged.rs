//! Truncated, inconsistent and randomly mutated files get an error, never a panic or a huge allocation.

use std::iter::repeat;

use texelmill::{ColorSpace, Container, FileOptions, Format, Image, Shape, TextureFile};

use crate::readers::{exr, others, psd, tga, tiff};
use crate::support::*;

const KTX2_SIZE: usize = 20;
const KTX2_LAYERS: usize = 32;
const KTX2_LEVELS: usize = 40;
const KTX2_FIRST_UNCOMPRESSED_LENGTH: usize = 96;

fn texture_files() -> Vec<Vec<u8>> {
    let file = |format, shape, mips, options: FileOptions| {
        file_bytes(&random_texture(format, ColorSpace::Linear, (9, 9), shape, mips), &options)
    };
    let [ktx2, dds, astc] =
        [Container::Ktx2, Container::Dds, Container::Astc].map(FileOptions::new);
    vec![
        file(Format::Bc7, Shape::Array(2), true, ktx2.clone()),
        file(Format::Imtc, Shape::Single, true, ktx2.clone()),
        file(Format::Astc4x4, Shape::Cube, true, ktx2.with_zstd(3)),
        file(Format::Bc6hSigned, Shape::Array(2), true, dds.clone()),
        file(Format::Bc1, Shape::Cube, true, dds.with_legacy_dds(true)),
        file(Format::Astc4x4, Shape::Single, false, astc),
    ]
}

/// Changes a few places to random bytes or to numbers at a boundary. Most are in the header, or at
/// the end, where TIFF and TGA keep theirs.
fn mutated(file: &[u8], random: &mut Random) -> Vec<u8> {
    const BOUNDARIES: [u32; 10] = [0, 1, 2, 6, 255, 32_768, 32_769, 1 << 29, 1 << 31, u32::MAX];
    let mut file = file.to_vec();
    for _ in 0..=random.below(3) {
        let reach = if random.below(4) == 0 { file.len() } else { file.len().min(256) };
        let at = random.below(reach - 3);
        let at = if random.below(4) == 0 { file.len() - 4 - at } else { at };
        match random.below(3) {
            0 => file[at] ^= 1 << random.below(8),
            1 => file[at] = random.below(256) as u8,
            _ => file = patched(&file, &[(at & !3, BOUNDARIES[random.below(BOUNDARIES.len())])]),
        }
    }
    file
}

fn error(file: &[u8]) -> String {
    TextureFile::from_bytes(file).unwrap_err().to_string()
}

#[test]
fn every_truncation_of_a_texture_file_is_refused() {
    for file in texture_files() {
        for length in 0..file.len() {
            let message = error(&file[..length]);
            assert!(length < 12 || message.contains("truncated"), "at {length}: {message}");
        }
    }
}

#[test]
fn mutated_texture_files_are_refused_or_decode() {
    for (seed, file) in (0..).zip(texture_files()) {
        let (mut random, mut refused, rounds) = (Random::new(seed), 0, 4000);
        for _ in 0..rounds {
            let Ok(file) = TextureFile::from_bytes(&mutated(&file, &mut random)) else {
                refused += 1;
                continue;
            };
            let (level, layer) = (file.level_count() - 1, file.shape().layers() - 1);
            match file.decode(0, 0).and_then(|image| file.decode(level, layer).map(|_| image)) {
                Ok(image) => assert_eq!((image.width(), image.height()), file.size()),
                Err(error) => assert_contains(error, "cannot be decoded"),
            }
        }
        assert!(0 < refused && refused < rounds, "file {seed}: {refused} were refused");
    }
}

#[test]
fn inconsistent_headers_name_the_cause() {
    let files = texture_files();
    let (ktx2, dds, astc) = (&files[0], &files[3], &files[5]);
    for (file, cause) in [
        (patched(ktx2, &[(KTX2_SIZE, 32_769)]), "32769x9 texels is outside the limits"),
        (patched(ktx2, &[(KTX2_SIZE, 32_768), (KTX2_SIZE + 4, 32_768)]), "outside the limits"),
        (patched(ktx2, &[(KTX2_LAYERS, u32::MAX)]), "layers of 9x9 are outside the limits"),
        (
            patched(ktx2, &[(KTX2_SIZE, 13)]),
            "level 0 has a length of 288, but its dimensions need 384",
        ),
        (patched(ktx2, &[(KTX2_LEVELS, 5)]), "allows 1 to 4 levels, not 5"),
        (patched(ktx2, &[(KTX2_LAYERS + 4, 5)]), "1 or 6 faces, not 5"),
        (patched(ktx2, &[(KTX2_SIZE + 8, 4)]), "3D textures"),
        (patched(dds, &[(12, 40_000)]), "9x40000 texels is outside the limits"),
        (patched(dds, &[(28, 33), (140, 3)]), "levels, not 33"),
        (patched(dds, &[(140, 5)]), "truncated"),
        (patched(astc, &[(4, 0x0901_0704)]), "no 4x7 block"),
        (patched(astc, &[(7, 0x09FF_FFFF)]), "16777215x9 texels is outside the limits"),
        ([astc, &[0; 16][..]].concat(), "length of 160, but its dimensions need 144"),
    ] {
        assert_contains(error(&file), cause);
    }
}

#[test]
fn zstd_data_must_expand_to_its_declared_size() {
    let texture = random_texture(Format::Bc7, ColorSpace::Srgb, (64, 4), Shape::Single, false);
    let file = file_bytes(&texture, &FileOptions::new(Container::Ktx2).with_zstd(3));
    let claiming = |width: u32| {
        patched(&file, &[(KTX2_SIZE, width), (KTX2_FIRST_UNCOMPRESSED_LENGTH, width * 4)])
    };
    assert_contains(error(&claiming(4)), "expands past its declared 16 bytes");
    assert_contains(error(&claiming(128)), "length of 256, but its dimensions need 512");
}

fn image_files() -> Vec<(&'static str, Vec<u8>)> {
    let folder = Folder::new();
    let source = gradient(24, 24, 1);
    let files =
        ["a.png", "a.tga", "a.bmp", "a.tif", "a.webp", "a.qoi", "a.hdr", "a.exr"].map(|name| {
            source.save(folder.path(name)).unwrap();
            (name, folder.read(name))
        });
    image::open(folder.path("a.png")).unwrap().into_rgb8().save(folder.path("a.jpg")).unwrap();
    files.into_iter().chain([("a.jpg", folder.read("a.jpg"))]).collect()
}

#[test]
fn truncated_images_are_refused() {
    let folder = Folder::new();
    for (name, file) in image_files() {
        for tenths in 0..10 {
            folder.write(name, &file[..file.len() * tenths / 10]);
            let opened = Image::open(folder.path(name));
            assert_contains(opened.expect_err(&format!("{name} at {tenths} tenths")), name);
        }
    }
}

#[test]
fn mutated_images_get_one_line_or_decode() {
    let folder = Folder::new();
    let (psd, tga, tiff) = (psd::samples(), tga::samples(), tiff::samples());
    let (exr, others) = (exr::samples(), others::samples());
    let variants =
        [("b.psd", psd), ("b.tga", tga), ("b.tif", tiff), ("b.exr", exr), ("b.png", others)];
    let variants = variants.into_iter().flat_map(|(name, files)| repeat(name).zip(files));
    for (seed, (name, file)) in (0..).zip(image_files().into_iter().chain(variants)) {
        let (mut random, mut refused) = (Random::new(seed), 0);
        for _ in 0..if name.starts_with('b') { 600 } else { 200 } {
            folder.write(name, mutated(&file, &mut random));
            if let Err(error) = Image::open(folder.path(name)) {
                assert_eq!(error.to_string().lines().count(), 1, "{error}");
                // That is what a caught panic says.
                assert!(!error.to_string().contains("decoder failed"), "file {seed}: {error}");
                refused += 1;
            }
        }
        assert!(refused > 0, "{name}");
    }
}

#[test]
fn an_image_header_beyond_the_limits_is_refused_for_that() {
    let folder = Folder::new();
    let files = image_files();
    let file = |name| &files.iter().find(|file| file.0 == name).unwrap().1;
    let (side, big_endian) = (30_000, 30_000_u32.swap_bytes());
    let mut png = patched(file("a.png"), &[(16, big_endian), (20, big_endian)]);
    png = patched(&png, &[(29, crc32(&png[12..29]).swap_bytes())]);
    let frame = file("a.jpg").windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    for (name, bytes) in [
        ("a.png", png),
        ("a.jpg", patched(file("a.jpg"), &[(frame + 5, big_endian | big_endian >> 16)])),
        ("a.tga", patched(file("a.tga"), &[(12, side | side << 16)])),
        ("a.bmp", patched(file("a.bmp"), &[(18, side), (22, side)])),
        ("a.hdr", b"#?RADIANCE\n\n-Y 30000 +X 30000\n".to_vec()),
    ] {
        folder.write(name, bytes);
        assert_contains(
            Image::open(folder.path(name)).unwrap_err(),
            "30000x30000 texels is outside the limits",
        );
    }
}

fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
}
