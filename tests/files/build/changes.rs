//! What is rebuilt, what is removed, and the record that tells.

use std::fs::{self, File};
use std::ops::ControlFlow;

use texelmill::{BatchEvent, Build, Encoder, Error};

use super::*;

fn reasons(folder: &Folder) -> Vec<String> {
    let lines = folder.build("--dry-run --json").succeeds().json();
    lines.iter().map(|line| line["reason"].as_str().unwrap().to_owned()).collect()
}

/// Until the record trusts what the files' times say.
fn settle(folder: &Folder) {
    std::thread::sleep(std::time::Duration::from_millis(120));
    assert_eq!(folder.changes(""), NOTHING);
}

#[test]
fn only_what_changed_is_rebuilt_and_a_dry_run_says_why() {
    let folder = project(&["a.png", "b.png", "c.png", "d.png", "e.png"], "");
    let line = folder.build("--dry-run").succeeds().stdout.replace('\\', "/");
    assert_contains(
        line,
        "out/a.ktx2: output missing; from art/a.png; format=bc7 (bc6h for HDR) quality=realtime",
    );
    assert_eq!(folder.files("").len(), 6);
    assert_eq!(folder.changes("").len(), 5);
    settle(&folder);
    let before = folder.outputs();

    folder.write("art/a.png", folder.read("art/a.png"));
    gradient(16, 16, 9).save(folder.path("art/b.png")).unwrap();
    folder.set_rules("container = 'KTX2'\n[[rule]]\nmatch = 'c.*'\nmips = true");
    folder.write("out/d.ktx2", "spoiled");
    fs::remove_file(folder.path("out/e.ktx2")).unwrap();
    assert_eq!(
        reasons(&folder),
        ["up to date", "source changed", "settings changed", "output changed", "output missing"]
    );
    assert_eq!(folder.changes(""), ["b", "c", "d", "e"].map(|it| format!("written out/{it}.ktx2")));
    assert!(folder.outputs()["d.ktx2"] == before["d.ktx2"]);
    settle(&folder);
}

/// Windows has no time that a program cannot set back.
#[cfg(unix)]
#[test]
fn an_edit_that_keeps_size_and_time_is_seen() {
    let (folder, name) = (project(&["a.bmp"], ""), "art/a.bmp");
    folder.build("").succeeds();
    settle(&folder);
    let (time, mut bytes) =
        (folder.path(name).metadata().unwrap().modified().unwrap(), folder.read(name));
    bytes[200] ^= 0x80;
    folder.write(name, bytes);
    File::options().write(true).open(folder.path(name)).unwrap().set_modified(time).unwrap();
    assert_eq!(folder.changes(""), ["written out/a.ktx2"]);
}

#[test]
fn with_nothing_to_do_no_device_is_opened_and_nothing_is_written() {
    let folder = project(&["a.png"], "");
    folder.texelmill("build --adapter none-such").fails(1, &["adapter"]);
    folder.build("").succeeds();
    settle(&folder);
    let time = || File::open(folder.path(RECORD)).unwrap().metadata().unwrap().modified().unwrap();
    let before = time();
    assert_contains(
        folder.texelmill("build --adapter none-such").succeeds().stderr,
        "1 up to date",
    );
    assert_eq!(time(), before);
}

#[test]
fn the_way_to_the_project_makes_no_difference() {
    let folder = project(&["a b%.png"], "");
    folder.build("").succeeds();
    let whole = folder.path("texelmill.toml");
    for way in [".", "./texelmill.toml", "art/..", whole.to_str().unwrap()] {
        let run = Run::of(folder.command(TEXELMILL, "build").arg(way)).succeeds();
        assert_contains(run.stderr, "wrote 0 files; 1 up to date\n");
    }
}

#[test]
fn only_our_own_unchanged_outputs_are_removed() {
    let folder = project(&["deep/er/a.png", "b.png", "c.png"], "");
    folder.build("").succeeds();
    folder.write("out/theirs.ktx2", folder.read("out/c.ktx2"));
    folder.write("out/b.ktx2", "retouched");
    for name in ["art/deep/er/a.png", "art/b.png"] {
        fs::remove_file(folder.path(name)).unwrap();
    }
    assert_eq!(reasons(&folder), ["up to date", "obsolete, to be removed"]);
    let run = folder.build("").succeeds();
    assert!(
        run.stderr.contains("b.ktx2: nothing makes it") && run.stderr.contains("1 removed"),
        "{run:?}"
    );
    assert_eq!(folder.files("out"), ["b.ktx2", "c.ktx2", "theirs.ktx2"]);
    assert!(!folder.path("out/deep").exists());

    folder.set_rules("container = 'dds'");
    assert_eq!(folder.changes(""), ["removed out/c.ktx2", "written out/c.dds"]);
    fs::rename(folder.path("art"), folder.path("unmounted")).unwrap();
    folder.build("").fails(1, &["art"]);
    assert_eq!(folder.files("out"), ["b.ktx2", "c.dds", "theirs.ktx2"]);
}

#[test]
fn one_target_leaves_the_outputs_of_another_alone() {
    let folder = project(&["a.png", "b.png"], "[target.outer]\noutput = 'out'\n[target.inner]");
    folder.build("").succeeds();
    fs::remove_file(folder.path("art/b.png")).unwrap();
    assert_eq!(folder.changes("--target outer"), ["removed out/b.ktx2"]);
    assert_eq!(folder.changes(""), ["removed out/inner/b.ktx2"]);
    fs::remove_file(folder.path("art/a.png")).unwrap();
    let line = folder.build("--json --target inner").succeeds().json().remove(0);
    assert!(line["status"] == "removed" && line["target"] == "inner", "{line}");
}

