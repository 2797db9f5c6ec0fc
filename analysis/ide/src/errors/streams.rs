//! Mistakes with streams: C++'s operators, and a value that binds less tightly than `|`.

use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Punct, Symbol, TokenKind, sym};
use cfa_types::Ty;

use super::{DiagnosticBuilder, ProposedFix};
use crate::Edit;
use crate::explain::{Explainer, rejection, words};

/// The names of C++'s streams, each with Cforall's and what it is.
const RENAMED: [(&str, &str, &str); 4] = [
    ("cout", "sout", "standard output"),
    ("cerr", "serr", "standard error"),
    ("cin", "sin", "standard input"),
    ("endl", "nl", "line break"),
];

/// Whether a type is one of the library's streams, or the type variable that it uses for any of them.
pub(crate) fn is_stream(ty: Ty) -> bool {
    let ty = ty.without_references();
    ty.tag().and_then(|tag| tag.name).is_some_and(|name| name.as_str().ends_with("stream"))
        || ty.param().is_some_and(|param| matches!(param.name.as_str(), "ostype" | "istype"))
}

pub(super) fn is_input(stream: Ty) -> bool {
    stream.without_references().unqualified().to_string().starts_with('i')
}

pub(super) fn is_stream_operator(cx: &Explainer, callee: NodeId) -> bool {
    cx.name(callee) == Some(sym!("?|?")) && cx.arguments(callee).first().is_some_and(|&it| is_stream(cx.ty(it)))
}

/// Says why a value cannot go through a stream.
pub(super) fn unstreamable(cx: &Explainer, stream: NodeId, value: NodeId) -> String {
    let (text, verb) = (cx.source.quote(value), if is_input(cx.ty(stream)) { "read" } else { "printed" });
    match cx.ty(value).is_void() {
        true => format!("{text} has no value, so it cannot be {verb}"),
        false => format!("{text} cannot be {verb}: no `?|?` takes {}", rejection::type_list(cx, value)),
    }
}

/// The operator and the operands of a `<<`, a `>>` or a `|`.
fn link(cx: &Explainer, node: NodeId) -> Option<(NodeId, [NodeId; 2])> {
    let Node::Call { callee, arguments } = cx.term.node(node) else { return None };
    let is_link = matches!(cx.name(*callee)?.as_str(), "?<<?" | "?>>?" | "?|?");
    Some((*callee, arguments[..].try_into().ok()?)).filter(|_| is_link)
}

/// The nodes after this one, which include all its users.
fn nodes_after(cx: &Explainer, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
    (node.0 + 1..cx.term.nodes.len() as u32).map(NodeId)
}

/// Explains `sout << x`, unless the program gives its streams such an operator.
pub(super) fn shifted_stream(cx: &Explainer, callee: NodeId) -> Option<(NodeId, DiagnosticBuilder)> {
    let (call, name) = (cx.expression(callee), cx.name(callee)?);
    let (_, [stream, _]) = link(cx, call).filter(|_| name != sym!("?|?"))?;
    let is_own = |it: &cfa_types::scope::Overload| rejection::shares_a_type(cx, callee, it.decl);
    if !is_stream(cx.ty(stream)) || cx.expr.scope.overloads(name).iter().any(is_own) {
        return None;
    }
    let verb = if is_input(cx.ty(stream)) { "reads" } else { "prints" };
    let operator = name.as_str().trim_matches('?');
    let mut builder = DiagnosticBuilder::new(format!("a Cforall stream {verb} with `|`, where C++ has `{operator}`"));
    builder.fixes.extend(translation(cx, call));
    Some((call, builder))
}

/// Advises on `cout` or `endl`, if it is used as it would be in C++. Returns whether it is.
pub(super) fn advise_on_name(cx: &Explainer, node: NodeId, name: Symbol, builder: &mut DiagnosticBuilder) -> bool {
    let Some((_, own, what)) = RENAMED.iter().find(|it| it.0 == name.as_str()) else { return false };
    let Some(user) = nodes_after(cx, node).find(|&it| link(cx, it).is_some_and(|link| link.1.contains(&node))) else {
        return false;
    };
    builder.say(match *own {
        "nl" => format!("That is C++. Cforall's {what} is `nl`, and each statement ends its line anyway."),
        _ => format!("That is C++. Cforall's {what} is `{own}`, from `<fstream.hfa>`, as in `{own} | x`."),
    });
    builder.fixes.extend(translation(cx, user));
    true
}

