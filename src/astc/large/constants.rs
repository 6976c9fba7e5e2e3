//! The constants that the shaders of one footprint are given, as WGSL.

use std::fmt::Display;

use crate::astc::tables::footprint::Footprint;
use crate::astc::tables::infill::{Misfit, misfits};
use crate::astc::tables::large_search::large_tables;
use crate::astc::tables::plans::{Plan, plans};
use crate::common::shader::declare_words;

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// All of a float's digits, so that no parser has anything to round.
fn float(value: &f32) -> String {
    format!("{:?}", f64::from(*value))
}

fn array(name: &str, entries: impl Iterator<Item = String>) -> String {
    let lines: String = entries.map(|entry| format!("    {entry},\n")).collect();
    format!("const {name} = array(\n{lines});\n")
}

fn shared(footprint: Footprint) -> String {
    let (side, misfits) = (footprint.side, misfits(footprint));
    let misfit = |Misfit { weights, mirror, first_half }: &Misfit| {
        let first_half = list(first_half[..side.div_ceil(2)].iter().map(float));
        format!("Misfit({weights}u, {mirror:?}, array<f32, HALF_SIDE>({first_half}))")
    };
    declare_words(&[
        ("SIDE", side),
        ("HALF_SIDE", side.div_ceil(2)),
        ("MOST_COLUMNS", footprint.columns()),
        ("MISFIT_COUNT", misfits.len()),
    ]) + &array("MISFITS", misfits.iter().map(misfit))
}

pub(super) fn realtime(footprint: Footprint) -> String {
    let plan = |Plan { mode, classes, weight_loss, color_losses }: &Plan| {
        let (width, height) = (mode.width, mode.height);
        let (weights, colors) = (float(weight_loss), list(color_losses.iter().map(float)));
        format!("Plan(vec2u({width}, {height}), {classes}u, {weights}, vec4f({colors}))")
    };
    let plans = plans(footprint);
    shared(footprint)
        + &declare_words(&[("PLAN_COUNT", plans.len())])
        + &array("PLANS", plans.iter().map(plan))
}

pub(super) fn search(footprint: Footprint) -> String {
    let [pairs, triples] = large_tables(footprint).pattern_counts;
    shared(footprint)
        + &declare_words(&[
            ("COLUMN_WORDS", footprint.side.div_ceil(3)),
            ("ROW_THREES", footprint.columns().div_ceil(3)),
            ("COLUMN_SAMPLES", footprint.column_samples()),
            ("PAIR_PATTERNS", pairs as usize),
            ("TRIPLE_PATTERNS", triples as usize),
        ])
}
