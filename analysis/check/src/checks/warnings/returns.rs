//! Code that control reaches by mistake, or never reaches.

use cfa_hir::{Basic, Condition, Span, StmtKind};
use cfa_syntax::sym;
use rustc_hash::FxHashMap;

use super::flow::Event;
use super::graph::{Graph, Point};
use super::{Body, Warnings, callee, is_sound, picked};
use crate::{Callee, Warning};

/// The ways from a function's start to its closing brace, with the calls on them.
pub struct PathsToEnd {
    graph: Graph,
    start: Point,
    end: Point,
    calls: FxHashMap<Point, Callee>,
}

impl PathsToEnd {
    /// Whether there is a path on which every call returns.
    pub fn any_is_open(&self, returns: impl Fn(&Callee) -> bool) -> bool {
        let passes = |point| self.calls.get(&point).is_none_or(&returns);
        self.graph.leads(self.start, self.end, passes)
    }
}

pub(super) fn missing_returns(body: &Body, warnings: &mut Warnings) {
    // A test or a call that has an error may have been meant to keep control from the end.
    if body.has_faulty_declaration() || !body.report.exprs.iter().all(is_sound) {
        return;
    }
    for flow in &body.flows {
        let (function, result) = (flow.block.function, flow.block.function.result());
        let returns_zero = function.name == sym!("main") && result.as_basic() == Some(Basic::Int);
        let needs_value = result.value_count() > 0 && !result.is_unknown() && !returns_zero;
        if !needs_value || !flow.graph.leads(flow.start, flow.end, |_| true) {
            continue;
        }
        let called = |span| body.name_at(span).and_then(|(expr, node)| Some(callee(expr, picked(expr, node)?)));
        let calls = flow.events.iter().filter_map(|&(point, event)| match event {
            Event::Call(span) => Some((point, called(span)?)),
            _ => None,
        });
        let paths = PathsToEnd { graph: flow.graph.clone(), start: flow.start, end: flow.end, calls: calls.collect() };
        let end = flow.block.place.span.end;
        let definition = flow.block.scope_before.link_of(function).and_then(|link| link.place);
        let brace = Span { start: end.saturating_sub(1), end };
        warnings.add(brace, Warning::MissingReturn { function, paths }, definition);
    }
}

pub(super) fn superfluous_elses(body: &Body, warnings: &mut Warnings) {
    for statement in &body.report.statements {
        let otherwise = match &*statement.kind {
            StmtKind::While { condition: Condition { declaration: None, test: None }, otherwise, .. }
            | StmtKind::DoWhile { condition: None, otherwise, .. } => otherwise,
            StmtKind::For { controls, otherwise, .. } if controls.is_empty() => otherwise,
            _ => continue,
        };
        if let Some(otherwise) = otherwise {
            let span = Span { start: otherwise.offset.saturating_sub(1), end: otherwise.offset + otherwise.length };
            warnings.add(span.shifted(statement.place.span.start), Warning::SuperfluousElse, None);
        }
    }
}
