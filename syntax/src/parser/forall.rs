//! Polymorphism: `forall` clauses, assertions and traits.

use super::cursor::{Mark, Parser};
use super::declarations::Place;
use super::type_names::Meaning;
use crate::SyntaxKind::*;

impl Parser<'_> {
    /// Parses a `forall` clause. The caller closes the scope of its type variables.
    pub fn forall(&mut self) {
        self.node(Forall, |p| {
            p.bump();
            p.type_parameters();
        });
    }

    fn type_parameters(&mut self) {
        if self.at(LParen) && self.nth(1) != RParen {
            self.list(RParen, Self::type_parameter_and_assertions);
        } else {
            self.parenthesized(|p| p.expected("a type variable"));
        }
    }

    fn type_parameter_and_assertions(&mut self) {
        if !self.at(Pipe) {
            self.node(TypeParameter, Self::type_parameter);
        }
        while self.eat(Pipe) {
            self.assertion();
        }
    }

    fn type_parameter(&mut self) {
        if self.at(LBracket) {
            let open = self.position;
            self.bump();
            self.type_variable(Meaning::Dimension);
            return self.close(open, RBracket);
        }
        let retired = match self.current() {
            OtypeKw => Some(""),
            DtypeKw => Some(" &"),
            TtypeKw => Some(" ..."),
            _ => None,
        };
        if let Some(suffix) = retired {
            let keyword = self.text_at(self.position);
            let name = if self.nth(1) == Identifier { self.text_at(self.position + 1).as_str() } else { "T" };
            self.proposal_only(self.position, &format!("`{keyword} {name}` is retired: write `{name}{suffix}`"));
            self.bump();
        } else if self.eat(EnumKw) {
            self.bump_group();
        } else {
            self.eat(FtypeKw);
        }
        self.type_variable(Meaning::Type);
        if matches!(self.current(), Amp | Star | Ellipsis) {
            self.bump();
        }
        if self.eat(Eq) {
            self.type_name();
        }
    }

    fn type_variable(&mut self, meaning: Meaning) {
        let name = self.text_at(self.position);
        if self.name("a type variable") {
            self.scopes.declare_variable(name, meaning);
        }
    }

    fn assertion(&mut self) {
        if self.at(LBrace) {
            if self.nth(1) == RBrace {
                self.reject(self.position, "an assertion in braces needs at least one declaration");
            }
            return self.node(DeclarationAssertion, Self::assertion_declarations);
        }
        self.node(TraitAssertion, |p| {
            if p.name("a trait or `{`") {
                if p.at(LParen) && p.nth(1) != RParen {
                    p.type_arguments();
                } else {
                    p.expected("the trait's arguments in parentheses");
                }
            }
        });
    }

    fn assertion_declarations(&mut self) {
        self.braced(|p| p.declaration(Place::Assertion));
    }

    /// Parses the rest of `forall( T ) trait Name { ... };`, or of the older `trait Name( T ) { ... };`.
    pub fn trait_definition(&mut self, mark: Mark) {
        let has_forall = self.position > mark.position;
        self.bump();
        self.name("a name for the trait");
        if self.at(LParen) {
            if self.kind_at(mark.position) == ForallKw {
                self.reject(self.position, "this trait has its type variables already, in its `forall`");
            }
            self.node(Forall, Self::type_parameters);
        } else if !has_forall {
            self.error_at(mark.position, "a trait needs type variables: put `forall( T )` before `trait`");
        }
        if self.at(LBrace) {
            self.assertion_declarations();
        } else {
            self.expected("`{`");
        }
        self.end_statement();
        self.finish(mark, TraitDefinition);
    }
}
