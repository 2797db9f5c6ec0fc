//! The control flow of statements.

use cfa_hir::{
    Condition, Expr, Handler, JumpKind, LoopControl, LoopIndex, LoopRange, LoopStart, Name, RangeComparison, RangePart,
    Span, Stmt, StmtKind, TypeOrExpr, WaitClause, WaitTarget,
};
use cfa_syntax::Symbol;

use super::expressions::{is_constant, truth};
use super::{Event, FlowBuilder, Label, Local, Switch, Targets};
use crate::checks::warnings::graph::Point;

impl<'a> FlowBuilder<'a> {
    pub(super) fn statements(&mut self, all: impl IntoIterator<Item = &'a Stmt>) {
        all.into_iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt) {
        self.inside(statement, |flow| flow.statement_kind(&statement.kind));
    }

    fn inside(&mut self, statement: &Stmt, read: impl FnOnce(&mut Self)) {
        let span = self.span(Span { start: statement.offset, end: statement.offset + statement.length });
        let outer = std::mem::replace(&mut self.statement, span);
        read(self);
        self.statement = outer;
    }

    pub(super) fn statement_kind(&mut self, kind: &'a StmtKind) {
        let mut labels = std::mem::take(&mut self.loop_labels);
        match kind {
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Declaration(declaration) => self.declaration(declaration),
            StmtKind::Block(statements) => self.statements(statements),
            StmtKind::Labelled { label, statement } => {
                let label = self.label(label.text);
                self.go_on_at(label.on_goto);
                labels.push(label);
                self.loop_labels = labels;
                self.statement(statement);
                self.go_on_at(label.on_break);
            }
            StmtKind::LocalLabels(names) => names.iter().for_each(|name| _ = self.labels.remove(&name.text)),
            StmtKind::If { condition, then, otherwise } => {
                self.condition(condition);
                self.branch(condition.test.as_ref(), |flow| flow.statement(then), |flow| flow.statements(otherwise));
            }
            StmtKind::Switch { subject, body, falls_through } => self.switch(subject, body, *falls_through),
            StmtKind::Case { values, statement } => {
                if let Some(exit) = self.targets.switch.and_then(|switch| switch.implicit_break) {
                    self.jump(Some(exit));
                }
                self.loop_labels = labels;
                self.case(values.is_empty(), statement);
            }
            StmtKind::While { condition, body, otherwise } => {
                let test = |flow: &mut Self| {
                    flow.condition(condition);
                    condition.test.as_ref().map_or(condition.declaration.is_some(), may_fail)
                };
                self.repeat(&labels, test, body, |_| false, otherwise);
            }
            StmtKind::DoWhile { body, condition, otherwise } => {
                let test = |flow: &mut Self| {
                    flow.exprs(condition);
                    condition.as_ref().is_some_and(may_fail)
                };
                self.repeat(&labels, |_| false, body, test, otherwise);
            }
            StmtKind::For { controls, body, otherwise, .. } => self.for_loop(&labels, controls, body, otherwise),
            StmtKind::Jump { kind, label } => {
                let target = self.target(*kind, *label);
                self.jump(target);
            }
            StmtKind::ComputedGoto(target) => self.leave(Some(target)),
            StmtKind::Return(value) | StmtKind::Throw { exception: value, resumes: false, .. } => {
                self.leave(value.as_ref());
            }
            StmtKind::Throw { exception, .. } => self.exprs(exception),
            StmtKind::With { operands, body } => {
                self.exprs(
                    operands.iter().filter_map(|it| if let TypeOrExpr::Expr(it) = it { Some(it) } else { None }),
                );
                self.statement(body);
            }
            StmtKind::Mutex { operands, body } => {
                self.exprs(operands);
                self.statement(body);
            }
            StmtKind::Suspend { then, .. } => {
                self.statements(then);
                self.event(Event::Suspend(self.span(Span::FIRST_TOKEN)));
            }
            StmtKind::Try { body, handlers, finally } => {
                self.guarded(body, handlers);
                self.statements(finally);
            }
            StmtKind::Wait(clauses) => self.wait(clauses),
            StmtKind::Corun(body) => self.branch(None, |flow| flow.statement(body), |_| {}),
            // The operands of `asm` may be outputs, so they count as no reads.
            StmtKind::Asm { labels, .. } => {
                for label in labels {
                    let target = self.label(label.text).on_goto;
                    self.graph.link(self.here, target);
                }
            }
            StmtKind::Empty => {}
        }
    }

