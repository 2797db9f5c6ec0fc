//! The labels of a `switch` or a `choose`.

use std::collections::BTreeMap;

use cfa_hir::{Basic, Expr, Place, Span};
use cfa_resolve::Goal;
use cfa_types::{Decl, DeclKind, Ty, TyKind};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::expressions::{self, Constant, evaluate};
use crate::{CaseFault, DiagnosticKind, Role};

/// A `switch` whose body is being read.
pub(super) struct Switch {
    subject: Ty,
    /// Each range of values so far, by its lowest, with its highest and where it is written.
    ranges: BTreeMap<i128, (i128, Place)>,
    /// The enumerators so far, if the subject is of a Cforall enumeration.
    enumerators: FxHashMap<Decl, Place>,
    default: Option<Place>,
}

/// What a `case` is compared with.
enum Label {
    Value(i128),
    Enumerator(Decl),
    Unknown,
}

impl Switch {
    pub fn new(subject: Ty) -> Switch {
        Switch { subject, ranges: BTreeMap::new(), enumerators: FxHashMap::default(), default: None }
    }

    /// Notes a label, and returns the fault and the earlier label if it repeats one.
    fn add(&mut self, low: Label, high: Option<Label>, place: Place) -> Option<(CaseFault, Place)> {
        let (low, high) = match (low, high) {
            (Label::Enumerator(decl), None) => {
                return Some((CaseFault::DuplicateEnumerator(decl.name), self.enumerators.insert(decl, place)?));
            }
            (Label::Value(low), None) => (low, low),
            (Label::Value(low), Some(Label::Value(high))) if low <= high => (low, high),
            _ => return None,
        };
        match self.ranges.range(..=high).next_back() {
            Some((&start, &(end, earlier))) if end >= low => Some((CaseFault::Duplicate(start.max(low)), earlier)),
            _ => {
                self.ranges.insert(low, (high, place));
                None
            }
        }
    }
}

/// Reads the values of a `case`, or of `default` if there are none.
pub(super) fn case(cx: &mut Context, values: &[(Expr, Option<Expr>)]) {
    let subject = current(cx).map_or(Ty::unknown(), |switch| switch.subject);
    if values.is_empty() {
        let place = cx.place(Span::FIRST_TOKEN);
        if let Some(earlier) = current(cx).and_then(|switch| switch.default.replace(place)) {
            cx.error_beside(Span::FIRST_TOKEN, DiagnosticKind::InvalidCase(CaseFault::SecondDefault), Some(earlier));
        }
    }
    for (low, high) in values {
        let span = Span { end: high.as_ref().unwrap_or(low).span.end, ..low.span };
        let (low, high, place) =
            (label(cx, low, subject), high.as_ref().map(|it| label(cx, it, subject)), cx.place(span));
        if let Some((fault, earlier)) = current(cx).and_then(|switch| switch.add(low, high, place)) {
            cx.error_beside(span, DiagnosticKind::InvalidCase(fault), Some(earlier));
        }
    }
}

fn current<'a>(cx: &'a mut Context) -> Option<&'a mut Switch> {
    cx.function.as_mut()?.switch.as_mut()
}

fn label(cx: &mut Context, value: &Expr, subject: Ty) -> Label {
    let resolved = expressions::resolve(cx, Role::Operand, Goal::Any, |term| term.converted(value, subject));
    if resolved.expr_type.has_failure || resolved.expr_type.ty.is_unknown() || cx.is_blind {
        return Label::Unknown;
    }
    let is_cforall_enum = |ty: Ty| matches!(ty.kind(), TyKind::Enum(_)) && !ty.is_c_enum();
    let enumerator = match &resolved.picks[..] {
        [only] if matches!(only.decl.kind, DeclKind::Enumerator { .. }) && is_cforall_enum(only.decl.ty) => {
            Some(only.decl)
        }
        _ => None,
    };
    if is_cforall_enum(subject) {
        return enumerator.map_or(Label::Unknown, Label::Enumerator);
    }
    // The value of a typed enumerator is the result of a call.
    let is_floating = resolved.expr_type.discarded.as_basic().is_some_and(|basic| !basic.is_integer());
    match if enumerator.is_some() || is_floating { Constant::NotConstant } else { evaluate(cx, value) } {
        Constant::Value(value) => Label::Value(promoted(cx, value, subject)),
        Constant::Unknown => Label::Unknown,
        Constant::NotConstant => {
            cx.error(value.span, DiagnosticKind::InvalidCase(CaseFault::NotConstant));
            Label::Unknown
        }
    }
}

/// Converts a value to the type that the subject has after C's integer promotions.
fn promoted(cx: &Context, value: i128, subject: Ty) -> i128 {
    match subject.as_basic().map(|basic| basic.as_on(cx.scope.data_model()).common(Basic::Int)) {
        Some(Basic::Int) => (value as i32).into(),
        Some(Basic::UnsignedInt) => (value as u32).into(),
        Some(Basic::Long | Basic::LongLong) => (value as i64).into(),
        Some(Basic::UnsignedLong | Basic::UnsignedLongLong) => (value as u64).into(),
        _ => value,
    }
}
