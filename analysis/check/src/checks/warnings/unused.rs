//! Local variables that nothing names.

use std::collections::BTreeSet;

use cfa_hir::{Definition, Expr, ExprKind, Initializer, Span, StmtKind, TypeRefKind};
use cfa_resolve::Solution;
use cfa_syntax::Symbol;
use cfa_types::{DeclKind, TyKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Flow, Written};
use super::{Body, Warnings, is_sound, local_name, nodes};
use crate::{FullExpr, Statement, Subject, Warning};

pub(super) fn unused_locals(body: &Body, warnings: &mut Warnings) {
    if body.has_faulty_declaration() {
        return;
    }
    let locals = body.flows.iter().flat_map(Flow::locals);
    let mut unused: FxHashMap<_, _> = locals.filter_map(|local| Some((local.span, local.written?))).collect();
    // The names that are used where we cannot tell which declaration they mean.
    let mut unresolved = FxHashSet::<Symbol>::default();
    for expr in &body.report.exprs {
        if unused.is_empty() {
            return;
        }
        let unpicked = nodes(expr).filter(|&(id, _)| !is_sound(expr) || expr.resolved.pick(id).is_none());
        unresolved.extend(unpicked.filter_map(|(_, node)| node.name()));
        for_each_local(expr, |name| _ = unused.remove(&name));
    }
    // A declaration that has an error gets no warning besides.
    let faulty: BTreeSet<u32> = body.report.exprs.iter().filter(|it| !is_sound(it)).map(|it| it.span().start).collect();
    let statements = &body.report.statements;
    let statements: FxHashMap<Span, &Statement> = statements.iter().map(|it| (it.place.span, it)).collect();
    for name_ref in &body.report.name_refs {
        if let Subject::Value(decl) = name_ref.subject
            && let Some(written) = unused.remove(&name_ref.place.span)
            && let Some(statement) = statements.get(&written.statement)
            && let Some(scope) = &statement.scope_after
            && decl.kind == DeclKind::Variable
&& faulty.range(written.statement.start..).next().is_none_or(|&start| start >= written.statement.end)
            && !(unresolved.contains(&decl.name) || written.group.storage.is_extern)
            && !(decl.ty.is_unknown() || matches!(decl.ty.kind(), TyKind::Zero | TyKind::One))
            // A guard's constructor or destructor does the work, and `= void` is there to hide an outer name.
            && !(scope.is_managed(decl.ty) || written.declarator.definition == Definition::Deleted)
        {
            let is_removable = matches!(*statement.kind, StmtKind::Declaration(_)) && does_nothing_else(written);
            let warning = Warning::Unused { name: decl.name, declaration: written.statement, is_removable };
            warnings.add(name_ref.place.span, warning, None);
        }
    }
}

/// Visits the locals that an expression names, and those that satisfy its assertions.
fn for_each_local(expr: &FullExpr, mut visit: impl FnMut(Span)) {
    let mut solutions: Vec<&Solution> = Vec::new();
    for pick in &expr.resolved.picks {
        local_name(expr, pick.decl).into_iter().for_each(&mut visit);
        solutions.extend(pick.solution.as_deref());
    }
    for witness in solutions.into_iter().flat_map(|solution| &solution.witnesses) {
        local_name(expr, witness.overload.decl).into_iter().for_each(&mut visit);
    }
}

/// Whether a declaration declares just one variable, and runs no code.
fn does_nothing_else(Written { group, declarator, .. }: Written) -> bool {
    let defines_type = match &group.base.kind {
        TypeRefKind::Aggregate(aggregate) => aggregate.members.is_some(),
        TypeRefKind::Enum(enumeration) => enumeration.enumerators.is_some(),
        _ => false,
    };
    let has_effect = match &declarator.definition {
        Definition::Constructed { initializer, .. } | Definition::Raw(initializer) => !is_inert(initializer),
        _ => false,
    };
    group.declarators.len() == 1 && !defines_type && !has_effect
}

fn is_inert(initializer: &Initializer) -> bool {
    fn is_plain(value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) => true,
            ExprKind::Cast { operand, .. } | ExprKind::Address(operand) => is_plain(operand),
            _ => false,
        }
    }
    match initializer {
        Initializer::Single(value) => is_plain(value),
        Initializer::List { elements, .. } => elements.iter().all(|element| is_inert(&element.value)),
    }
}
