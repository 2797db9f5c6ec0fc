//! The names that can stand at the cursor, best first.

use std::cell::LazyCell;

use cfa_base::lexed;
use cfa_syntax::{FileId, SyntaxKind, TextRange, TextSize};

use super::caret::Caret;
use super::includes;

use super::ranking::{Fuzzy, ranked};
use super::suggestions::{Offer, Suggestion, Suggestions, suggestions};
use crate::fixes::IncludeSlot;
use crate::navigation::{Names, describe, is_word_character};
use crate::{Analysis, Cancelled, Edit, SymbolKind};

/// With glibc's headers, thousands of names are in scope. The editor asks again as the word grows.
const MAX_COMPLETIONS: usize = 100;
/// Finding a comment takes time, so only the entries that an editor shows at once get theirs.
const MAX_DOCUMENTED: usize = 12;

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// The declaration of the name's best overload, and how many more there are.
    pub detail: Option<String>,
    pub documentation: Option<String>,
    /// The edit at the cursor. It is confined to that line.
    pub edit: Edit,
    /// The text that an editor should match the replaced text against, if that is not the label.
    pub filter: Option<String>,
    /// The header that the name needs, between its brackets.
    pub header: Option<String>,
    /// The edit that includes that header, unless it is part of `edit`.
    pub include: Option<Edit>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum CompletionKind {
    Symbol(SymbolKind),
    Keyword,
    File,
    Folder,
}

impl Completion {
    pub(super) fn new(label: String, kind: CompletionKind, edit: Edit) -> Completion {
        Completion { label, kind, detail: None, documentation: None, edit, filter: None, header: None, include: None }
    }
}

impl Analysis {
    pub fn completions(&self, file: FileId, offset: TextSize) -> Result<Vec<Completion>, Cancelled> {
        self.with_file(file, |db, file| {
            let lexed = lexed(db, file);
            let Some((before, rest)) = lexed.text().split_at_checked(offset.into()) else { return Vec::new() };
            let in_comment = |it: &TextRange| {
                it.start() < offset && (offset < it.end() || offset == it.end() && !before.ends_with("*/"))
            };
            if lexed.comments().iter().any(in_comment) {
                return Vec::new();
            }
            let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            if let Some(mut paths) = includes::complete(db, file, line, rest, offset) {
                paths.truncate(MAX_COMPLETIONS);
                return paths;
            }
            let typed = &line[line.trim_end_matches(is_word_character).len()..];
            match Fuzzy::new(typed) {
                Some(fuzzy) if !typed.starts_with(char::is_numeric) && !ends_in_literal(line) => {
                    // Two backquotes make a name of a keyword, and are part of the word.
                    let head = &line[..line.len() - typed.len()];
                    let length = TextSize::of(line) - TextSize::of(head.strip_suffix("``").unwrap_or(head));
                    complete_word(&Caret::new(Names::new(db, file), offset - length), offset, typed, fuzzy)
                }
                _ => Vec::new(),
            }
        })
    }
}

fn ends_in_literal(line: &str) -> bool {
    let (mut quote, mut characters) = (None, line.rsplit("*/").next().unwrap_or(line).chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' if quote.is_some() => _ = characters.next(),
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ => quote = quote.filter(|&quote| quote != character),
        }
    }
    quote.is_some()
}

fn complete_word(caret: &Caret, end: TextSize, typed: &str, fuzzy: Fuzzy) -> Vec<Completion> {
    let Suggestions { all, expectation, start } = suggestions(caret, typed);
    let range = TextRange::new(start.unwrap_or(caret.offset), end);
    let replaced =
        &caret.names.source(caret.names.view.unit.file)[TextRange::new(range.start(), end - TextSize::of(typed))];
    let slot = LazyCell::new(|| IncludeSlot::above(caret.names.view, caret.offset));
    let completion = |(rank, mut it): (usize, Suggestion)| {
        let (kind, detail) = describe(caret, &it.offer);
        let best = it.decls().first().filter(|_| rank < MAX_DOCUMENTED);
        let documentation = best.and_then(|&decl| caret.names.view.documentation_of(&caret.scope, decl));
        let mut edit = Edit { range, text: it.text.take().unwrap_or_else(|| it.word.to_owned()) };
        if it.decls().first().is_some_and(|decl| SyntaxKind::of_word(decl.name).is_keyword()) {
            edit.text.insert_str(edit.text.len() - it.word.len(), "``");
        }
        let filter = (edit.text != it.word || !replaced.is_empty()).then(|| format!("{replaced}{}", it.word));
        let mut completion =
            Completion { detail, documentation, filter, ..Completion::new(it.word.to_owned(), kind, edit) };
        if let Offer::Export(export) = it.offer {
            completion.header = Some(format!("<{}>", export.header));
            // Two edits at one place could be applied in either order.
            match slot.edit(&export.header) {
                include if include.range.start() == range.start() => {
                    completion.edit.text.insert_str(0, &include.text);
                    completion.filter = Some(it.word.to_owned());
                }
                include => completion.include = Some(include),
            }
        }
        completion
    };
    ranked(all, fuzzy, &expectation, &caret.scope).take(MAX_COMPLETIONS).enumerate().map(completion).collect()
}

fn describe(caret: &Caret, offer: &Offer) -> (CompletionKind, Option<String>) {
    let (kind, detail) = match offer {
        Offer::Overloads(decls) => {
            let more = match decls.len() - 1 {
                0 => String::new(),
                1 => " (+1 overload)".to_owned(),
                more => format!(" (+{more} overloads)"),
            };
            (SymbolKind::of_value(decls[0]), Some(format!("{}{more}", decls[0])))
        }
        Offer::Type { kind, .. } => (*kind, None),
        Offer::Name(kind) => (*kind, None),
        Offer::Macro(definition) => {
            (SymbolKind::Macro, describe::macro_text(caret.names, definition).lines().next().map(str::to_owned))
        }
        Offer::Export(export) => (export.kind.symbol_kind(), Some(format!("#include <{}>", export.header))),
        Offer::Keyword => return (CompletionKind::Keyword, None),
    };
    (CompletionKind::Symbol(kind), detail)
}
