//! The cache, and shards.

use std::fs;

use super::*;

#[test]
fn a_cache_serves_another_checkout_without_a_device() {
    let rules = "[target.x]\nformat = 'bc1'\ncontainer = 'dds'\nlegacy-dds = true\nresize = '6x6'\n[target.y]";
    let (first, second) = (project(&["a.png"], rules), project(&["renamed.png"], rules));
    let cached = |folder: &Folder, flags: &str| {
        let mut command = folder.command(TEXELMILL, &format!("build --json {flags} --cache"));
        let mut lines = Run::of(command.arg(first.path("cache"))).succeeds().json();
        lines.sort_by_key(|line| line["target"].to_string());
        lines
    };
    // What is up to date goes into the cache too.
    let built = first.build("--json --target x").succeeds().json().remove(0);
    cached(&first, "--device cpu");
    let restored = cached(&second, "--adapter none-such");
    assert!(restored.len() == 2 && restored.iter().all(|line| line["cached"] == true));
    assert!(first.outputs().values().eq(second.outputs().values()));
    assert_contains(&built["warnings"], "Direct3D 11");
    for key in ["warnings", "color_space", "format", "bytes", "width", "target"] {
        assert_eq!(restored[0][key], built[key], "{key}");
    }
    assert_eq!(second.changes(""), NOTHING);
}

#[test]
fn a_damaged_entry_is_noticed_and_rebuilt() {
    let folder = project(&["a.png", "b.png"], "");
    folder.build("--cache cache").succeeds();
    let (outputs, names) = (folder.outputs(), folder.files("cache"));
    let [entry, other] = [0, 1].map(|at| folder.read(format!("cache/{}", names[at])));
    let flipped = |at| patched(&entry, &[(at, 0x3131_3131)]);
    for bytes in [
        Vec::new(),
        entry[..entry.len() - 1].to_vec(),
        flipped(30),
        flipped(140),
        flipped(entry.len() - 4),
        other,
    ] {
        folder.write(format!("cache/{}", names[0]), bytes);
        fs::remove_dir_all(folder.path("out")).unwrap();
        let run = folder.build("--cache cache").succeeds();
        assert!(
            run.stderr.contains("is damaged") && run.stderr.contains("1 from the cache"),
            "{run:?}"
        );
        assert!(folder.outputs() == outputs && folder.read(format!("cache/{}", names[0])) == entry);
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_one_warning() {
    let run = project(&["a.png", "b.png"], "").build("--cache texelmill.toml").succeeds();
    assert_eq!(run.stderr.matches("warning").count(), 1, "{run:?}");
}

#[test]
fn shards_are_even_by_size_and_make_the_whole() {
    let folder = project(&[], "[target.x]\n[target.y]\nformat = 'bc1'");
    for (index, side) in [64, 32, 32, 32, 32, 32, 32, 32, 32].into_iter().enumerate() {
        gradient(side, side, 1).save(folder.path(format!("art/{index}.png"))).unwrap();
    }
    let counts = [1, 2, 3].map(|shard| folder.changes(&format!("--shard {shard}/3")).len());
    assert_eq!((counts, folder.changes("").len()), ([2, 8, 8], 0));
    assert_eq!(folder.changes("--shard 4000000000/4000000000"), NOTHING);
    folder.build("--shard 0/3").fails(2, &["from 1 to N"]);
    folder.build("--shard 3").fails(2, &["2/8"]);
}

#[test]
fn with_rdo_the_size_after_zstandard_is_reported_also_from_the_cache() {
    let folder = project(&["plain.png"], "[[rule]]\nmatch = 'a.png'\nrdo = 50");
    translucent_sample().save(folder.path("art/a.png")).unwrap();
    let encoded = folder.encode("art/a.png -o a.ktx2 --rdo 50 --json").succeeds();
    let blocks =
        texelmill::TextureFile::open(folder.path("a.ktx2")).unwrap().into_texture().unwrap();
    let expected = zstd::bulk::compress(&blocks.levels()[0], 19).unwrap().len();
    assert_eq!(encoded.json()[0]["zstd_bytes"], expected);
    assert_contains(encoded.stderr, " after Zstandard)");
    let packed = folder.encode("art/a.png -o a.ktx2 --rdo 50 --zstd --json").succeeds().json();
    assert_eq!(packed[0]["zstd_bytes"], folder.read("a.ktx2").len());
    for _ in ["encoded", "cached"] {
        let run = folder.build("--cache cache --json").succeeds();
        assert_eq!(
            Vec::from_iter(run.json().iter().filter_map(|it| it["zstd_bytes"].as_u64())),
            [expected as u64]
        );
        assert_contains(run.stderr, "(the 1 with RDO: ");
        fs::remove_dir_all(folder.path("out")).unwrap();
    }
    folder.encode("art/a.png --rdo 101").fails(2, &["0..=100"]);
    folder.encode("art/a.png --rdo 9 -f astc4x4").fails(2, &["RDO: applies to"]);
}
