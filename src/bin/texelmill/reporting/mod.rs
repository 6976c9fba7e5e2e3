//! Following a batch or a build: its progress, its messages, and Ctrl-C.

mod interrupt;
mod lines;
mod progress;
mod reporter;

pub use reporter::{Reporter, Subject};

#[derive(clap::Args, Clone, Copy)]
pub struct ReportFlags {
    /// Print a line of JSON for each file
    #[arg(long)]
    pub json: bool,

    /// Print only errors
    #[arg(long)]
    pub quiet: bool,
}
