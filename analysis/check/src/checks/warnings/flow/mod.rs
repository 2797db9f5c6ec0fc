//! A function's control flow: the order in which it may declare, read and call things.

mod expressions;
mod statements;

use cfa_hir::{Declarator, Expr, Group, Span};
use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Point};
use crate::Statement;

pub(super) struct Flow<'a> {
    /// The function's outermost block.
    pub block: &'a Statement,
    pub graph: Graph,
    pub start: Point,
    /// The closing brace, which no `return` leads to.
    pub end: Point,
    pub events: Vec<(Point, Event<'a>)>,
}

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    Declare(Local<'a>),
    /// A use of the name at this span.
    Name(Span),
    /// A loop tests the index that it declared at this span.
    Count(Span),
    /// A call of the name at this span.
    Call(Span),
    String(Span, &'a [Symbol]),
    Suspend(Span),
}

#[derive(Clone, Copy)]
pub(super) struct Local<'a> {
    /// The declared name, or the control of a loop whose index has none.
    pub span: Span,
    pub name: Option<Symbol>,
    /// `None` for the index of a range.
    pub written: Option<Written<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub group: &'a Group,
    pub declarator: &'a Declarator,
    /// The statement that the group is, or is a part of.
    pub statement: Span,
}

impl Local<'_> {
    /// Whether the variable ends with its block.
    pub fn is_automatic(&self) -> bool {
        let storage = self.written.map(|it| it.group.storage).unwrap_or_default();
        !(storage.is_static || storage.is_extern || storage.is_thread_local)
    }
}

impl<'a> Flow<'a> {
    pub fn of(block: &'a Statement) -> Flow<'a> {
        let mut graph = Graph::default();
        let (start, end) = (graph.point(), graph.point());
        let mut builder = FlowBuilder {
            graph,
            events: Vec::new(),
            here: start,
            statement: block.place.span,
            targets: Targets::default(),
            labels: FxHashMap::default(),
            loop_labels: Vec::new(),
        };
        builder.statement_kind(&block.kind);
        builder.go_on_at(end);
        Flow { block, graph: builder.graph, start, end, events: builder.events }
    }

    pub fn locals(&self) -> impl Iterator<Item = Local<'a>> {
        self.events.iter().filter_map(|&(_, event)| if let Event::Declare(local) = event { Some(local) } else { None })
    }
}

struct FlowBuilder<'a> {
    graph: Graph,
    events: Vec<(Point, Event<'a>)>,
    /// The point that control has reached.
    here: Point,
    /// The statement that is being read.
    statement: Span,
    targets: Targets,
    labels: FxHashMap<Symbol, Label>,
    /// The labels just before the statement, which `continue` may name if it is a loop.
    loop_labels: Vec<Label>,
}

/// Where the jumps without a label go.
#[derive(Clone, Copy, Default)]
struct Targets {
    on_break: Option<Point>,
    on_continue: Option<Point>,
    switch: Option<Switch>,
}

#[derive(Clone, Copy)]
struct Switch {
    subject: Point,
    next_case: Point,
    default: Point,
    has_default: bool,
    /// Where a clause of a `choose` goes at its end.
    implicit_break: Option<Point>,
}

#[derive(Clone, Copy)]
struct Label {
    on_goto: Point,
    on_break: Point,
    on_continue: Point,
}

impl<'a> FlowBuilder<'a> {
    fn span(&self, span: Span) -> Span {
        span.shifted(self.statement.start)
    }

    fn event(&mut self, event: Event<'a>) {
        let point = self.graph.point();
        self.go_on_at(point);
        self.events.push((point, event));
    }

    fn go_on_at(&mut self, point: Point) {
        self.graph.link(self.here, point);
        self.here = point;
    }

    /// Leaves for a target, or for good. Nothing leads to what comes next.
    fn jump(&mut self, target: Option<Point>) {
        if let Some(target) = target {
            self.graph.link(self.here, target);
        }
        self.here = self.graph.point();
    }

    /// Reads two alternatives. A test that is constant rules one of them out.
    fn branch(&mut self, test: Option<&Expr>, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let (fork, join, truth) = (self.here, self.graph.point(), test.and_then(expressions::truth));
        self.here = if truth == Some(false) { self.graph.point() } else { fork };
        then(self);
        self.go_on_at(join);
        self.here = if truth == Some(true) { self.graph.point() } else { fork };
        otherwise(self);
        self.go_on_at(join);
    }
}
