//! Declarations and function definitions, wherever they stand.

use super::cursor::Parser;
use super::declarators::{DeclaratorInfo, Naming};
use super::prefix_types::Style;
use super::specifiers::{SpecifierInfo, TypeSpecifier};
use super::type_names::Meaning;
use crate::SyntaxKind::*;
use crate::sym;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    File,
    Block,
    /// In the parentheses of `if`, `while` or `for`, which take the `;` themselves.
    Control,
    Member,
    /// In a trait or an assertion.
    Assertion,
    /// Between an old-style parameter list and the body.
    OldStyle,
    /// A parameter, or a type without a name.
    Type,
}

impl Place {
    fn allows_function_body(self) -> bool {
        matches!(self, Place::File | Place::Block)
    }
}

impl Parser<'_> {
    pub fn declaration(&mut self, place: Place) {
        let first = self.after_preface(self.position);
        if first > self.position && matches!(place, Place::Control | Place::Assertion) {
            self.reject(self.position, format!("a declaration here cannot start with {}", self.quoted(self.position)));
        }
        if self.kind_at(first) == StaticAssertKw {
            return self.static_assertion(place);
        }
        let mark = self.mark();
        let variables = self.scopes.open_variables();
        let specified = self.specifiers(place);
        match self.current() {
            TraitKw if specified.ty == TypeSpecifier::None => {
                if let Some(misfit) = specified.first_storage_class.or(specified.first_qualifier).or(specified.inline) {
                    self.reject(misfit, format!("a trait cannot be {}", self.quoted(misfit)));
                } else if matches!(place, Place::Member | Place::Assertion) {
                    self.reject(self.position, "a trait cannot be defined here: define it above");
                }
                self.trait_definition(mark);
            }
            LBrace if specified.ty == TypeSpecifier::None && place == Place::File => {
                self.specifier_block(mark, &specified);
            }
            _ if self.position == mark.position && !matches!(self.current(), Identifier | Star | LParen) => {
                self.expected("a declaration");
                self.finish(mark, Error);
            }
            _ => {
                self.declarators(place, &specified);
                self.finish(mark, Declaration);
            }
        }
        self.scopes.close_variables(variables);
    }

    fn declarators(&mut self, place: Place, specified: &SpecifierInfo) {
        if specified.ty.is_definition() && self.at_next_declaration() {
            return self.error_at(self.position - 1, "expected `;` after the `}` of a type's definition");
        }
        if place == Place::Assertion && specified.ty.is_definition() {
            self.reject(self.statement_start, "a type cannot be defined here: define it above");
        }
        if self.at(Semicolon) {
            self.check_empty_declaration(place, specified);
        } else {
            let mut is_first = true;
            loop {
                let declared = self.init_declarator(place, specified, is_first);
                // Cforall's own style allows `[int] f(), g() { ... }`.
                let may_define = is_first || specified.ty == TypeSpecifier::Tuple;
                if may_define
                    && declared.is_function
                    && place.allows_function_body()
                    && self.at_function_body(&declared)
                {
                    if specified.is_typedef {
                        self.reject(self.position, "a `typedef` cannot have a body");
                    }
                    return self.function_body(place, &declared);
                }
                if is_first && specified.ty == TypeSpecifier::None {
                    self.report_missing_type(declared.name);
                }
                is_first = false;
                if !self.eat(Comma) {
                    break;
                }
            }
        }
        if place != Place::Control {
            self.end_statement();
        }
    }

    pub fn report_missing_type(&mut self, name: Option<usize>) {
        match name {
            Some(name) => self.error_at(name, format!("{} is declared without a type", self.quoted(name))),
            None => self.expected("a type"),
        }
    }

    /// Whether what follows `struct S { ... }` is another declaration, and not a variable of this one.
    fn at_next_declaration(&self) -> bool {
        match self.current() {
            Identifier => self.is_type_name(self.position) && matches!(self.nth(1), Identifier | Star | Amp),
            kind => kind.is_keyword() && !self.at_keyword_as_name() || self.at_end(),
        }
    }

    fn init_declarator(&mut self, place: Place, specified: &SpecifierInfo, is_first: bool) -> DeclaratorInfo {
        let mark = self.mark();
        self.count_copy(specified.copied);
        let is_unnamed_member = place == Place::Member
            && (self.kind_at(self.after_attributes(self.position)) == Colon || specified.inline.is_some());
        let naming = if is_unnamed_member { Naming::Optional } else { Naming::Required };
        let declared = self.declarator(naming, place, specified);
        self.check_declarator(place, specified, &declared);
        if is_first {
            self.check_exported_type(place, specified, &declared);
        }
        if let Some(name) = declared.name {
            if place == Place::OldStyle && !self.untyped_parameters.remove(&self.text_at(name)) {
                self.reject(name, format!("{} is not in the parameter list, or has a type already", self.quoted(name)));
            }
            if specified.is_typedef {
                self.scopes.declare(self.text_at(name), Meaning::Type);
            } else {
                self.scopes.declare_value(self.text_at(name));
            }
        }
        if matches!(self.current(), AsmKw | Eq | AtEq | LBrace) {
            self.check_definition(place, specified, &declared, is_first);
        }
        if self.eat(AsmKw) {
            self.parenthesized(Self::strings);
            self.attributes();
        }
        self.definition(place, &declared);
        self.finish(mark, InitDeclarator);
        declared
    }

    /// Checks that the declarator may have the `asm` name, the initializer or the `= void` that starts here.
    fn check_definition(&mut self, place: Place, specified: &SpecifierInfo, declared: &DeclaratorInfo, is_first: bool) {
        let is_deletion = self.nth(1) == VoidKw || self.text_at(self.position + 1) == sym!("delete");
        let is_cforall = specified.ty.style() == Style::Cforall;
        let message = match self.current() {
            LBrace if declared.is_function || self.at_block_of_statements() => return,
            AsmKw if is_cforall && !declared.is_function && place != Place::Member => return,
            _ if specified.is_typedef => {
                "a `typedef` ends with its name: the type goes before it, as in `typedef int T;`"
            }
            _ if place == Place::Assertion => {
                "a declaration in a trait or an assertion has a type and a name, and no more"
            }
            AsmKw if place == Place::Member => "a member cannot have an `asm` name",
            Eq if place == Place::Member && is_deletion => "a member cannot be deleted",
            _ if !declared.is_function => return,
            _ if is_cforall && (is_deletion || self.at(AsmKw)) => {
                "a function whose result is in brackets cannot be deleted, or have an `asm` name"
            }
            Eq | AtEq if is_first && !is_deletion => {
                "a function cannot have an initializer: give it a body, or delete it with `= void`"
            }
            _ => return,
        };
        self.reject(self.position, message);
    }

    /// Parses the initializer, the bit width or the `= void` after a declarator.
    fn definition(&mut self, place: Place, declared: &DeclaratorInfo) {
        match (self.current(), self.nth(1)) {
            (Colon, _) if place == Place::Member => {
                self.node(BitWidth, |p| {
                    p.bump();
                    p.assignment();
                });
                if self.after_attribute(self.position).is_some() {
                    self.reject(self.position, "a bit-field's attribute goes before the `:`");
                    self.attributes();
                }
            }
            (Eq, VoidKw) => self.deletion(),
            (Eq, Identifier) if declared.is_function && self.text_at(self.position + 1) == sym!("delete") => {
                self.proposal_only(self.position + 1, "a deleted function is written `= void`, not `= delete`");
                self.deletion();
            }
            (Eq | AtEq, _) => {
                if place == Place::Member {
                    self.error("a member cannot have an initializer: give it its value in a constructor");
                }
                self.node(Initialization, |p| {
                    p.bump();
                    p.initializer();
                });
            }
            (LBrace, _) if !declared.is_function && place != Place::Member && !self.at_block_of_statements() => {
                self.node(Initialization, Self::initializer);
            }
            _ => {}
        }
    }

    fn deletion(&mut self) {
        self.node(Deletion, |p| p.position += 2);
    }

    fn at_function_body(&self, declared: &DeclaratorInfo) -> bool {
        matches!(self.current(), LBrace | WithKw) || declared.is_old_style
    }

    fn function_body(&mut self, place: Place, declared: &DeclaratorInfo) {
        let scope = self.scopes.open_block();
        if declared.is_old_style {
            self.node(OldStyleParameters, |p| {
                while p.at_declaration() {
                    p.entry(|p| p.nested(|p| p.declaration(Place::OldStyle)));
                }
            });
        }
        let token = self.tokens.get(self.lexemes[self.position].token as usize);
        let is_read = self.text.is_some() || token.is_some_and(|token| self.own_files.contains(&token.site.file));
        if !is_read && place == Place::File {
            self.node(FunctionBody, Self::skip_function_body);
        } else {
            self.node(FunctionBody, |p| {
                if p.at(WithKw) {
                    p.with_clause();
                    if p.after_attribute(p.position).is_some() {
                        p.error("an attribute of the function goes before `with`");
                        p.attributes();
                    }
                }
                p.block();
            });
        }
        self.scopes.close_block(scope);
    }

    fn skip_function_body(&mut self) {
        if self.eat(WithKw) {
            self.bump_group();
        }
        if self.at(LBrace) && self.partner(self.position).is_some() {
            self.bump_group();
        } else {
            self.node(Error, Self::block);
        }
    }

    pub fn with_clause(&mut self) {
        self.node(WithClause, |p| {
            p.bump();
            if p.at(LParen) && p.nth(1) != RParen {
                p.list(RParen, Self::type_or_expression);
            } else {
                p.parenthesized(Self::assignment);
            }
        });
    }

    fn static_assertion(&mut self, place: Place) {
        let mark = self.mark();
        if place == Place::Assertion {
            self.reject(self.position, "a trait or an assertion cannot hold a static assertion");
        }
        self.preface();
        self.bump();
        self.parenthesized(|p| {
            p.conditional();
            if p.eat(Comma) {
                p.strings();
            }
        });
        if place != Place::Control {
            self.end_statement();
        }
        self.finish(mark, StaticAssert);
    }
}
