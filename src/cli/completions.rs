//! `panework completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Failure, report};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  source <(panework completions bash)
  panework completions fish > ~/.config/fish/completions/panework.fish")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(Arguments { shell }: &Arguments) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(*shell, &mut super::Arguments::command(), "panework", &mut script);
    report::to_stdout(&script)
}
