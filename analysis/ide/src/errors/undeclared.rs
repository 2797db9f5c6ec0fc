//! `undeclared`: near spellings, and the header that declares the name.

use cfa_check::{CheckDiagnostic, DiagnosticKind, Undeclared, file_scope};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Symbol, TextRange};

use cfa_types::scope::Key;

use super::checks::header_for;
use super::headers::declaring_headers;
use super::{DiagnosticBuilder, ProposedFix, Speller, calls, habits, members, wanted};
use crate::explain::{Explainer, words};
use crate::view::View;

const MAX_SPELLINGS: usize = 3;
const MAX_HEADERS: usize = 2;

pub(crate) fn undeclared(cx: &Explainer, node: NodeId, speller: &mut Speller) -> DiagnosticBuilder {
    let (scope, is_call) = (&cx.expr.scope, cx.expression(node) != node);
    let focus = cx.source.focus(node);
    let name = match *cx.term.node(node) {
        Node::Enumerator(tag, name) => {
            let mut builder = DiagnosticBuilder::new(format!("`{tag}` has no enumerator named `{name}`"));
            offer_spellings(speller.members(name, scope, tag), focus, &mut builder);
            return builder;
        }
        Node::Name(name) => name,
        _ => return DiagnosticBuilder::new(format!("{} is not declared", cx.source.quote(node))),
    };
    if is_call && (name.is_operator() || !cx.is_written(node)) && !name.as_str().contains('`') {
        return calls::failed_call(cx, node).1;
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
    } else if members::advise_on_bare_member(cx, node, name, &mut builder) {
        return builder;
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
    let is_habit = habits::advise_on_value(cx, node, name, &mut builder);
    let is_in_header = suggest_headers(cx.view, name, is_call, &mut builder);
    if is_habit {
        return builder;
    }
    let is_called = |other: &Symbol| scope.overloads(*other).iter().any(|it| it.decl.ty.signature().is_some());
    let near = speller.values(name, scope).into_iter().filter(|other| !is_call || is_called(other));
    offer_spellings(near.collect(), focus, &mut builder);
    if is_call
        && !is_in_header
        && let Some(wanted) = wanted::wanted_declarations(cx, node)
    {
        builder.fixes.push(ProposedFix::Declare(wanted));
    }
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
        DiagnosticKind::Undeclared(Undeclared::Type(name))
            if habits::advise_on_type(view, found.place, name, builder) => {}
        DiagnosticKind::Undeclared(
            Undeclared::Type(name) | Undeclared::Trait(name) | Undeclared::Enumeration(name),
        ) => {
            suggest_headers(view, name, false, builder);
            let near = speller.types(name, &file_scope(view.db, view.file).scope);
            offer_spellings(near, view.range(found.place.item, found.place.span), builder);
        }
        _ => {}
    }
}

/// Returns whether any header declares the name.
fn suggest_headers(view: View, name: Symbol, is_call: bool, builder: &mut DiagnosticBuilder) -> bool {
    let headers = declaring_headers(view.db, view.file, name, is_call);
    let headers = &headers[..headers.len().min(MAX_HEADERS)];
    if !headers.is_empty() {
        let includes = headers.iter().map(|header| format!("`#include <{header}>`"));
        builder.say(format!("{} declares it.", words::list(includes, "or")));
        builder.fixes.extend(headers.iter().cloned().map(ProposedFix::Include));
    }
    !headers.is_empty()
}

pub(super) fn offer_spellings(mut near: Vec<Symbol>, written: Option<TextRange>, builder: &mut DiagnosticBuilder) {
    near.truncate(MAX_SPELLINGS);
    if !near.is_empty() {
        builder.say(format!("Did you mean {}?", words::list(near.iter().map(words::code), "or")));
        let text = |other: Symbol| other.as_str().trim_start_matches("?`").to_owned();
        builder.fixes.extend(
            near.into_iter().filter_map(|other| Some(ProposedFix::Replace { range: written?, text: text(other) })),
        );
    }
}
