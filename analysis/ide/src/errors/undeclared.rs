//! `undeclared`: near spellings, and the header that declares the name.

use cfa_check::{CheckDiagnostic, DiagnosticKind, Undeclared, file_scope};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Symbol, TextRange};
use cfa_types::Ty;
use cfa_types::scope::Key;

use super::checks::header_for;
use super::headers::declaring_headers;
use super::spelling::{Speller, nearest};
use super::{DiagnosticBuilder, ProposedFix};
use crate::errors::no_match;
use crate::explain::{Explainer, rejection, words};
use crate::view::View;

const MAX_SPELLINGS: usize = 3;
const MAX_HEADERS: usize = 2;

pub(crate) fn undeclared(cx: &Explainer, node: NodeId, speller: &mut Speller) -> DiagnosticBuilder {
    let (scope, is_call) = (&cx.expr.scope, cx.expression(node) != node);
    let focus = cx.source.focus(node);
    let name = match *cx.term.node(node) {
        Node::Enumerator(tag, name) => {
            let mut builder = DiagnosticBuilder::new(format!("`{tag}` has no enumerator named `{name}`"));
            let enumerators = scope.enumeration(tag).into_iter().flat_map(|it| &it.enumerators);
            suggest_spellings(name, focus, enumerators.map(|(decl, _)| decl.name), &mut builder);
            return builder;
        }
        Node::Name(name) => name,
        _ => return DiagnosticBuilder::new(format!("{} is not declared", cx.source.quote(node))),
    };
    if is_call && (name.is_operator() || !cx.is_written(node)) && !name.as_str().contains('`') {
        return no_match::failed_call(cx, node).1;
    }
    let mut builder = DiagnosticBuilder::new(match name.as_str().strip_prefix("?`") {
        Some(suffix) => format!("the suffix `{suffix}` is not declared"),
        None => format!("`{name}` is not declared"),
    });
    let hidden = scope.overloads(name).iter().find_map(|overload| overload.decl.ty.tag());
    let file_scope = &file_scope(cx.view.db, cx.view.file).scope;
    if let Some(tag) = hidden {
        builder.say(format!("`{tag}` hides its enumerators, so write `{tag}.{name}`."));
        builder.fixes.extend(focus.map(|range| ProposedFix::Replace { range, text: format!("{tag}.{name}") }));
    } else if let Some(later) = file_scope.newest(Key::Value(name)).and_then(|link| cx.view.site_of(link.place?)) {
        builder.say("It is declared further down, and a name must be declared before it is used.");
        builder.related.push(crate::Related { site: later, message: "declared here".to_owned() });
        builder.fixes.extend(
            file_scope
                .overloads(name)
                .iter()
                .filter(|it| it.decl.ty.is_function())
                .map(|it| ProposedFix::Declare(vec![it.decl])),
        );
        return builder;
    }
    suggest_headers(cx.view, name, is_call, &mut builder);
    let is_called = |other: &Symbol| scope.overloads(*other).iter().any(|it| it.decl.ty.signature().is_some());
    let near = speller.values(name, scope).into_iter().filter(|other| !is_call || is_called(other));
    offer_spellings(near.collect(), focus, &mut builder);
    if is_call && let Some(wanted) = no_match::wanted_declarations(cx, node) {
        builder.fixes.push(ProposedFix::Declare(wanted));
    }
    builder
}

pub(crate) fn no_member(cx: &Explainer, node: NodeId, base: NodeId, name: Symbol) -> DiagnosticBuilder {
    let ty = cx.ty(base).without_references();
    let fields = |ty: Ty| ty.tag().and_then(|tag| cx.expr.scope.aggregate(tag)).filter(|it| it.members.is_some());
    if ty.pointee().and_then(fields).is_some() {
        let mut builder = DiagnosticBuilder::new(format!(
            "{} is a pointer, so its members are reached with `->`",
            cx.source.quote(base)
        ));
        let dot = cx.source.range(base).zip(cx.source.focus(node)).filter(|(base, name)| base.end() <= name.start());
        let dot = dot.map(|(base, name)| TextRange::new(base.end(), name.start()));
        builder.fixes.extend(dot.map(|range| ProposedFix::Replace { range, text: "->".to_owned() }));
        return builder;
    }
    let Some(definition) = fields(ty) else {
        let (text, types) = (cx.source.quote(base), rejection::type_list(cx, base));
        return DiagnosticBuilder::new(match ty.tag().is_some_and(|tag| !tag.kind.is_enum()) {
            true => format!("`{ty}` is declared but not defined, so it has no members yet"),
            false => format!("{text} has type {types}, which has no members"),
        });
    };
    let mut builder = DiagnosticBuilder::new(format!("`{ty}` has no member named `{name}`"));
    let names = || definition.fields().iter().filter_map(|field| field.name).filter(|&it| !words::is_internal_name(it));
    suggest_spellings(name, cx.source.focus(node), names(), &mut builder);
    if builder.fixes.is_empty() && (1..=8).contains(&names().count()) {
        builder.say(format!("It has {}.", words::list(names().map(words::code), "and")));
    }
    let site = cx.expr.scope.place_of_tag(definition.tag).and_then(|place| cx.view.site_of(place));
    builder.related.extend(site.map(|site| crate::Related { site, message: format!("`{ty}` is defined here") }));
    builder
}

pub(crate) fn advise_on_check(
    view: View,
    found: &CheckDiagnostic,
    speller: &mut Speller,
    builder: &mut DiagnosticBuilder,
) {
    match found.kind {
        DiagnosticKind::NeedsHeader(feature) => builder.fixes.push(ProposedFix::Include(header_for(feature))),
        DiagnosticKind::Undeclared(
            Undeclared::Type(name) | Undeclared::Trait(name) | Undeclared::Enumeration(name),
        ) => {
            suggest_headers(view, name, false, builder);
            let types = speller.types(name, &file_scope(view.db, view.file).scope).into_iter();
            let keywords = ["int", "char", "long", "short", "float", "double", "unsigned", "void"].map(Symbol::new);
            suggest_spellings(name, view.range(found.place.item, found.place.span), types.chain(keywords), builder);
        }
        _ => {}
    }
}

fn suggest_headers(view: View, name: Symbol, is_call: bool, builder: &mut DiagnosticBuilder) {
    let headers = declaring_headers(view.db, view.file, name, is_call);
    let headers = &headers[..headers.len().min(MAX_HEADERS)];
    if !headers.is_empty() {
        let includes = headers.iter().map(|header| format!("`#include <{header}>`"));
        builder.say(format!("{} declares it.", words::list(includes, "or")));
        builder.fixes.extend(headers.iter().cloned().map(ProposedFix::Include));
    }
}

fn suggest_spellings(
    name: Symbol,
    written: Option<TextRange>,
    known: impl Iterator<Item = Symbol>,
    builder: &mut DiagnosticBuilder,
) {
    offer_spellings(nearest(name, known), written, builder);
}

fn offer_spellings(mut near: Vec<Symbol>, written: Option<TextRange>, builder: &mut DiagnosticBuilder) {
    near.truncate(MAX_SPELLINGS);
    if !near.is_empty() {
        builder.say(format!("Did you mean {}?", words::list(near.iter().map(words::code), "or")));
        let text = |other: Symbol| other.as_str().trim_start_matches("?`").to_owned();
        builder.fixes.extend(
            near.into_iter().filter_map(|other| Some(ProposedFix::Replace { range: written?, text: text(other) })),
        );
    }
}
