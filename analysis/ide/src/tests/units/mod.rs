mod corpus;
mod diagnostics;
mod incremental;
mod source;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_base::{Config, Database, SourceFile};
use cfa_hir::{Unit, header_unit, unit};

use crate::AnalysisHost;
use crate::errors::unit_diagnostics;
use crate::tests::{QueryLog, path};

/// Files that exist only as an editor's text. `<...>` looks in `include/`.
struct Project {
    host: AnalysisHost,
    log: QueryLog,
    config: Arc<Config>,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Project {
        Project::with_config(Config::default(), files)
    }

    fn with_config(config: Config, files: &[(&str, &str)]) -> Project {
        let config = Arc::new(Config { include_folders: vec![path("include")], ..config });
        let (host, log) = QueryLog::with_host();
        let mut project = Project { host, log, config };
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    fn write(&mut self, name: &str, text: &str) {
        let file = self.host.set_overlay(&path(name), text.into());
        self.host.set_config(file, Arc::clone(&self.config));
    }

    fn db(&self) -> &Database {
        &self.host.db
    }

    fn file(&self, name: &str) -> SourceFile {
        SourceFile::at(self.db(), &path(name))
    }

    fn unit(&self, name: &str) -> &Unit<'_> {
        unit(self.db(), self.file(name))
    }

    fn text_at(&self, site: cfa_syntax::FileRange) -> &str {
        &SourceFile::by_id(self.db(), site.file).unwrap().text(self.db()).unwrap()[site.range]
    }

    /// The expanded tokens, with each header's between `«` and `»`.
    fn expanded(&self, name: &str) -> String {
        let unit = self.unit(name);
        let mut headers = unit.headers.iter().map(|&header| &header_unit(self.db(), header).source);
        let words = unit.source.tokens.iter().map(|token| match token.kind {
            cfa_syntax::TokenKind::Header => {
                let header = headers.next().unwrap();
                format!("«{}»", header.spelling(0..header.tokens.len() as u32))
            }
            _ => token.text.to_string(),
        });
        words.collect::<Vec<_>>().join(" ")
    }
}
