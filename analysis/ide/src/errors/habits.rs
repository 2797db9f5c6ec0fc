//! Undeclared names that are habits from C++ or Java, and what Cforall has instead.

use cfa_check::file_scope;
use cfa_hir::{AggregateKind, Place, Span};
use cfa_resolve::NodeId;
use cfa_syntax::{Symbol, SyntaxKind, TextRange, sym};
use cfa_types::Ty;
use cfa_types::scope::Key;

use super::{DiagnosticBuilder, ProposedFix, members, streams};
use crate::Edit;
use crate::explain::Explainer;
use crate::view::View;

pub(super) const THREADS_RUN: &str =
    "A thread starts by itself once it is constructed, and the end of its block waits for it.";

/// Advises on an undeclared value. Returns whether it is a known habit, which is then no misspelling.
pub(super) fn advise_on_value(cx: &Explainer, node: NodeId, name: Symbol, builder: &mut DiagnosticBuilder) -> bool {
    let object =
        || members::parameters(cx).first().copied().filter(|it| it.1.pointee().unwrap_or(it.1).tag().is_some());
    let (advice, spelling) = match (name.as_str(), cx.arguments(node)) {
        ("nullptr" | "null" | "NULL", _) => ("Cforall's null pointer is `0p`.".to_owned(), Some(sym!("0p"))),
        ("setw", [_]) => ("That is C++. Cforall's manipulator holds the value too: `wd( width, x )`.".to_owned(), None),
        ("setprecision", [_]) => {
            ("That is C++. Cforall's manipulator holds the value too: `wd( width, precision, x )`.".to_owned(), None)
        }
        // The index of the library's names does not reach the inner header that declares it.
        ("yield", [] | [_]) if cx.expression(node) != node => {
            builder.fixes.push(ProposedFix::Include("thread.hfa".to_owned()));
            ("A thread's `yield` needs `#include <thread.hfa>`. A coroutine pauses with `suspend;`.".to_owned(), None)
        }
        ("this", _) if let Some((object, _)) = object() => {
            (format!("The object is an ordinary parameter, and here its name is `{object}`."), Some(object))
        }
        (_, &[first, ..]) if let Some(advice) = concurrent_call(cx, name, cx.ty(first)) => (advice.to_owned(), None),
        _ => return streams::advise_on_name(cx, node, name, builder),
    };
    builder.say(advice);
    if let Some((range, spelling)) = cx.source.focus(node).zip(spelling) {
        builder.fixes.push(ProposedFix::Replace { range, text: spelling.to_string() });
    }
    true
}

/// What Cforall has for a call that other languages make on a thread, a coroutine or a condition.
pub(super) fn concurrent_call(cx: &Explainer, name: Symbol, object: Ty) -> Option<&'static str> {
    let definition = members::definition(cx, object)?;
    Some(match (name.as_str(), definition.keyword) {
        ("start" | "run", AggregateKind::Thread) => THREADS_RUN,
        ("start" | "run" | "next", AggregateKind::Coroutine | AggregateKind::Generator) => {
            "`resume` starts it, and later makes it go on from its last `suspend`."
        }
        ("notify" | "notify_one" | "notify_all" | "notifyAll", _) if definition.tag.name == Some(sym!("condition")) => {
            "`signal` wakes one thread that waits on a condition, and `signal_all` wakes them all."
        }
        _ => return None,
    })
}

/// Advises on a name that stands where a type would. Returns whether it is known what the name is meant as.
pub(super) fn advise_on_type(view: View, place: Place, name: Symbol, builder: &mut DiagnosticBuilder) -> bool {
    let scope = &file_scope(view.db, view.file).scope;
    let token = |offset: u32| Span::FIRST_TOKEN.shifted(place.span.start + offset);
    let body = view.text_of(place.part).and_then(|(_, lowered)| lowered.body(place.item));
    let is_local = body.is_some_and(|body| body.span().start < place.span.start);
    let is_statement = is_local && view.text(place.item, token(2)) == ";";
    let is_function = || scope.overloads(name).iter().any(|overload| overload.decl.ty.is_function());
    let object_before = || {
        let start = place.span.start.checked_sub(2)?;
        let [object, open, _, next] =
            [0, 1, 2, 3].map(|at| view.text(place.item, Span::FIRST_TOKEN.shifted(start + at)));
        let is_name = object.starts_with(char::is_alphabetic)
            && !object.starts_with("catch")
            && !SyntaxKind::of_word(Symbol::new(&object)).is_keyword();
        (is_name
            && open == "("
            && matches!(&*next, ")" | ",")
            && [Key::Type, Key::Tag].iter().all(|key| scope.newest(key(Symbol::new(&object))).is_none()))
        .then_some(object)
    };
    if scope.trait_named(name).is_some() {
        builder.lines[0] = format!("`{name}` is a trait, and a trait is no type");
        builder.say(format!("Write `forall( T | {name}( T ) )` before the declaration, and use `T`."));
    } else if is_statement && name == sym!("yield") {
        builder.lines[0] = "Cforall has no `yield` of a value: store it in a member, and write `suspend;`".to_owned();
    } else if is_statement && (name == sym!("delete") || is_function()) {
        // `delete job;` has the form of a declaration.
        builder.lines[0] = format!("`{name}` is a function, so its argument goes in parentheses");
        let title = format!("Write `{name}( {} )`", view.text(place.item, token(1)));
        if let [Some(function), Some(argument)] = [0, 1].map(|offset| view.range(place.item, token(offset)))
            && function.end() <= argument.start()
        {
            let gap = TextRange::new(function.end(), argument.start());
            let edits = vec![Edit::replacement(gap, "( "), Edit::insertion(argument.end(), " )")];
            builder.fixes.push(ProposedFix::RewriteUsing { header: "stdlib.hfa", title, edits });
        }
    } else if is_local && let Some(object) = object_before() {
        // `worker w( id );` has the form of a prototype.
        builder.say(format!("If it is a constructor's argument, that goes in braces: `{object}{{ {name} }}`."));
        return false;
    } else if !is_local && matches!(name.as_str().as_bytes(), [b'A'..=b'Z']) {
        builder.say(format!("If it stands for any type, write `forall( {name} )` before the declaration."));
        builder.fixes.extend(view.range(place.item, Span::FIRST_TOKEN).map(|start| ProposedFix::Rewrite {
            title: format!("Add `forall( {name} )`"),
            edits: vec![Edit::insertion(start.start(), format!("forall( {name} ) "))],
        }));
    } else {
        return false;
    }
    true
}
