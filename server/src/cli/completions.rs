//! `cfa-analyzer completions`.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell to write the script for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<ExitCode, String> {
        // clap_complete panics if it cannot write, as when the reader of a pipe has gone.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Cli::command(), env!("CARGO_BIN_NAME"), &mut script);
        // In bash's script clap_complete 4.6 spells the hyphen of our name in two ways, and so completes no option.
        super::print(&String::from_utf8_lossy(&script).replace("cfa__subcmd__analyzer", "cfa__analyzer"))?;
        Ok(ExitCode::SUCCESS)
    }
}
