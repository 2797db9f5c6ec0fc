//! Structures, unions, their concurrent kin, and enumerations.

use super::cursor::Parser;
use super::declarations::Place;
use super::specifiers::TypeSpecifier;
use super::type_names::Meaning;
use crate::SyntaxKind::*;

impl Parser<'_> {
    pub fn aggregate(&mut self, has_forall: bool) -> TypeSpecifier {
        let mark = self.mark();
        if self.eat(MutexKw) && !self.at(StructKw) {
            self.error(format!("Cforall has no `mutex` {} yet", self.quoted(self.position)));
        }
        self.bump();
        if self.at(VtableKw) {
            self.bump();
            self.bump_group();
        }
        self.attributes();
        let is_named = !self.at(LBrace);
        let is_defined = self.kind_at(self.after_attributes(self.position + 1)) == LBrace;
        if !is_defined && self.is_type_name(self.position + usize::from(self.at(Dot))) {
            self.named_type(Place::Type);
        } else if is_named {
            let is_generic = has_forall || self.scopes.in_forall_block();
            self.tag(if is_generic { Meaning::Generic } else { Meaning::Type }, is_defined);
        }
        let has_members = self.at(LBrace);
        if has_members {
            self.node(MemberList, |p| p.braced(Self::member));
        }
        let may_take_arguments = has_members || self.last_kind() == Name;
        if may_take_arguments && self.at(LParen) && (self.nth(1) == Number || self.starts_type(self.position + 1)) {
            self.type_arguments();
        }
        self.finish(mark, AggregateType);
        match (has_members, is_named) {
            (true, true) => TypeSpecifier::Definition,
            (true, false) => TypeSpecifier::Anonymous,
            (false, _) => TypeSpecifier::Tag,
        }
    }

    fn tag(&mut self, meaning: Meaning, is_defined: bool) {
        let name = self.text_at(self.position);
        if self.name("a name or `{`") {
            self.scopes.declare_tag(name, meaning);
        }
        if is_defined {
            self.attributes();
        }
    }

    fn member(&mut self) {
        if self.at(Semicolon) {
            self.error("this `;` ends no member");
            self.bump_as(Error);
        } else {
            self.declaration(Place::Member);
        }
    }

    pub fn enumeration(&mut self) -> TypeSpecifier {
        let mark = self.mark();
        self.bump();
        if self.at(LParen) {
            self.node(EnumBase, |p| {
                p.parenthesized(|p| {
                    if !p.at(RParen) {
                        p.type_name();
                    }
                });
            });
        }
        self.attributes();
        let is_named = !matches!(self.current(), LBrace | Bang);
        let is_defined = matches!(self.kind_at(self.after_attributes(self.position + 1)), LBrace | Bang);
        if is_named && !is_defined && self.is_type_name(self.position + usize::from(self.at(Dot))) {
            self.named_type(Place::Type);
        } else if is_named {
            self.tag(Meaning::Type, is_defined);
        }
        if self.at(Bang) && self.nth(1) == LBrace {
            if !is_named {
                self.error("`!` hides the enumerators behind the enumeration's name, and this one has no name");
            }
            self.bump();
        }
        let has_enumerators = self.at(LBrace);
        if has_enumerators {
            if self.nth(1) == RBrace {
                self.error("an enumeration needs at least one enumerator");
            }
            self.list(RBrace, Self::enumerator);
        }
        self.finish(mark, EnumType);
        if has_enumerators { TypeSpecifier::Definition } else { TypeSpecifier::Tag }
    }

    fn enumerator(&mut self) {
        let mark = self.mark();
        if matches!(self.current(), Bang | Caret | InlineKw) {
            self.bump();
        }
        self.name("an enumerator");
        self.attributes();
        if self.eat(Eq) {
            self.initializer();
        }
        self.finish(mark, Enumerator);
    }
}
