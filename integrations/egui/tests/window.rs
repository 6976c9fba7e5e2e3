//! Runs the example on a virtual screen, and looks at that.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::{GenericImageView, Rgb, RgbImage};

/// egui's space between two widgets.
const GAP: u32 = 8;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Xvfb keeps its screen in a file: an XWD header, a colour map, and rows of BGRX.
fn screen(folder: &Path) -> RgbImage {
    let file = std::fs::read(folder.join("Xvfb_screen0")).unwrap();
    let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]);
    let (start, row_bytes) = (field(0) + 12 * field(19), field(12));
    RgbImage::from_fn(field(4), field(5), |x, y| {
        let pixel = &file[(start + y * row_bytes + 4 * x) as usize..];
        Rgb([pixel[2], pixel[1], pixel[0]])
    })
}

/// Finds `source` on the screen, texel for texel, and returns what is to the right of it.
fn beside(source: &RgbImage, screen: &RgbImage) -> Option<RgbImage> {
    let (width, height) = source.dimensions();
    let across = 0..screen.width() - 2 * width - GAP;
    let mut corners = across.flat_map(|x| (0..screen.height() - height).map(move |y| (x, y)));
    let (left, top) = corners.find(|&(left, top)| {
        source.enumerate_pixels().all(|(x, y, pixel)| screen.get_pixel(left + x, top + y) == pixel)
    })?;
    Some(screen.view(left + width + GAP, top, width, height).to_image())
}

fn psnr(a: &RgbImage, b: &RgbImage) -> f64 {
    let squares = a.iter().zip(b.iter()).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2));
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares.sum::<f64>()).log10()
}

#[test]
fn the_widget_shows_the_compressed_texture() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-screen", "0", "600x400x24", "-fbdir"]).arg(folder);
    let mut xvfb = Running(xvfb.stdout(Stdio::piped()).spawn().expect("Xvfb is installed"));
    let number = BufReader::new(xvfb.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let mut example = Command::new(env!("CARGO"));
    example.args(["run", "--locked", "--example", "widget"]).env("DISPLAY", format!(":{number}"));
    let mut example = Running(example.env("WINIT_X11_SCALE_FACTOR", "1").spawn().unwrap());

    let source = image::open("../../samples/tiles.png").unwrap().into_rgb8();
    let (start, mut previous) = (Instant::now(), None);
    // Twice the same, in case the first look caught the frame half drawn.
    let shown = loop {
        assert_eq!(example.0.try_wait().unwrap(), None, "the example stopped");
        assert!(start.elapsed() < Duration::from_secs(600), "the source never appeared");
        std::thread::sleep(Duration::from_millis(500));
        match beside(&source, &screen(folder)) {
            Some(shown) if previous.as_ref() == Some(&shown) => break shown,
            shown => previous = shown,
        }
    };
    screen(folder).save(folder.join("widget.png")).unwrap();
    let psnr = psnr(&shown, &source);
    println!("{psnr:.1} dB");
    assert!(shown != source, "the widget shows the uncompressed texture");
    assert!(psnr > 33.0, "the widget shows the texture at {psnr:.1} dB");
}
