//! Mistakes with members: one that the type lacks, a method, and one that is named without its object.

use cfa_hir::{Declaration, ItemKind, Span, TypeRefKind};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Symbol, TextRange, sym};
use cfa_types::Ty;
use cfa_types::scope::{AggregateDefinition, Key, lifecycle_object};

use super::undeclared::offer_spellings;
use super::{DiagnosticBuilder, ProposedFix, Speller, habits};
use crate::explain::{Explainer, rejection, words};
use crate::{Edit, Related};

/// A type's members are listed if it has no more than this.
const MAX_MEMBERS: usize = 8;
/// How many of a function's parameters are searched for a member.
const MAX_PARAMETERS: usize = 16;

pub(super) fn definition<'a>(cx: &Explainer<'a>, ty: Ty) -> Option<&'a AggregateDefinition> {
    let definition = cx.expr.scope.aggregate(ty.without_references().tag()?)?;
    definition.members.is_some().then_some(definition)
}

fn has_member(cx: &Explainer, ty: Ty, name: Symbol) -> bool {
    definition(cx, ty).is_some_and(|it| it.fields_named(Some(name)).next().is_some())
}

pub(super) fn no_member(
    cx: &Explainer,
    node: NodeId,
    base: NodeId,
    name: Symbol,
    speller: &mut Speller,
) -> DiagnosticBuilder {
    let (ty, is_called) = (cx.ty(base).without_references(), cx.expression(node) != node);
    let near = ty.tag().map_or(Vec::new(), |tag| speller.members(name, &cx.expr.scope, tag));
    let is_function_pointer = |&near: &Symbol| {
        definition(cx, ty).is_some_and(|it| it.fields_named(Some(near)).any(|field| field.ty.signature().is_some()))
    };
    if is_called && !near.iter().any(is_function_pointer) && !ty.pointee().is_some_and(|it| has_member(cx, it, name)) {
        return method(cx, node, base, name);
    }
    if ty.pointee().is_some_and(|it| definition(cx, it).is_some()) {
        let cause = format!("{} is a pointer, so its members are reached with `->`", cx.source.quote(base));
        return change_accessor(cx, base, node, "->", cause);
    }
    let Some(definition) = definition(cx, ty) else {
        let (text, types) = (cx.source.quote(base), rejection::type_list(cx, base));
        return DiagnosticBuilder::new(match ty.tag() {
            Some(tag) if !tag.kind.is_enum() => format!("`{ty}` is declared but not defined, so it has no members yet"),
            _ if ty.param().is_some() => format!(
                "{text} has type {types}, which may be any type, so it has no members\n\
                 Assert a function that gives the value, and call `{name}( {} )`.",
                cx.source.text(base)
            ),
            _ => format!("{text} has type {types}, which has no members"),
        });
    };
    let mut builder = DiagnosticBuilder::new(format!("`{ty}` has no member named `{name}`"));
    let names = definition.fields().iter().filter_map(|field| field.name).filter(|&it| !words::is_internal_name(it));
    let names = Vec::from_iter(names.take(MAX_MEMBERS + 1).map(words::code));
    if near.is_empty() && (1..=MAX_MEMBERS).contains(&names.len()) {
        builder.say(format!("It has {}.", words::list(names, "and")));
    }
    offer_spellings(near, cx.source.focus(node), &mut builder);
    let site = cx.expr.scope.place_of_tag(definition.tag).and_then(|place| cx.view.site_of(place));
    builder.related.extend(site.map(|site| Related { site, message: format!("`{ty}` is defined here") }));
    builder
}

fn change_accessor(cx: &Explainer, object: NodeId, member: NodeId, text: &str, cause: String) -> DiagnosticBuilder {
    let mut builder = DiagnosticBuilder::new(cause);
    let name = cx.expr.source(member).focus.filter(|name| name.start >= cx.expr.source(object).span.end);
    let accessor = name.and_then(|name| Some(Span { start: name.start.checked_sub(1)?, end: name.start }));
    let range = accessor.and_then(|span| cx.view.range(cx.expr.item, span));
    builder.fixes.extend(range.map(|range| ProposedFix::Replace { range, text: text.to_owned() }));
    builder
}

/// The operand of a `->`, if this node is the `*` that it implies.
fn before_arrow(cx: &Explainer, node: NodeId) -> Option<NodeId> {
    let Node::Call { callee, arguments } = cx.term.node(node) else { return None };
    let &[pointer] = &arguments[..] else { return None };
    let is_postfix = cx.expr.source(*callee).focus?.start >= cx.expr.source(pointer).span.end;
    (cx.name(*callee) == Some(sym!("*?")) && is_postfix).then_some(pointer)
}

/// Explains `this->x`, where `this` is a reference.
pub(super) fn arrow_on_object(cx: &Explainer, callee: NodeId) -> Option<(NodeId, DiagnosticBuilder)> {
    let call = cx.expression(callee);
    let object = before_arrow(cx, call).filter(|&it| definition(cx, cx.ty(it)).is_some())?;
    let member =
        NodeId(cx.term.nodes.iter().position(|it| matches!(*it, Node::Member(base, _) if base == call))? as u32);
    let cause = format!("{} is no pointer, so its members are reached with `.`", cx.source.quote(object));
    Some((member, change_accessor(cx, object, member, ".", cause)))
}

