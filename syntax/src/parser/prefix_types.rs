//! Types in Cforall's own style, which read from left to right: `* int`, `[3] int` and `[int, int]`.
//!
//! The compiler's grammar never mixes this style with C's in one declaration. We read the mixture, and report it.

use super::cursor::Parser;
use super::declarations::Place;
use super::specifiers::{SpecifierInfo, TypeSpecifier};
use crate::SyntaxKind::*;

/// The style of a declaration. Only a function in Cforall's style can have parameters in that style.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    C,
    Cforall,
}

impl TypeSpecifier {
    pub fn style(self) -> Style {
        if matches!(self, TypeSpecifier::Prefixed | TypeSpecifier::Tuple) { Style::Cforall } else { Style::C }
    }
}

impl Parser<'_> {
    pub fn prefix_type(&mut self) -> TypeSpecifier {
        let mark = self.mark();
        let is_array = self.at(LBracket);
        if is_array && !self.at_array_prefix() {
            self.tuple_type();
            return TypeSpecifier::Tuple;
        }
        if is_array {
            self.dimension()
        } else {
            self.bump()
        }
        self.required_specifiers();
        self.finish(mark, if is_array { ArrayType } else { PointerType });
        TypeSpecifier::Prefixed
    }

    /// Whether an array type starts here, as in `[3] int` and `[] int`, but not in `[int] x` or `[] f()`.
    fn at_array_prefix(&self) -> bool {
        let after = self.after(self.position);
        let names_function = self.kind_at(after) == Identifier
            && self.kind_at(after + 1) == LParen
            && !self.is_generic_name(after)
            && self.nth(1) == RBracket;
        !self.reaches_type(self.position + 1) && !names_function && self.reaches_type(after)
    }

    fn tuple_type(&mut self) {
        let mark = self.mark();
        let mut first_name = None;
        self.strict_list(RBracket, |p| first_name = first_name.or(p.parameter(Style::Cforall).name));
        self.finish(mark, TupleType);
        if self.at(LParen) {
            self.parameter_list(Style::Cforall);
            self.finish(mark, FunctionType);
        } else if self.nth(1) != LParen && self.kind_at(self.position - 1) == RBracket {
            if let Some(name) = first_name {
                self.reject(name, "a tuple's elements can have names only where it is a function's result");
            } else if self.position == mark.position + 2 {
                self.reject(mark.position, "`[]` can only be a function's result");
            }
        }
        if self.current().is_qualifier() || self.current().is_storage_class() {
            self.reject(self.position, format!("{} goes before the tuple's `[`", self.quoted(self.position)));
        }
    }

    /// Checks a parameter in Cforall's style, which starts at `start`, of a function in C's.
    pub fn check_prefix_parameter(&mut self, start: usize, ty: TypeSpecifier) {
        if ty != TypeSpecifier::Tuple {
            self.reject(start, "this parameter's type is backwards: write `*`, `&` and `[]` after it, as in `int * p`");
        } else if !self.scopes.is_proposal() {
            // The papers give tuple parameters to any function.
            let message = "a tuple can be a parameter only if the function's result is in brackets too, \
                           as in `[void] f( [int, int] pair )`";
            self.reject(start, message);
        }
    }

    /// Checks the declarator that starts here, after a type in Cforall's style.
    pub fn check_after_prefix_type(&mut self, place: Place, specified: &SpecifierInfo) {
        let next = self.position + usize::from(self.at(Identifier));
        let is_tuple = specified.ty == TypeSpecifier::Tuple;
        let message = match self.kind_at(next) {
            LParen if self.at(Identifier) && is_tuple && place != Place::Member => return,
            LParen if self.at(Identifier) && !is_tuple => {
                "this function's result type is backwards: write `int * f()`, or in brackets `[* int] f()`"
            }
            Star | Amp | AmpAmp | LBracket | LParen => {
                "only a name can follow a type that starts with `*`, `&` or `[`: write `* [3] int a` or `int (* a)[3]`"
            }
            Colon if place == Place::Member => "a bit-field's type cannot start with `*`, `&` or `[`",
            AttributeKw => "an attribute cannot follow a name whose type starts with `*`, `&` or `[`",
            _ if is_tuple && matches!(place, Place::File | Place::Block) && specified.first_qualifier.is_some() => {
                "a tuple variable cannot have a qualifier: put it on each element, as in `[const int, const int]`"
            }
            _ => return,
        };
        self.reject(self.position, message);
    }
}
