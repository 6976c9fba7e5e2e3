//! The page, and the least PSNR.

use super::*;

/// `noisy&.png` is smooth but for the crop at 64, 32.
fn with_noise(rules: &str) -> Folder {
    let (folder, noise) = (project(&["smooth.png"], rules), Random::new(1).bytes(9000));
    let texel = |x: u32, y: u32| match (x / 32, y / 32) {
        (2, 1) => [0, 1, 2, 3].map(|channel| {
            if channel < 3 { noise[(x + 96 * y + 999 * channel) as usize] } else { 255 }
        }),
        _ => [x as u8, y as u8, 0, 255],
    };
    image(96, 64, texel).save(folder.path("art/noisy&.png")).unwrap();
    folder
}

#[test]
fn the_page_has_the_worst_first_also_if_nothing_is_rebuilt() {
    let folder = with_noise("");
    folder.build("--report first.html").succeeds();
    assert_eq!(folder.changes("--report second.html"), NOTHING);
    let page = String::from_utf8(folder.read("first.html")).unwrap();
    assert!(page.as_bytes() == folder.read("second.html"));
    assert!(page.find("noisy&amp;.ktx2").unwrap() < page.find("smooth.ktx2").unwrap());
    let compared =
        folder.texelmill("compare art/noisy&.png out/noisy&.ktx2 --json").succeeds().json();
    for part in
        [&*format!("{:.2} dB", compared[0]["psnr"].as_f64().unwrap()), "worst at 64, 32", "6.2 KiB"]
    {
        assert_contains(&page, part);
    }
    assert_eq!(
        (page.matches("src=").count(), page.matches("src=\"data:image/png").count()),
        (4, 4)
    );
}

#[test]
fn a_texture_below_its_least_psnr_fails_every_build() {
    let folder = with_noise("min-psnr = 32");
    for flags in ["--cache cache", "", "--report page.html"] {
        let run = folder.build(flags);
        assert!(run.code == Some(1) && run.stderr.contains("1 failed"), "{run:?}");
        assert_contains(&run.stderr, "noisy&.ktx2: its PSNR is 2");
    }
    assert_contains(String::from_utf8(folder.read("page.html")).unwrap(), "below 32");
    std::fs::remove_dir_all(folder.path("out")).unwrap();
    assert_eq!(folder.build("--cache cache").code, Some(1));
    folder.set_rules("min-psnr = 15");
    assert_eq!(folder.changes(""), NOTHING);
}

#[test]
fn a_least_psnr_that_comes_later_is_checked_without_encoding() {
    let folder = with_noise("");
    folder.build("").succeeds();
    folder.set_rules("min-psnr = 32");
    assert_contains(folder.texelmill("build --adapter none-such").stderr, "1 failed; 1 up to date");
}

#[test]
fn edits_and_resizing_are_no_loss() {
    let folder = project(&[], "");
    image(40, 40, |x, y| [3 * x as u8, 100, 200, 6 * y as u8])
        .save(folder.path("art/a.png"))
        .unwrap();
    for keys in [
        "swizzle='bgra' flip-y=true resize='50x33' pad=true",
        "format='bc1' alpha-cutoff=128",
        "format='bc6h'",
        "normal-map=true invert-green=true",
    ] {
        folder.set_rules(&format!("min-psnr = 33\n{}", keys.replace(' ', "\n")));
        assert_eq!(folder.changes("").len(), 1, "{keys}");
    }
}

#[test]
fn colour_that_nobody_sees_does_not_count() {
    let (folder, noise) = (project(&[], "min-psnr = 40"), Random::new(2).bytes(300));
    let texel = |x: u32, y: u32| {
        if x < 8 {
            [90, 90, 90, 255]
        } else {
            [0, 1, 2, 3].map(|c| if c < 3 { noise[(x + 16 * y + 9 * c) as usize] } else { 0 })
        }
    };
    image(16, 16, texel).save(folder.path("art/a.png")).unwrap();
    folder.build("").succeeds();
    folder.set_rules("min-psnr = 40\nno-alpha-weighting = true");
    assert_eq!(folder.build("").code, Some(1));
}
