//! The names, macros and keywords that are in force at the caret.

use std::path::Path;

use cfa_base::SourceFile;
use cfa_check::Subject;
use cfa_hir::{Part, Place};
use cfa_syntax::SyntaxKind::{self, *};
use cfa_syntax::{FileId, Symbol};
use cfa_types::scope::{Entry, Key, Link};
use cfa_types::{Decl, DeclKind, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use super::caret::{Caret, Written};
use super::expectation::is_exception;
use super::suggestions::{Nearness, Offer, Suggestion, in_order};
use crate::SymbolKind;
use crate::view::View;

// The commonest keywords come first.
const STATEMENT_KEYWORDS: &str = "if for while return else break continue case default switch choose do try throw \
    throwResume waitfor waituntil when suspend fallthrough goto corun cofor";
const DECLARATION_KEYWORDS: &str = "int void char const struct static double unsigned long float forall enum typedef \
    with short extern inline trait thread monitor mutex coroutine generator exception vtable union typeof signed \
    volatile virtual zero_t one_t basetypeof restrict register thread_local ftype asm _Bool _Static_assert _Alignas \
    _Atomic _Complex _Noreturn";
const EXPRESSION_KEYWORDS: &str = "sizeof countof _Alignof _Generic";

pub(super) fn keywords<'db>(words: &'static str) -> Vec<Suggestion<'db>> {
    in_order(words.split_whitespace().map(|word| Suggestion::new(word, Offer::Keyword, Nearness::Keyword)))
}

/// Suggests all that can start an expression, a statement or a declaration at the caret.
pub(super) fn everything<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    let previous = caret.written.last().map_or(Semicolon, |it| it.kind);
    let starts_statement = matches!(previous, Semicolon | LBrace | RBrace | Colon | RParen | ElseKw | DoKw | CorunKw);
    let starts_type = starts_statement
        || matches!(previous, LParen | LBracket | RBracket | Comma | Identifier)
        || previous.is_keyword() && !matches!(previous, ReturnKw | CaseKw | ThrowKw | ThrowResumeKw);
    let lists = [
        (STATEMENT_KEYWORDS, starts_statement && caret.is_in_body || caret.is_in_directive),
        (DECLARATION_KEYWORDS, starts_type),
        (EXPRESSION_KEYWORDS, true),
    ];
    let mut all =
        in_order(lists.into_iter().filter(|&(_, may_stand)| may_stand).flat_map(|(words, _)| keywords(words)));
    all.extend(in_scope(caret, |key| matches!(key, Key::Value(_) | Key::Type(_))));
    all.extend(macros(caret));
    all.extend(macro_parameters(caret));
    all.extend(keywords(continuations(caret)).into_iter().map(|it| Suggestion { nearness: Nearness::Local, ..it }));
    all
}

/// Suggests the parameters of the macro whose body is being typed.
fn macro_parameters<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    let [_, _, name, open, rest @ ..] = &caret.written[..] else { return Vec::new() };
    let has_list = caret.is_in_directive && open.kind == LParen && name.range.end() == open.range.start();
    let list = rest.iter().take_while(|it| has_list && it.kind != RParen).filter(|it| it.kind == Identifier);
    list.map(|it| Suggestion::new(it.text.as_str(), Offer::Name(SymbolKind::Parameter), Nearness::Local)).collect()
}

/// The keywords that go on with the statement before the caret.
fn continuations(caret: &Caret) -> &'static str {
    let Some(previous) = caret.written.last().filter(|_| !caret.is_in_directive) else { return "" };
    let path = caret.names.view.path_to(caret.token.saturating_sub(1));
    let has_ended = |kind| path.iter().any(|node| node.kind() == kind && node.tokens().end == caret.token);
    match previous.kind {
        LBrace if path.iter().nth_back(1).is_some_and(|node| node.kind() == SwitchStmt) => "case default",
        RBrace if path.iter().nth_back(1).is_some_and(|node| matches!(node.kind(), TryStmt | Handler)) => {
            "catch catchResume finally"
        }
        RBrace | Semicolon if has_ended(WaitClause) => "or and",
        Identifier if matches!(previous.text.as_str(), "or" | "and") => "waitfor waituntil when timeout else",
        _ => "",
    }
}

/// Suggests what can follow a type and is not a new name: more of the type, or a function that lacks its body.
pub(super) fn after_type<'db>(caret: &Caret<'db>, typed: &str) -> Vec<Suggestion<'db>> {
    let words = match caret.written.last().map(|it| it.kind) {
        Some(UnsignedKw | SignedKw | LongKw | ShortKw | ComplexKw) => "int long char short double const",
        Some(Amp) => "mutex const",
        Some(Star) => "const mutex restrict volatile",
        _ => "const volatile",
    };
    let mut all = keywords(words);
    all.extend(undefined_functions(caret));
    // Anything less than a prefix is more likely to be the new name.
    all.retain(|it| !typed.is_empty() && it.word.starts_with(typed));
    all
}

/// Suggests the types and the traits.
pub(super) fn types<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    in_scope(caret, |key| matches!(key, Key::Type(_) | Key::Trait(_)))
}

/// Suggests the tags that can follow a keyword such as `struct`.
pub(super) fn tags<'db>(caret: &Caret<'db>, keyword: SyntaxKind) -> Vec<Suggestion<'db>> {
    let is_wanted = |key| {
        let tag = matches!(key, Key::Tag(_)).then(|| caret.scope.newest(key)?.entry.tag()).flatten();
        tag.is_some_and(|tag| SyntaxKind::of_word(Symbol::new(tag.kind.keyword())) == keyword)
    };
    in_scope(caret, is_wanted)
}

