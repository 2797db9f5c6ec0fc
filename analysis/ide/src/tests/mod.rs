//! Tests that run several layers of the analysis together, and what they share.

mod buckets;
mod budget;
mod edits;
mod reference;
mod stand_ins;
mod units;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use cfa_base::{Config, Database, Rules, SourceFile};
use cfa_check::reports;
use cfa_resolve::Resolved;

use crate::AnalysisHost;

/// The path of a file that exists only as an overlay.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("not-on-disk").join(name)
}

/// Repeats a text. In each copy, `#` becomes the copy's number, from 1.
pub fn copies(count: usize, text: &str) -> String {
    (1..=count).map(|number| text.replace('#', &number.to_string())).collect()
}

/// Resolves each full expression of a program: those at file scope, and then those in bodies.
pub fn resolutions(program: &str, rules: Rules) -> Vec<Arc<Resolved>> {
    let (mut host, path) = (AnalysisHost::default(), path("main.cfa"));
    let file = host.set_overlay(&path, program.into());
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    let exprs = reports(&host.db, SourceFile::at(&host.db, &path)).flat_map(|report| &report.exprs);
    exprs.map(|expr| Arc::clone(&expr.resolved)).collect()
}

/// The queries that a host has run.
pub struct QueryLog(Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>);

impl QueryLog {
    pub fn with_host() -> (AnalysisHost, QueryLog) {
        let executed = Arc::<Mutex<Vec<_>>>::default();
        let log = QueryLog(Arc::clone(&executed));
        let db = Database::observed(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                executed.lock().unwrap().push(database_key);
            }
        });
        (AnalysisHost { db }, log)
    }

    /// How often each query has run since the last call, by the name of its function.
    pub fn take(&self, host: &AnalysisHost) -> BTreeMap<String, usize> {
        let mut counts = BTreeMap::new();
        for key in std::mem::take(&mut *self.0.lock().unwrap()) {
            let name = salsa::Database::ingredient_debug_name(&host.db, key.ingredient_index());
            *counts.entry(name.into_owned()).or_default() += 1;
        }
        counts
    }
}
