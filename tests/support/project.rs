//! A temporary folder to work in, with a cache folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;
use tower_lsp_server::ls_types::Uri;

pub struct Project {
    home: TempDir,
    pub root: PathBuf,
}

/// What a command did.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Project {
    pub fn new() -> Project {
        let home = tempfile::Builder::new().prefix("cfa").tempdir().unwrap();
        // Every test meets a space, an accent and a percent sign in its paths.
        let root = dunce::canonicalize(home.path()).unwrap().join("café 100%25");
        fs::create_dir(&root).unwrap();
        Project { home, root }
    }

    pub fn with(files: &[(&str, &str)]) -> Project {
        let project = Project::new();
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[cfg(unix)]
    pub fn write_script(&self, name: &str, body: &str) {
        use std::os::unix::fs::PermissionsExt;
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.root.join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// A command whose PATH starts with a stand-in for `cfa`. In its script, `$source` is the file to compile, and
    /// `$root` the project's folder.
    #[cfg(unix)]
    pub fn command_with_compiler(&self, script: &str) -> Command {
        let start = r#"for word; do case $word in *.cfa) source=$word; esac; done"#;
        self.write_script("../bin/cfa", &format!("root='{}'\n{start}\n{script}", self.root.display()));
        let mut command = self.command();
        command.env("PATH", format!("{}/bin:{}", self.home.path().display(), std::env::var("PATH").unwrap()));
        command
    }

    pub fn uri(&self, name: &str) -> String {
        let path = if name.is_empty() { self.root.clone() } else { self.root.join(name) };
        Uri::from_file_path(path).unwrap().as_str().to_owned()
    }

    pub fn cache(&self) -> PathBuf {
        self.home.path().join("cfa-analyzer")
    }

    pub fn command(&self) -> Command {
        self.command_for(Path::new(env!("CARGO_BIN_EXE_cfa-analyzer")))
    }

    pub fn command_for(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root).env("XDG_CACHE_HOME", self.home.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(self.command().args(arguments))
    }

    /// The codes of the diagnostics that `check` finds.
    pub fn check(&self, arguments: &[&str]) -> Vec<String> {
        Run::of(self.command().args(["check", "--format", "json"]).args(arguments)).codes()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code(), out, err }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn codes(&self) -> Vec<String> {
        assert_ne!(self.code, Some(2), "{self:?}");
        super::codes(self.json()["diagnostics"].as_array().unwrap())
    }
}
