//! What differs between systems: case, separators, long paths, and replacing a file that is in use.

use std::fs;

use texelmill::{Format, TextureFile};

use crate::support::*;

fn format_of(folder: &Folder, name: &str) -> Format {
    TextureFile::open(folder.path(name)).unwrap().into_texture().unwrap().format()
}

#[test]
fn an_output_is_replaced_while_another_program_reads_it() {
    let folder = Folder::with_images(&["a.png"]);
    folder.encode("a.png -f bc1").succeeds();
    folder.encode("a.png -f bc3").succeeds();
    assert_eq!(format_of(&folder, "a.ktx2"), Format::Bc3);

    let (older, mut reader) =
        (folder.read("a.ktx2"), fs::File::open(folder.path("a.ktx2")).unwrap());
    let run = folder.encode("a.png -f bc4");
    // Windows can replace an open file only since version 10, and only on NTFS.
    if cfg!(windows) && run.code != Some(0) {
        run.fails(1, &["a.ktx2"]);
        assert_eq!(folder.read("a.ktx2"), older);
    } else {
        assert_eq!(format_of(&folder, "a.ktx2"), Format::Bc4, "{run:?}");
    }
    let mut seen = Vec::new();
    std::io::copy(&mut reader, &mut seen).unwrap();
    assert_eq!((seen, folder.files(".")), (older, vec!["a.ktx2".into(), "a.png".into()]));
}

#[test]
fn a_path_may_be_long_and_in_any_script() {
    let deep = "tëxtures-纹理/".repeat(25);
    let folder = Folder::with_images(&[&format!("in/{deep}🧱.png")]);
    for _ in 0..2 {
        folder.encode("in -o out").succeeds();
        assert_eq!(folder.files("out"), [format!("{deep}🧱.ktx2")]);
    }
}

#[test]
fn an_input_is_known_by_its_absolute_path_too() {
    let folder = Folder::with_images(&["a.png"]);
    folder.encode("a.png").succeeds();
    // On Windows the second starts with `\\?\`.
    for path in [folder.path("a.ktx2"), folder.path("a.ktx2").canonicalize().unwrap()] {
        let mut command = folder.command(TEXELMILL, "encode a.ktx2 --device cpu -o");
        Run::of(command.arg(path)).fails(1, &["would replace the input"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_differ_in_case_are_different_files() {
    let folder = Folder::with_images(&["in/a.png", "in/A.png"]);
    folder.encode("in -o out").succeeds();
    assert_eq!(folder.files("out"), ["A.ktx2", "a.ktx2"]);
}

#[cfg(any(windows, target_os = "macos"))]
mod ignoring_case {
    use super::*;

    #[test]
    fn outputs_that_differ_only_in_case_clash() {
        for [first, second] in [["wall.png", "WALL.tga"], ["É.png", "é.tga"]] {
            let folder = Folder::with_images(&[first, second]);
            folder.encode(". -o out").fails(1, &[first, second, "would both be written"]);
            assert_eq!(folder.files(".").len(), 2);
        }
    }

    #[test]
    fn an_input_is_not_replaced_under_another_case() {
        let folder = Folder::with_images(&["in/a.png"]);
        folder.encode("in/a.png").succeeds();
        let before = ["in/a.ktx2", "in/a.png"].map(|name| folder.read(name));
        folder.encode("in/a.ktx2 -f bc1 -o IN/A.KTX2").fails(1, &["would replace the input"]);
        folder
            .texelmill("compare in/a.png in/a.ktx2 --diff IN/A.PNG")
            .fails(1, &["would replace an input"]);
        assert_eq!(["in/a.ktx2", "in/a.png"].map(|name| folder.read(name)), before);
    }

    #[test]
    fn a_file_named_in_two_cases_is_encoded_once() {
        let folder = Folder::with_images(&["a.png"]);
        assert_eq!(folder.encode("a.png A.PNG -o out --json").succeeds().json().len(), 1);
    }

    #[test]
    fn an_output_folder_is_not_read_under_another_case() {
        let folder = Folder::with_images(&["in/a.png"]);
        for output in ["in/build", "IN/Build"] {
            folder.encode(&format!("in -o {output}")).succeeds();
            assert_eq!(folder.files("in"), ["a.png", "build/a.ktx2"]);
        }
    }
}

#[cfg(windows)]
mod windows {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    #[test]
    fn either_slash_separates() {
        let folder = Folder::with_images(&["in/sub/a.png"]);
        folder.encode(r"in\sub\a.png in/sub\a.png -o new.v2\").succeeds();
        folder.encode(r".\in\ -o out/deep\er").succeeds();
        assert_eq!(folder.files("."), ["in/sub/a.png", "new.v2/a.ktx2", "out/deep/er/sub/a.ktx2"]);
    }

    #[test]
    fn a_dot_that_windows_drops_does_not_hide_an_input() {
        let folder = Folder::with_images(&["in/a.png"]);
        folder.encode("in/a.png").succeeds();
        for output in ["in/a.ktx2.", "in./a.ktx2", "new/../in/a.ktx2."] {
            folder
                .encode(&format!("in/a.ktx2 --container ktx2 -o {output}"))
                .fails(1, &["would replace the input"]);
        }
    }

    #[test]
    fn a_locked_output_is_reported_and_kept_and_the_rest_are_done() {
        let folder = Folder::with_images(&["in/a.png", "in/b.png"]);
        folder.write("out/a.ktx2", "older");
        let lock = fs::File::options().read(true).share_mode(0).open(folder.path("out/a.ktx2"));
        let run = folder.encode("in -o out");
        drop(lock.unwrap());
        assert_eq!(run.code, Some(1), "{run:?}");
        assert_contains(run.stderr, "a.ktx2: ");
        assert_eq!(folder.files("out"), ["a.ktx2", "b.ktx2"]);
        assert_eq!(folder.read("out/a.ktx2"), b"older");
    }

    #[test]
    fn a_name_that_windows_forbids_is_an_error_and_leaves_nothing() {
        let folder = Folder::with_images(&["a.png"]);
        for name in ["b|c.ktx2", "b<c.ktx2"] {
            folder.encode(&format!("a.png -o {name}")).fails(1, &[name]);
        }
        assert_eq!(folder.files("."), ["a.png"]);
    }
}
