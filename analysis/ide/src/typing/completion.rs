//! The names that can stand at the cursor, best first.

use cfa_base::lexed;
use cfa_hir::Part;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{FileId, Punct, Symbol, TextRange, TextSize, TokenKind};
use cfa_types::scope::{Entry, Key, Link, Scope};
use cfa_types::{Decl, Ty};

use super::includes;
use super::ranking::ranked;
use crate::navigation::{Names, definition, describe, is_word_character};
use crate::typing::calls;
use crate::{Analysis, Cancelled, SymbolKind};

/// With glibc's headers, thousands of names are in scope. The editor asks again as the word grows.
const MAX_COMPLETIONS: usize = 200;

const KEYWORDS: &str = "_Alignas _Alignof _Atomic _Bool _Complex _Generic _Noreturn _Static_assert asm basetypeof break \
    case catch catchResume char choose cofor const continue coroutine corun countof default do double else enum \
    exception extern fallthrough finally float for forall ftype generator goto if inline int long monitor mutex one_t \
    register restrict return short signed sizeof static struct suspend switch thread thread_local throw throwResume \
    timeout trait try typedef typeof union unsigned virtual void volatile vtable waitfor waituntil when while with zero_t";
const DIRECTIVES: &str = "define elif else endif error if ifdef ifndef include line pragma undef warning";

#[derive(Default)]
pub struct Completions {
    /// The part of the word that has been typed.
    pub range: TextRange,
    pub items: Vec<Completion>,
}

impl Completions {
    pub(super) fn best(range: TextRange, ranked: impl Iterator<Item = Completion>) -> Completions {
        Completions { range, items: ranked.take(MAX_COMPLETIONS).collect() }
    }
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// The declaration of the name's best overload, and how many more there are.
    pub detail: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum CompletionKind {
    Symbol(SymbolKind),
    Keyword,
    File,
    Folder,
}

pub(super) struct Suggestion<'db> {
    pub word: &'static str,
    pub nearness: Nearness,
    pub offer: Offer<'db>,
}

pub(super) enum Offer<'db> {
    Overloads(Vec<Decl>),
    Type(SymbolKind),
    Macro(&'db Macro),
    Keyword,
}

