//! What the unit tests share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::reports;
use crate::files::SourceFile;
use crate::resolve::Resolved;
use crate::{AnalysisHost, Config, Rules};

/// Of a file that is only ever an overlay.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("not-on-disk").join(name)
}

/// In each copy, `#` is its number, from 1.
pub fn copies(count: usize, text: &str) -> String {
    (1..=count).map(|number| text.replace('#', &number.to_string())).collect()
}

/// Of each full expression: those at file scope, and then those in bodies.
pub fn resolutions(program: &str, rules: Rules) -> Vec<Arc<Resolved>> {
    let (mut host, path) = (AnalysisHost::default(), path("main.cfa"));
    let file = host.set_overlay(&path, program.into());
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    let sites = reports(&host.db, SourceFile::at(&host.db, &path)).flat_map(|report| &report.sites);
    sites.map(|site| Arc::clone(&site.resolved)).collect()
}
