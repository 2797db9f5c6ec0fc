//! Enumerations, their enumerators, and the functions generated for Cforall's own kind.

use std::sync::Arc;

use cfa_syntax::{Symbol, sym};
use rustc_hash::FxHashSet;

use super::aggregates::Label;
use super::{Checker, Subject, code};
use crate::decl::{Decl, DeclKind, Origin, Place};
use crate::hir::{EnumBase, EnumRef, EnumeratorRef, Initializer, Name};
use crate::scope::{Automatic, Declared, Entry, EnumDefinition, Inlined, Key, Status};
use crate::types::{Basic, Quals, Signature, Tag, TagKind, Ty};

struct Enumerators {
    ty: Ty,
    base: Option<Ty>,
    all: Vec<(Decl, Option<Place>)>,
    inlined: Inlined,
    inherited: FxHashSet<(Symbol, Option<Place>)>,
    next_value: Option<i64>,
}

impl Checker<'_> {
    pub(super) fn enumeration(&mut self, written: &EnumRef, label: Label) -> Ty {
        let kind = if written.base == EnumBase::C { TagKind::CEnum } else { TagKind::CforallEnum };
        let Some(members) = &written.enumerators else {
            let Some(name) = written.name else { return Ty::unknown() };
            let tag = self.referenced_tag(name, kind).unwrap_or_else(|| self.new_tag(name, kind));
            return Ty::of_tag(tag, []);
        };
        let base = if let EnumBase::Typed(base) = &written.base { Some(self.ty(base)) } else { None };
        let first = members.first().map(|(EnumeratorRef::Named { name, .. } | EnumeratorRef::Inline(name))| name.text);
        let tag = self.defined_tag(written.name, kind, label.or(first.map(|name| (name, false))));
        let (ty, span) = (Ty::of_tag(tag, []), written.name.map_or(written.keyword, |name| name.span));
        let place = Some(self.place(span));
        self.mention(span, Subject::Type(ty), place);
        if base.is_some() {
            // An enumerator's value may use those before it, through their values.
            let early = EnumDefinition { tag, base, enumerators: Box::default(), inlined: Inlined::default() };
            self.scope.add(Key::Definition(tag), Entry::Enum(Arc::new(early)), place);
        }
        let mut enumerators = Enumerators {
            ty,
            base,
            all: Vec::new(),
            inlined: Inlined::default(),
            inherited: FxHashSet::default(),
            next_value: Some(0),
        };
        for member in members {
            match member {
                EnumeratorRef::Named { name, hidden, value } => {
                    self.enumerator(&mut enumerators, *name, hidden.unwrap_or(written.hidden), value.as_ref());
                }
                EnumeratorRef::Inline(name) => self.inline_enumeration(&mut enumerators, *name, written.hidden),
            }
        }
        let definition =
            EnumDefinition { tag, base, enumerators: enumerators.all.into(), inlined: enumerators.inlined };
        self.scope.add(Key::Definition(tag), Entry::Enum(Arc::new(definition)), place);
        let automatic = Automatic { tag, definition: None, lacks: Vec::new(), has_managed_member: false };
        self.scope.add(Key::Lifecycle(ty), Entry::Automatic(Arc::new(automatic)), None);
        if kind == TagKind::CforallEnum {
            self.generate_enum_functions(tag, base);
        }
        ty
    }

    fn enumerator(&mut self, enumerators: &mut Enumerators, name: Name, hidden: bool, written: Option<&Initializer>) {
        if let Some(written) = written.filter(|_| self.is_reporting()) {
            if enumerators.base.is_none() && !enumerators.ty.is_c_enum() {
                let message =
                    "an enumerator of an `enum()` has no value\nGive the enumeration a type, as in `enum( int )`.";
                self.error(name.span, code::INVALID_INITIALIZER, message);
            }
            self.initialize_plainly(enumerators.base.unwrap_or(Ty::int()), written);
        }
        let value = match written {
            Some(Initializer::Single(value)) => self.constant(value),
            Some(Initializer::List { .. }) => None,
            None => enumerators.next_value,
        };
        enumerators.next_value = value.and_then(|value| value.checked_add(1));
        let kind = DeclKind::Enumerator { value, hidden };
        let decl = Decl::new(name.text, enumerators.ty.qualified(Quals::CONST), kind, Origin::Written);
        self.declare(name, decl, Status::Defined);
        enumerators.all.push((decl, Some(self.place(name.span))));
    }

    /// Declares another enumeration's enumerators again, with the new type.
    fn inline_enumeration(&mut self, enumerators: &mut Enumerators, name: Name, hidden: bool) {
        let tag = self.referenced_tag(name, TagKind::CEnum).or_else(|| self.lookup_type(name.text)?.0.tag());
        let Some(definition) = tag.and_then(|tag| self.scope.enumeration(tag)).cloned() else {
            return self.error(name.span, code::UNDECLARED, format!("no enumeration is named `{}`", name.text));
        };
        if !self.afford_copies(definition.enumerators.len().max(definition.inlined.count())) {
            return;
        }
        // One that arrives by two ways counts once, or each level of `inline` could double them.
        for &(inherited, place) in &definition.enumerators {
            if !enumerators.inherited.insert((inherited.name, place)) {
                continue;
            }
            let DeclKind::Enumerator { value, .. } = inherited.kind else { continue };
            let ty = enumerators.ty.qualified(Quals::CONST);
            let decl = Decl::new(inherited.name, ty, DeclKind::Enumerator { value, hidden }, Origin::Written);
            self.scope.declare(Declared::new(decl), place);
            enumerators.all.push((decl, place));
            enumerators.next_value = value.and_then(|value| value.checked_add(1));
        }
        enumerators.inlined.add(&definition);
        self.scope.add(Key::Inliners(definition.tag), Entry::Type(enumerators.ty), None);
    }

    fn generate_enum_functions(&mut self, tag: Tag, base: Option<Ty>) {
        let (ty, text) = (Ty::of_tag(tag, []), Ty::basic(Basic::Char).qualified(Quals::CONST).pointer());
        let functions: [(_, &[Ty], _); 9] = [
            (sym!("type_name"), &[ty], text),
            (sym!("label"), &[ty], text),
            (sym!("posn"), &[ty], Ty::int()),
            (sym!("fromInt_unsafe"), &[Ty::int()], ty),
            (sym!("fromInstance"), &[ty], Ty::int()),
            (sym!("succ_unsafe"), &[ty], ty),
            (sym!("pred_unsafe"), &[ty], ty),
            (sym!("lowerBound"), &[], ty),
            (sym!("upperBound"), &[], ty),
        ];
        for (name, parameters, result) in functions {
            self.generate_function(tag, name, Signature::new(parameters, result));
        }
        if let Some(base) = base {
            self.generate_function(tag, sym!("value"), Signature::new([ty], base));
        }
    }
}