impl Offer<'_> {
    /// Among the meanings of one word, the lowest is shown. A scope's own order differs from run to run.
    pub fn precedence(&self) -> u8 {
        match self {
            Offer::Overloads(_) => 0,
            Offer::Type(SymbolKind::Trait) => 2,
            Offer::Type(_) => 1,
            Offer::Keyword => 3,
            Offer::Macro(_) => 4,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nearness {
    Local,
    File,
    Keyword,
    Header,
}

impl Analysis {
    pub fn completions(&self, file: FileId, offset: TextSize) -> Result<Completions, Cancelled> {
        self.with_file(file, |db, file| {
            let lexed = lexed(db, file);
            let Some(before) = lexed.text().get(..offset.into()) else { return Completions::default() };
            let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            if let Some(paths) = includes::complete(db, file, line, offset) {
                return paths;
            }
            let start = line.trim_end_matches(is_word_character);
            let typed = &line[start.len()..];
            let range = TextRange::new(offset - TextSize::of(typed), offset);
            let in_comment = |it: &TextRange| {
                it.start() < offset && (offset < it.end() || offset == it.end() && !before.ends_with("*/"))
            };
            if typed.starts_with(char::is_numeric) || ends_in_literal(line) || lexed.comments().iter().any(in_comment) {
                return Completions::default();
            }
            let names = Names::new(db, file);
            let (candidates, expected) = candidates(names, start, range);
            Completions::best(range, ranked(candidates, typed, &expected).into_iter().map(|it| it.finish(names)))
        })
    }
}

/// Whether the text after `#define` holds the macro's name and all its parameters.
fn has_reached_body(definition: &str) -> bool {
    let after_name = definition.trim_start_matches(is_word_character);
    !definition.is_empty() && (!after_name.starts_with('(') || after_name.contains(')'))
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

/// Returns what may stand at a word, and the types that would suit there. `line` ends where the word starts.
fn candidates<'db>(names: Names<'db>, line: &str, word: TextRange) -> (Vec<Suggestion<'db>>, Vec<Ty>) {
    if let Some(directive) = line.trim_start().strip_prefix('#').map(str::trim_start) {
        let operands = directive.trim_start_matches(is_word_character);
        match (&directive[..directive.len() - operands.len()], operands.trim()) {
            ("", "") => return (keywords(DIRECTIVES).collect(), Vec::new()),
            ("if" | "elif" | "line", _) | ("ifdef" | "ifndef" | "undef" | "include", "") => {
                return (macro_candidates(names, word).collect(), Vec::new());
            }
            ("define", head) if has_reached_body(head) => {}
            // The word is a new name or free text, which Enter must not replace.
            _ => return Default::default(),
        }
    }
    let token = names.view.tokens_before(word.start());
    let previous = token.checked_sub(1).and_then(|previous| names.view.unit.source.tokens.get(previous as usize));
    // A gap at the end of an unfinished item is past its last token.
    let hole = calls::exprs_near(names, token.saturating_sub(1)).find_map(|(unfinished, previous)| {
        let is_here = |(id, node): &(NodeId, &Node)| {
            let source = unfinished.expr.source(*id);
            let is_missing = matches!(node, Node::Fixed(value) if value.ty.is_unknown());
            let is_implied = matches!(node, Node::Name(name) if name.is_operator() && !name.as_str().contains('`'));
            let span = source.focus.filter(|_| !is_implied).or(is_missing.then_some(source.span));
            span.is_some_and(|span| span.start == previous + 1)
        };
        unfinished.nodes().find(is_here).map(|(id, node)| (unfinished, id, node))
    });
    let expected = hole.map(|(unfinished, id, _)| unfinished.expected(id)).unwrap_or_default();
    let scope = hole.map_or_else(|| definition::scope_at_offset(names, word.start()), |(it, ..)| it.expr.scope.clone());
    let candidates = match (previous.map(|token| token.kind), hole) {
        (_, Some((unfinished, _, Node::Member(base, _)))) => grouped(unfinished.members(*base)),
        (_, Some((_, _, Node::Enumerator(tag, _)))) => {
            grouped(scope.enumeration(*tag).iter().flat_map(|it| &it.enumerators).map(|&(decl, _)| decl).collect())
        }
        (Some(TokenKind::Punct(Punct::Dot | Punct::Arrow)), _) => Vec::new(),
        // The point is part of a number.
        _ if line.ends_with('.') => Vec::new(),
        (Some(TokenKind::Punct(Punct::Backquote)), _) => postfix_functions(names, &scope, token),
        _ => in_scope(&scope).chain(keywords(KEYWORDS)).chain(macro_candidates(names, word)).collect(),
    };
    (candidates, expected)
}

/// Suggests postfix functions. Those that take the operand before the backquote count as nearer.
fn postfix_functions<'db>(names: Names<'db>, scope: &Scope, token: u32) -> Vec<Suggestion<'db>> {
    let operand = calls::exprs_near(names, token - 1).find_map(|(unfinished, backquote)| {
        let ends_here = |&(id, _): &(NodeId, _)| unfinished.expr.source(id).span.end == backquote;
        unfinished.nodes().find(ends_here).map(|(id, _)| (unfinished, id))
    });
    let takes = |decl: &Decl| {
        operand.zip(decl.ty.signature()).is_some_and(|((it, id), signature)| it.fit(signature, &[id]).is_some())
    };
    let candidate = |key| {
        let Key::Value(name) = key else { return None };
        let word = name.as_str().strip_prefix("?`")?;
        let mut decls: Vec<Decl> = scope.overloads(name).iter().map(|overload| overload.decl).collect();
        decls.sort_by_cached_key(|decl| !takes(decl));
        let nearness = if takes(decls.first()?) { Nearness::Local } else { Nearness::Header };
        Some(Suggestion { word, nearness, offer: Offer::Overloads(decls) })
    };
    scope.keys().filter_map(candidate).collect()
}

