//! Tells from the tokens before the caret what may stand there.

use cfa_resolve::{Node, NodeId};
use cfa_syntax::SyntaxKind::*;
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{TextSize, sym};
use cfa_types::scope::Key;
use cfa_types::{Decl, DeclKind};

use super::calls::exprs_near;
use super::caret::{Caret, Written, before_group};
use super::expectation::Expectation;
use super::names::keywords;
use super::{library, members, names, statements};
use crate::SymbolKind;
use crate::errors::headers::{Export, ExportKind};

const DIRECTIVES: &str = "include define if ifdef ifndef else elif endif undef pragma error warning line";

pub(super) struct Suggestions<'db> {
    pub all: Vec<Suggestion<'db>>,
    pub expectation: Expectation,
    /// Where the text to replace starts, if that is before the word.
    pub start: Option<TextSize>,
}

pub(super) struct Suggestion<'db> {
    pub word: &'static str,
    pub offer: Offer<'db>,
    pub nearness: Nearness,
    /// The rank among suggestions that are otherwise equal. The alphabet decides the rest.
    pub order: u32,
    /// The text to insert, if it is more than the word.
    pub text: Option<String>,
}

pub(super) enum Offer<'db> {
    /// At least one declaration.
    Overloads(Vec<Decl>),
    Type {
        kind: SymbolKind,
        is_exception: bool,
    },
    /// A label or a macro's parameter, of which there is no more to say.
    Name(SymbolKind),
    Macro(&'db Macro),
    Keyword,
    Export(&'db Export),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nearness {
    Local,
    File,
    /// A name from one of the project's headers, or a library's name that is written shortly before.
    Project,
    Keyword,
    Library,
    Unincluded,
}

impl<'db> Suggestion<'db> {
    pub fn new(word: &'static str, offer: Offer<'db>, nearness: Nearness) -> Suggestion<'db> {
        Suggestion { word, offer, nearness, order: 0, text: None }
    }

    pub fn of_value(decl: Decl) -> Suggestion<'db> {
        Suggestion::new(decl.name.as_str(), Offer::Overloads(vec![decl]), Nearness::Local)
    }

    pub fn decls(&self) -> &[Decl] {
        if let Offer::Overloads(decls) = &self.offer { decls } else { &[] }
    }

    pub fn is_member(&self) -> bool {
        self.decls().iter().any(|decl| matches!(decl.kind, DeclKind::Member { .. }))
    }

    fn is_exception(&self) -> bool {
        matches!(self.offer, Offer::Type { is_exception: true, .. })
    }
}

impl Offer<'_> {
    /// Among the meanings of one word, the lowest is shown. A scope's own order differs from run to run.
    pub fn precedence(&self) -> u8 {
        match self {
            Offer::Overloads(_) | Offer::Name(_) | Offer::Export(_) => 0,
            Offer::Type { kind: SymbolKind::Trait, .. } => 2,
            Offer::Type { .. } => 1,
            Offer::Keyword => 3,
            Offer::Macro(_) => 4,
        }
    }
}

/// Numbers suggestions so that they keep their order.
pub(super) fn in_order<'db>(all: impl IntoIterator<Item = Suggestion<'db>>) -> Vec<Suggestion<'db>> {
    all.into_iter().zip(0..).map(|(it, order)| Suggestion { order, ..it }).collect()
}

