//! Hover on a name or an operator that chooses among overloads.

use cfa_check::{FullExpr, NameRef, report_at};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{TextRange, TextSize};

use crate::cursor::Pointed;
use crate::explain::words::MAX_SIGNATURE;
use crate::explain::{Contender, Explainer, Outcome, choice, constructor, contest};
use crate::navigation::{candidates, describe};
use crate::view::View;
use crate::{Choice, Declared, Hover, HoverSubject};

/// A longer signature would take more than two lines of a hover, and push the runner-up out of sight.
const MAX_HEADING: usize = 160;

pub(crate) fn hover(view: View, offset: TextSize) -> Option<Hover> {
    use_hover(view, offset).or_else(|| describe::declaration_hover(view, offset))
}

/// Finds the name, operator or implied call at an offset, and the range that stands for it.
fn chooser_at(view: View<'_>, offset: TextSize) -> Option<(&FullExpr<'_>, NodeId, TextRange)> {
    if let Some(&token) = view.unit.tokens_at(offset).first()
        && let Some(&(expr, chooser)) = view.implied_calls(token).first()
    {
        return Some((expr, chooser, view.unit.source.range(token..token + 1)?.range));
    }
    let (expr, chooser, span) = match view.pointed(offset)? {
        Pointed::Use(expr, node) => (expr, node, expr.source(node).focus?),
        Pointed::NameRef(name_ref) => construction(view, name_ref)?,
    };
    Some((expr, chooser, view.range(expr.item, span)?))
}

fn use_hover(view: View, offset: TextSize) -> Option<Hover> {
    let (expr, chooser, range) = chooser_at(view, offset)?;
    let trace = view.trace(expr);
    let cx = &Explainer::new(view, expr, &trace);
    let tied = cx.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();

    if let Some((_, reading)) = tied.first() {
        let declarations = tied.iter().map(|&(decl, _)| choice::abridged(cx, decl, MAX_SIGNATURE)).collect();
        let subject = HoverSubject::Tie { declarations, cost: cx.cost_parts(reading.cost) };
        return Some(Hover { range, subject, notes: Vec::new() });
    }
    let contenders = contest::contenders(cx, chooser);
    let Some(choice) = choice::choice(cx, chooser, &contenders) else {
        let subject = HoverSubject::Candidates(candidates(cx, chooser, &contenders)?);
        return Some(Hover { range, subject, notes: Vec::new() });
    };
    let decl = cx.overload(cx.chosen(chooser)?, chooser)?.decl;
    let is_call = matches!(cx.term.node(cx.expression(chooser)), Node::Call { .. }) && decl.ty.signature().is_some();
    let mut notes = Vec::new();
    if !is_call {
        notes.extend(describe::value_note(view, &expr.scope, decl));
        notes.extend(choice::conversion_of(cx, chooser));
    }
    let subject = if is_call || choice.overloads > 1 || choice.runner_up.is_some() {
        HoverSubject::Choice(Box::new(Choice { chosen: choice::abridged(cx, decl, MAX_HEADING), ..choice }))
    } else {
        HoverSubject::Declaration(describe::value(decl, choice.chosen))
    };
    Some(Hover { range, subject, notes })
}

/// Finds the constructor call to show on a declared name, when there is no `=` or `{` to show it on.
fn construction<'db>(view: View<'db>, name_ref: &NameRef) -> Option<(&'db FullExpr<'db>, NodeId, Span)> {
    let exprs = report_at(view.db, view.file, name_ref.place.item).flat_map(|report| &report.exprs);
    exprs.filter(|expr| expr.item == name_ref.place.item).find_map(|expr| {
        let (callee, name) = constructor(expr).filter(|&(_, name)| name == name_ref.place.span)?;
        expr.source(callee).focus.is_none().then_some((expr, callee, name))
    })
}

/// Lists what an unresolved name may mean. The only variable of its name gets `None`, and is shown as a declaration.
fn candidates(cx: &Explainer, chooser: NodeId, contenders: &[Contender]) -> Option<Vec<(Declared, String)>> {
    let decls = candidates::possible_meanings(cx, chooser);
    if decls.is_empty() || decls.len() == 1 && cx.expression(chooser) == chooser {
        return None;
    }
    let has_failed = |it: &&Contender| matches!(it.outcome, Outcome::Rejected(_) | Outcome::Unsatisfied(_));
    let reason = |decl| contenders.iter().filter(has_failed).find(|it| it.overload.decl == decl);
    let described = |decl| {
        (
            choice::abridged(cx, decl, MAX_SIGNATURE),
            reason(decl).map(|it| contest::reason(cx, chooser, it)).unwrap_or_default(),
        )
    };
    Some(decls.into_iter().map(described).collect())
}