    fn leave(&mut self, value: Option<&'a Expr>) {
        self.exprs(value);
        self.jump(None);
    }

    fn condition(&mut self, condition: &'a Condition) {
        if let Some(declaration) = &condition.declaration {
            self.declaration(declaration);
        }
        self.exprs(&condition.test);
    }

    fn label(&mut self, name: Symbol) -> Label {
        let mut point = || self.graph.point();
        *self.labels.entry(name).or_insert_with(|| Label { on_goto: point(), on_break: point(), on_continue: point() })
    }

    fn target(&mut self, kind: JumpKind, label: Option<Name>) -> Option<Point> {
        match (kind, label.map(|label| self.label(label.text))) {
            (JumpKind::Break, Some(label)) => Some(label.on_break),
            (JumpKind::Continue, Some(label)) => Some(label.on_continue),
            (_, Some(label)) => Some(label.on_goto),
            (JumpKind::Break, None) => self.targets.on_break,
            (JumpKind::Continue, None) => self.targets.on_continue,
            (JumpKind::Fallthrough, None) => Some(self.targets.switch?.next_case),
            (JumpKind::FallthroughDefault, None) => Some(self.targets.switch?.default),
            (JumpKind::Goto, None) => None,
        }
    }

    fn switch(&mut self, subject: &'a Expr, body: &'a Stmt, falls_through: bool) {
        self.expr(subject);
        let (subject, [exit, next_case, default]) = (self.here, [(); 3].map(|()| self.graph.point()));
        let implicit_break = (!falls_through).then_some(exit);
        let switch = Some(Switch { subject, next_case, default, has_default: false, implicit_break });
        let outer = self.targets;
        self.targets = Targets { on_break: Some(exit), switch, ..outer };
        self.jump(None);
        self.statement(body);
        if let Some(switch) = std::mem::replace(&mut self.targets, outer).switch {
            self.graph.link(switch.next_case, exit);
            if !switch.has_default {
                self.graph.link(subject, exit);
            }
        }
        self.go_on_at(exit);
    }

    /// Labels in a row, as in `case 1: case 2:`, start one clause.
    fn case(&mut self, is_default: bool, statement: &'a Stmt) {
        if let Some(switch) = &mut self.targets.switch {
            let entry = std::mem::replace(&mut switch.next_case, self.graph.point());
            self.graph.link(switch.subject, entry);
            if is_default {
                switch.has_default = true;
                self.graph.link(switch.default, entry);
            }
            self.go_on_at(entry);
        }
        match &*statement.kind {
            StmtKind::Case { values, statement: inner } => {
                self.inside(statement, |flow| flow.case(values.is_empty(), inner));
            }
            _ => self.statement(statement),
        }
    }

    /// Reads a loop. `before` and `after` read what stands around the body, and return whether the loop may end there.
    fn repeat(
        &mut self,
        labels: &[Label],
        before: impl FnOnce(&mut Self) -> bool,
        body: &'a Stmt,
        after: impl FnOnce(&mut Self) -> bool,
        otherwise: &'a Option<Stmt>,
    ) {
        let [top, again, finished, exit] = [(); 4].map(|()| self.graph.point());
        labels.iter().for_each(|label| self.graph.link(label.on_continue, again));
        self.go_on_at(top);
        if before(self) {
            self.graph.link(self.here, finished);
        }
        let (on_break, on_continue) = (self.targets.on_break.replace(exit), self.targets.on_continue.replace(again));
        self.statement(body);
        (self.targets.on_break, self.targets.on_continue) = (on_break, on_continue);
        self.go_on_at(again);
        if after(self) {
            self.graph.link(self.here, finished);
        }
        self.graph.link(self.here, top);
        self.here = finished;
        self.statements(otherwise);
        self.go_on_at(exit);
    }

