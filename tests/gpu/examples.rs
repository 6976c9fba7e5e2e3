//! The examples run, and draw what they should.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use texelmill::{Comparison, Format, Image};

use crate::images::{ldr, texels};
use crate::rig::rig;

/// Builds an example, which `cargo test` leaves out when it is given a test's name.
fn example(name: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--profile", "test", "--message-format", "json", "--example", name]);
    // Build scripts watch some of the variables that cargo gives a test.
    for (variable, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|prefix| variable.to_string_lossy().starts_with(prefix))
        {
            cargo.env_remove(variable);
        }
    }
    let messages = succeed(cargo.current_dir(env!("CARGO_MANIFEST_DIR")));
    let mut messages =
        messages.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let built = messages
        .rfind(|message| message["target"]["name"] == name && message["executable"].is_string());
    Command::new(built.unwrap()["executable"].as_str().unwrap())
}

pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
    );
    String::from_utf8(output.stdout).unwrap()
}

/// What a headless example prints, and the texel at a place in its picture.
fn run_headless(name: &str) -> (String, impl Fn(usize, usize) -> [u8; 4]) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.png");
    let printed = succeed(example(name).arg(&path));
    let picture = texels(&Image::open(&path).unwrap());
    (printed, move |x, y| picture[y * 960 + x])
}

#[test]
fn render_target() {
    let (printed, at) = run_headless("render_target");
    assert!(printed.contains("a frame") && printed.contains("KiB saved"), "{printed}");
    let (sky, sun, hill) = (at(100, 55), at(333, 132), at(200, 250));
    assert!(
        sky[2] > sky[0] && sun[0] > 250 && sun[1] > 220 && hill[0] < 120,
        "{sky:?} {sun:?} {hill:?}"
    );
}

#[test]
fn imtc() {
    let (_, at) = run_headless("imtc");
    let mut difference = 0;
    for (x, y) in (2..318).flat_map(|x| (0..400).map(move |y| (x, y))) {
        let pairs = at(x, y).into_iter().zip(at(x + 320, y));
        difference += pairs.map(|(a, b)| usize::from(a.abs_diff(b))).sum::<usize>();
    }
    assert!(difference < 2 * 320 * 400, "the ImTC panel differs from the original by {difference}");
    let (heart, corner) = (at(480, 200), at(325, 5));
    assert!(heart[0] > 240 && heart[2] < 120 && corner[0] < 100, "{heart:?} {corner:?}");
}

#[test]
fn cube_map() {
    if !rig().device.features().contains(Format::Bc6h.required_features()) {
        let output = example("cube_map").output().unwrap();
        return assert!(String::from_utf8_lossy(&output.stderr).contains("TEXTURE_COMPRESSION_BC"));
    }
    let (_, at) = run_headless("cube_map");
    let (top, rim) = (at(180, 115), at(180, 222));
    assert!(
        top[2] > top[0] + 30 && rim[0] > rim[2] + 20,
        "the left ball reflects sky and horizon: {top:?} {rim:?}"
    );
}

/// A process that ends with the test, whether that passes or not.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> (Self, impl FnMut() -> String + use<>) {
        let mut child = command
            .stdout(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || lines.try_for_each(|line| sender.send(line.unwrap())));
        (Self(child), move || receiver.recv_timeout(Duration::from_secs(120)).expect("a line"))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Unlike `kill`, SIGTERM lets Xvfb remove its socket.
        if self.0.try_wait().unwrap().is_none() {
            succeed(Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]));
            self.0.wait().unwrap();
        }
    }
}

/// The left and right halves of Xvfb's screen, which is a file that ends in BGRX pixels.
fn halves(folder: &Path) -> [Image; 2] {
    let file = std::fs::read(folder.join("Xvfb_screen0")).unwrap();
    let pixels = file[file.len() - 1280 * 480 * 4..].as_chunks::<4>().0;
    [0, 640].map(|left| {
        ldr((640, 480), |x, y| {
            let [b, g, r, _] = pixels[(y * 1280 + left + x) as usize];
            [r, g, b, 255]
        })
    })
}

fn wait_for_screen(folder: &Path, what: &str, is_shown: impl Fn(&Image, f64) -> bool) -> Image {
    let start = Instant::now();
    loop {
        let [original, compressed] = halves(folder);
        let psnr = Comparison::new(&original, &compressed, 3).unwrap().psnr();
        if is_shown(&original, psnr) {
            return original;
        }
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "no {what}; the halves are {psnr} dB apart"
        );
        std::thread::sleep(Duration::from_millis(200));
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool; run by tests/run"]
fn compositor() {
    let (mut compositor, folder) = (example("compositor"), tempfile::tempdir().unwrap());
    let (_server, mut server_line) = Running::start(
        Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x480x24", "-fbdir"])
            .arg(folder.path()),
    );
    let display = format!(":{}", server_line());
    compositor.env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY").env_remove("EGL_PLATFORM");
    let (mut compositor, mut line) = Running::start(&mut compositor);
    assert_eq!(line(), "bc7, zoom 1x");
    let xdotool = |arguments: &[&str]| {
        succeed(Command::new("xdotool").env("DISPLAY", &display).args(arguments))
    };
    xdotool(&["search", "--sync", "--name", "texelmill compositor", "windowfocus", "--sync"]);

    // Damage that was missed would leave trails on the right.
    let is_close = |psnr: f64| (35.0..70.0).contains(&psnr);
    let first = wait_for_screen(folder.path(), "first frame", |_, psnr| is_close(psnr));
    wait_for_screen(folder.path(), "movement", |original, psnr| {
        is_close(psnr) && *original != first
    });
    for (key, state) in [("space", "bc7, zoom 1x, paused"), ("f", "bc1, zoom 1x, paused")] {
        xdotool(&["key", key]);
        assert_eq!(line(), state);
    }
    let whole = wait_for_screen(folder.path(), "BC1", |_, psnr| (22.0..42.0).contains(&psnr));
    xdotool(&["key", "z"]);
    assert_eq!(line(), "bc1, zoom 2x, paused");
    wait_for_screen(folder.path(), "zoom", |original, _| *original != whole);
    xdotool(&["key", "Escape"]);
    assert!(compositor.0.wait().unwrap().success());
}
