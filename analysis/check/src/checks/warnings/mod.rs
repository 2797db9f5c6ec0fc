//! The checks for code that compiles, but is likely to be a mistake.

mod assignments;
mod declarations;
mod directives;
mod flow;
mod format;
mod graph;
mod references;
mod returns;
mod suspend;
mod unused;

use std::cell::OnceCell;

use cfa_hir::{Place, Span};
use cfa_resolve::{Node, NodeId};
use cfa_types::{Decl, DeclKind};
use rustc_hash::FxHashMap;

pub(crate) use self::declarations::warn_of_items;
pub use self::directives::format_directives;
use self::flow::Flow;
pub use self::format::standard_dialect;
pub use self::returns::PathsToEnd;
use super::{ResolvedBody, Sink};
use crate::{Callee, CheckDiagnostic, DiagnosticKind, FullExpr, Report, Warning};

const WARNINGS: &[fn(&Body, &mut Warnings)] = &[
    assignments::self_assignments,
    declarations::local_declarations,
    format::formats,
    references::references_to_temporaries,
    references::returned_locals,
    returns::missing_returns,
    returns::superfluous_elses,
    suspend::locals_lost_across_suspend,
    unused::unused_locals,
];

pub(super) fn run(body: &ResolvedBody, sink: &mut Sink) {
    let Some(first) = body.statements().first() else { return };
    let flows = body.statements().iter().filter(|it| it.id == it.body).map(Flow::of).collect();
    let body = Body { report: body.report, flows, names: OnceCell::new() };
    for warning in WARNINGS {
        warning(&body, &mut Warnings { item: first.place, found: &mut sink.0 });
    }
}

/// A function at file scope, with the functions inside it. Here every span counts from the start of the item.
struct Body<'a, 'db> {
    report: &'a Report<'db>,
    /// The control flow of each function.
    flows: Vec<Flow<'a>>,
    names: OnceCell<FxHashMap<Span, (&'a FullExpr<'db>, NodeId)>>,
}

impl<'a, 'db> Body<'a, 'db> {
    /// The full expressions that have no error.
    fn sound_exprs(&self) -> impl Iterator<Item = &'a FullExpr<'db>> {
        self.report.exprs.iter().filter(|expr| is_sound(expr))
    }

    /// Whether a declaration has an error. A misspelt keyword makes one, as in `retur n;`.
    fn has_faulty_declaration(&self) -> bool {
        !self.report.diagnostics.is_empty()
    }

    /// The node of the name that is written at a span, unless its expression has an error.
    fn name_at(&self, span: Span) -> Option<(&'a FullExpr<'db>, NodeId)> {
        let names = self.names.get_or_init(|| {
            let all = self.sound_exprs().flat_map(|expr| nodes(expr).map(move |(id, _)| (expr, id)));
            all.filter_map(|(expr, id)| Some((expr.source(id).focus?, (expr, id)))).collect()
        });
        names.get(&span).copied()
    }
}

fn is_sound(expr: &FullExpr) -> bool {
    !expr.is_damaged && !expr.resolved.expr_type.has_failure && !expr.resolved.expr_type.ty.is_unknown()
}

fn nodes<'a>(expr: &'a FullExpr) -> impl Iterator<Item = (NodeId, &'a Node)> {
    (0..).map(NodeId).zip(&expr.resolved.term.nodes)
}

fn picked(expr: &FullExpr, node: NodeId) -> Option<Decl> {
    Some(expr.resolved.pick(node)?.decl)
}

/// The declared name of a variable or a parameter that is declared inside a function.
fn local_name(expr: &FullExpr, decl: Decl) -> Option<Span> {
    if decl.kind != DeclKind::Variable {
        return None;
    }
    Some(expr.scope.link_of(decl).filter(|link| link.depth > 0)?.place?.span)
}

fn callee(expr: &FullExpr, decl: Decl) -> Callee {
    Callee { decl, places: expr.scope.places(decl).collect() }
}

/// The warnings of one item.
struct Warnings<'a> {
    /// Any place in the item.
    item: Place,
    found: &'a mut Vec<CheckDiagnostic>,
}

impl Warnings<'_> {
    fn place(&self, span: Span) -> Place {
        Place { span, ..self.item }
    }

    fn add(&mut self, span: Span, warning: Warning, related: Option<Place>) {
        self.found.push(CheckDiagnostic { place: self.place(span), kind: DiagnosticKind::Warning(warning), related });
    }
}
