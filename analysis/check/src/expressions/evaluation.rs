//! Integer constant expressions, as GCC folds them in the code that the compiler generates.

use cfa_base::DataModel;
use cfa_hir::{Basic, Expr, ExprKind, Literal, LogicalKind, MeasureKind, Name, TypeOrExpr, TypeRef};
use cfa_syntax::Symbol;
use cfa_types::scope::Key;
use cfa_types::{DeclKind, Origin, Ty};

use super::constant;
use super::integers::Integer;
use super::literals::literal_ty;
use crate::context::Context;
use crate::types::{dimension, has_variable_size, layout_of, lower_operand, lower_type};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[expect(clippy::enum_variant_names)]
pub(crate) enum Constant {
    Value(i128),
    /// The value is certainly not known until the program runs.
    NotConstant,
    /// GCC may well know the value, but we do not.
    Unknown,
}

/// The error is never a [`Constant::Value`].
type Folded = Result<Integer, Constant>;

/// Works out an integer expression, and reports nothing.
pub(crate) fn evaluate(cx: &mut Context, expr: &Expr) -> Constant {
    fold(cx, expr).map_or_else(|failure| failure, |integer| Constant::Value(integer.value))
}

fn fold(cx: &mut Context, expr: &Expr) -> Folded {
    let model = cx.scope.data_model();
    match &expr.kind {
        ExprKind::Literal(literal) => fold_literal(literal, model).ok_or(Constant::Unknown),
        ExprKind::Name(name) => fold_name(cx, *name),
        ExprKind::Qualified { ty, name } => {
            let owner = quietly(cx, |cx| lower_type(cx, ty));
            let enumeration = owner.tag().and_then(|tag| cx.scope.enumeration(tag)).ok_or(Constant::Unknown)?;
            let found = enumeration.enumerators.iter().find(|(decl, _)| decl.name == name.text);
            found.and_then(|(decl, _)| enumerator(decl.kind, decl.ty)).ok_or(Constant::Unknown)
        }
        ExprKind::Cast { ty, operand, .. } => {
            let value = fold(cx, operand)?;
            let ty = quietly(cx, |cx| lower_type(cx, ty));
            let basic = layout_of(&cx.scope, ty).and(ty.as_basic());
            basic.and_then(|basic| Integer::new(value.value, basic.as_on(model))).ok_or(Constant::Unknown)
        }
        ExprKind::Conditional { condition, then, otherwise } => conditional(cx, condition, then.as_deref(), otherwise),
        ExprKind::Logical(kind, first, second) => logical(cx, *kind, first, second),
        ExprKind::Measure { kind: MeasureKind::Count, .. } => size(constant(cx, expr).map(|count| count as u64), model),
        ExprKind::Measure { kind, operand } => measure(cx, *kind, operand),
        ExprKind::Offsetof { ty, member } => size(offset(cx, ty, *member), model),
        ExprKind::Operator { name, operands } => operation(cx, name.text, operands),
        ExprKind::Call { callee, arguments } if let ExprKind::Name(name) = callee.kind => {
            if name.is_operator() {
                operation(cx, name, arguments)
            } else {
                Err(call(cx, name, arguments))
            }
        }
        ExprKind::Member { base, .. } => fold(cx, base).and(Err(Constant::Unknown)),
        ExprKind::VaArg { .. } => Err(Constant::NotConstant),
        _ => Err(Constant::Unknown),
    }
}

/// Lowers a type that is also lowered for the report. It is read as the library's types are, without resolving its
/// lengths, or each `sizeof` inside another would double the work. A tag that it defines is forgotten.
fn quietly(cx: &mut Context, lower: impl FnOnce(&mut Context) -> Ty) -> Ty {
    let was_in_library = std::mem::replace(&mut cx.items.is_in_library, true);
    let ty = cx.silently(|cx| cx.in_block(lower));
    cx.items.is_in_library = was_in_library;
    ty
}

fn size(bytes: Option<u64>, model: DataModel) -> Folded {
    bytes.and_then(|bytes| Integer::new(bytes.into(), Basic::UnsignedLong.as_on(model))).ok_or(Constant::Unknown)
}

