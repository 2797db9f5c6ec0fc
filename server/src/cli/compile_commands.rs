//! `cfa-analyzer compile-commands`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub struct CompileCommands {}

impl CompileCommands {
    pub fn run(self) -> Result<ExitCode, String> {
        Err("this command is not written yet".into())
    }
}