/// Respells the whole chain that a link is in.
fn translation(cx: &Explainer, start: NodeId) -> Option<ProposedFix> {
    let extend = |chain: NodeId, user| if link(cx, user).is_some_and(|it| it.1[0] == chain) { user } else { chain };
    let chain = nodes_after(cx, start).fold(start, extend);
    let (mut edits, mut rest) = (Vec::new(), chain);
    let rename = |operand: NodeId| {
        let Node::Name(name) = *cx.term.node(operand) else { return None };
        let (_, own, _) = RENAMED.iter().find(|it| it.0 == name.as_str() && !cx.expr.scope.declares(name))?;
        Some(Edit::replacement(cx.source.focus(operand)?, *own))
    };
    while let Some((operator, [first, second])) = link(cx, rest) {
        edits.extend(rename(second));
        if cx.name(operator) != Some(sym!("?|?")) {
            edits.push(Edit::replacement(cx.source.focus(operator)?, "|"));
        }
        rest = first;
    }
    edits.extend(rename(rest));
    edits.reverse();
    let title = format!("Write {}", cx.source.quote_edited(chain, &edits)?);
    Some(ProposedFix::RewriteUsing { header: "fstream.hfa", title, edits })
}

/// Explains `sout | a > b ? a : b` and `sout | a && b`, which test the stream.
pub(super) fn tested_stream(cx: &Explainer, callee: NodeId) -> Option<(NodeId, DiagnosticBuilder)> {
    let &[tested, _] = cx.arguments(callee) else { return None };
    let (operator, [_, value]) = link(cx, tested).filter(|_| !cx.is_written(callee))?;
    let span = |node| cx.expr.source(node).span;
    let starts_with_it = |&user: &NodeId| {
        matches!(cx.term.node(user), Node::Logical(..) | Node::Conditional { .. })
            && span(user).start == span(tested).start
    };
    let whole = nodes_after(cx, tested).filter(starts_with_it).last().filter(|_| is_stream_operator(cx, operator))?;
    let Span { start, end } = Span { start: span(tested).end, end: span(whole).end };
    let looser = match cx.view.text(cx.expr.item, Span { start, end: start + 1 }) {
        question if question == "?" => "?:".to_owned(),
        logical => logical,
    };
    let mut builder = DiagnosticBuilder::new(format!(
        "`|` binds more tightly than `{looser}`, so the condition here is {}",
        cx.source.quote(tested)
    ));
    builder.say("Put parentheses around the value.");
    let value = Span { start: span(value).start, end: start + tokens_before_pipe(cx, Span { start, end }) };
    if let Some(range) = cx.view.range(cx.expr.item, value) {
        let title = format!("Write {}", words::excerpt(&format!("({})", cx.view.text(cx.expr.item, value))));
        let edits = vec![Edit::insertion(range.start(), "("), Edit::insertion(range.end(), ")")];
        builder.fixes.push(ProposedFix::Rewrite { title, edits });
    }
    Some((tested, builder))
}

/// Counts the tokens up to the `|` that goes on with the chain, as in `? a : b | nl`.
fn tokens_before_pipe(cx: &Explainer, span: Span) -> u32 {
    use Punct::*;
    let tokens = cx.view.unit.lowered.tokens(cx.expr.item, span).unwrap_or_default();
    let mut depth = 0;
    let before = cx.view.unit.source.slice(tokens).iter().take_while(|token| {
        match token.kind {
            TokenKind::Punct(LParen | LBracket | LBrace | Question) => depth += 1,
            TokenKind::Punct(RParen | RBracket | RBrace | Colon) => depth -= 1,
            _ => {}
        }
        depth > 0 || token.kind != TokenKind::Punct(Pipe)
    });
    before.count() as u32
}
