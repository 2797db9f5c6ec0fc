//! C's initializers: braces, designators, and the walk from each member to the next.

use cfa_syntax::Symbol;
use rustc_hash::FxHashSet;

use super::{Checker, Role, Subject, code};
use crate::hir::{Designated, Designator, Expr, ExprKind, Initializer};
use crate::resolve::{Gist, Goal, Node};
use crate::types::{Length, Tag, TagKind, Ty, TyKind};

/// An aggregate that contains itself is an error elsewhere, and must not hang the walk.
const DEPTH_LIMIT: usize = 64;

/// A position in an aggregate, array or tuple. A path of them leads from a pair of braces to the next member.
#[derive(Clone, Copy)]
struct Step {
    container: Ty,
    index: u64,
}

impl Checker<'_> {
    pub(super) fn initialize_plainly(&mut self, ty: Ty, initializer: &Initializer) {
        match initializer {
            Initializer::Single(value) => _ = self.initial_value(value, &[ty]),
            Initializer::List { elements, .. } => self.initializer_list(ty, elements),
        }
    }

    pub(super) fn initial_value(&mut self, value: &Expr, targets: &[Ty]) -> Gist {
        self.full_expression(Role::Initializer, Goal::Any, |checker, term| {
            let node = checker.node(term, value);
            term.implicit(Node::Initialize(targets.into(), node), value.span)
        })
    }

    fn initializer_list(&mut self, ty: Ty, elements: &[Designated]) {
        let mut path = vec![Step { container: ty, index: 0 }];
        for element in elements {
            if !element.designators.is_empty() {
                path = self.designated(ty, &element.designators).unwrap_or_default();
            }
            self.skip_padding(&mut path);
            let current = path.last().and_then(|&step| self.member_at(step)).unwrap_or(Ty::unknown());
            match &element.value {
                Initializer::List { elements, .. } => self.initializer_list(current, elements),
                Initializer::Single(value) => self.elided_braces(current, value, &mut path),
            }
            self.advance(&mut path);
        }
    }

    /// A value with no braces of its own is for the member, or for that one's first member, and so on inwards.
    fn elided_braces(&mut self, member: Ty, value: &Expr, path: &mut Vec<Step>) {
        let first = |&container: &Ty| self.member_at(Step { container, index: 0 }).filter(|_| is_container(container));
        let nest: Vec<Ty> = std::iter::successors(Some(member), first).take(DEPTH_LIMIT).collect();
        let is_text = matches!(value.kind, ExprKind::Literal(crate::hir::Literal::String(_)));
        let is_target = |ty: &Ty| ty.element().is_none_or(|element| is_text && element.is_integer());
        let mut targets: Vec<Ty> = nest.iter().copied().filter(is_target).collect();
        if let (true, [Step { container, index: 0 }]) = (is_text && member.is_integer(), &path[..]) {
            // `char text[] = { "braced" }`.
            targets.insert(0, *container);
        }
        let chosen = self.initial_value(value, &targets).ty;
        let depth = nest.iter().rposition(|ty| is_target(ty) && ty.decayed() == chosen).unwrap_or(nest.len() - 1);
        path.extend(nest[..depth].iter().map(|&container| Step { container, index: 0 }));
    }

    /// `None` past the end. A scalar in braces is its own only member.
    fn member_at(&self, Step { container, index }: Step) -> Option<Ty> {
        match container.kind() {
            TyKind::Array(_, Length::Known(length)) if index >= *length => None,
            TyKind::Array(element, _) => Some(*element),
            TyKind::Tuple(elements) => elements.get(index as usize).copied(),
            TyKind::Aggregate(tag, _) => {
                let definition = self.scope.aggregate(*tag)?;
                Some(definition.field_ty(definition.fields().get(index as usize)?, container))
            }
            _ => (index == 0).then_some(container),
        }
    }

    fn skip_padding(&self, path: &mut Vec<Step>) {
        let is_padding = |step: &Step| {
            let definition = step.container.tag().and_then(|tag| self.scope.aggregate(tag));
            definition.and_then(|it| it.fields().get(step.index as usize)).is_some_and(|field| field.is_padding())
        };
        while path.last().is_some_and(is_padding) {
            self.advance(path);
        }
    }

    fn advance(&self, path: &mut Vec<Step>) {
        while let Some(step) = path.last_mut() {
            step.index = step.index.saturating_add(1);
            let is_union = step.container.tag().is_some_and(|tag| tag.kind == TagKind::Union);
            if !is_union && self.member_at(*step).is_some() {
                return;
            }
            path.pop();
        }
    }

    fn designated(&mut self, ty: Ty, designators: &[Designator]) -> Option<Vec<Step>> {
        let mut path: Vec<Step> = Vec::new();
        for designator in designators {
            let container = path.last().map_or(Some(ty), |&step| self.member_at(step))?;
            match designator {
                Designator::Member(name) => {
                    if !self.find_member(container, name.text, &mut path, &mut FxHashSet::default()) {
                        if container.tag().and_then(|tag| self.scope.aggregate(tag)).is_some_and(|it| !it.damaged) {
                            self.error(
                                name.span,
                                code::UNDECLARED,
                                format!("`{container}` has no member named `{}`", name.text),
                            );
                        }
                        return None;
                    }
                    let step = path.last()?;
                    let definition = self.scope.aggregate(step.container.tag()?)?;
                    let field = definition.fields().get(step.index as usize)?;
                    self.mention(name.span, Subject::Value(definition.decl_of(name.text, field)), field.place);
                }
                Designator::Index(index) | Designator::Range(_, index) => {
                    let step =
                        Step { container, index: self.constant(index).and_then(|it| it.try_into().ok()).unwrap_or(0) };
                    path.push(if self.member_at(step).is_some() { step } else { Step { index: 0, ..step } });
                }
                Designator::Members(_) => return None,
            }
        }
        Some(path)
    }

    /// Extends the path to a member, through anonymous ones if need be.
    fn find_member(&self, container: Ty, name: Symbol, path: &mut Vec<Step>, searched: &mut FxHashSet<Tag>) -> bool {
        let unsearched = container.tag().filter(|&tag| searched.insert(tag));
        let Some(definition) = unsearched.and_then(|tag| self.scope.aggregate(tag)) else { return false };
        for (field, index) in definition.fields().iter().zip(0..) {
            path.push(Step { container, index });
            let may_hold_it = field.is_anonymous() && path.len() < DEPTH_LIMIT;
            if field.name == Some(name)
                || may_hold_it && self.find_member(definition.field_ty(field, container), name, path, searched)
            {
                return true;
            }
            path.pop();
        }
        false
    }
}

fn is_container(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Array(..) | TyKind::Tuple(_) | TyKind::Aggregate(..))
}
