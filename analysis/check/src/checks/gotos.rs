//! What a `goto` may not jump into or out of.
//!
//! Unlike C, Cforall lets no `goto` enter the scope of a variable, even one without an initializer:
//!
//! ```cfa
//! goto done;
//! int count;
//! done: ;  // an error
//! ```

use cfa_hir::{Condition, Declaration, JumpKind, LoopControl, LoopIndex, LoopStart, Name, StmtKind, TypeRefKind};

use super::jumps::barrier;
use super::{ResolvedBody, Sink};
use crate::{Barrier, DiagnosticKind, JumpFault, Statement, StatementId};

/// The innermost of each kind of thing that surrounds a statement.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    variable: Option<Variable>,
    barrier: Option<(StatementId, Barrier)>,
    /// The statement that holds the `({ ... })` around this one.
    expression: Option<StatementId>,
}

#[derive(Clone, Copy)]
struct Variable {
    /// A loop over a range may have an index without a name.
    name: Option<Name>,
    declaration: StatementId,
    /// The statement at whose end the variable's scope ends.
    block: StatementId,
}

pub(super) fn gotos_stay_in_scope(body: &ResolvedBody, sink: &mut Sink) {
    let mut gotos = body
        .statements()
        .iter()
        .filter_map(|statement| match *statement.kind {
            StmtKind::Jump { kind: JumpKind::Goto, label } => {
                Some((statement, body.labels.beside(statement, Some(label?.text))?))
            }
            _ => None,
        })
        .peekable();
    let all = if gotos.peek().is_some() { surroundings(body) } else { Vec::new() };
    for (goto, target) in gotos {
        let (here, there) = (all[goto.id.0], all[target.0]);
        let holds = |outer: StatementId, inner: StatementId| {
            let (outer, inner) = (body.statement(outer).place.span, body.statement(inner).place.span);
            outer.start <= inner.start && inner.end <= outer.end
        };
        let (fault, related) = if let Some((_, barrier)) = here.barrier.filter(|&(block, _)| !holds(block, target)) {
            (JumpFault::LeavesBarrier(JumpKind::Goto, barrier), None)
        } else if let Some((_, barrier)) = there.barrier.filter(|&(block, _)| !holds(block, goto.id)) {
            (JumpFault::EntersBarrier(barrier), None)
        } else if there.expression.is_some_and(|holder| !holds(holder, goto.id)) {
            (JumpFault::EntersExpression, None)
        } else if let Some(it) = there.variable.filter(|it| it.declaration > goto.id || !holds(it.block, goto.id)) {
            let declared = it.name.map(|name| body.statement(it.declaration).place_of(name.span));
            (JumpFault::SkipsDeclaration(it.name.map(|name| name.text)), declared)
        } else {
            continue;
        };
        sink.error_beside(goto, DiagnosticKind::InvalidJump(fault), related);
    }
}

/// The surroundings of each statement, by its index.
fn surroundings(body: &ResolvedBody) -> Vec<Surroundings> {
    // `inside` holds what the next statement directly inside each one will have.
    let (mut all, mut inside) = (Vec::new(), Vec::<Surroundings>::new());
    for statement in body.statements() {
        let (id, parent) = (statement.id, statement.parent.filter(|_| statement.id != statement.body));
        let mut own = parent.map(|parent| inside[parent.0]).unwrap_or_default();
        own.barrier = barrier(body, statement).map(|barrier| (id, barrier)).or(own.barrier);
        all.push(own);
        match (&*statement.kind, parent) {
            (StmtKind::Declaration(declaration), Some(block)) if let Some(name) = variable_in(declaration) => {
                inside[block.0].variable = Some(Variable { name: Some(name), declaration: id, block });
            }
            _ if let Some(name) = control_variable(statement) => {
                own.variable = Some(Variable { name, declaration: id, block: id })
            }
            _ => {}
        }
        if matches!(*statement.kind, StmtKind::Expr(_) | StmtKind::Declaration(_) | StmtKind::Return(_)) {
            own.expression = Some(id);
        }
        inside.push(own);
    }
    all
}

fn variable_in(declaration: &Declaration) -> Option<Name> {
    let Declaration::Group(group) = declaration else { return None };
    let mut objects = group.declarators.iter().filter(|it| !matches!(it.ty.kind, TypeRefKind::Function(_)));
    if group.storage.is_typedef { None } else { objects.next()?.name }
}

/// The first variable that a loop or an `if` declares for its body, which may have no name.
fn control_variable(statement: &Statement) -> Option<Option<Name>> {
    match &*statement.kind {
        StmtKind::If { condition: Condition { declaration, .. }, .. }
        | StmtKind::While { condition: Condition { declaration, .. }, .. } => {
            variable_in(declaration.as_ref()?).map(Some)
        }
        StmtKind::For { controls, .. } => controls.iter().find_map(|control| match control {
            LoopControl::Classic { start: LoopStart::Declaration(start), .. } => variable_in(start).map(Some),
            LoopControl::Classic { .. } => None,
            LoopControl::Enumeration { index, .. } => Some(Some(*index)),
            LoopControl::Range(range) => Some(match &range.index {
                LoopIndex::Named(name) => Some(*name),
                LoopIndex::Declared(group) => group.declarators.first()?.name,
                LoopIndex::Anonymous => None,
            }),
        }),
        _ => None,
    }
}
