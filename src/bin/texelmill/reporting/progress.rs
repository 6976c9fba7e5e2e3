//! The progress bar, which is drawn only on a terminal.

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use texelmill::BatchSummary;

const STEPS: u64 = 1_000_000;

pub fn new_bar(hidden: bool) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}")
        .expect("the template is valid");
    let bar = if hidden { ProgressBar::hidden() } else { ProgressBar::new(STEPS) };
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

pub fn update(bar: &ProgressBar, totals: &BatchSummary) {
    let finished = totals.written + totals.skipped + totals.failed;
    let rate = totals.texels as f64 / 1e6 / bar.elapsed().as_secs_f64().max(1e-3);
    bar.set_position((totals.fraction * STEPS as f64) as u64);
    let pace = match totals.texels {
        0 => "reading".to_owned(),
        _ => format!("{rate:.1} Mpx/s  {:#} left", HumanDuration(bar.eta())),
    };
    bar.set_message(format!("{finished}/{} files  {pace}", totals.total));
}
