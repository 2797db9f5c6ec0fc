//! `cfa-analyzer completions`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Completions {}

impl Completions {
    pub fn run(self) -> Result<ExitCode, String> {
        Err("this command is not written yet".into())
    }
}
