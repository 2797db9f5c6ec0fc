//! C's constraints on operands. The resolver knows none of them, so the compiler leaves them to GCC.

use cfa_hir::Quals;
use cfa_resolve::{CastManner, Node, NodeId, Resolved};
use cfa_syntax::{Symbol, sym};
use cfa_types::{DeclKind, Lifecycle, Origin, Ty, TyKind, changes_its_object};

use super::{ResolvedBody, Sink};
use crate::{DiagnosticKind, ExprFault, FullExpr, Role, Unassignable};

/// A fault, with the node that it is shown on.
type Fault = Option<(NodeId, ExprFault)>;

const NODE_CHECKS: [fn(&FullExpr, &Node) -> Fault; 3] = [unassignable_target, unbindable_operand, incomplete_operand];

pub(super) fn operands_meet_constraints(body: &ResolvedBody, sink: &mut Sink) {
    for expr in sound_expressions(body) {
        let mut nodes = expr.resolved.term.nodes.iter();
        if let Some((node, fault)) = nodes.find_map(|node| NODE_CHECKS.iter().find_map(|check| check(expr, node))) {
            sink.error_in(expr, node, DiagnosticKind::InvalidExpression(fault));
        }
    }
}

pub(super) fn va_start_has_variable_arguments(body: &ResolvedBody, sink: &mut Sink) {
    let is_fixed = |function: Ty| function.signature().is_some_and(|signature| !signature.variadic);
    if !body.statements().iter().all(|statement| is_fixed(statement.function.ty)) {
        return;
    }
    for expr in sound_expressions(body) {
        if let Some(pick) = expr.resolved.picks.iter().find(|pick| pick.decl.name == sym!("__builtin_va_start")) {
            sink.error_in(expr, pick.node, DiagnosticKind::InvalidExpression(ExprFault::VaStartWithFixedParameters));
        }
    }
}

fn sound_expressions<'a, 'db>(body: &ResolvedBody<'a, 'db>) -> impl Iterator<Item = &'a FullExpr<'db>> {
    let exprs = body.report.exprs.iter();
    exprs.filter(|it| !it.is_damaged && !it.resolved.expr_type.has_failure && it.role != Role::Unevaluated)
}

fn unassignable_target(expr: &FullExpr, node: &Node) -> Fault {
    let (resolved, Node::Call { callee, arguments }) = (&*expr.resolved, node) else { return None };
    let (operator, &target) = (resolved.pick(*callee)?.decl, arguments.first()?);
    if !operator.is_overridable() || !changes_its_object(operator.name) || operator.name.as_str().ends_with("{}") {
        return None;
    }
    let what = match operator.origin {
        Origin::Automatic(tag) if !tag.kind.is_enum() && operator.name == Lifecycle::Assignment.name() => {
            let mut fields = expr.scope.aggregate(tag).filter(|it| it.binder.is_none())?.fields().iter();
            let constant = fields.find(|field| !field.ty.is_reference() && field.ty.quals().contains(Quals::CONST))?;
            Unassignable::ConstMember(Ty::of_tag(tag, []), constant.name?)
        }
        _ => match undecayed(resolved, target)?.without_references().kind() {
            TyKind::Array(..) => Unassignable::Array,
            TyKind::Function(_) => Unassignable::Function,
            _ if is_temporary(resolved, target) => Unassignable::Temporary,
            _ => return None,
        },
    };
    Some((target, ExprFault::Unassignable(what)))
}

/// The type of a node before an array or a function becomes a pointer.
fn undecayed(resolved: &Resolved, node: NodeId) -> Option<Ty> {
    match resolved.term.node(node) {
        Node::Name(_) | Node::Member(..) => Some(resolved.pick(node)?.decl.ty),
        Node::Call { callee, arguments } if resolved.pick(*callee)?.decl.is_intrinsic() => {
            let is_element = [Some(sym!("*?")), Some(sym!("?[?]"))].contains(&resolved.term.node(*callee).name());
            resolved.value(*arguments.first()?)?.ty.without_references().pointee().filter(|_| is_element)
        }
        _ => Some(resolved.value(node)?.ty),
    }
}

/// Whether a node is a comma, or a member of a value that has no address. The resolver takes both for lvalues.
fn is_temporary(resolved: &Resolved, node: NodeId) -> bool {
    if resolved.value(node).is_none_or(|value| value.ty.is_reference()) {
        return false;
    }
    match *resolved.term.node(node) {
        Node::Comma(..) | Node::Conditional { .. } => true,
        Node::Member(base, _) => is_temporary(resolved, base),
        // A polymorphic result is returned through a pointer to a variable.
        Node::Call { callee, .. } => resolved.pick(callee).is_some_and(|pick| {
            !pick.decl.is_intrinsic()
                && matches!(pick.decl.result().kind(), TyKind::Aggregate(..))
                && !pick.decl.result().contents().parameter
        }),
        _ => false,
    }
}

fn unbindable_operand(expr: &FullExpr, node: &Node) -> Fault {
    let resolved = &expr.resolved;
    let bind = |operand: NodeId, to: Ty| {
        let (from, referent) = (resolved.value(operand)?, to.referent()?);
        if from.is_lvalue && to.reference_depth() > from.ty.reference_depth() + 1 {
            return Some((operand, ExprFault::ReferenceTooDeep(to)));
        }
        let is_direct = referent.bare() == from.ty.bare() || referent.param().is_some();
        bit_field(expr, operand).filter(|_| is_direct).map(|name| (operand, ExprFault::BitFieldAddress(name)))
    };
    match node {
        Node::Address(operand) => Some((*operand, ExprFault::BitFieldAddress(bit_field(expr, *operand)?))),
        Node::Initialize(targets, operand) => bind(*operand, *targets.last()?),
        Node::Call { callee, arguments } => {
            let function = resolved.pick(*callee).map(|pick| pick.decl).filter(|decl| !decl.is_intrinsic())?;
            let parameters = function.ty.signature()?.parameters.iter();
            let is_single = |&&argument: &&NodeId| resolved.value(argument).is_some_and(|it| it.ty.value_count() == 1);
            arguments.iter().take_while(is_single).zip(parameters).find_map(|(&argument, &to)| bind(argument, to))
        }
        _ => None,
    }
}

fn bit_field(expr: &FullExpr, node: NodeId) -> Option<Symbol> {
    let member = expr.resolved.pick(node)?.decl;
    let DeclKind::Member { owner, .. } = member.kind else { return None };
    let field = expr.scope.aggregate(owner)?.fields_named(Some(member.name)).find(|field| field.ty == member.ty)?;
    field.is_bit_field.then_some(member.name)
}

/// A statement or a cast reads its operand, and `?:` its branches. Only a written cast reads through a reference.
fn incomplete_operand(expr: &FullExpr, node: &Node) -> Fault {
    let (operand, follows_references) = match *node {
        Node::Cast(manner, to, operand) if !to.is_reference() => (operand, manner == CastManner::Explicit),
        Node::Conditional { then, .. } => (then, false),
        _ => return None,
    };
    let ty = expr.resolved.value(operand)?.ty;
    let ty = if follows_references { ty.without_references() } else { ty };
    let is_incomplete = expr.scope.aggregate(ty.tag()?)?.members.is_none();
    // A call's result is reported as a temporary that cannot be destroyed.
    let is_result = matches!(expr.resolved.term.node(operand), Node::Call { .. }) && !follows_references;
    (is_incomplete && !is_result).then_some((operand, ExprFault::IncompleteValue(ty)))
}
