//! `cfa-analyzer impact`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Impact {}

impl Impact {
    pub fn run(self) -> Result<ExitCode, String> {
        Err("this command is not written yet".into())
    }
}
