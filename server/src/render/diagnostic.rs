//! A diagnostic as text for a terminal.

use annotate_snippets::{Level, Renderer};
use cfa_ide::{Diagnostic, FileId, FileRange, Severity};

use super::snippet::excerpt;
use super::sources::Sources;
use super::words::{self, MAX_SENTENCE, clip};

const MAX_RELATED: usize = 6;

/// With colour codes, which the output stream drops where they are not wanted.
pub fn text(file: FileId, diagnostic: &Diagnostic, sources: &Sources) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let message = words::message(&diagnostic.message);
    let (cause, details) = message.split_once('\n').unwrap_or((&message, ""));
    let site = FileRange { file, range: diagnostic.range };
    let mut main = level.primary_title(cause).id(diagnostic.code).elements(excerpt(site, site.range, "", sources));
    if !details.is_empty() {
        main = main.element(Level::NOTE.no_name().message(details));
    }
    let related = diagnostic.related.iter().take(MAX_RELATED).map(|related| {
        let title = Level::NOTE.secondary_title(clip(&related.message, MAX_SENTENCE));
        title.elements(excerpt(related.site, related.site.range, "", sources))
    });
    let groups: Vec<_> = std::iter::once(main).chain(related).collect();
    Renderer::styled().render(&groups)
}

/// Leaves at most `limit`, errors before the rest, in the order of the text. Returns the others.
pub fn keep_gravest(diagnostics: &mut Vec<Diagnostic>, limit: usize) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.range.start()));
    let others = diagnostics.split_off(limit.min(diagnostics.len()));
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    others
}
