//! `texelmill completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::{Cli, output};

/// Print the script that completes this command in a shell
#[derive(Args)]
pub struct Completions {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "texelmill", &mut script);
        output::line(String::from_utf8_lossy(&script).trim_end())
    }
}
