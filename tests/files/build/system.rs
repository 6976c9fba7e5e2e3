//! Builds that are killed, run at once, or spread over machines; odd names; and a real browser.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, symlink};
use std::process::{Child, Stdio};

use super::*;

const FILES: usize = 40;

fn many_files() -> Folder {
    let (folder, sample) = (project(&[], "mips = true"), texelmill::Image::open(SAMPLE).unwrap());
    let values = sample.to_rgba8();
    for index in 0..FILES as u32 {
        let texel = |x, y| values.as_chunks().0[(x + index + 256 * y) as usize];
        image(64 + index, 96, texel)
            .save(folder.path(format!("art/{}/{index}.png", index % 3)))
            .unwrap();
    }
    folder
}

fn start(folder: &Folder) -> Child {
    let mut command = folder.command(TEXELMILL, "build --device cpu --json");
    command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn a_killed_build_has_forgotten_nothing() {
    let folder = many_files();
    folder.set_rules("[[rule]]\nmatch = '**'\nquality = 'best'");
    let mut child = start(&folder);
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_contains(lines.next().unwrap().unwrap(), "written");
    child.kill().unwrap();
    child.wait().unwrap();
    let written = folder.files("out").len();
    assert!((1..FILES).contains(&written));
    assert_contains(
        folder.build("--dry-run").succeeds().stderr,
        &format!("; {written} up to date"),
    );
    fs::remove_dir_all(folder.path("art")).unwrap();
    fs::create_dir(folder.path("art")).unwrap();
    assert_eq!((folder.changes("").len(), folder.files("out").len()), (written, 0));
}

#[test]
fn builds_at_once_leave_what_one_does() {
    let (alone, folder) = (many_files(), many_files());
    alone.build("").succeeds();
    for child in [(); 3].map(|()| start(&folder)) {
        Run::from(child.wait_with_output().unwrap()).succeeds();
    }
    assert!(folder.outputs() == alone.outputs());
    assert_eq!(folder.changes(""), NOTHING);
}

#[test]
fn any_bytes_can_name_a_source() {
    let folder = project(&["a.png"], "");
    let name = OsStr::from_bytes(b"art/caf\xE9 %41\n\t\\.png");
    fs::rename(folder.path("art/a.png"), folder.path(name)).unwrap();
    assert_eq!([(); 2].map(|()| folder.changes("").len()), [1, 0]);
    fs::remove_file(folder.path(name)).unwrap();
    assert_eq!((folder.changes("").len(), folder.files("out").len()), (1, 0));
}

#[test]
fn a_dead_link_fails_alone_and_keeps_its_output() {
    let folder = project(&["a.png", "b.png"], "");
    folder.build("").succeeds();
    for name in ["art/a.png", "art/b.png"] {
        fs::remove_file(folder.path(name)).unwrap();
    }
    symlink("gone", folder.path("art/a.png")).unwrap();
    assert_contains(folder.build("--dry-run").succeeds().stdout, "a.ktx2: source unreadable");
    assert_eq!((folder.build("").code, folder.files("out")), (Some(1), vec!["a.ktx2".to_owned()]));
}

#[test]
fn an_output_that_has_become_a_source_is_not_removed() {
    let folder = project(&["a.png"], "");
    folder.build("").succeeds();
    fs::remove_file(folder.path("art/a.png")).unwrap();
    symlink("../out/a.ktx2", folder.path("art/b.ktx2")).unwrap();
    assert_eq!(folder.changes(""), ["written out/b.ktx2"]);
}

#[test]
fn a_browser_shows_the_report_with_file_names_as_text() {
    let name = "<img src=x onerror=\"document.title='run'\">&lt;.png";
    let folder = project(&[name], "");
    folder.write("art/<b>damaged.png", "");
    assert_eq!(folder.build("--report page.html").code, Some(1));
    let probe = "<script>onload = () => { document.body.textContent = JSON.stringify([document.title,
        [...document.images].map(image => image.naturalWidth), document.body.innerText]) }</script>";
    folder.write("page.html", [folder.read("page.html"), probe.into()].concat());
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --user-data-dir=profile --dump-dom";
    let mut chromium =
        folder.command(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()), flags);
    let is_root = folder.path("page.html").metadata().unwrap().uid() == 0;
    chromium
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("file://{}", folder.path("page.html").display()));
    let shown = Run::of(&mut chromium).succeeds().stdout;
    for part in [
        r#"["Textures",[16,16],"#,
        "&lt;img src=x onerror=",
        "&amp;lt;.png",
        "&lt;b&gt;damaged.png",
    ] {
        assert_contains(&shown, part);
    }
}

/// A server of our own on loopback, which lets this user in with a key made for it.
struct Sshd(Child);

impl Sshd {
    fn start(folder: &Folder) -> Self {
        for key in ["host", "user"] {
            Run::of(folder.command("ssh-keygen", &format!("-q -t ed25519 -f {key} -N")).arg(""))
                .succeeds();
        }
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let root = folder.path("").display().to_string();
        folder.write("sshd.conf", format!(
            "ListenAddress 127.0.0.1:{port}\nHostKey {root}host\nAuthorizedKeysFile {root}user.pub\n\
             PasswordAuthentication no\nKbdInteractiveAuthentication no\nStrictModes no\nPidFile none\n"
        ));
        folder.write("known", [b"* ".to_vec(), folder.read("host.pub")].concat());
        folder.write(
            "ssh.conf",
            format!(
                "HostName 127.0.0.1\nPort {port}\nIdentityFile {root}user\nIdentitiesOnly yes\n\
             UserKnownHostsFile {root}known\nBatchMode yes\nConnectionAttempts 10\n"
            ),
        );
        let log = fs::File::create(folder.path("sshd.log")).unwrap();
        let server = folder.command("sshd", "-D -e -f sshd.conf").stderr(log).spawn();
        Self(server.expect("tests/run installs sshd"))
    }
}

impl Drop for Sshd {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The recipe of docs/projects.md. Each machine has a checkout of its own, and they share the cache.
#[test]
fn shards_spread_by_gnu_parallel_over_ssh_equal_one_machine() {
    let (alone, home, keys) = (many_files(), many_files(), Folder::new());
    alone.build("").succeeds();
    let (_server, machines) = (Sshd::start(&keys), [(); 3].map(|()| many_files()));
    let mut parallel = keys.command(
        "parallel",
        "--will-cite --jobs 2 --halt now,fail=1 --link --sshlogin 1/one,1/two --ssh",
    );
    parallel
        .arg(format!("ssh -F {}", keys.path("ssh.conf").display()))
        .env("PARALLEL_HOME", keys.path(""));
    parallel
        .args([TEXELMILL, "build", "{2}", "--device", "cpu", "--shard", "{1}/3", "--cache"])
        .arg(home.path("cache"));
    parallel.args([":::", "1", "2", "3", ":::"]).args(machines.iter().map(|it| it.path("")));
    Run::of(&mut parallel).succeeds();
    assert!(
        String::from_utf8(keys.read("sshd.log")).unwrap().matches("Accepted publickey").count()
            >= 3
    );

    let shares = machines.each_ref().map(Folder::outputs);
    assert_eq!(shares.iter().map(BTreeMap::len).sum::<usize>(), FILES);
    assert!(BTreeMap::from_iter(shares.into_iter().flatten()) == alone.outputs());
    assert_contains(
        home.build("--cache cache").succeeds().stderr,
        &format!("{FILES} from the cache"),
    );
    assert!(home.outputs() == alone.outputs());
}