fn macro_candidates<'db>(names: Names<'db>, word: TextRange) -> impl Iterator<Item = Suggestion<'db>> {
    let unit = names.view.unit;
    let is_earlier = move |it: &&std::sync::Arc<Macro>| {
        it.site.is_none_or(|site| site.file != unit.file || site.range.end() < word.start())
    };
    let own = unit.source.records.definitions.iter().rev().filter(is_earlier).map(|it| (it, Nearness::File));
    let all = own.chain(unit.header_macros.macros().map(|it| (it, Nearness::Header)));
    all.map(|(it, nearness)| Suggestion { word: it.name.as_str(), nearness, offer: Offer::Macro(it) })
}

fn keywords<'db>(words: &'static str) -> impl Iterator<Item = Suggestion<'db>> {
    words.split_whitespace().map(|word| Suggestion { word, nearness: Nearness::Keyword, offer: Offer::Keyword })
}

fn grouped<'db>(mut decls: Vec<Decl>) -> Vec<Suggestion<'db>> {
    decls.sort_by_key(|decl| decl.name.as_str());
    let candidate = |set: &[Decl]| Suggestion {
        word: set[0].name.as_str(),
        nearness: Nearness::Local,
        offer: Offer::Overloads(set.into()),
    };
    decls.chunk_by(|a, b| a.name == b.name).map(candidate).collect()
}

fn in_scope<'db>(scope: &Scope) -> impl Iterator<Item = Suggestion<'db>> {
    scope.keys().filter_map(|key| {
        let link = scope.newest(key)?;
        let (name, offer): (Symbol, _) = match (key, &link.entry) {
            (Key::Value(name), _) if !name.is_operator() => {
                let visible = scope.overloads(name);
                let decls: Vec<Decl> =
                    visible.iter().filter(|it| !it.is_hidden_enumerator()).map(|it| it.decl).collect();
                (name, (!decls.is_empty()).then_some(Offer::Overloads(decls))?)
            }
            (Key::Type(name), Entry::Type(ty)) => (name, Offer::Type(SymbolKind::of_type(name, *ty))),
            (Key::Type(name), Entry::Tag(tag)) => (name, Offer::Type(SymbolKind::of_type(name, Ty::of_tag(*tag, [])))),
            (Key::Trait(name), _) => (name, Offer::Type(SymbolKind::Trait)),
            _ => return None,
        };
        Some(Suggestion { word: name.as_str(), nearness: nearness(link), offer })
    })
}

fn nearness(link: &Link) -> Nearness {
    match link.place {
        _ if link.depth > 0 => Nearness::Local,
        Some(place) if place.part == Part::Main => Nearness::File,
        _ => Nearness::Header,
    }
}

impl Suggestion<'_> {
    fn finish(self, names: Names) -> Completion {
        let (kind, detail) = match self.offer {
            Offer::Overloads(decls) => {
                let more = match decls.len() - 1 {
                    0 => String::new(),
                    1 => " (+1 overload)".to_owned(),
                    more => format!(" (+{more} overloads)"),
                };
                (CompletionKind::Symbol(SymbolKind::of_value(decls[0])), Some(format!("{}{more}", decls[0])))
            }
            Offer::Type(kind) => (CompletionKind::Symbol(kind), None),
            Offer::Macro(definition) => {
                let text = describe::macro_text(names, definition);
                (CompletionKind::Symbol(SymbolKind::Macro), text.lines().next().map(str::to_owned))
            }
            Offer::Keyword => (CompletionKind::Keyword, None),
        };
        Completion { label: self.word.to_owned(), kind, detail }
    }
}