#[test]
fn the_outputs_of_a_former_target_are_removed_within_the_project() {
    let (folder, outside) = (project(&["a.png"], ""), Folder::new());
    folder.build("").succeeds();
    folder.set_rules(&format!(
        "[target.x]\n[target.far]\noutput = '{}'",
        outside.path("out").display()
    ));
    assert_eq!(folder.changes("--target x"), ["written out/x/a.ktx2"]);
    assert_eq!(folder.changes("")[0], "removed out/a.ktx2");
    folder.set_rules("[target.x]");
    assert!(folder.changes("").is_empty() && outside.files("out") == ["a.ktx2"]);
}

#[test]
fn a_damaged_source_fails_each_time_and_keeps_its_older_outputs() {
    let folder = project(&["a.png", "b.png"], "[target.x]\n[target.y]");
    folder.build("").succeeds();
    let before = folder.outputs();
    folder.write("art/a.png", "");
    folder.write("art/notes.txt", "not an image");
    for _ in 0..2 {
        let run = folder.build("");
        assert_contains(run.stderr, "2 failed; 2 up to date; 1 passed over");
        assert!(run.code == Some(1) && folder.outputs() == before);
    }
}

#[test]
fn clashes_are_refused_before_anything_is_written() {
    let folder = project(&["a.png", "a.bmp", "b.png"], "");
    for flags in ["", "--dry-run", "--shard 1/3"] {
        folder.build(flags).fails(1, &["would both be written"]);
    }
    fs::remove_file(folder.path("art/a.bmp")).unwrap();
    folder.build("--report art/b.png").fails(1, &["would replace the input"]);
    assert_eq!(folder.files("").len(), 3);
    folder.write("texelmill.toml", START.replace("'out'", "'art/out'"));
    assert_eq!([(); 2].map(|()| folder.changes("").len()), [2, 0]);
}

#[cfg(unix)]
#[test]
fn a_link_that_gives_two_targets_one_output_is_refused() {
    let folder = project(&["sub/a.png"], "[target.x]\n[target.y]");
    for made in ["out/x/sub", "out/y"] {
        fs::create_dir_all(folder.path(made)).unwrap();
    }
    std::os::unix::fs::symlink("../x/sub", folder.path("out/y/sub")).unwrap();
    folder.build("").fails(1, &["a.ktx2", "would be written twice"]);
    assert!(!folder.path("out/x/sub/a.ktx2").exists());
}

#[test]
fn a_damaged_record_costs_only_time() {
    let folder = project(&["a.png", "b.png", "c.png"], "");
    folder.build("").succeeds();
    let (record, outputs, mut random) = (folder.read(RECORD), folder.outputs(), Random::new(1));
    let mut damaged = vec![
        Vec::new(),
        random.bytes(999),
        record[..record.len() / 3].to_vec(),
        b"texelmill record 2\n".to_vec(),
    ];
    damaged.extend(
        (0..12).map(|_| patched(&record, &[(random.below(record.len() - 4), 0x3030_3030)])),
    );
    for bytes in damaged {
        folder.write(RECORD, bytes);
        assert!(folder.changes("").iter().all(|change| change.starts_with("written")));
        assert!(folder.outputs() == outputs && folder.changes("").is_empty());
    }
    fs::remove_dir_all(folder.path(".texelmill")).unwrap();
    folder.write(".texelmill", "in the way");
    assert_contains(folder.build("").succeeds().stderr, "warning: .texelmill");
}

#[test]
fn a_source_that_is_saved_during_a_build_is_neither_trusted_nor_shared() {
    let folder = project(&["a.png"], "");
    let (first, encoder) = (folder.read("art/a.png"), Encoder::cpu());
    let build =
        Build::open(folder.path("texelmill.toml")).unwrap().with_cache(folder.path("cache"));
    let open = || gradient(12, 12, 7).save(folder.path("art/a.png")).map(|()| &encoder);
    assert_eq!(build.run(open, |_| ControlFlow::Continue(())).unwrap().written, 1);
    folder.write("art/a.png", first);
    assert_eq!(folder.changes("--cache cache"), ["written out/a.ktx2"]);
}

#[test]
fn a_build_can_be_cancelled_before_it_starts() {
    let folder = project(&["a.png"], "");
    let build = Build::open(folder.path("texelmill.toml")).unwrap();
    let summary = build.run(|| Err(Error::NoAdapter), |_: BatchEvent<'_>| ControlFlow::Break(()));
    assert!(summary.unwrap().cancelled && folder.files("out").is_empty());
}

/// Any later version knows that source as unchanged, and both outputs as its own.
#[test]
fn the_released_record_is_read() {
    let released =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/released/build");
    let folder = project(&[], "");
    folder.write(RECORD, fs::read(released.join("record")).unwrap());
    for name in ["kept", "gone 100%"] {
        folder.write(format!("out/{name}.ktx2"), fs::read(released.join("output.ktx2")).unwrap());
    }
    folder.write("art/kept.png", fs::read(released.join("source.png")).unwrap());
    let reasons = reasons(&folder);
    assert!(
        ["up to date", "version changed", "settings changed"].contains(&&*reasons[0]),
        "{reasons:?}"
    );
    assert_eq!(reasons[1..], ["obsolete, to be removed"]);
}