/// Suggests the project's functions that a declarator at file scope may be about to define.
fn undefined_functions<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    if caret.is_in_body || !caret.open_brackets().is_empty() {
        return Vec::new();
    }
    let mut all = in_scope(caret, |key| matches!(key, Key::Value(_)));
    let is_undefined = |&decl: &Decl| {
        let mut earlier = caret.scope.redeclarations(decl, 0).filter(|link| is_before_caret(caret, link.place));
        decl.kind == DeclKind::Function && !earlier.any(Link::is_definition)
    };
    all.retain(|it| it.nearness < Nearness::Keyword && it.decls().iter().any(is_undefined));
    all
}

pub(super) fn macros<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    let mut distances = Distances::new(caret);
    caret.macros().map(|it| distances.suggestion(it.name, Offer::Macro(it), it.site.map(|site| site.file))).collect()
}

/// Whether a name is declared before the word at the caret, which may itself parse as a declaration.
pub(super) fn is_before_caret(caret: &Caret, place: Option<Place>) -> bool {
    let tokens =
        place.filter(|it| it.part == Part::Main).and_then(|it| caret.names.view.unit.lowered.tokens(it.item, it.span));
    // A macro's body is expanded later than it is written.
    caret.is_in_directive || tokens.is_none_or(|tokens| tokens.end <= caret.token)
}

fn in_scope<'db>(caret: &Caret<'db>, is_wanted: impl Fn(Key) -> bool) -> Vec<Suggestion<'db>> {
    let (scope, mut distances) = (&caret.scope, Distances::new(caret));
    let of_type = |name, ty| Offer::Type { kind: SymbolKind::of_type(name, ty), is_exception: is_exception(scope, ty) };
    // A variable is in scope in its own initializer, but is not what that starts with.
    let is_initialized = |place: Place| match caret.written[..] {
        [.., name, Written { kind: Eq, .. }] => {
            place.part == Part::Main && caret.names.view.range(place.item, place.span) == Some(name.range)
        }
        _ => false,
    };
    let suggestion = |key| {
        let link = scope.chain(key).find(|link| is_before_caret(caret, link.place))?;
        let (name, offer) = match (key, &link.entry) {
            (Key::Value(name), _) if !name.is_operator() => {
                let visible = scope.overloads(name);
                let decls = Vec::from_iter(visible.iter().filter(|it| !it.is_hidden_enumerator()).map(|it| it.decl));
                (name, (!decls.is_empty()).then_some(Offer::Overloads(decls))?)
            }
            (Key::Type(name), Entry::Type(ty)) => (name, of_type(name, *ty)),
            (Key::Type(name) | Key::Tag(name), Entry::Tag(tag)) => (name, of_type(name, Ty::of_tag(*tag, []))),
            (Key::Trait(name), _) => (name, Offer::Type { kind: SymbolKind::Trait, is_exception: false }),
            _ => return None,
        };
        let site = || caret.names.view.site_of(link.place?);
        if link.place.is_some_and(is_initialized) && scope.chain_length(key) == 1 {
            return None;
        }
        Some(match link.depth {
            0 => distances.suggestion(name, offer, site().map(|site| site.file)),
            depth => Suggestion { order: u32::MAX - depth, ..Suggestion::new(name.as_str(), offer, Nearness::Local) },
        })
    };
    let mut all: Vec<_> = scope.keys().filter(|&key| is_wanted(key)).filter_map(suggestion).collect();

    for name_ref in caret.declared_in_head() {
        match name_ref.subject {
            Subject::Type(ty) if let Some(param) = ty.param().filter(|it| is_wanted(Key::Type(it.name))) => {
                all.push(Suggestion::new(param.name.as_str(), of_type(param.name, ty), Nearness::Local));
            }
            Subject::Value(decl)
                if decl.kind == DeclKind::Variable
                    && is_wanted(Key::Value(decl.name))
                    && !is_initialized(name_ref.place) =>
            {
                all.push(Suggestion::of_value(decl));
            }
            _ => {}
        }
    }
    all
}

/// Tells how near to the caret a name from file scope is.
struct Distances<'db> {
    view: View<'db>,
    recent: FxHashSet<Symbol>,
    /// The nearness of each file so far, and whether it is one of C's.
    of_files: FxHashMap<Option<FileId>, (Nearness, bool)>,
}

impl<'db> Distances<'db> {
    fn new(caret: &Caret<'db>) -> Self {
        let (view, recent) = (caret.names.view, caret.written.iter().map(|it| it.text).collect());
        Distances { view, recent, of_files: FxHashMap::from_iter([(Some(view.unit.file), (Nearness::File, false))]) }
    }

    /// Suggests a name that a file declares. Those of Cforall's library come before those of C's.
    fn suggestion(&mut self, name: Symbol, offer: Offer<'db>, file: Option<FileId>) -> Suggestion<'db> {
        let (db, libraries) = (self.view.db, &self.view.file.config(self.view.db).library_folders);
        let of_file = || match file.and_then(|file| SourceFile::by_id(db, file)?.path(db)) {
            Some(path) if !libraries.iter().any(|folder| path.starts_with(folder)) => (Nearness::Project, false),
            path => (Nearness::Library, path.and_then(Path::extension).is_none_or(|ending| ending != "hfa")),
        };
        let (nearness, is_of_c) = *self.of_files.entry(file).or_insert_with(of_file);
        let nearness = if self.recent.contains(&name) { nearness.min(Nearness::Project) } else { nearness };
        Suggestion { order: is_of_c.into(), ..Suggestion::new(name.as_str(), offer, nearness) }
    }
}
