//! The linker's warnings, as the last round of background work found them.

use std::sync::Arc;

use cfa_ide::{Cancelled, FileName, FilePath, ObjectFile, Undefined, undefined_functions};
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::{Diagnostic, DiagnosticRelatedInformation};

use super::Workspace;
use crate::line_shift::LineShift;
use crate::lsp::convert;
use crate::lsp::requests::diagnostics::MAX_DIAGNOSTICS;
use crate::lsp::snapshot::Snapshot;

type Warning = (Diagnostic, Arc<Undefined>);

/// The warnings of each file, with the text that their ranges are in.
#[derive(Default, PartialEq)]
pub struct LinkWarnings(FxHashMap<FilePath, (Arc<str>, Vec<Warning>)>);

impl LinkWarnings {
    pub fn find(workspace: &Workspace, objects: &[Arc<ObjectFile>]) -> LinkWarnings {
        let (mut found, inputs) = (LinkWarnings::default(), &workspace.inputs);
        for undefined in undefined_functions(objects).into_iter().map(Arc::new) {
            for warning in undefined.warnings() {
                let path = warning.spot.path;
                let Some(graded) = inputs.settings(path).grade(warning.diagnostic()) else {
                    continue;
                };
                let related = warning.related.iter().filter_map(|&(spot, message)| {
                    Some(DiagnosticRelatedInformation { location: workspace.location(spot)?, message: message.into() })
                });
                let diagnostic = Diagnostic {
                    related_information: workspace.abilities.related_information.then(|| related.collect()),
                    ..convert::plain_diagnostic(workspace.range(warning.spot), &graded)
                };
                let file =
                    found.0.entry(path).or_insert_with(|| (Arc::clone(workspace.lines(path).text()), Vec::new()));
                if file.1.len() < MAX_DIAGNOSTICS {
                    file.1.push((diagnostic, Arc::clone(&undefined)));
                }
            }
        }
        found
    }

    pub fn all(&self) -> impl Iterator<Item = (FilePath, &Diagnostic)> {
        self.0.iter().flat_map(|(&path, (_, warnings))| warnings.iter().map(move |(warning, _)| (path, warning)))
    }

    /// A document's warnings where they are now. One whose line has been edited waits for the next round.
    pub fn of(&self, document: &Snapshot) -> Result<Vec<Warning>, Cancelled> {
        let Some(FileName::Path(path)) = document.analysis.name(document.file)? else { return Ok(Vec::new()) };
        let Some((text, warnings)) = self.0.get(&FilePath::new(&path)) else { return Ok(Vec::new()) };
        let shift = LineShift::between(text, document.index(document.file).text());
        let moved = |(mut warning, undefined): Warning| {
            for end in [&mut warning.range.start, &mut warning.range.end] {
                end.line = shift.moved(end.line)?;
            }
            Some((warning, undefined))
        };
        Ok(warnings.iter().cloned().filter_map(moved).collect())
    }
}
