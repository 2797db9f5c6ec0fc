//! Enumerations, their enumerators, and the functions that are generated for Cforall's own kind.

use std::sync::Arc;

use cfa_hir::{Basic, EnumBase, EnumRef, EnumeratorRef, Initializer, Name, Place, Quals};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::{Automatic, DeclaredValue, Entry, EnumDefinition, Inlined, Key, Status};
use cfa_types::{Decl, DeclKind, Origin, Signature, Tag, TagKind, Ty};
use rustc_hash::FxHashSet;

use super::tags::{FirstName, check_keyword, defined_tag, new_tag, referenced_tag};
use super::{lookup_type, lower_type};
use crate::context::Context;
use crate::declarations::{declare, initialize_plainly, initialize_statically};
use crate::expressions::{Constant, constant, evaluate};
use crate::library::generate_function;
use crate::{ConstantNeed, DeclarationFault, DiagnosticKind, InitializerFault, Subject, Undeclared, effort};

pub(crate) fn lower_enum(cx: &mut Context, written: &EnumRef, first_name: Option<FirstName>) -> Ty {
    let kind = if written.base == EnumBase::C { TagKind::CEnum } else { TagKind::CforallEnum };
    let Some(members) = &written.enumerators else {
        let Some(name) = written.name else { return Ty::unknown() };
        if !check_keyword(cx, name, kind, 0) {
            return Ty::unknown();
        }
        return Ty::of_tag(referenced_tag(cx, name, kind).unwrap_or_else(|| new_tag(cx, name, kind)), []);
    };
    let base = if let EnumBase::Typed(base) = &written.base { Some(lower_type(cx, base)) } else { None };
    let first_enumerator = members.first().map(|(EnumeratorRef::Named { name, .. } | EnumeratorRef::Inline(name))| {
        FirstName { name: name.text, is_typedef: false }
    });
    let tag = defined_tag(cx, written.name, kind, first_name.or(first_enumerator));
    let (ty, span) = (Ty::of_tag(tag, []), written.name.map_or(written.keyword, |name| name.span));
    let place = Some(cx.place(span));
    cx.name_ref(span, Subject::Type(ty), place);

    let definition = EnumDefinition {
        tag,
        base,
        enumerators: Vec::new(),
        inlined: Inlined::default(),
        is_int_sized: !written.has_layout_attribute,
    };
    if base.is_some() {
        // An enumerator's value may use the values of those before it.
        cx.scope.add(Key::Definition(tag), Entry::Enum(Arc::new(definition.clone())), place);
    }
    let mut builder = EnumBuilder { definition, ty, inherited: FxHashSet::default(), next_value: Some(0) };
    for member in members {
        match member {
            EnumeratorRef::Named { name, hidden, value } => {
                builder.enumerator(cx, *name, hidden.unwrap_or(written.hidden), value.as_ref());
            }
            EnumeratorRef::Inline(name) => builder.inline(cx, *name, written.hidden),
        }
    }
    cx.scope.add(Key::Definition(tag), Entry::Enum(Arc::new(builder.definition)), place);
    let automatic = Automatic { tag, definition: None, lacks: Vec::new(), has_managed_member: false };
    cx.scope.add(Key::Lifecycle(ty), Entry::Automatic(Arc::new(automatic)), None);
    if kind == TagKind::CforallEnum {
        generate_functions(cx, tag, base);
    }
    ty
}

struct EnumBuilder {
    definition: EnumDefinition,
    ty: Ty,
    /// The enumerators that `inline` has brought, each with where it is first declared.
    inherited: FxHashSet<(Symbol, Option<Place>)>,
    next_value: Option<i64>,
}

impl EnumBuilder {
    fn enumerator(&mut self, cx: &mut Context, name: Name, hidden: bool, written: Option<&Initializer>) {
        if let Some(written) = written
            && cx.is_reporting()
        {
            if self.definition.base.is_none() && !self.ty.is_c_enum() {
                cx.error(name.span, DiagnosticKind::InvalidInitializer(InitializerFault::OpaqueEnumerator));
            }
            match self.definition.base {
                Some(base) => initialize_statically(cx, base, written),
                None => initialize_plainly(cx, Ty::int(), written),
            }
        }
        let value = match written {
            Some(Initializer::Single(value)) => match evaluate(cx, value) {
                Constant::Value(value) if self.ty.is_c_enum() => value.try_into().ok(),
                Constant::NotConstant if self.ty.is_c_enum() => {
                    let fault = DeclarationFault::NotConstant(ConstantNeed::Enumerator);
                    cx.error(value.span, DiagnosticKind::InvalidDeclaration(fault));
                    None
                }
                _ => constant(cx, value),
            },
            Some(Initializer::List { .. }) => None,
            None => self.next_value,
        };
        if written.is_none() && value == Some(1 << 31) && self.ty.is_c_enum() {
            cx.error(name.span, DiagnosticKind::InvalidInitializer(InitializerFault::EnumeratorOverflow));
        }
        let decl = self.push(name.text, value, hidden, Some(cx.place(name.span)));
        declare(cx, name, decl, Status::Defined);
    }

    /// Declares another enumeration's enumerators again, with the new type.
    fn inline(&mut self, cx: &mut Context, name: Name, hidden: bool) {
        let tag = referenced_tag(cx, name, TagKind::CEnum).or_else(|| lookup_type(cx, name.text)?.ty.tag());
        let Some(inner) = tag.and_then(|tag| cx.scope.enumeration(tag)).cloned() else {
            return cx.error(name.span, DiagnosticKind::Undeclared(Undeclared::Enumeration(name.text)));
        };
        if !cx.afford(effort::of_copies(inner.enumerators.len().max(inner.inlined.count()))) {
            return;
        }
        for &(inherited, place) in &inner.enumerators {
            // An enumerator that is inherited twice counts once, or each level of `inline` could double the list.
            if self.inherited.insert((inherited.name, place))
                && let DeclKind::Enumerator { value, .. } = inherited.kind
            {
                cx.scope.declare(DeclaredValue::new(self.push(inherited.name, value, hidden, place)), place);
            }
        }
        self.definition.inlined.add(&inner);
        cx.scope.add(Key::Inliners(inner.tag), Entry::Type(self.ty), None);
    }

    fn push(&mut self, name: Symbol, value: Option<i64>, hidden: bool, place: Option<Place>) -> Decl {
        let kind = DeclKind::Enumerator { value, hidden };
        let decl = Decl::new(name, self.ty.qualified(Quals::CONST), kind, Origin::Written);
        self.definition.enumerators.push((decl, place));
        self.definition.is_int_sized &= value.is_some_and(|value| i32::try_from(value).is_ok());
        self.next_value = value.and_then(|value| value.checked_add(1));
        decl
    }
}

fn generate_functions(cx: &mut Context, tag: Tag, base: Option<Ty>) {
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
        generate_function(cx, tag, name, Signature::new(parameters, result));
    }
    if let Some(base) = base {
        generate_function(cx, tag, sym!("value"), Signature::new([ty], base));
    }
}