/// Explains `item.push( 3 )`.
fn method(cx: &Explainer, node: NodeId, base: NodeId, name: Symbol) -> DiagnosticBuilder {
    let written = before_arrow(cx, base).unwrap_or(base);
    let ty = cx.ty(written).without_references();
    let object = ty.pointee().unwrap_or(ty);
    let mut builder = DiagnosticBuilder::new(format!("`{object}` has no member `{name}`, and Cforall has no methods"));
    // A function for this very type is likelier to be meant than one for any type.
    let taker = |name: Symbol, is_generic: bool| {
        cx.expr.scope.overloads(name).iter().find_map(|it| {
            let parameter = it.decl.ty.signature()?.parameters.first()?.without_references();
            let target = parameter.pointee().unwrap_or(parameter);
            let takes = if is_generic {
                target.param().is_some()
            } else {
                lifecycle_object(target) == lifecycle_object(object)
            };
            takes.then_some((it.decl, parameter))
        })
    };
    let synonym =
        if matches!(name.as_str(), "length" | "size") { sym!("len") } else { Symbol::new(&format!("is_{name}")) };
    let (function, parameter) = match taker(name, false).or_else(|| taker(synonym, false)) {
        Some(own) => own,
        None if let Some(advice) = habits::concurrent_call(cx, name, object) => {
            builder.say(advice);
            return builder;
        }
        None if let Some(generic) = taker(name, true) => generic,
        None => {
            builder.say(format!(
                "Define a function that takes the object, and call `{name}( {} )`.",
                cx.source.text(written)
            ));
            return builder;
        }
    };
    builder.related.extend(cx.related(function, format!("`{}` is declared here", function.name)));
    let prefix = match (ty.pointee(), parameter.pointee()) {
        (Some(_), None) => "*",
        (None, Some(_)) => "&",
        _ => "",
    };
    let call = cx.expression(node);
    if let Some((object, whole)) = cx.source.range(written).zip(cx.source.range(call)) {
        let first = cx.arguments(node).first().and_then(|&argument| cx.source.range(argument));
        let (end, text) = first.map_or((whole.end(), " )"), |first| (first.start(), ", "));
        let gap = TextRange::new(object.end(), end.max(object.end()));
        let edits =
            vec![Edit::insertion(object.start(), format!("{}( {prefix}", function.name)), Edit::replacement(gap, text)];
        if let Some(quoted) = cx.source.quote_edited(call, &edits) {
            builder.say(format!("A function takes the object as an argument: write {quoted}."));
            builder.fixes.push(ProposedFix::Rewrite { title: format!("Write {quoted}"), edits });
        }
    }
    builder
}

/// The parameters of the function that the expression is in, each with its type.
pub(super) fn parameters(cx: &Explainer) -> Vec<(Symbol, Ty)> {
    let item = cx.view.text_of(cx.expr.part).and_then(|(_, lowered)| lowered.item(cx.expr.item));
    let Some(ItemKind::Declaration(Declaration::Group(group))) = item.map(|item| &item.kind) else { return Vec::new() };
    let Some(TypeRefKind::Function(function)) = group.declarators.first().map(|it| &it.ty.kind) else {
        return Vec::new();
    };
    let typed =
        |name: Symbol| Some((name, cx.expr.scope.newest(Key::Value(name))?.entry.decl()?.ty.without_references()));
    function.parameters.iter().take(MAX_PARAMETERS).filter_map(|parameter| typed(parameter.name?.text)).collect()
}

/// Advises on an undeclared name that is a member of one of the function's parameters. Returns whether it is.
pub(super) fn advise_on_bare_member(
    cx: &Explainer,
    node: NodeId,
    name: Symbol,
    builder: &mut DiagnosticBuilder,
) -> bool {
    let mut owners = parameters(cx);
    owners.retain(|&(_, ty)| has_member(cx, ty.pointee().unwrap_or(ty), name));
    let access =
        |&(owner, ty): &(Symbol, Ty)| format!("{owner}{}{name}", if ty.pointee().is_some() { "->" } else { "." });
    let Some(&(owner, ty)) = owners.first() else { return false };
    let opened = format!("with ( {}{owner} )", if ty.pointee().is_some() { "*" } else { "" });
    let written = words::list(owners.iter().map(access).map(words::code), "or");
    builder.say(format!("It is a member of `{owner}`: write {written}, or put `{opened}` before the function's body."));
    if let Some(range) = cx.source.focus(node) {
        builder.fixes.extend(owners.iter().map(|owner| ProposedFix::Replace { range, text: access(owner) }));
    }
    let body = cx.view.unit.lowered.body(cx.expr.item).map(|body| body.span().start);
    let head_end =
        body.and_then(|start| cx.view.range(cx.expr.item, Span { start: start.checked_sub(1)?, end: start }));
    builder.fixes.extend(head_end.map(|range| ProposedFix::Rewrite {
        title: format!("Add `{opened}`"),
        edits: vec![Edit::insertion(range.end(), format!(" {opened}"))],
    }));
    true
}
