//! The names of parameters, shown before the arguments that do not explain themselves.

use cfa_base::lexed;
use cfa_check::FullExpr;
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Origin, Punct, Token, TokenKind};
use cfa_types::scope::Scope;
use cfa_types::{Decl, Ty};
use rustc_hash::FxHashMap;

use super::{InlayHint, InlayKind};
use crate::view::View;

/// How many declarations of one overload are searched for names.
const REPEATS_READ: usize = 8;
/// The names that a reader takes for literals.
const CONSTANTS: [&str; 3] = ["true", "false", "NULL"];

/// A declaration of the same overload that names its parameters, if this one does not and there is one.
pub(crate) fn with_parameter_names(scope: &Scope, decl: Decl) -> Decl {
    let has_names = |it: &Decl| it.parameters.iter().any(|parameter| parameter.name.is_some());
    if has_names(&decl) {
        return decl;
    }
    scope
        .redeclarations(decl, 0)
        .take(REPEATS_READ)
        .filter_map(|link| link.entry.decl())
        .find(has_names)
        .unwrap_or(decl)
}

pub(super) fn names(view: View, expr: &FullExpr) -> Vec<InlayHint> {
    let of_call = |node: &Node| match node {
        Node::Call { callee, arguments } => of_call(view, expr, *callee, arguments),
        _ => None,
    };
    expr.resolved.term.nodes.iter().filter_map(of_call).flatten().collect()
}

fn of_call(view: View, expr: &FullExpr, callee: NodeId, arguments: &[NodeId]) -> Option<Vec<InlayHint>> {
    let bracket = view.opening_bracket(expr, callee)?;
    let tokens = |span| view.unit.source.slice(view.unit.lowered.tokens(expr.item, span).unwrap_or_default());
    // A macro's caller does not see the call.
    if tokens(Span::FIRST_TOKEN.shifted(bracket)).first()?.origin == Origin::MacroBody {
        return None;
    }
    let function = with_parameter_names(&expr.scope, expr.resolved.pick(callee)?.decl);
    let types = function.ty.signature()?.parameters.iter().map(|ty| ty.without_references());
    // A tuple is spread over several parameters, or gathered from several arguments.
    let is_single = |ty: Ty| ty.without_references().as_tuple().is_none() && !ty.is_pack();
    let pairs = arguments.iter().zip(types).enumerate().take_while(|&(_, (&argument, ty))| {
        is_single(ty) && expr.resolved.value(argument).is_none_or(|value| is_single(value.ty))
    });
    let pairs = Vec::from_iter(pairs.skip(usize::from(view.is_braced(expr, callee))));
    let mut kin = FxHashMap::<Ty, usize>::default();
    pairs.iter().for_each(|&(_, (_, ty))| *kin.entry(family(ty)).or_default() += 1);

    let hint = |(position, (&argument, ty)): (usize, (&NodeId, Ty))| {
        let name = function.parameter_name(position)?.as_str().trim_matches('_');
        let mut span = expr.source(argument).span;
        let (word, is_alone) = last_word(view, tokens(span));
        let is_literal = is_alone && CONSTANTS.contains(&word) || is_literal(tokens(span));
        // A format string is known by its looks.
        let is_format = matches!(name, "format" | "fmt") && tokens(span).iter().all(|it| it.kind == TokenKind::String);
        if name.is_empty() || is_format || !is_literal && (kin[&family(ty)] < 2 || spells(word, name)) {
            return None;
        }
        // A span leaves out the parentheses around an expression.
        let before = tokens(Span { start: bracket + 1, end: span.start }).iter().rev();
        span.start -= before.take_while(|token| token.kind == TokenKind::Punct(Punct::LParen)).count() as u32;
        let offset = view.range(expr.item, span)?.start();
        let comment = lexed(view.db, view.file).text()[..offset.into()].trim_end().strip_suffix("*/");
        let is_named = comment.is_some_and(|it| it.trim_end_matches([' ', '=', ':']).ends_with(name));
        (!is_named).then(|| InlayHint { offset, kind: InlayKind::ParameterName, label: format!("{name}: ") })
    };
    Some(pairs.iter().copied().filter_map(hint).collect())
}

/// Arguments of one family can be swapped without an error.
fn family(ty: Ty) -> Ty {
    match ty.pointee() {
        Some(pointee) => pointee.bare().pointer(),
        None if ty.as_basic().is_some() || ty.is_c_enum() => Ty::int(),
        None => ty.bare(),
    }
}

/// The last name among some tokens as it is written, which may be a macro's, and whether it is all that is written.
fn last_word<'db>(view: View<'db>, tokens: &[Token]) -> (&'db str, bool) {
    let last = tokens.iter().rfind(|it| it.kind == TokenKind::Identifier || it.origin == Origin::MacroBody);
    let Some(site) = last.map(|it| it.site).filter(|site| site.file == view.unit.file) else { return ("", false) };
    (&lexed(view.db, view.file).text()[site.range], tokens.iter().all(|it| it.site == site))
}

fn is_literal(tokens: &[Token]) -> bool {
    let is_value = |it: &Token| matches!(it.kind, TokenKind::Number | TokenKind::Character | TokenKind::String);
    let is_sign = |it: &Token| matches!(it.kind, TokenKind::Punct(Punct::Minus | Punct::Plus));
    // A macro that stands for a number is a name to its reader.
    let is_written = tokens.iter().any(|it| is_value(it) && it.origin != Origin::MacroBody);
    let unsigned = if tokens.first().is_some_and(is_sign) { &tokens[1..] } else { tokens };
    is_written && unsigned.iter().all(is_value)
}

/// Whether a word is a parameter's name, or has that as a part.
fn spells(word: &str, name: &str) -> bool {
    let (word, name) = (word.to_lowercase(), name.to_lowercase());
    let has_part = word.split('_').any(|part| part.trim_end_matches(char::is_numeric) == name);
    word == name || has_part || name.len() > 2 && (word.starts_with(&name) || word.ends_with(&name))
}
