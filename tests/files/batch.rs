//! Folders of images: what is found, where it goes, and that nothing is lost.

use std::ops::ControlFlow;

use texelmill::{Batch, BatchEvent, Encoder, Format, Options, Quality, TextureFile};

use crate::support::*;

fn batch(folder: &Folder, options: Options) -> Batch {
    Batch::new([folder.path("in")], options).with_output_folder(folder.path("out"))
}

#[test]
fn a_folder_is_mirrored_and_each_file_gets_its_own_bytes() {
    let names = ["in/a.png", "in/b c.TGA", "in/deep/er/c.v2.bmp", "in/deep/z.qoi"];
    let folder = Folder::with_images(&names);
    folder.write("in/no-extension", folder.read("in/a.png"));
    folder.write("in/.git/lfs/0123", folder.read("in/a.png"));
    for other in ["in/notes.txt", "in/._a.png", "in/deep/cars"] {
        folder.write(other, "BMW and DDS are not signatures here");
    }
    assert_contains(folder.encode("in -o out --mips").succeeds().stderr, "3 passed over");
    let outputs = folder.files("out");
    assert_eq!(
        outputs,
        ["a.ktx2", "b c.ktx2", "deep/er/c.v2.ktx2", "deep/z.ktx2", "no-extension.ktx2"]
    );
    let options = Options::new(Format::Bc7, Quality::Realtime).with_mips(true);
    for (seed, output) in [0, 1, 2, 3, 0].into_iter().zip(outputs) {
        let written =
            TextureFile::open(folder.path("out").join(output)).unwrap().into_texture().unwrap();
        assert_eq!(written, Encoder::cpu().encode(&gradient(16, 16, seed), &options).unwrap());
    }
}

#[test]
fn outputs_go_where_the_command_line_says() {
    for (arguments, outputs) in [
        ("one/a.png", "one/a.ktx2"),
        ("one --container dds", "one/a.dds"),
        ("one/a.png -o new/b.ASTC", "new/b.ASTC"),
        ("one/a.png -o new", "new/a.ktx2"),
        ("one/a.png -o new.v2/", "new.v2/a.ktx2"),
        ("one/a.png -o b.bin --container dds", "b.bin"),
        ("one/a.png ./one/a.png one -o new", "new/a.ktx2"),
        ("one two/ -o new", "new/one/a.ktx2 new/two/a.ktx2"),
    ] {
        let folder = Folder::with_images(&["one/a.png", "two/a.png"]);
        folder.encode(arguments).succeeds();
        let written: Vec<_> =
            folder.files(".").into_iter().filter(|name| !name.ends_with(".png")).collect();
        assert_eq!(written.join(" "), outputs, "{arguments}");
    }
}

#[test]
fn bad_files_are_reported_and_the_rest_are_done() {
    let folder = Folder::with_images(&["in/a.png", "in/z.png"]);
    folder.write("in/cut.png", &folder.read("in/a.png")[..60]);
    folder.write("in/empty.jpg", "");
    folder.write("in/pointer.tga", "version https://git-lfs.github.com/spec/v1");
    folder.write("out/cut.ktx2", "older");
    let run = folder.encode("in missing.png -o out --json");
    assert_eq!(run.code, Some(1));
    for message in [
        "cut.png: the file is truncated",
        "empty.jpg: the file is empty",
        "pointer.tga: this is a Git LFS",
        "missing.png: ",
        "4 failed",
    ] {
        assert_contains(&run.stderr, message);
    }
    let count = |status| run.json().iter().filter(|line| line["status"] == status).count();
    assert_eq!((count("written"), count("failed")), (2, 4));
    assert_eq!(folder.files("out"), ["a.ktx2", "cut.ktx2", "z.ktx2"]);
    assert_eq!(folder.read("out/cut.ktx2"), b"older");
}

#[test]
fn clashes_are_refused_before_anything_is_written() {
    let folder = Folder::with_images(&["in/0.png", "in/a.png", "in/a.tga"]);
    folder.encode("in/0.png -o textures/b.ktx2").succeeds();
    let (before, texture) = (folder.files("."), folder.read("textures/b.ktx2"));
    folder.encode("in -o out").fails(1, &["a.png and ", "a.tga", "a.ktx2"]);
    for arguments in [
        "textures/b.ktx2",
        "in/0.png textures -o textures",
        "textures/b.ktx2 -o missing/../textures/b.ktx2",
    ] {
        folder
            .encode(&format!("{arguments} -f bc1"))
            .fails(1, &["would replace the input", "b.ktx2"]);
    }
    assert_eq!((folder.files("."), folder.read("textures/b.ktx2")), (before, texture));
}

#[test]
fn skip_existing_resumes_also_beside_the_sources() {
    let folder = Folder::with_images(&["in/a.png", "in/b.png"]);
    folder.encode("in/a.png -f bc1").succeeds();
    let older = folder.read("in/a.ktx2");
    assert_contains(folder.encode("in --skip-existing").succeeds().stderr, "1 skipped");
    assert_eq!(folder.files("in"), ["a.ktx2", "a.png", "b.ktx2", "b.png"]);
    assert_eq!(folder.read("in/a.ktx2"), older);
}

#[test]
fn an_output_folder_inside_the_input_is_not_read() {
    let folder = Folder::with_images(&["in/a.png"]);
    for _ in 0..2 {
        folder.encode("in -o in/build").succeeds();
        assert_eq!(folder.files("in"), ["a.png", "build/a.ktx2"]);
    }
}

#[test]
fn progress_moves_within_one_image_and_cancelling_writes_nothing() {
    let folder = Folder::new();
    gradient(4096, 2048, 0).save(folder.path("in/a.tga")).unwrap();
    let summary =
        batch(&folder, Options::new(Format::Bc7, Quality::Best)).run(&Encoder::cpu(), |event| {
            match event {
                BatchEvent::Progress(totals) if totals.fraction > 0.0 => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            }
        });
    let summary = summary.unwrap();
    assert!(summary.cancelled && summary.fraction > 0.0 && summary.fraction < 1.0, "{summary:?}");
    assert_eq!((summary.written, summary.failed, folder.files("out").len()), (0, 0, 0));
}

#[test]
fn the_callback_hears_of_every_file_and_the_end() {
    let folder = Folder::with_images(&["in/a.png", "in/b.png", "in/c.png"]);
    let (mut files, mut fractions) = (0, Vec::new());
    let summary = batch(&folder, Options::new(Format::Bc1, Quality::Realtime)).run(
        &Encoder::cpu(),
        |event| {
            match event {
                BatchEvent::Progress(totals) => fractions.push(totals.fraction),
                _ => files += 1,
            }
            ControlFlow::Continue(())
        },
    );
    let summary = summary.unwrap();
    assert_eq!((files, summary.written, summary.texels, summary.cancelled), (3, 3, 768, false));
    assert_eq!(summary.bytes, 3 * folder.read("out/a.ktx2").len() as u64);
    assert!(
        fractions.is_sorted() && fractions.starts_with(&[0.0]) && fractions.ends_with(&[1.0]),
        "{fractions:?}"
    );
}
