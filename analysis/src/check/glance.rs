//! Telling a common expression from the phrasebook without building its term, which takes longer than the lookups.
//!
//! Each case has the shape that [`Checker::node`] gives it. In a debug build the term's answer is compared.

use cfa_syntax::{Symbol, sym};

use super::full_expressions::TermBuilder;
use super::literals::{LiteralType, literal_ty};
use super::{Checker, Role};
use crate::hir::{Expr, ExprKind, Formula, Member, Piece};
use crate::resolve::{CastManner, Gist, Goal, Head, NodeId, Recall, Value, Wording};
use crate::types::Ty;

/// What the language puts around a whole expression.
#[derive(Clone, Copy)]
pub(super) enum Use<'a> {
    Converted(Ty),
    Tested,
    Initializing(&'a [Ty]),
}

impl Checker<'_> {
    /// `build` makes the term for this use of the expression.
    #[inline(always)]
    pub(super) fn used_expression(
        &mut self,
        role: Role,
        expr: &Expr,
        usage: Use<'_>,
        build: impl FnOnce(&mut Self, &mut TermBuilder) -> NodeId,
    ) -> Gist {
        let Some(gist) = self.glance(expr, usage) else { return self.full_expression(role, Goal::Any, build) };
        #[cfg(test)]
        self.context.memo.glances.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        debug_assert_eq!(gist, self.full_expression(role, Goal::Any, build));
        gist
    }

    fn glance(&mut self, expr: &Expr, usage: Use<'_>) -> Option<Gist> {
        let is_plain = self.skims() && self.is_between_expressions() && !self.may_see_dimensions();
        let skim = self.skim.as_mut().filter(|_| is_plain)?;
        let mut recall = Recall::new(skim.phrasebook, &self.scope);
        let value = wording(&mut recall, expr)?;
        let root = match usage {
            Use::Converted(ty) => recall.converted(Head::Cast(CastManner::Implicit, ty), value),
            Use::Tested => {
                let test = infix(&mut recall, sym!("?!=?"), [value, rvalue(Ty::zero())])?;
                recall.converted(Head::Cast(CastManner::Implicit, Ty::int()), test)
            }
            Use::Initializing(targets) => recall.converted(Head::Initialize(targets), value),
        };
        recall.root(root?, Goal::Any)
    }
}

#[inline(always)]
fn wording(recall: &mut Recall<'_>, expr: &Expr) -> Option<Wording> {
    match &expr.kind {
        ExprKind::Name(name) if !name.is_reserved() => Some(recall.name(*name)),
        ExprKind::Literal(literal) if let LiteralType::Plain(ty) = literal_ty(literal) => Some(rvalue(ty)),
        other => compound(recall, other),
    }
}

fn compound(recall: &mut Recall<'_>, kind: &ExprKind) -> Option<Wording> {
    let (callee, arguments) = match kind {
        ExprKind::Formula(steps) => return formula(recall, steps),
        ExprKind::Member { base, member: Member::Named(name) } if !name.text.as_str().is_empty() => {
            let base = wording(recall, base)?;
            return recall.with_operand(Wording::of(Head::Member(name.text)), base);
        }
        ExprKind::Operator { name, operands } if name.text != sym!("?{}") => (name.text, operands),
        ExprKind::Call { callee, arguments } => match callee.kind {
            ExprKind::Name(name) if !name.is_reserved() => (name, arguments),
            _ => return None,
        },
        _ => return None,
    };
    let call = recall.call(callee);
    arguments.iter().try_fold(call, |call, argument| {
        let argument = wording(recall, argument)?;
        recall.with_operand(call, argument)
    })
}

fn formula(recall: &mut Recall<'_>, formula: &Formula) -> Option<Wording> {
    formula.fold(
        #[inline(always)]
        |piece| match piece {
            Piece::Operand(operand) => wording(recall, operand),
            Piece::Call(operator, operands) => infix(recall, operator.name.text, operands),
        },
    )
}

#[inline(always)]
fn infix(recall: &mut Recall<'_>, name: Symbol, [left, right]: [Wording; 2]) -> Option<Wording> {
    let call = recall.call(name);
    let call = recall.with_operand(call, left)?;
    recall.with_operand(call, right)
}

fn rvalue(ty: Ty) -> Wording {
    Wording::of(Head::Fixed(Value::rvalue(ty)))
}
