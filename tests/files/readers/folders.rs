//! What a folder's PSD files and unreadable images do to a batch.

use texelmill::TextureFile;

use super::psd::Psd;
use super::*;

fn psd() -> Psd {
    Psd::rgb(&[&[1], &[2], &[3]])
}

fn warnings(run: &Run) -> Vec<&str> {
    run.stderr.lines().filter(|line| line.starts_with("warning")).collect()
}

#[test]
fn a_psd_is_encoded_unless_its_export_is_beside_it() {
    let folder = Folder::with_images(&["in/wall.png"]);
    for name in ["in/wall.psd", "in/roof.PSD", "in/sub/wall.psd"] {
        folder.write(name, psd().bytes());
    }
    let run = folder.encode("in -o out").succeeds();
    assert_eq!(warnings(&run), [""; 0]);
    assert_contains(run.stderr, "1 passed over");
    assert_eq!(folder.files("out"), ["roof.ktx2", "sub/wall.ktx2", "wall.ktx2"]);
    assert_eq!(TextureFile::open(folder.path("out/wall.ktx2")).unwrap().size(), (16, 16));
}

#[test]
fn images_that_cannot_be_read_are_named_and_fail_nothing() {
    let folder = Folder::with_images(&["in/a.png"]);
    let mut lab = psd();
    lab.mode = 9;
    folder.write("in/b.gif", "GIF89a");
    folder.write("in/c.avif", "");
    folder.write("in/d.psd", lab.bytes());
    folder.write("in/e.psd", "version https://git-lfs");
    folder.write("in/._a.psd", "attributes");
    folder.write("in/notes.txt", "8BPS is how a PSD starts");
    let run = folder.encode("in -o out").succeeds();
    let causes = ["b.gif: GIF", "c.avif: AVIF", "d.psd: unsupported", "e.psd: this is a Git LFS"];
    assert_eq!(warnings(&run).len(), causes.len(), "{run:?}");
    causes.iter().for_each(|cause| assert_contains(&run.stderr, cause));
    assert_contains(run.stderr, "6 passed over");
    assert_eq!(folder.files("out"), ["a.ktx2"]);
}

#[test]
fn a_stack_takes_the_psd_files_of_a_folder_only_if_it_has_nothing_else() {
    let folder = Folder::with_images(&["mixed/0.png", "mixed/1.png"]);
    for name in ["mixed/0.psd", "mixed/all.psd", "only/0.psd", "only/1.psd", "only/2.psd"] {
        folder.write(name, psd().bytes());
    }
    let layers = || TextureFile::open(folder.path("a.ktx2")).unwrap().shape().layers();
    let run = folder.encode("mixed --array -o a.ktx2").succeeds();
    assert_eq!((layers(), warnings(&run).len()), (2, 1));
    assert_contains(run.stderr, "all.psd");
    folder.encode("only --array -o a.ktx2").succeeds();
    assert_eq!(layers(), 3);
}