fn fold_literal(literal: &Literal, model: DataModel) -> Option<Integer> {
    let ty = literal_ty(literal).plain()?;
    let value = match literal {
        Literal::Number(number) => number.value()?,
        Literal::Character(text) => character(text.as_str().split_once('\'')?.1.strip_suffix('\'')?)?.into(),
        Literal::String(_) => return None,
    };
    let basic = ty.as_basic().unwrap_or(Basic::Int);
    // A number that is too large for the target's `long` is a `long long` to GCC.
    let narrow = Integer::new(value.into(), basic.as_on(model)).filter(|narrow| narrow.value == value.into());
    narrow.or_else(|| Integer::new(value.into(), basic))
}

/// The value of the text between a character's quotes.
fn character(text: &str) -> Option<u32> {
    match text.as_bytes() {
        [b'\\', b'x', ..] => u32::from_str_radix(&text[2..], 16).ok(),
        [b'\\', b'0'..=b'7', ..] if text.len() <= 4 => u32::from_str_radix(&text[1..], 8).ok(),
        [b'\\', letter] => {
            let control = b"abtnvfr".iter().zip(7..).find(|(known, _)| *known == letter);
            Some(control.map_or(if letter.eq_ignore_ascii_case(&b'e') { 27 } else { (*letter).into() }, |it| it.1))
        }
        [byte] => Some((*byte).into()),
        _ => None,
    }
}

fn fold_name(cx: &Context, name: Symbol) -> Folded {
    if dimension(cx, name).is_some() {
        return Err(Constant::NotConstant);
    }
    let is_variable = |kind| matches!(kind, DeclKind::Variable | DeclKind::Member { .. } | DeclKind::Assertion);
    match &cx.scope.overloads(name)[..] {
        _ if cx.is_blind => Err(Constant::Unknown),
        [only] if let Some(value) = enumerator(only.decl.kind, only.decl.ty) => Ok(value),
        all @ [_, ..] if all.iter().all(|it| is_variable(it.decl.kind) && !it.decl.ty.is_unknown()) => {
            Err(Constant::NotConstant)
        }
        _ => Err(Constant::Unknown),
    }
}

/// A Cforall enumerator has no one value: it is its position or its base value, by how it is used.
fn enumerator(kind: DeclKind, ty: Ty) -> Option<Integer> {
    let (DeclKind::Enumerator { value, .. }, true) = (kind, ty.is_c_enum()) else { return None };
    Integer::new(i32::try_from(value?).ok()?.into(), Basic::Int)
}

fn logical(cx: &mut Context, kind: LogicalKind, first: &Expr, second: &Expr) -> Folded {
    let decides = |operand: Integer| operand.is_true() == (kind == LogicalKind::Or);
    match (fold(cx, first), fold(cx, second)) {
        (Ok(first), _) if decides(first) => Ok(first.is_true().into()),
        (Ok(_), second) => Ok(second?.is_true().into()),
        (Err(failure), Ok(second)) if !decides(second) => Err(failure),
        (Err(Constant::NotConstant), Err(Constant::NotConstant)) => Err(Constant::NotConstant),
        _ => Err(Constant::Unknown),
    }
}

fn conditional(cx: &mut Context, condition: &Expr, then: Option<&Expr>, otherwise: &Expr) -> Folded {
    let condition = fold(cx, condition);
    let (then, otherwise) = (then.map_or(condition, |then| fold(cx, then)), fold(cx, otherwise));
    match (condition, then, otherwise) {
        (Ok(condition), Ok(then), Ok(otherwise)) => {
            let chosen = if condition.is_true() { then } else { otherwise };
            Integer::new(chosen.value, then.common_type(otherwise)).ok_or(Constant::Unknown)
        }
        (Ok(condition), ..) => if condition.is_true() { then } else { otherwise }.and(Err(Constant::Unknown)),
        // GCC folds `x ? 1 : 1`.
        (Err(failure), Ok(then), Ok(otherwise)) if then.value != otherwise.value => Err(failure),
        _ => Err(Constant::Unknown),
    }
}

