//! The measures, against values worked out from their definitions.

use texelmill::{Comparison, Image};

use crate::support::*;

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-3, "{actual} is not {expected}");
}

fn grey(value: f32) -> Image {
    Image::from_rgba32f(1, 1, vec![value, value, value, 1.0]).unwrap()
}

#[test]
fn equal_images_are_perfect() {
    let source = gradient(20, 13, 1);
    let comparison = Comparison::new(&source, &source, 4).unwrap();
    assert_eq!((comparison.psnr(), comparison.mpsnr()), (f64::INFINITY, f64::INFINITY));
    assert_eq!((comparison.max_error(), comparison.log2_rmse()), (0, 0.0));
    assert_near(comparison.ssim(), 1.0);
}

#[test]
fn psnr_counts_only_the_channels_asked_for() {
    let (source, decoded) =
        (image(5, 3, |_, _| [9, 9, 9, 255]), image(5, 3, |_, _| [10, 7, 13, 255]));
    let comparison = |channels| Comparison::new(&source, &decoded, channels).unwrap();
    assert_near(comparison(1).psnr(), 48.1308);
    assert_near(comparison(3).psnr(), 39.6798);
    assert_near(comparison(4).psnr(), 40.9292);
    assert_near(comparison(4).without_opaque_alpha().psnr(), 39.6798);
    assert_near(comparison(3).channel_psnr()[1], 42.1102);
    assert_eq!((comparison(2).max_error(), comparison(3).max_error()), (2, 4));
}

#[test]
fn ssim_sees_brightness_and_structure() {
    let flat = |value| image(16, 16, move |_, _| [value; 4]);
    let checks = image(16, 16, |x, y| [if (x + y) % 2 == 0 { 90 } else { 110 }; 4]);
    let ssim = |source, decoded| Comparison::new(source, decoded, 1).unwrap().ssim();
    let (light, dark) = (flat(100), flat(50));
    assert_near(ssim(&light, &dark), (10_000.0 + 6.5025) / (12_500.0 + 6.5025));
    assert_near(ssim(&light, &checks), 58.5225 / (100.0 + 58.5225));
}

#[test]
fn hdr_measures_work_in_stops() {
    let (source, doubled) = (grey(100.0), grey(200.0));
    let comparison = Comparison::new(&source, &doubled, 3).unwrap();
    assert_near(comparison.log2_rmse(), 1.0);
    // Four exposures are not white. They show 89, 121, 166 and 228, and 121, 166, 228 and 255.
    let squares = f64::from(32 * 32 + 45 * 45 + 62 * 62 + 27 * 27);
    assert_near(comparison.mpsnr(), 10.0 * (255.0 * 255.0 * 21.0 / squares).log10());
    for (odd, stored) in [(f32::NAN, 0.0), (f32::INFINITY, 65_504.0), (1e-9, 0.0)] {
        assert_eq!(Comparison::new(&grey(odd), &grey(stored), 3).unwrap().log2_rmse(), 0.0);
    }
}

#[test]
fn the_heat_map_has_a_fixed_scale() {
    let (source, decoded) =
        (image(3, 1, |_, _| [0; 4]), image(3, 1, |x, _| [0, [0, 8, 200][x as usize], 0, 0]));
    let map = Comparison::new(&source, &decoded, 3).unwrap().heat_map();
    assert_eq!(*map.to_rgba8(), [0, 0, 0, 255, 224, 0, 32, 255, 255, 255, 255, 255]);
}

#[test]
fn images_of_different_sizes_are_refused() {
    assert_contains(Comparison::new(&gradient(4, 8, 0), &gradient(8, 4, 0), 3).unwrap_err(), "8x4");
}
