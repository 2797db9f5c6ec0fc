//! Structures, unions, their concurrent kin, and enumerations.

use super::cursor::Parser;
use super::declarations::Place;
use super::specifiers::TypeSpecifier;
use super::type_names::Meaning;
use crate::SyntaxKind::*;

impl Parser<'_> {
    pub fn aggregate(&mut self, place: Place, has_forall: bool) -> TypeSpecifier {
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
        // In a type without a name, the parentheses of `struct S { ... } ( int )` hold a function's parameters.
        let may_take_arguments =
            if has_members { place != Place::Type || has_forall } else { self.last_kind() == Name };
        if may_take_arguments && self.at(LParen) && (self.nth(1) == Number || self.starts_type(self.position + 1)) {
            self.type_arguments();
        }
        self.finish(mark, AggregateType);
        TypeSpecifier::of_tag(has_members, is_named)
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
        let has_base = self.at(LParen);
        if has_base {
            self.node(EnumBase, |p| p.parenthesized(Self::enum_base));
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
        if has_base && !has_enumerators {
            self.reject(
                mark.position + 1,
                "`enum( ... )` starts a definition: refer to the enumeration by its bare name",
            );
        }
        TypeSpecifier::of_tag(has_enumerators, is_named)
    }

    fn enum_base(&mut self) {
        if self.at(RParen) {
            return;
        }
        let start = self.position;
        self.type_name();
        // Only a qualifier of the whole type is refused: `enum( const char * )` is common.
        let last = self.position.saturating_sub(1);
        let qualifier = if self.position == start + 2 && self.kind_at(start).is_qualifier() { start } else { last };
        if self.kind_at(qualifier).is_qualifier() {
            self.reject(qualifier, format!("enumerators are constant already: remove {}", self.quoted(qualifier)));
        }
    }

    fn enumerator(&mut self) {
        let mark = self.mark();
        if matches!(self.current(), Bang | Caret | InlineKw) {
            self.bump();
        }
        self.name("an enumerator");
        if self.after_attribute(self.position).is_some() {
            self.reject(self.position, "in Cforall an enumerator cannot have an attribute");
            self.attributes();
        }
        if self.eat(Eq) {
            if self.at(LBrace) { self.initializer_list() } else { self.conditional() }
        }
        self.finish(mark, Enumerator);
    }
}
