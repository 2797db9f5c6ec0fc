//! C's initializers: braces, designators, and which member each value is for.

use cfa_hir::{Designated, Designator, Expr, ExprKind, Initializer, Literal, Name, Span};
use cfa_types::{Length, Ty, TyKind};
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, DEPTH_LIMIT, Subobject, has_known_room};
use super::statics::needs_run_time;
use crate::context::Context;
use crate::expressions::{Constant, constant, evaluate, initial_value};
use crate::{ConstantNeed, DeclarationFault, DiagnosticKind, InitializerFault, Subject, Undeclared};

/// Initializes an object without a constructor.
pub(crate) fn initialize_plainly(cx: &mut Context, ty: Ty, initializer: &Initializer) {
    InitializerWalk { cx, is_static: false }.initializer(ty, initializer);
}

/// Initializes an object before the program runs.
pub(crate) fn initialize_statically(cx: &mut Context, ty: Ty, initializer: &Initializer) {
    InitializerWalk { cx, is_static: true }.initializer(ty, initializer);
}

struct InitializerWalk<'a, 'db> {
    cx: &'a mut Context<'db>,
    is_static: bool,
}

/// An aggregate that one value has filled, and the type that C would give the next value to.
///
/// The compiler moves on by one scalar whatever a value fills:
///
/// ```cfa
/// struct point { int x, y; } origin;
/// void f() { point line[2] = { origin, origin }; }  // the second is for line[0].y
/// ```
#[derive(Clone, Copy)]
struct Filled {
    aggregate: Ty,
    next_in_c: Ty,
}

fn is_string(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::Literal(Literal::String(_)))
}

impl InitializerWalk<'_, '_> {
    fn fault(&mut self, span: Span, fault: InitializerFault) {
        self.cx.error(span, DiagnosticKind::InvalidInitializer(fault));
    }

    fn initializer(&mut self, ty: Ty, initializer: &Initializer) {
        match initializer {
            Initializer::List { elements, span } => self.list(ty, elements, *span),
            Initializer::Single(value) => {
                let is_resolved = self.value(value, &[ty]).is_some();
                if is_resolved && ty.element().is_some() && !is_string(value) {
                    self.fault(value.span, InitializerFault::ArrayWithoutBraces);
                }
            }
        }
    }

    /// Resolves a value, and returns the one of the targets that it is for.
    fn value(&mut self, value: &Expr, targets: &[Ty]) -> Option<Ty> {
        let chosen = initial_value(self.cx, value, targets);
        if chosen.has_failure || chosen.ty.is_unknown() {
            return None;
        }
        if self.is_static && needs_run_time(self.cx, value, targets.last().is_some_and(|ty| ty.is_reference())) {
            self.fault(value.span, InitializerFault::NotConstant);
        }
        Some(chosen.ty)
    }

    fn list(&mut self, ty: Ty, elements: &[Designated], span: Span) {
        if self.cx.is_reporting() {
            self.cx.report.initializer_lists.push((self.cx.place(span), ty));
        }
        if elements.is_empty() && matches!(ty.kind(), TyKind::Basic(_) | TyKind::Pointer(_) | TyKind::Enum(_)) {
            self.fault(span, InitializerFault::EmptyScalar(ty));
        }
        // After a fault the place is lost, until a designator gives a new one.
        let (mut place, mut filled) = (Some(Cursor(vec![Subobject::first_of(ty)])), None);
        for Designated { designators, value } in elements {
            if !designators.is_empty() {
                (place, filled) = (self.designated(ty, designators), None);
            }
            place = match place {
                Some(cursor) => self.element(ty, value, cursor, designators.len(), &mut filled),
                None => {
                    self.initializer(Ty::unknown(), value);
                    None
                }
            };
        }
    }

    /// Reads one element of the list for `ty`, and returns the place of the next.
    fn element(
        &mut self,
        ty: Ty,
        element: &Initializer,
        mut cursor: Cursor,
        designators: usize,
        filled: &mut Option<Filled>,
    ) -> Option<Cursor> {
        let (Initializer::Single(Expr { span, .. }) | Initializer::List { span, .. }) = *element;
        if let Initializer::List { .. } = element {
            cursor.0.truncate(designators.max(1));
        }
        let (current, before) = (cursor.0.last().and_then(|it| it.ty(&self.cx.scope)), filled.take());
        match (current, element) {
            (Some(member), Initializer::Single(value)) => {
                *filled = self.elided_braces(member, value, &mut cursor, before)?
            }
            (Some(member), Initializer::List { .. }) => self.initializer(member, element),
            // GCC only warns of braces past the end of an array.
            (None, Initializer::List { .. }) if let Some(member) = ty.element() => self.initializer(member, element),
            (None, _) => {
                if has_known_room(&self.cx.scope, ty) {
                    self.fault(span, InitializerFault::TooMany(ty));
                }
                self.initializer(Ty::unknown(), element);
                return None;
            }
        }
        cursor.advance(&self.cx.scope);
        Some(cursor)
    }