/// Returns what may stand at the caret, which is at the start of a word. `typed` is that word so far.
pub(super) fn suggestions<'db>(caret: &Caret<'db>, typed: &str) -> Suggestions<'db> {
    let expected = caret.hole.map(|(unfinished, hole)| unfinished.expected(hole));
    let starts_declaration = expected.is_none() && !caret.is_in_body && !caret.is_in_directive;
    let mut expectation =
        if starts_declaration { Expectation::Type } else { Expectation::Value(expected.unwrap_or_default()) };
    // Nobody looks through a whole library, so its other headers need a letter.
    let exports = |is_wanted: fn(ExportKind) -> bool| match typed {
        "" => Vec::new(),
        _ => library::exports(caret, is_wanted),
    };
    let everything =
        || chain(names::everything(caret), exports(|kind| !matches!(kind, ExportKind::Postfix | ExportKind::Trait)));
    let only =
        |is_wanted: &dyn Fn(&Suggestion) -> bool| Vec::from_iter(names::types(caret).into_iter().filter(is_wanted));
    let is_trait = |it: &Suggestion| matches!(it.offer, Offer::Type { kind: SymbolKind::Trait, .. });
    let (switch, mut start) = (statements::Switch::around_case(caret), None);

    let mut all = match caret.written[..] {
        _ if let Some(found) = in_directive(caret) => found,
        _ if let Some(operator) = members::operator_before(caret) => {
            let found = members::after(caret, operator);
            start = found.iter().any(|it| it.text.is_some()).then_some(caret.written[operator].range.start());
            found
        }
        [.., Written { kind: Ellipsis | Number, range, .. }] if range.end() == caret.offset => Vec::new(),
        [.., Written { kind: Backquote, .. }] => {
            chain(postfix_functions(caret), exports(|kind| kind == ExportKind::Postfix))
        }
        [.., jump @ Written { kind: BreakKw | ContinueKw | GotoKw | FallthroughKw, .. }] => {
            statements::labels(caret, jump)
        }
        [.., Written { kind: WaitforKw, .. }, Written { kind: LParen, .. }] => statements::mutex_functions(caret),
        [.., Written { kind: Pipe, .. }] if is_in_forall(caret) => {
            chain(only(&is_trait), exports(|kind| kind == ExportKind::Trait))
        }
        // A new name is being made up, which Enter must not replace.
        [.., Written { kind: LParen | Comma | LBracket, .. }] if is_in_forall(caret) => Vec::new(),
        [.., Written { kind: LBrace | Comma, .. }] if is_in_enumeration(caret) => keywords("inline"),
        [.., Written { kind: TraitKw, .. }] => Vec::new(),
        [.., keyword] if keyword.kind.is_aggregate_keyword() || keyword.kind == EnumKw => {
            names::tags(caret, keyword.kind)
        }
        _ if is_enumeration_head(&caret.written) => Vec::new(),
        _ if is_exception_named(&caret.written) => {
            expectation = Expectation::Exception;
            let is_variable = |it: &Suggestion| matches!(it.offer, Offer::Type { kind: SymbolKind::TypeVariable, .. });
            chain(only(&|it| it.is_exception() || is_variable(it)), exports(|kind| kind == ExportKind::Exception))
        }
        [.., Written { kind: ThrowKw | ThrowResumeKw, .. }, Written { kind: LParen, .. }] => {
            expectation = Expectation::Exception;
            everything()
        }
        // A type can only start a compound literal here.
        [.., Written { kind: ThrowKw | ThrowResumeKw, .. }] => {
            expectation = Expectation::Exception;
            let in_parentheses = |it: Suggestion<'db>| match it.offer {
                Offer::Type { is_exception: true, .. } | Offer::Export(Export { kind: ExportKind::Exception, .. }) => {
                    Some(Suggestion { text: Some(format!("({})", it.word)), ..it })
                }
                Offer::Type { .. } => None,
                _ => Some(it),
            };
            everything().into_iter().filter_map(in_parentheses).collect()
        }
        _ if starts_declarator(caret) => names::after_type(caret, typed),
        _ if let Some(found) = switch.as_ref().and_then(|switch| switch.enumerators(caret, typed)) => found,
        _ => everything(),
    };
    if let Some(switch) = switch {
        all.retain(|it| !switch.has_case(it.word));
    }
    Suggestions { all, expectation, start }
}

fn chain<'db>(mut first: Vec<Suggestion<'db>>, second: Vec<Suggestion<'db>>) -> Vec<Suggestion<'db>> {
    first.extend(second);
    first
}

/// Suggests what a directive takes. Returns `None` outside one, and in a macro's body, which is code.
fn in_directive<'db>(caret: &Caret<'db>) -> Option<Vec<Suggestion<'db>>> {
    let [_, rest @ ..] = &caret.written[..] else { return None };
    if !caret.is_in_directive {
        return None;
    }
    let [keyword, operands @ ..] = rest else { return Some(keywords(DIRECTIVES)) };
    match (keyword.text.as_str(), operands) {
        ("if" | "elif", _) => Some(chain(names::macros(caret), keywords("defined"))),
        ("line", _) | ("ifdef" | "ifndef" | "undef" | "include", []) => Some(names::macros(caret)),
        ("define", [name, open, ..]) if open.kind == LParen && name.range.end() == open.range.start() => {
            operands.iter().all(|it| it.kind != RParen).then(Vec::new)
        }
        ("define", [_, ..]) => None,
        // The word is a new name or free text.
        _ => Some(Vec::new()),
    }
}

