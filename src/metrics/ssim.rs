//! Structural similarity (Wang, Bovik, Sheikh and Simoncelli), over every window inside the image.

use rayon::prelude::*;

const RADIUS: usize = 5;
const SIGMA: f64 = 1.5;
/// These keep the two ratios stable where an image is dark or flat.
const MEAN_BIAS: f64 = (0.01 * 255.0) * (0.01 * 255.0);
const VARIANCE_BIAS: f64 = (0.03 * 255.0) * (0.03 * 255.0);

/// Weighted sums of x, y, x² + y² and xy.
type Moments = [f64; 4];

pub(super) fn mean(
    source: &[u8],
    decoded: &[u8],
    (width, height): (usize, usize),
    channel: usize,
) -> f64 {
    let (across, down) = (gaussian(width), gaussian(height));
    let row_mean = |top: usize| {
        let mut columns = vec![Moments::default(); width];
        for (row, &weight) in (top..).zip(&down) {
            for (at, column) in (row * width..).zip(&mut columns) {
                let [x, y] = [source, decoded].map(|values| f64::from(values[at * 4 + channel]));
                add_weighted(column, [x, y, x * x + y * y, x * y], weight);
            }
        }
        let windows = columns.windows(across.len()).map(|columns| {
            let mut window = Moments::default();
            for (&column, &weight) in columns.iter().zip(&across) {
                add_weighted(&mut window, column, weight);
            }
            similarity(window)
        });
        windows.sum::<f64>() / (width - across.len() + 1) as f64
    };
    let rows: Vec<f64> = (0..=height - down.len()).into_par_iter().map(row_mean).collect();
    rows.iter().sum::<f64>() / rows.len() as f64
}

/// The window's weights along a side of the image, which may be too short for all of them.
fn gaussian(side: usize) -> Vec<f64> {
    let length = side.min(2 * RADIUS + 1);
    let offsets = (0..length).map(|at| at as f64 - (length - 1) as f64 / 2.0);
    let weights: Vec<f64> = offsets.map(|offset| (-0.5 * (offset / SIGMA).powi(2)).exp()).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

fn add_weighted(sums: &mut Moments, moments: Moments, weight: f64) {
    for (sum, moment) in sums.iter_mut().zip(moments) {
        *sum += moment * weight;
    }
}

fn similarity([x, y, squares, product]: Moments) -> f64 {
    let squared_means = x * x + y * y;
    let brightness = (2.0 * x * y + MEAN_BIAS) / (squared_means + MEAN_BIAS);
    let structure =
        (2.0 * (product - x * y) + VARIANCE_BIAS) / (squares - squared_means + VARIANCE_BIAS);
    brightness * structure
}