    /// A value with no braces of its own is for the member, or for that one's first member, and so on inwards.
    /// Returns `None` after a fault.
    fn elided_braces(
        &mut self,
        member: Ty,
        value: &Expr,
        cursor: &mut Cursor,
        before: Option<Filled>,
    ) -> Option<Option<Filled>> {
        let nest = self.nest(member);
        let (&leaf, outer) = nest.split_last()?;
        let holder = outer.last().copied().or(cursor.0.last().map(|it| it.container))?;
        if is_string(value) && leaf.is_integer() && holder.element().is_some() {
            self.fault(value.span, InitializerFault::StringInBraces);
            return None;
        }
        let skipped = before.iter().flat_map(|before| self.nest(before.next_in_c));
        let targets = Vec::from_iter(skipped.chain(nest.iter().copied()).filter(|ty| ty.element().is_none()));
        let chosen = self.value(value, &targets)?;
        let Some(depth) = nest.iter().rposition(|ty| ty.element().is_none() && ty.decayed() == chosen) else {
            if let Some(before) = before {
                self.fault(value.span, InitializerFault::AfterAggregate(before.aggregate));
                return None;
            }
            cursor.0.extend(outer.iter().copied().map(Subobject::first_of));
            return Some(None);
        };
        cursor.0.extend(nest[..depth].iter().copied().map(Subobject::first_of));
        if chosen.tag().is_none() || depth == outer.len() {
            return Some(None);
        }
        let mut in_c = Cursor(cursor.0.clone());
        in_c.advance(&self.cx.scope);
        cursor.0.extend(outer[depth..].iter().copied().map(Subobject::first_of));
        let next_in_c = in_c.0.last().and_then(|it| it.ty(&self.cx.scope));
        Some(next_in_c.map(|next_in_c| Filled { aggregate: chosen, next_in_c }))
    }

    /// A type, its first member, that one's first member, and so on.
    fn nest(&self, ty: Ty) -> Vec<Ty> {
        let first = |&ty: &Ty| match ty.kind() {
            TyKind::Array(..) | TyKind::Tuple(_) | TyKind::Aggregate(..) => Subobject::first_of(ty).ty(&self.cx.scope),
            _ => None,
        };
        std::iter::successors(Some(ty), first).take(DEPTH_LIMIT).collect()
    }

    fn designated(&mut self, ty: Ty, designators: &[Designator]) -> Option<Cursor> {
        let mut cursor = Cursor::default();
        for (count, designator) in (1..).zip(designators) {
            let container =
                cursor.0.last().map_or(Some(ty), |it| it.ty(&self.cx.scope)).filter(|it| !it.is_unknown())?;
            match designator {
                Designator::Member(name) => self.member(container, *name, count == designators.len(), &mut cursor)?,
                Designator::Index(index) | Designator::Range(_, index) => {
                    let element = Subobject { container, index: self.index(container, index, count == 1)? };
                    let is_inside = element.ty(&self.cx.scope).is_some();
                    cursor.0.push(if is_inside { element } else { Subobject::first_of(container) });
                }
                Designator::Members(_) => return None,
            }
        }
        Some(cursor)
    }

    /// The position that an index designates. Only the first index of a designation is held to the array's length.
    fn index(&mut self, container: Ty, written: &Expr, is_first: bool) -> Option<u64> {
        let fault = match (container.kind(), evaluate(self.cx, written)) {
            (&TyKind::Array(_, Length::Known(length)), Constant::Value(index))
                if is_first && !(0..length.into()).contains(&index) =>
            {
                DiagnosticKind::InvalidInitializer(InitializerFault::IndexOutOfBounds { index, length })
            }
            (TyKind::Array(..), Constant::NotConstant) => {
                DiagnosticKind::InvalidDeclaration(DeclarationFault::NotConstant(ConstantNeed::Index))
            }
            (TyKind::Array(..) | TyKind::Tuple(_), _) => {
                return Some(constant(self.cx, written).and_then(|index| index.try_into().ok()).unwrap_or(0));
            }
            // The compiler reads `[name]` as `.name` here.
            _ if matches!(written.kind, ExprKind::Name(_)) => return None,
            _ => DiagnosticKind::InvalidInitializer(InitializerFault::WrongDesignator(container)),
        };
        self.cx.error(written.span, fault);
        None
    }

    fn member(&mut self, owner: Ty, Name { text: name, span }: Name, is_last: bool, cursor: &mut Cursor) -> Option<()> {
        let Some(definition) = owner.tag().and_then(|tag| self.cx.scope.aggregate(tag)).cloned() else {
            // The compiler reads `.name` as `[name]` in an array.
            if owner.element().is_none() || !self.cx.scope.declares(name) {
                self.fault(span, InitializerFault::WrongDesignator(owner));
            }
            return None;
        };
        if !cursor.enter_member(&self.cx.scope, owner, name, &mut FxHashSet::default()) {
            if !definition.damaged {
                self.cx.error(span, DiagnosticKind::Undeclared(Undeclared::Member { owner, name }));
            }
            return None;
        }
        let member = cursor.0.last()?;
        let (holder, field) = (self.cx.scope.aggregate(member.container.tag()?)?, member.field(&self.cx.scope)?);
        self.cx.name_ref(span, Subject::Value(holder.decl_of(name, field)), field.place);
        match definition.fields_named(Some(name)).count() {
            0 => self.fault(span, InitializerFault::AnonymousMember(name)),
            2.. if is_last => self.fault(span, InitializerFault::OverloadedMember(name)),
            _ => return Some(()),
        }
        None
    }
}