    fn for_loop(&mut self, labels: &[Label], controls: &'a [LoopControl], body: &'a Stmt, otherwise: &'a Option<Stmt>) {
        controls.iter().for_each(|control| self.loop_start(control));
        let tests = |flow: &mut Self| controls.iter().fold(false, |may_end, it| flow.loop_test(it) | may_end);
        let steps = |flow: &mut Self| {
            for control in controls {
                if let LoopControl::Classic { step: Some(step), .. } = control {
                    flow.expr(step);
                }
            }
            false
        };
        self.repeat(labels, tests, body, steps, otherwise);
    }

    fn loop_start(&mut self, control: &'a LoopControl) {
        match control {
            LoopControl::Classic { start: LoopStart::Expr(start), .. } => self.expr(start),
            LoopControl::Classic { start: LoopStart::Declaration(start), .. } => self.declaration(start),
            LoopControl::Range(range) => self.exprs(given(ends(range).0)),
            _ => {}
        }
        if let Some((name, span)) = index(control) {
            self.event(Event::Declare(Local { span: self.span(span), name, written: None }));
        }
    }

    /// Returns whether the test may fail.
    fn loop_test(&mut self, control: &'a LoopControl) -> bool {
        if let Some((_, span)) = index(control) {
            self.event(Event::Count(self.span(span)));
        }
        match control {
            LoopControl::Classic { test, .. } => {
                self.exprs(test);
                test.as_ref().is_some_and(may_fail)
            }
            LoopControl::Range(range) => {
                self.exprs(given(ends(range).1));
                *ends(range).1 != RangePart::Open
            }
            LoopControl::Enumeration { .. } => true,
        }
    }

    /// A handler that resumes goes back to the throw, and not to the end of the `try`.
    fn guarded(&mut self, body: &'a Stmt, handlers: &'a [Handler]) {
        let (start, end) = (self.here, self.graph.point());
        self.statement(body);
        self.go_on_at(end);
        for handler in handlers {
            self.here = start;
            self.exprs(&handler.predicate);
            self.statement(&handler.body);
            self.jump((!handler.resumes).then_some(end));
        }
        self.here = end;
    }

    fn wait(&mut self, clauses: &'a [WaitClause]) {
        self.exprs(clauses.iter().filter_map(|clause| clause.when.as_ref()));
        let (start, end) = (self.here, self.graph.point());
        if clauses.iter().all(|clause| clause.when.as_ref().is_some_and(may_fail)) {
            self.graph.link(start, end);
        }
        for clause in clauses {
            self.here = start;
            if let WaitTarget::Resource(operand) | WaitTarget::Timeout(operand) = &clause.target {
                self.expr(operand);
            }
            self.statement(&clause.body);
            self.go_on_at(end);
        }
        self.here = end;
    }
}

/// A constant test whose value is not plain is taken to hold, as nobody writes a loop that never runs.
fn may_fail(test: &Expr) -> bool {
    truth(test).map_or_else(|| !is_constant(test), |is_true| !is_true)
}

/// The name and the span of the index of a range or an enumeration.
fn index(control: &LoopControl) -> Option<(Option<Symbol>, Span)> {
    let name = match control {
        LoopControl::Classic { .. } => return None,
        LoopControl::Enumeration { index, .. } => *index,
        LoopControl::Range(range) => match &range.index {
            LoopIndex::Anonymous => return Some((None, range.operator)),
            LoopIndex::Named(name) => *name,
            LoopIndex::Declared(group) => group.declarators.first()?.name?,
        },
    };
    Some((Some(name.text), name.span))
}

/// Returns the bound that the index starts at, and the one that it stops at.
fn ends(range: &LoopRange) -> (&RangePart, &RangePart) {
    match range.comparison {
        RangeComparison::Less | RangeComparison::LessOrEqual | RangeComparison::NotEqual => (&range.low, &range.high),
        _ => (&range.high, &range.low),
    }
}

fn given(part: &RangePart) -> Option<&Expr> {
    if let RangePart::Given(bound) = part { Some(bound) } else { None }
}
