//! What a Linux system can do to a batch: links, odd names, signals and a full disk.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use texelmill::TextureFile;

use crate::support::*;

#[test]
fn links_are_followed_but_not_in_circles() {
    let folder = Folder::with_images(&["in/sub/a.png", "shared/b.png", "beside.png"]);
    for (target, link) in [
        ("..", "in/up"),
        ("..", "in/sub/back"),
        ("self", "in/self"),
        ("gone", "in/dead"),
        ("../shared", "in/shared"),
        ("../out", "in/out"),
    ] {
        symlink(target, folder.path(link)).unwrap();
    }
    Run::of(&mut folder.command("mkfifo", "in/pipe.png")).succeeds();
    for _ in 0..2 {
        folder.encode("in -o out").succeeds();
        assert_eq!(folder.files("out"), ["shared/b.ktx2", "sub/a.ktx2"]);
    }
}

#[test]
fn an_input_is_not_replaced_through_a_link() {
    let folder = Folder::with_images(&["a.png"]);
    folder.encode("a.png -o in/a.dds").succeeds();
    symlink("in", folder.path("alias")).unwrap();
    folder.encode("in/a.dds -o alias/a.dds").fails(1, &["would replace the input"]);
}

#[test]
fn any_bytes_can_name_a_file() {
    let folder = Folder::with_images(&["a.png"]);
    for stem in [&b"-dash"[..], b"caf\xE9", b"two\nlines"] {
        let [input, output] = [".PNG", ".ktx2"]
            .map(|extension| OsStr::from_bytes(&[stem, extension.as_bytes()].concat()).to_owned());
        folder.write(&input, folder.read("a.png"));
        let run = Run::of(
            folder.command(TEXELMILL, "encode --device cpu -q realtime --json --").arg(input),
        )
        .succeeds();
        assert_eq!((run.json().len(), run.stderr.lines().count()), (1, 1));
        assert!(folder.path(output).is_file());
    }
}

#[test]
fn an_output_has_the_permissions_of_any_new_file() {
    let folder = Folder::with_images(&["a.png"]);
    folder.write("other", "");
    folder.encode("a.png").succeeds();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode();
    assert_eq!(mode("a.ktx2"), mode("other"));
}

#[test]
fn a_write_that_fails_keeps_the_older_output() {
    let folder = Folder::new();
    folder.write("out/a.ktx2", "older");
    // Past a size limit, a write fails as it does on a full disk, or a signal kills the process.
    for (trap, code) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        let script = format!(
            "{trap} ulimit -c 0; ulimit -f 16; exec \"$@\" -o out/a.ktx2 --device cpu -q realtime"
        );
        let run =
            Run::of(folder.command("sh", "-c").args([&script, "sh", TEXELMILL, "encode", SAMPLE]));
        assert_eq!(run.code, code, "{run:?}");
        assert_eq!(
            (folder.files("out"), folder.read("out/a.ktx2")),
            (vec!["a.ktx2".to_owned()], b"older".to_vec())
        );
    }
}

#[test]
fn a_signal_leaves_only_whole_files_and_the_run_resumes() {
    let files = 120;
    for (signal, code) in [("-TERM", Some(130)), ("-KILL", None)] {
        let folder = Folder::new();
        for index in 0..files {
            folder.write(format!("in/{index}.png"), fs::read(SAMPLE).unwrap());
        }
        // The tests may have been started with signals ignored, which the command would respect.
        let mut command = folder.command("env", "--default-signal");
        command.arg(TEXELMILL).args("encode in -o out --device cpu -q best --json".split(' '));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_contains(lines.next().unwrap().unwrap(), "written");
        Run::of(folder.command("sh", "-c").arg(format!("kill {signal} {}", child.id()))).succeeds();
        assert_eq!(child.wait().unwrap().code(), code);

        let written = folder.files("out");
        assert!((1..files).contains(&written.len()));
        for name in &written {
            assert_eq!(
                TextureFile::open(folder.path("out").join(name)).unwrap().size(),
                (256, 256)
            );
        }
        let resumed = folder.encode("in -o out --skip-existing").succeeds();
        assert_contains(resumed.stderr, &format!("{} skipped", written.len()));
        assert_eq!(folder.files("out").len(), files);
    }
}
