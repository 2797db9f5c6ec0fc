//! C's initializers: braces, designators, and the way from each member to the next.

use cfa_hir::{Designated, Designator, Expr, ExprKind, Initializer, Literal, Name};
use cfa_syntax::Symbol;
use cfa_types::scope::{Field, Scope};
use cfa_types::{Length, Tag, TagKind, Ty, TyKind};
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::expressions::{constant, initial_value};
use crate::{DiagnosticKind, Subject, Undeclared};

/// An aggregate that contains itself is an error elsewhere, and must not hang the walk.
const DEPTH_LIMIT: usize = 64;

/// Initializes an object without a constructor.
pub(crate) fn initialize_plainly(cx: &mut Context, ty: Ty, initializer: &Initializer) {
    match initializer {
        Initializer::Single(value) => _ = initial_value(cx, value, &[ty]),
        Initializer::List { elements, .. } => initializer_list(cx, ty, elements),
    }
}

fn initializer_list(cx: &mut Context, ty: Ty, elements: &[Designated]) {
    let mut cursor = Cursor(vec![Subobject::first_of(ty)]);
    for element in elements {
        if !element.designators.is_empty() {
            cursor = designated(cx, ty, &element.designators).unwrap_or_default();
        }
        cursor.skip_padding(&cx.scope);
        let current = cursor.0.last().and_then(|it| it.ty(&cx.scope)).unwrap_or(Ty::unknown());
        match &element.value {
            Initializer::List { elements, .. } => initializer_list(cx, current, elements),
            Initializer::Single(value) => elided_braces(cx, current, value, &mut cursor),
        }
        cursor.advance(&cx.scope);
    }
}

/// A value with no braces of its own is for the member, or for that one's first member, and so on inwards.
fn elided_braces(cx: &mut Context, member: Ty, value: &Expr, cursor: &mut Cursor) {
    let first = |&ty: &Ty| match ty.kind() {
        TyKind::Array(..) | TyKind::Tuple(_) | TyKind::Aggregate(..) => Subobject::first_of(ty).ty(&cx.scope),
        _ => None,
    };
    let nest: Vec<Ty> = std::iter::successors(Some(member), first).take(DEPTH_LIMIT).collect();
    let is_text = matches!(value.kind, ExprKind::Literal(Literal::String(_)));
    let is_target = |ty: &Ty| ty.element().is_none_or(|element| is_text && element.is_integer());
    let mut targets: Vec<Ty> = nest.iter().copied().filter(is_target).collect();
    if let (true, [Subobject { container, index: 0 }]) = (is_text && member.is_integer(), &cursor.0[..]) {
        // The string is for the whole array, as in `char text[] = { "braced" }`.
        targets.insert(0, *container);
    }
    let chosen = initial_value(cx, value, &targets).ty;
    let depth = nest.iter().rposition(|ty| is_target(ty) && ty.decayed() == chosen).unwrap_or(nest.len() - 1);
    cursor.0.extend(nest[..depth].iter().copied().map(Subobject::first_of));
}

fn designated(cx: &mut Context, ty: Ty, designators: &[Designator]) -> Option<Cursor> {
    let mut cursor = Cursor::default();
    for designator in designators {
        let container = cursor.0.last().map_or(Some(ty), |it| it.ty(&cx.scope))?;
        match designator {
            Designator::Member(name) => designated_member(cx, container, *name, &mut cursor)?,
            Designator::Index(index) | Designator::Range(_, index) => {
                let index = constant(cx, index).and_then(|index| index.try_into().ok()).unwrap_or(0);
                let element = Subobject { container, index };
                cursor.0.push(if element.ty(&cx.scope).is_some() { element } else { Subobject::first_of(container) });
            }
            Designator::Members(_) => return None,
        }
    }
    Some(cursor)
}

fn designated_member(cx: &mut Context, owner: Ty, Name { text: name, span }: Name, cursor: &mut Cursor) -> Option<()> {
    if !cursor.enter_member(&cx.scope, owner, name, &mut FxHashSet::default()) {
        if !cx.scope.aggregate(owner.tag()?)?.damaged {
            cx.error(span, DiagnosticKind::Undeclared(Undeclared::Member { owner, name }));
        }
        return None;
    }
    let member = cursor.0.last()?;
    let (definition, field) = (cx.scope.aggregate(member.container.tag()?)?, member.field(&cx.scope)?);
    cx.name_ref(span, Subject::Value(definition.decl_of(name, field)), field.place);
    Some(())
}

/// A position in an aggregate, an array or a tuple.
#[derive(Clone, Copy)]
struct Subobject {
    container: Ty,
    index: u64,
}

impl Subobject {
    fn first_of(container: Ty) -> Subobject {
        Subobject { container, index: 0 }
    }

    fn field(self, scope: &Scope) -> Option<&Field> {
        scope.aggregate(self.container.tag()?)?.fields().get(self.index as usize)
    }

    /// The subobject's type, or `None` past the end. A scalar in braces is its own only member.
    fn ty(self, scope: &Scope) -> Option<Ty> {
        match self.container.kind() {
            TyKind::Array(_, Length::Known(length)) if self.index >= *length => None,
            TyKind::Array(element, _) => Some(*element),
            TyKind::Tuple(elements) => elements.get(self.index as usize).copied(),
            TyKind::Aggregate(tag, _) => Some(scope.aggregate(*tag)?.field_ty(self.field(scope)?, self.container)),
            _ => (self.index == 0).then_some(self.container),
        }
    }
}

/// The path from a pair of braces to the subobject that the next value is for. It is empty past the end.
#[derive(Default)]
struct Cursor(Vec<Subobject>);

impl Cursor {
    fn advance(&mut self, scope: &Scope) {
        while let Some(last) = self.0.last_mut() {
            last.index = last.index.saturating_add(1);
            let is_union = last.container.tag().is_some_and(|tag| tag.kind == TagKind::Union);
            if !is_union && last.ty(scope).is_some() {
                return;
            }
            self.0.pop();
        }
    }

    fn skip_padding(&mut self, scope: &Scope) {
        while self.0.last().and_then(|last| last.field(scope)).is_some_and(Field::is_padding) {
            self.advance(scope);
        }
    }

    /// Goes to a member, through anonymous ones if need be. Returns whether there is one.
    fn enter_member(&mut self, scope: &Scope, container: Ty, name: Symbol, searched: &mut FxHashSet<Tag>) -> bool {
        let unsearched = container.tag().filter(|&tag| searched.insert(tag));
        let Some(definition) = unsearched.and_then(|tag| scope.aggregate(tag)) else { return false };
        for (field, index) in definition.fields().iter().zip(0..) {
            self.0.push(Subobject { container, index });
            let may_hold_it = field.is_anonymous() && self.0.len() < DEPTH_LIMIT;
            if field.name == Some(name)
                || may_hold_it && self.enter_member(scope, definition.field_ty(field, container), name, searched)
            {
                return true;
            }
            self.0.pop();
        }
        false
    }
}
