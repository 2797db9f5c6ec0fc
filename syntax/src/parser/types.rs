//! Type specifiers other than keywords and aggregates, and types that stand alone.

use super::cursor::Parser;
use super::declarations::Place;
use super::declarators::Naming;
use super::specifiers::{SpecifierInfo, TypeSpecifier};
use super::type_names::Meaning;
use crate::SyntaxKind::*;
use crate::{ProblemKind, sym};

impl Parser<'_> {
    /// Parses a type without a name, as in a cast.
    pub fn type_name(&mut self) {
        let mark = self.mark();
        let variables = self.scopes.open_variables();
        let specified = self.required_specifiers();
        self.declarator(Naming::Abstract, Place::Type, &specified);
        self.scopes.close_variables(variables);
        self.finish(mark, TypeName);
    }

    pub fn required_specifiers(&mut self) -> SpecifierInfo {
        let specified = self.specifiers(Place::Type);
        if specified.ty == TypeSpecifier::None {
            self.expected("a type");
        } else if let Some(class) = specified.first_storage_class {
            self.reject(class, format!("{} is no part of a type, so it cannot stand here", self.quoted(class)));
        }
        specified
    }

    pub fn type_or_expression(&mut self) {
        if self.starts_type_operand(self.position) { self.type_name() } else { self.assignment() }
    }

    pub fn type_arguments(&mut self) {
        self.node(TypeArguments, |p| p.list(RParen, Self::type_or_expression));
    }

    pub fn type_specifier(&mut self, place: Place, has_forall: bool) -> TypeSpecifier {
        match self.current() {
            Identifier if self.is_type_name(self.position) => self.named_type(place),
            Identifier if self.at_unknown_type(place) => self.unknown_type(place),
            Dot if self.is_type_name(self.position + 1) => self.named_type(place),
            EnumKw => return self.enumeration(),
            MutexKw if self.nth(1).is_aggregate_keyword() => return self.aggregate(place, has_forall),
            kind if kind.is_aggregate_keyword() => return self.aggregate(place, has_forall),
            TypeofKw | BasetypeofKw | AtomicKw => self.node(TypeofType, |p| {
                if p.at(AtomicKw) {
                    p.reject(p.position, "Cforall has `_Atomic` only as a qualifier: remove the parentheses");
                }
                p.bump();
                p.parenthesized(|p| if p.starts_type_operand(p.position) { p.type_name() } else { p.expression() });
            }),
            VtableKw => self.node(VtableType, |p| {
                p.bump();
                if p.at(LParen) && p.nth(1).is_keyword() {
                    p.reject(p.position + 1, "`vtable` takes the bare name of an exception");
                }
                p.parenthesized(Self::type_name);
            }),
            Star | Amp | AmpAmp if self.reaches_type(self.position) => return self.prefix_type(),
            LBracket => return self.prefix_type(),
            _ => return TypeSpecifier::None,
        }
        TypeSpecifier::Other
    }

    /// Parses `S`, `G( int )`, `.S` or `Outer.Inner`, and stops before a dot that leads to a value.
    pub fn named_type(&mut self, place: Place) {
        let mark = self.mark();
        if !self.at(Dot) {
            self.type_path_segment(place);
        }
        while self.at(Dot) && self.is_type_name(self.position + 1) && !self.starts_line(self.position + 1) {
            self.bump();
            self.type_path_segment(place);
            self.finish_link(mark, QualifiedType);
        }
        if self.position == mark.position {
            self.bump();
            self.expected("a type");
        }
    }

    fn type_path_segment(&mut self, place: Place) {
        let mark = self.mark();
        // Arguments to a type that takes none are the resolver's to explain, where they cannot be parameters.
        let has_arguments = self.nth(1) == LParen
            && (self.is_generic_name(self.position) || place != Place::Type && self.nth(2).is_basic_type());
        self.bump_as(Name);
        if has_arguments {
            self.type_arguments();
        }
        self.finish(mark, NamedType);
    }

    /// Whether to take an identifier for a type that we have not seen declared. The other choice is a function
    /// that leaves out its `int`.
    fn at_unknown_type(&self, place: Place) -> bool {
        if !matches!(place, Place::File | Place::Block | Place::Control) {
            return true;
        }
        let next = self.position + 1;
        if self.kind_at(next) != LParen {
            let kind = self.kind_at(next);
            return kind == Identifier || kind.is_pointer_operator() || kind.is_qualifier();
        }
        let after = self.after(next);
        self.nth(2).is_pointer_operator()
            || self.kind_at(after).is_pointer_operator()
            || self.kind_at(after) == Identifier && !(self.is_type_name(after) && self.kind_at(after + 1) != LParen)
    }

    fn unknown_type(&mut self, place: Place) {
        let name = self.text_at(self.position);
        if name == sym!("_zero_t") || name == sym!("_unit_t") {
            let spelling = if name == sym!("_zero_t") { "zero_t" } else { "one_t" };
            self.proposal_only(self.position, &format!("`{name}` is written `{spelling}`"));
            return self.bump_as(ProposalType);
        }
        if self.scopes.meaning(name) == Some(Meaning::Value) {
            let message =
                format!("`{name}` is no longer a type here: a variable, function or member of that name hides it");
            self.report(ProblemKind::Syntax, self.position, message);
        }
        let mark = self.mark();
        let is_declarator = self.nth(2).is_pointer_operator() && place != Place::Control;
        self.bump_as(Name);
        if self.at(LParen) && !is_declarator {
            self.type_arguments();
        }
        self.finish(mark, NamedType);
    }
}
