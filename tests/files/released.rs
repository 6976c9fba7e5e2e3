//! What version 0.1 wrote, in `released/`. Every later release must read these files as they are,
//! so add to them and never write them anew.

use serde_json::Value;
use texelmill::{ColorSpace, Format, Language, Options, Quality, Shape, TextureFile};

use crate::hash::stable_hash;
use crate::support::Folder;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/released");

fn open(name: &str) -> TextureFile {
    TextureFile::open(format!("{RELEASED}/{name}")).unwrap()
}

#[test]
fn released_files_open_whole() {
    use {Format::*, Shape::*};
    let (srgb, linear) = (Some(ColorSpace::Srgb), Some(ColorSpace::Linear));
    // The last column is a hash of the blocks.
    #[rustfmt::skip]
    let files = [
        ("imtc.ktx2",               Imtc,      srgb,   (18, 10), Single,   5, 0xe419_08f8_bd73_817e),
        ("imtc-array-zstd.ktx2",    Imtc,      linear, (8, 8),   Array(2), 1, 0xb903_a900_303c_7359),
        ("bc7-cube-zstd.ktx2",      Bc7,       srgb,   (8, 8),   Cube,     4, 0x6afa_830a_648d_1b5b),
        ("astc-premultiplied.ktx2", Astc4x4,   srgb,   (18, 10), Single,   5, 0x5bc5_94a3_3cac_448e),
        ("astc.astc",               Astc4x4,   None,   (18, 10), Single,   1, 0x04d9_aff4_75a0_87a4),
        ("bc6h-array.dds",          Bc6h,      linear, (8, 8),   Array(2), 4, 0x242e_785c_cc2c_946f),
        ("bc3-legacy.dds",          Bc3,       None,   (20, 12), Single,   1, 0xbec3_8066_4966_ba4e),
        ("bc5s-cube.dds",           Bc5Signed, linear, (8, 8),   Cube,     1, 0x0f7e_6569_b577_a56b),
        ("etc2a.ktx2",              Etc2Alpha, srgb,   (18, 10), Single,   5, 0xd7bb_ac3a_3ab9_4325),
        ("astc6x6.astc",            Astc6x6,   None,   (18, 10), Single,   1, 0x2466_1f57_5832_1cfe),
    ];
    for (name, format, color_space, size, shape, levels, hash) in files {
        let file = open(name);
        assert_eq!(
            (file.format(), file.color_space(), file.size(), file.shape(), file.level_count()),
            (Some(format), color_space, size, shape, levels),
            "{name}"
        );
        assert_eq!(file.is_premultiplied(), name.contains("premultiplied"), "{name}");
        assert_eq!(stable_hash(&file.into_texture().unwrap().levels().concat()), hash, "{name}");
    }
}

/// No specification but ours holds ImTC's layouts in place. The file has all four.
#[test]
fn released_imtc_decodes_to_the_same_texels() {
    let texels = open("imtc.ktx2").decode(0, 0).unwrap();
    assert_eq!(stable_hash(&texels.to_rgba8()), 0xff8c_576d_fdc4_bbfc);
}

/// Keys may be added, and a kernel's shape, cost and default settings may be tuned.
fn assert_keeps(now: &Value, released: &Value, key: &str) {
    match released {
        _ if ["generator", "workgroup_size", "cost", "value", "bytes"].contains(&key) => {
            assert!(!now.is_null(), "{key} is gone");
        }
        Value::Object(all) => all.iter().for_each(|(key, old)| assert_keeps(&now[key], old, key)),
        Value::Array(all) => (0..).zip(all).for_each(|(i, old)| assert_keeps(&now[i], old, key)),
        _ => assert_eq!(now, released, "{key}"),
    }
}

#[test]
fn a_manifest_has_all_that_the_released_one_had() {
    let folder = Folder::new();
    let kernels = [Options::new(Format::Bc7, Quality::Balanced)];
    texelmill::export_shaders(folder.path("shaders"), Language::Wgsl, &kernels).unwrap();
    let now = serde_json::from_slice(&folder.read("shaders/manifest.json")).unwrap();
    let released = std::fs::read(format!("{RELEASED}/manifest.json")).unwrap();
    assert_keeps(&now, &serde_json::from_slice(&released).unwrap(), "");
}