fn measure(cx: &mut Context, kind: MeasureKind, operand: &TypeOrExpr) -> Folded {
    if let TypeOrExpr::Expr(Expr { kind: ExprKind::Name(name), .. }) = operand
        && cx.scope.newest(Key::Attributed(*name)).is_some()
    {
        return Err(Constant::Unknown);
    }
    let ty = quietly(cx, |cx| lower_operand(cx, operand)).without_references();
    let (layout, model) = (layout_of(&cx.scope, ty), cx.scope.data_model());
    match (kind, operand) {
        // The compiler measures a parameter `int cells[4]` as the array that it is written as.
        (_, TypeOrExpr::Expr(_)) if ty.pointee().is_some() && cx.function.is_some() => Err(Constant::Unknown),
        (MeasureKind::Size, _) if has_variable_size(&cx.scope, ty) => Err(Constant::NotConstant),
        (MeasureKind::Size, _) => size(layout.map(|layout| layout.size), model),
        // On x86, GCC has two answers for a type of 8 bytes: its alignment as a member, and the one that it prefers.
        _ if model == DataModel::Ilp32
            && ty.innermost_element().as_basic().is_some_and(|it| it.as_on(model).size() >= 8) =>
        {
            Err(Constant::Unknown)
        }
        (_, TypeOrExpr::Type(_)) => size(layout.map(|layout| layout.alignment), model),
        _ => Err(Constant::Unknown),
    }
}

fn offset(cx: &mut Context, ty: &TypeRef, member: Name) -> Option<u64> {
    let owner = quietly(cx, |cx| lower_type(cx, ty));
    let definition = cx.scope.aggregate(owner.tag()?)?;
    let index = definition.fields().iter().position(|field| field.name == Some(member.text))?;
    definition.layout.as_ref()?.offsets.get(index).copied()
}

fn operation(cx: &mut Context, name: Symbol, operands: &[Expr]) -> Folded {
    let operator = name.as_str();
    match operands {
        [operand] => fold(cx, operand)?.unary(operator).ok_or(Constant::Unknown),
        [left, right] => match (fold(cx, left), fold(cx, right)) {
            (Ok(_), Ok(divisor)) if matches!(operator, "?/?" | "?%?") && !divisor.is_true() => {
                Err(Constant::NotConstant)
            }
            (Ok(_), Ok(_)) if operator == "?\\?" => Err(Constant::NotConstant),
            (Ok(left), Ok(right)) => left.binary(operator, right).ok_or(Constant::Unknown),
            (Ok(known), Err(failure)) | (Err(failure), Ok(known)) if !may_absorb(operator, known) => Err(failure),
            (Err(Constant::NotConstant), Err(Constant::NotConstant)) if !may_cancel(operator, left, right) => {
                Err(Constant::NotConstant)
            }
            _ => Err(Constant::Unknown),
        },
        _ => Err(Constant::Unknown),
    }
}

/// Whether GCC may fold an operator from one operand alone, as in `x * 0` or `u >= 0`.
fn may_absorb(operator: &str, known: Integer) -> bool {
    match operator {
        "?+?" | "?-?" | "?^?" | "?[?]" | "?=?" => false,
        "?*?" | "?&?" | "?/?" | "?<<?" | "?>>?" | "?<?" | "?<=?" | "?>?" | "?>=?" => known.value == 0,
        _ => (-1..=1).contains(&known.value),
    }
}

/// Whether GCC may fold an operator whose operands are alike, as in `x - x`.
fn may_cancel(operator: &str, left: &Expr, right: &Expr) -> bool {
    let are_different = matches!((&left.kind, &right.kind), (ExprKind::Name(a), ExprKind::Name(b)) if a != b);
    !are_different && !matches!(operator, "?+?" | "?*?" | "?[?]" | "?=?")
}

/// GCC folds its built-ins, and C's functions such as `strlen`, when their arguments are constant.
fn call(cx: &mut Context, name: Symbol, arguments: &[Expr]) -> Constant {
    let is_own = |cx: &Context| {
        let mut links = cx.scope.chain(Key::Value(name));
        let in_main_file = links.all(|link| link.place.is_some_and(|place| place.part == cfa_hir::Part::Main));
        in_main_file && cx.scope.overloads(name).iter().all(|it| it.decl.origin == Origin::Written)
    };
    let is_variable = |argument| evaluate(cx, argument) == Constant::NotConstant;
    let may_fold = !arguments.is_empty() && !arguments.iter().any(is_variable) && !is_own(cx);
    if may_fold || name.is_reserved() || !cx.scope.declares(name) { Constant::Unknown } else { Constant::NotConstant }
}
