//! `cfa-analyzer format`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Format {}

impl Format {
    pub fn run(self) -> Result<ExitCode, String> {
        Err("this command is not written yet".into())
    }
}