/// Whether the caret is directly between the parentheses of a `forall`, or those of the older `trait Name( T )`.
fn is_in_forall(caret: &Caret) -> bool {
    let mut brackets = caret.open_brackets().into_iter().map(|bracket| &caret.written[..=bracket.at]);
    let innermost = brackets.next();
    let innermost = match (innermost, caret.written.last()) {
        (_, Some(Written { kind: LBracket, .. })) => brackets.next(),
        _ => innermost,
    };
    matches!(
        innermost,
        Some(
            [.., Written { kind: ForallKw, .. }, Written { kind: LParen, .. }]
                | [.., Written { kind: TraitKw, .. }, _, Written { kind: LParen, .. }]
        )
    )
}

/// Whether the caret is directly between the braces of an `enum`.
fn is_in_enumeration(caret: &Caret) -> bool {
    let mut head = caret.open_brackets().first().map_or(&[][..], |open| &caret.written[..=open.at]);
    for kind in [LBrace, Bang, Identifier] {
        match head.split_last() {
            Some((last, rest)) if last.kind == kind => head = rest,
            _ if kind == LBrace => return false,
            _ => {}
        }
    }
    is_enumeration_head(head)
}

/// Whether some tokens end with `enum` or `enum( T )`.
fn is_enumeration_head(tokens: &[Written]) -> bool {
    let head = if let [.., Written { kind: RParen, .. }] = tokens { before_group(tokens) } else { tokens };
    matches!(head, [.., Written { kind: EnumKw, .. }])
}

/// Whether the caret follows a type, or the comma between two declarators, as in `int x, * y`.
fn starts_declarator(caret: &Caret) -> bool {
    // A variable may hide a type, as in `struct stat stat`, and the parser knows which is meant.
    if caret.hole.is_some_and(|(unfinished, hole)| unfinished.node(hole).name().is_some()) {
        return false;
    }
    let comma = caret.written.iter().rev().find(|it| !matches!(it.kind, Star | Amp)).filter(|it| it.kind == Comma);
    let owner = comma.and_then(|&comma| caret.names.view.path_to(caret.expanded(comma)?).pop());
    caret.ends_with_type(&caret.written) || owner.is_some_and(|node| node.kind() == Declaration)
}

/// Whether some tokens open a handler or a `vtable`, where only an exception's type can follow.
fn is_exception_named(tokens: &[Written]) -> bool {
    let mut tokens = tokens.iter().rev().skip_while(|it| it.kind.is_qualifier());
    let starters = [sym!("catch"), sym!("catchResume"), sym!("vtable")];
    match [(); 3].map(|()| tokens.next()) {
        [Some(Written { kind: LParen, .. }), Some(word), before] => {
            // These two are ordinary names, except after a block.
            let is_alias = [sym!("recover"), sym!("fixup")].contains(&word.text);
            starters.contains(&word.text) || is_alias && before.is_some_and(|it| it.kind == RBrace)
        }
        _ => false,
    }
}

/// Suggests postfix functions. Those that take the operand before the backquote count as nearer.
fn postfix_functions<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    let operand = exprs_near(caret.names, caret.token.saturating_sub(1)).find_map(|(unfinished, backquote)| {
        let ends_here = |&(id, _): &(NodeId, &Node)| unfinished.expr.source(id).span.end == backquote;
        unfinished.nodes().find(ends_here).map(|(id, _)| (unfinished, id))
    });
    let takes = |decl: &Decl| {
        operand.zip(decl.ty.signature()).is_some_and(|((it, id), signature)| it.fit(signature, None, &[id]).is_some())
    };
    let suggestion = |key| {
        let Key::Value(name) = key else { return None };
        let word = name.as_str().strip_prefix("?`")?;
        caret.scope.chain(key).find(|link| names::is_before_caret(caret, link.place))?;
        let mut decls: Vec<Decl> = caret.scope.overloads(name).iter().map(|overload| overload.decl).collect();
        decls.sort_by_cached_key(|decl| !takes(decl));
        let nearness = if takes(decls.first()?) { Nearness::Local } else { Nearness::Library };
        Some(Suggestion::new(word, Offer::Overloads(decls), nearness))
    };
    caret.scope.keys().filter_map(suggestion).collect()
}
