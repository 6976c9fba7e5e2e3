//! Ctrl-C and its like: ask the batch to stop, so that it can tidy up and say how far it got.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::failure::INTERRUPTED;

/// Compiling a pipeline or decoding a huge image cannot be cancelled. Nothing is lost by leaving.
const PATIENCE: Duration = Duration::from_secs(2);

static REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn listen() {
    // This fails where the signals are being ignored, as under nohup, and then they should be.
    let _ = ctrlc::try_set_handler(|| {
        REQUESTED.store(true, Ordering::Relaxed);
        std::thread::sleep(PATIENCE);
        crate::platform::exit(INTERRUPTED);
    });
}

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
