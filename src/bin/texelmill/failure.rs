//! How the command ends when something is wrong: one line, and an exit code.

use std::fmt::Display;
use std::panic::{self, UnwindSafe};
use std::sync::Mutex;

use clap::error::ErrorKind;

use crate::output;

/// The exit code of a command that a signal stopped, as shells report Ctrl-C.
pub const INTERRUPTED: u8 = 130;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The work could not be done.
    Job(String),
    /// Part of the work failed, and the user has been told why.
    Reported,
    Interrupted,
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure::Job(error.to_string())
    }
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Failure::Usage(message.to_string())
    }

    /// For an error of the library that does not know which file it is about.
    pub fn in_file(path: &std::path::Path, cause: impl Display) -> Self {
        Failure::Job(format!("{}: {cause}", path.display()))
    }

    /// Ends the process if the user asked for help. A mistake keeps its cause and its tips.
    pub fn from_clap(error: clap::Error) -> Self {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            error.exit();
        }
        let text = error.render().to_string();
        let paragraphs = text.trim_start_matches("error: ").split("\n\n");
        let wanted =
            paragraphs.filter(|text| !text.starts_with("Usage:") && !text.starts_with("For more"));
        let lines = wanted.map(|text| text.lines().map(str::trim).collect::<Vec<_>>().join(" "));
        Failure::Usage(lines.collect::<Vec<_>>().join("; "))
    }

    /// Prints the cause, and returns the exit code.
    pub fn report(self) -> u8 {
        if let Failure::Usage(message) | Failure::Job(message) = &self {
            output::error(message);
        }
        match self {
            Failure::Job(_) | Failure::Reported => 1,
            Failure::Usage(_) => 2,
            Failure::Interrupted => INTERRUPTED,
        }
    }
}

/// Keeps quiet about a panic that the library catches, such as an image decoder's on a damaged
/// file, and turns any other into a failure. `RUST_BACKTRACE` brings the usual report back.
pub fn catch_panics(run: impl FnOnce() -> Outcome + UnwindSafe) -> Outcome {
    static MESSAGES: Mutex<Vec<String>> = Mutex::new(Vec::new());
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|panic| {
            if let Ok(mut messages) = MESSAGES.lock() {
                messages.push(panic.to_string().replace('\n', " "));
            }
        }));
    }
    panic::catch_unwind(run).unwrap_or_else(|_| {
        let messages = MESSAGES.lock().map(|messages| messages.join("; ")).unwrap_or_default();
        Err(Failure::Job(format!("texelmill has a bug; please report it. {messages}")))
    })
}
