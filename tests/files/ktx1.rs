//! Reading KTX 1.

use texelmill::{
    ColorSpace, CompressedTexture, Container, FileOptions, Format, Shape, TextureFile,
};

use crate::support::*;

const METADATA: &[u8] = b"\x04\0\0\0a\0b\0";

/// `header` has the fields from glType to the number of levels.
fn ktx1(header: [u32; 11], levels: &[(usize, &[u8])], word: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut file = b"\xABKTX 11\xBB\r\n\x1A\n".to_vec();
    file.extend(
        [0x0403_0201].into_iter().chain(header).chain([METADATA.len() as u32]).flat_map(word),
    );
    file.extend(METADATA);
    for (length, data) in levels {
        file.extend(word(*length as u32).iter().chain(*data));
    }
    file
}

fn holding(texture: &CompressedTexture, number: u32, word: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let ((width, height), count) = (texture.size(), texture.levels().len() as u32);
    let (layers, faces) = match texture.shape() {
        Shape::Array(layers) => (layers, 1),
        Shape::Cube => (0, 6),
        Shape::CubeArray(cubes) => (cubes, 6),
        _ => (0, 1),
    };
    let parts = if texture.shape() == Shape::Cube { 6 } else { 1 };
    let levels: Vec<_> =
        texture.levels().iter().map(|level| (level.len() / parts, &level[..])).collect();
    ktx1([0, 1, 0, number, 0x1908, width, height, 0, layers, faces, count], &levels, word)
}

#[test]
fn every_shape_opens_in_either_byte_order() {
    use {ColorSpace::*, Format::*};
    for (number, format, color_space, shape) in [
        (0x9274, Etc2, Linear, Shape::Single),
        (0x9279, Etc2Alpha, Srgb, Shape::Cube),
        (0x9270, EacR, Linear, Shape::Array(3)),
        (0x9272, EacRg, Linear, Shape::CubeArray(2)),
        (0x93d4, Astc6x6, Srgb, Shape::Single),
        (0x83f3, Bc3, Linear, Shape::Single),
        (0x8e8d, Bc7, Srgb, Shape::Single),
    ] {
        let texture = random_texture(format, color_space, (10, 10), shape, true);
        for word in [u32::to_le_bytes, u32::to_be_bytes] {
            let file = TextureFile::from_bytes(&holding(&texture, number, word)).unwrap();
            assert_eq!(file.container(), Container::Ktx1);
            assert_eq!(file.into_texture().unwrap(), texture);
        }
    }
}

#[test]
fn the_command_reads_etc1() {
    // An individual block of red 0x88 and green 0x44 whose texels all take the step of +2.
    let block = [0x88, 0x44, 0, 0, 0, 0, 0, 0];
    let file = ktx1([0, 1, 0, 0x8d64, 0x1907, 3, 2, 0, 0, 1, 1], &[(8, &block)], u32::to_le_bytes);
    let opened = TextureFile::from_bytes(&file).unwrap();
    assert_eq!((opened.format_name().as_str(), opened.color_space()), ("etc1", None));
    assert_eq!(*opened.decode(0, 0).unwrap().to_rgba8(), [0x8a, 0x46, 2, 255].repeat(6));

    let folder = Folder::new();
    folder.write("in/old.ktx", &file);
    folder.texelmill("decode in/old.ktx -o old.png").succeeds();
    folder.texelmill("encode in -o out -f astc4x4 --device cpu").succeeds();
    let compared = folder.texelmill("compare in/old.ktx out/old.ktx2 --json").succeeds();
    assert_eq!(compared.json()[0]["max_error"], 0);
}

#[test]
fn in_a_folder_it_gives_way_to_an_image_and_is_no_failure() {
    let folder = Folder::with_images(&["in/wall.png"]);
    let texture = random_texture(Format::Etc2, ColorSpace::Linear, (4, 4), Shape::Single, false);
    folder.write("in/wall.ktx", holding(&texture, 0x9274, u32::to_le_bytes));
    folder.write("in/pvrtc.ktx", holding(&texture, 0x8c00, u32::to_le_bytes));
    folder.texelmill("encode in -o out -f bc1 --device cpu").succeeds();
    assert_eq!(folder.files("out"), ["wall.ktx2"]);
    folder.texelmill("info in/pvrtc.ktx").fails(1, &["0x8c00"]);
}

#[test]
fn rows_of_three_bytes_lose_their_padding() {
    let rows = [1, 2, 3, 0, 4, 5, 6, 0];
    let file = ktx1(
        [0x1401, 1, 0x1907, 0x8051, 0x1907, 1, 2, 0, 0, 1, 0],
        &[(8, &rows)],
        u32::to_le_bytes,
    );
    let image = TextureFile::from_bytes(&file).unwrap().decode(0, 0).unwrap();
    assert_eq!(*image.to_rgba8(), [1, 2, 3, 255, 4, 5, 6, 255]);
}

#[test]
fn damage_is_an_error_and_nothing_is_written() {
    let texture = random_texture(Format::Etc2, ColorSpace::Linear, (8, 8), Shape::Cube, true);
    let file = holding(&texture, 0x9274, u32::to_le_bytes);
    for length in 12..file.len() {
        assert_contains(TextureFile::from_bytes(&file[..length]).unwrap_err(), "truncated");
    }
    for (at, cause) in
        [(12, "byte order"), (36, "limits"), (44, "3D"), (52, "faces"), (72, "level 0")]
    {
        let mut damaged = file.clone();
        damaged[at..at + 4].fill(0xff);
        assert_contains(TextureFile::from_bytes(&damaged).unwrap_err(), cause);
    }
    let refusal = texture.write_to(Vec::new(), &FileOptions::new(Container::Ktx1)).unwrap_err();
    assert_contains(refusal, "use .ktx2");
}
