//! The names of headers that are not included yet, and the edit that includes one.

use cfa_base::lexed;
use cfa_hir::header_unit;
use cfa_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::caret::Caret;
use super::suggestions::{Nearness, Offer, Suggestion};
use crate::Edit;
use crate::errors::headers::{self, Export, ExportKind};
use crate::navigation::{Names, directives};

pub(super) fn exports<'db>(caret: &Caret<'db>, is_wanted: fn(ExportKind) -> bool) -> Vec<Suggestion<'db>> {
    let view = caret.names.view;
    let included = included_headers(caret.names);
    let suggestion = |export: &'db Export| {
        let word = export.name.as_str().trim_start_matches("?`");
        let order = export.preference as u32;
        Suggestion { order, ..Suggestion::new(word, Offer::Export(export), Nearness::Unincluded) }
    };
    let all = headers::exports(view.db, view.file);
    all.filter(|export| is_wanted(export.kind) && !included.contains(&*export.header)).map(suggestion).collect()
}

/// The file's own name, and each header that it reads, as the `#include` spells it.
fn included_headers(names: Names<'_>) -> FxHashSet<&str> {
    let view = names.view;
    let sources = view.unit.headers.iter().map(|&header| &header_unit(view.db, header).source);
    let sites = sources.chain([&view.unit.source]).flat_map(|it| &it.records.includes).map(|include| include.site);
    let spelled = sites.filter_map(|site| names.source(site.file).get(std::ops::Range::from(site.range)));
    let own = view.file.path(view.db).and_then(|path| path.file_name()?.to_str());
    spelled.map(|name| name.trim_matches(['<', '>', '"'])).chain(own).collect()
}

/// Where a new `#include` goes, and the line breaks that it needs there.
pub(super) struct IncludeSlot {
    offset: TextSize,
    before: &'static str,
    after: &'static str,
}

impl IncludeSlot {
    /// Finds the place after the last unconditional include above the code. Without one, it is after the include guard
    /// and the macros that configure a library, or else after the comment that heads the file.
    pub fn above(caret: &Caret) -> IncludeSlot {
        let lexed = lexed(caret.names.view.db, caret.names.view.file);
        let text: &str = lexed.text();
        let line_break = match text.find(['\n', '\r']).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let mut lines = lexed.tokens().chunk_by(|_, next| !next.starts_line);
        let code = lines.find(|line| !line[0].starts_directive()).map(|line| line[0].range.start());
        let limit = code.map_or(caret.offset, |code| code.min(caret.offset));
        let (guard, mut depth, mut anchor) = (lexed.include_guard(), 0, None);
        for directive in directives(lexed).into_iter().take_while(|it| it.range.end() < limit) {
            let name = directive.words.first().map_or("", |&word| &text[word]);
            let is_anchor = match directive.keyword {
                "include" => true,
                "pragma" => name == "once",
                "define" => name.starts_with('_') || name == "NDEBUG" || guard.is_some_and(|it| it.as_str() == name),
                _ => false,
            };
            depth += i32::from(directive.keyword.starts_with("if")) - i32::from(directive.keyword == "endif");
            if is_anchor && depth == i32::from(guard.is_some()) {
                anchor = Some(directive.range.end());
            }
        }
        // A comment with no blank line under it documents the first declaration.
        let first = lexed.tokens().first().map_or(limit, |token| token.range.start().min(limit));
        let is_heading = |comment: &&TextRange| {
            let rest = text[comment.end().into()..].trim_start_matches([' ', '\t']).strip_prefix(line_break);
            rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with(line_break))
        };
        let heading = lexed.comments().iter().take_while(|comment| comment.end() < first).find(is_heading);
        match anchor.or(heading.map(|comment| comment.end())) {
            Some(offset) => IncludeSlot { offset, before: line_break, after: "" },
            None => {
                let offset = TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}'));
                IncludeSlot { offset, before: "", after: line_break }
            }
        }
    }

    pub fn edit(&self, export: &Export) -> Edit {
        let text = format!("{}#include <{}>{}", self.before, export.header, self.after);
        Edit { range: TextRange::empty(self.offset), text }
    }
}
