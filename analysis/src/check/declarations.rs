//! Declarations of typedefs, functions and objects, and the rules for declaring a name twice.

use super::forall::Clause;
use super::functions::FunctionHead;
use super::signatures::with_binder;
use super::{Checker, Role, Subject, code};
use crate::decl::{Decl, DeclKind, Place};
use crate::hir::{self, Declaration, Definition, Group, Item, ItemKind, Linkage, Name, TypeRefKind};
use crate::resolve::{Goal, same_unqualified};
use crate::scope::{Declared, Entry, Key, Link, Status};
use crate::types::{Length, Ty, TyKind};

/// A prototype may be repeated any number of times. What lies before this many has been compared with them.
const REPEATS_COMPARED: usize = 64;

impl Checker<'_> {
    /// Returns what the body of a function definition needs.
    pub(super) fn file_item(&mut self, item: &Item, index: u32, inherited: Linkage) -> Option<FunctionHead> {
        (self.item, self.linkage) = (index, item.linkage.unwrap_or(inherited));
        match &item.kind {
            _ if self.is_spent() => {}
            ItemKind::Declaration(declaration) => return self.declaration(declaration),
            ItemKind::EnterBlock { forall, storage } => self.enter_forall_block(forall, *storage),
            ItemKind::LeaveBlock => drop(self.blocks.pop()),
            ItemKind::Header(_) => {}
        }
        None
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Option<FunctionHead> {
        match declaration {
            Declaration::Group(group) => {
                let was_damaged = self.is_damaged;
                self.is_damaged |= group.damaged;
                let head = self.group(group);
                self.is_damaged = was_damaged;
                return head;
            }
            Declaration::Trait(definition) => self.trait_definition(definition),
            Declaration::StaticAssert(condition) if self.is_reporting() => {
                self.full_expression(Role::Operand, Goal::Integral, |checker, term| checker.node(term, condition));
            }
            Declaration::StaticAssert(_) => {}
        }
        None
    }

    fn group(&mut self, group: &Group) -> Option<FunctionHead> {
        let clause = self.distributed_clause(&group.forall);
        let (base, clause) = self.specifier(group, clause);
        let mut head = None;
        for declarator in &group.declarators {
            let Some(name) = declarator.name else { continue };
            if group.storage.is_typedef {
                self.typedef(name, declarator, base, clause.as_deref());
                continue;
            }
            let declared = self.declarator(name, declarator, base, clause.as_deref());
            self.check_special_name(name, declared.decl.ty);
            if declared.decl.kind != DeclKind::Function {
                self.object(name, declared.decl, group, declarator);
                continue;
            }
            let status = match declarator.definition {
                Definition::Deleted => Status::Deleted,
                Definition::Function(_) => Status::Defined,
                _ => Status::Declared,
            };
            self.declare(name, declared.decl, status);
            if let Definition::Function(body) = &declarator.definition
                && self.is_reporting()
            {
                let own = FunctionHead::new(declared, clause.clone());
                match body {
                    Some(body) => self.nested_function(&own, body),
                    None => head = Some(own),
                }
            }
        }
        head
    }

    /// The type that a group's declarators share, and the `forall` that is left for them: an aggregate that is being
    /// declared takes it, unless it is a function's result.
    pub(super) fn specifier<C: AsRef<Clause>>(&mut self, group: &Group, clause: Option<C>) -> (Ty, Option<C>) {
        let first_name = group.declarators.first().and_then(|declarator| declarator.name);
        let label = first_name.map(|name| (name.text, group.storage.is_typedef));
        let quals = group.base.quals.without(crate::types::Quals::RESTRICT);
        let declares_function = group.declarators.iter().any(|it| matches!(it.ty.kind, TypeRefKind::Function(_)));
        match &group.base.kind {
            TypeRefKind::Aggregate(aggregate)
                if !declares_function && (aggregate.members.is_some() || group.declarators.is_empty()) =>
            {
                let clause = clause.as_ref().map(AsRef::as_ref);
                let ty = match aggregate.members {
                    None if self.enclosing.is_empty() => self.forward_declaration(aggregate, clause),
                    _ => self.aggregate(aggregate, clause, label),
                };
                (ty.qualified(quals), None)
            }
            TypeRefKind::Enum(enumeration) => (self.enumeration(enumeration, label).qualified(quals), clause),
            _ => (self.with_clause(clause.as_ref().map(AsRef::as_ref), |checker| checker.ty(&group.base)), clause),
        }
    }

    pub(super) fn typedef(&mut self, name: Name, declarator: &hir::Declarator, base: Ty, clause: Option<&Clause>) {
        let ty = self.with_clause(clause, |checker| checker.ty_over(&declarator.ty, base));
        let ty = self.within_limits(name, with_binder(ty, clause.map(|clause| clause.binder)));
        let key = self.enclosing.last().map_or(Key::Type(name.text), |&outer| Key::Nested(outer, name.text));
        let place = Some(self.place(name.span));
        // A tag's own name needs no second spelling.
        let named = if ty.tag().is_some_and(|tag| tag.name == Some(name.text)) { ty } else { ty.named(name.text) };
        self.mention(name.span, Subject::Type(named), place);
        if self.is_reporting()
            && let Some(link) = self.scope.newest(key).filter(|link| link.depth == self.scope.depth())
            && let Some(earlier) = match link.entry {
                Entry::Type(earlier) => Some(earlier),
                Entry::Tag(tag) => Some(Ty::of_tag(tag, [])).filter(|_| ty.tag() != Some(tag)),
                _ => None,
            }
            && let earlier_place = link.place
            && !self.is_same_typedef(earlier, ty)
        {
            let message = format!("`{}` is already a name for the type `{}`", name.text, earlier.canonical());
            return self.error_beside(name.span, code::REDEFINITION, message, earlier_place);
        }
        self.scope.add(key, Entry::Type(named), place);
    }

    fn is_same_typedef(&mut self, first: Ty, second: Ty) -> bool {
        let varies = |ty: Ty| matches!(ty.kind(), TyKind::Array(_, Length::Named(_) | Length::Unique(_)));
        first.is_unknown()
            || second.is_unknown()
            || first.quals() == second.quals()
                && same_unqualified(&self.scope.environment(self.db).lookups(self.db), first, second)
                && array_lengths(first) == array_lengths(second)
                && !varies(first)
                && !varies(second)
    }

    pub(super) fn declare(&mut self, name: Name, decl: Decl, status: Status) {
        // The compiler looks at a local's linkage only to name it.
        let linkage = if self.function.is_some() { Linkage::Cforall } else { self.linkage };
        let (declared, place) = (Declared { decl, linkage, status }, Some(self.place(name.span)));
        if self.is_reporting() {
            let (clash, compared) = self.clash(declared);
            if !self.afford_list(compared) {
                return;
            }
            self.mention(name.span, Subject::Value(decl), place);
            self.check_conversion_cycle(name, decl);
            if let Some((message, earlier)) = clash {
                self.error_beside(name.span, code::REDEFINITION, message, earlier);
            }
        }
        self.scope.declare(declared, place);
    }

    /// Also gives how many declarations it went through.
    fn clash(&self, new: Declared) -> (Option<(String, Option<Place>)>, usize) {
        let (depth, mut compared) = (self.scope.depth(), 0);
        let mut namesakes: Box<dyn Iterator<Item = &Link>> = match new.linkage {
            Linkage::C => Box::new(self.scope.chain(Key::of(new.decl))),
            Linkage::Cforall => Box::new(self.scope.namesakes(new.decl)),
        };
        let in_block = namesakes.by_ref().take_while(|link| link.depth == depth).inspect(|_| compared += 1);
        (Self::clash_among(new, in_block), compared)
    }

    fn clash_among<'s>(new: Declared, newest_first: impl Iterator<Item = &'s Link>) -> Option<(String, Option<Place>)> {
        let name = new.decl.name;
        let earlier = newest_first
            .filter_map(|link| if let Entry::Value(old) = link.entry { Some((old, link.place)) } else { None });
        let mut repeats = 0;
        let mut recent = earlier.take_while(|(old, _)| {
            repeats += usize::from(old.decl.ty.erased() == new.decl.ty.erased());
            repeats <= REPEATS_COMPARED
        });
        recent.find_map(|(old, place)| {
            if old.decl.name != name || old.decl.is_overridable() || old.decl.ty.is_unknown() || new.decl.ty.is_unknown() {
                return None;
            }
            let is_same = old.decl.ty.erased() == new.decl.ty.erased();
            let message = match (old.linkage, new.linkage, old.status, new.status) {
                (Linkage::C, Linkage::C, ..) if !is_same => {
                    format!("`{name}` has C linkage, so it cannot be overloaded\nIt is already declared as `{}`.", old.decl)
                }
                _ if !is_same => return None,
                (Linkage::C, Linkage::Cforall, ..) => {
                    format!("`{name}` is already declared with this type and C linkage\nPut this declaration in `extern \"C\"` too.")
                }
                (.., Status::Deleted, Status::Declared | Status::Defined) => format!("`{}` is already deleted", old.decl),
                (.., Status::Declared | Status::Defined, Status::Deleted) => {
                    format!("`{}` is already declared, so it cannot be deleted", old.decl)
                }
                (.., Status::Defined, Status::Defined) => format!("`{}` is already defined", old.decl),
                _ => return None,
            };
            Some((message, place))
        })
    }
}

/// For each array in a type, whether its length is given.
fn array_lengths(ty: Ty) -> Vec<bool> {
    let mut given = match ty.kind() {
        TyKind::Array(_, length) => vec![*length != Length::Unspecified],
        TyKind::Tuple(_) => Vec::new(),
        _ => return Vec::new(),
    };
    ty.kind().for_each_part(|part| given.extend(array_lengths(part)));
    given
}
