//! The ETC2 and EAC kernels.

use super::encode;
use crate::kernel::Kernel;
use crate::{Format, Options};

const COLORS: &str =
    concat!(wgsl!("etc/colors.wgsl"), wgsl!("etc/pack.wgsl"), wgsl!("etc/planar.wgsl"));
const ONE_PASS_COLORS: &str = wgsl!("etc/realtime.wgsl");
const SEARCHED_COLORS: &str = concat!(
    wgsl!("etc/effort.wgsl"),
    wgsl!("etc/palette.wgsl"),
    wgsl!("etc/halves.wgsl"),
    wgsl!("etc/clusters.wgsl"),
    wgsl!("etc/corners.wgsl"),
    wgsl!("etc/search.wgsl"),
);

const LEVELS: &str = wgsl!("etc/eac_levels.wgsl");
const ONE_PASS_LEVELS: &str = wgsl!("etc/eac_realtime.wgsl");
const SEARCHED_LEVELS: &str = wgsl!("etc/eac_search.wgsl");

static RGB: [Kernel; 3] = family! {
    name: "etc2",
    shared: [wgsl!("etc/words.wgsl"), COLORS, wgsl!("etc/rgb.wgsl")],
    one_pass: [ONE_PASS_COLORS],
    search: [SEARCHED_COLORS],
    tables: None,
    costs: [2, 30, 250],
    twin: encode::rgb,
};

static RGBA: [Kernel; 3] = family! {
    name: "etc2a",
    shared: [wgsl!("etc/words.wgsl"), COLORS, LEVELS],
    one_pass: [ONE_PASS_COLORS, wgsl!("etc/rgba_realtime.wgsl")],
    search: [SEARCHED_COLORS, SEARCHED_LEVELS, wgsl!("etc/rgba.wgsl")],
    tables: None,
    costs: [2, 80, 800],
    twin: encode::rgba,
};

static R: [Kernel; 3] = family! {
    name: "eacr",
    shared: [wgsl!("etc/words.wgsl"), LEVELS, wgsl!("etc/r.wgsl")],
    one_pass: [ONE_PASS_LEVELS],
    search: [SEARCHED_LEVELS],
    tables: None,
    costs: [1, 50, 550],
    twin: encode::r,
};

static RG: [Kernel; 3] = family! {
    name: "eacrg",
    shared: [wgsl!("etc/words.wgsl"), LEVELS, wgsl!("etc/rg.wgsl")],
    one_pass: [ONE_PASS_LEVELS],
    search: [SEARCHED_LEVELS],
    tables: None,
    costs: [2, 100, 1100],
    twin: encode::rg,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    let kernels = match options.format() {
        Format::Etc2 => &RGB,
        Format::Etc2Alpha => &RGBA,
        Format::EacR => &R,
        _ => &RG,
    };
    &kernels[options.quality() as usize]
}
