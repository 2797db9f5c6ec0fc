//! C's declarators, and parameter lists.
//!
//! A declarator node is flat: its pointers, then a name or a declarator in parentheses, then its suffixes.

use super::cursor::Parser;
use super::declarations::Place;
use super::lookahead::REACH;
use super::prefix_types::Style;
use super::specifier_rules::SpecifierKeywords;
use super::specifiers::{SpecifierInfo, TypeSpecifier};
use super::type_names::Meaning;
use crate::ProblemKind;
use crate::SyntaxKind::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Required,
    /// A member that may be a nameless bit-field.
    Optional,
    Parameter,
    Abstract,
}

#[derive(Default)]
pub(super) struct DeclaratorInfo {
    /// The position of the name.
    pub name: Option<usize>,
    /// Whether the name is known to be a pointer, an array or a function.
    pub is_derived: bool,
    pub is_function: bool,
    /// Whether there is a parameter list anywhere, as in a pointer to a function.
    pub has_parameters: bool,
    /// Whether the name is a function whose parameters are bare names.
    pub is_old_style: bool,
}

/// The positions of a parameter's name and default argument.
pub(super) struct ParameterInfo {
    pub name: Option<usize>,
    pub default: Option<usize>,
}

impl Parser<'_> {
    /// Parses a declarator. An empty one gets no node.
    pub fn declarator(&mut self, naming: Naming, place: Place, specified: &SpecifierInfo) -> DeclaratorInfo {
        let style = specified.ty.style();
        if style == Style::Cforall {
            self.check_after_prefix_type(place, specified);
        }
        self.nested(|p| p.declarator_level(naming, style))
    }

    fn declarator_level(&mut self, naming: Naming, style: Style) -> DeclaratorInfo {
        let mark = self.mark();
        self.attributes();
        let is_pointer = self.current().is_pointer_operator();
        while self.current().is_pointer_operator() {
            self.deepen();
            self.node(Pointer, |p| p.pointer(naming));
            self.attributes();
        }
        let mut declared = self.direct_declarator(naming, style);
        while matches!(self.current(), LBracket | LParen) {
            self.deepen();
            let is_outermost = !std::mem::replace(&mut declared.is_derived, true);
            declared.has_parameters |= self.at(LParen);
            declared.is_function |= is_outermost && self.at(LParen);
            if self.at(LBracket) {
                let is_inner = self.position > mark.position && self.last_kind() == Dimension;
                self.check_dimension(naming, is_inner, is_outermost, declared.name);
                self.dimension();
            } else if is_outermost && naming == Naming::Required && self.at_old_style_names() {
                declared.is_old_style = true;
                self.node(OldStyleNames, Self::old_style_names);
            } else if let Some(default) = self.parameter_list(style)
                && !is_outermost
            {
                let message =
                    "a pointer to a function cannot have default arguments: only a function's own declaration can";
                self.report(ProblemKind::Syntax, default, message.to_owned());
            }
        }
        self.attributes();
        declared.is_derived |= is_pointer;
        if self.position > mark.position {
            self.finish(mark, Declarator);
        }
        declared
    }

    fn pointer(&mut self, naming: Naming) {
        let is_reference = !self.at(Star);
        self.bump();
        let mut keywords = SpecifierKeywords::default();
        loop {
            match self.current() {
                kind if kind.is_qualifier() => self.add_qualifier(&mut keywords),
                MutexKw if is_reference || self.nth(1) == Identifier => {
                    let is_last = !matches!(self.nth(1), Star | Amp | AmpAmp) && !self.nth(1).is_qualifier();
                    if naming != Naming::Parameter {
                        self.reject(self.position, "only a function's parameter can be `mutex`");
                    } else if !self.kind_at(self.position - 1).is_pointer_operator() || !is_last {
                        self.reject(
                            self.position,
                            "`mutex` goes straight between the `&` and the name, as in `M & mutex m`",
                        );
                    }
                    self.bump();
                }
                ForallKw => self.forall(),
                _ if self.kind_at(self.after_attributes(self.position)).is_qualifier() => {
                    if self.kind_at(self.position - 1).is_pointer_operator() {
                        self.reject(self.position, "a pointer's attribute goes after its qualifiers");
                    }
                    self.attributes();
                }
                _ => return,
            }
        }
    }

    fn direct_declarator(&mut self, naming: Naming, style: Style) -> DeclaratorInfo {
        if self.at(LParen) && (naming == Naming::Required || self.at_nested_declarator(naming)) {
            return self.parenthesized(|p| {
                p.deepen();
                p.declarator_level(naming, style)
            });
        }
        if naming == Naming::Abstract {
            return DeclaratorInfo::default();
        }
        // `? name` marks a parameter that callers may name.
        if self.at(Question) && self.nth(1) == Identifier {
            self.bump();
        }
        let name = self.position;
        let is_named = match self.current() {
            At => {
                self.bump_as(Name);
                true
            }
            Identifier if naming == Naming::Required && self.at_declaration_on_next_line() => {
                self.expected("a name to declare");
                false
            }
            Identifier if self.scopes.meaning(self.text_at(name)) == Some(Meaning::Dimension) => {
                self.reject(
                    name,
                    format!("{} is a dimension here, so nothing else can take its name", self.quoted(name)),
                );
                self.name("a name to declare")
            }
            kind => {
                (kind == Identifier || naming == Naming::Required || self.at_keyword_as_name())
                    && self.name("a name to declare")
            }
        };
        DeclaratorInfo { name: is_named.then_some(name), ..DeclaratorInfo::default() }
    }

    /// Whether this identifier starts a declaration of its own, and is not the name that a half-typed line before it
    /// lacks.
    pub fn at_declaration_on_next_line(&self) -> bool {
        matches!(self.nth(1), Identifier | Pipe) && self.starts_line(self.position)
    }

    /// Where the name may be left out, tells `int (*)[3]` from `int ( int )`.
    fn at_nested_declarator(&self, naming: Naming) -> bool {
        let first = self.after_attributes(self.position + 1);
        match self.kind_at(first) {
            Star | Amp | AmpAmp | LParen => true,
            LBracket => !self.reaches_type(first + 1),
            Identifier => naming != Naming::Abstract && !self.is_type_name(first),
            _ => false,
        }
    }

    /// Whether the parser is at `( a, b )` with a body or the parameters' declarations after it. Without those, `a` and
    /// `b` are unknown types.
    fn at_old_style_names(&self) -> bool {
        let Some(close) = self.partner(self.position) else { return false };
        let is_name_list = (self.position + 1..close).step_by(2).all(|name| {
            self.kind_at(name) == Identifier
                && !self.is_type_name(name)
                && (name + 1 == close || self.kind_at(name + 1) == Comma && name + 2 < close)
        });
        if !is_name_list || close == self.position + 1 {
            return false;
        }
        let rest = std::iter::successors(Some(close + 1), |&at| Some(self.after(at)));
        let next = rest.take(REACH).find(|&at| !matches!(self.kind_at(at), RParen | LParen | LBracket));
        next.is_some_and(|next| match self.kind_at(next) {
            LBrace | WithKw | RegisterKw => true,
            AttributeKw => false,
            _ => self.starts_type(next),
        })
    }

    fn old_style_names(&mut self) {
        self.untyped_parameters.clear();
        self.list(RParen, |p| {
            p.untyped_parameters.insert(p.text_at(p.position));
            p.name("a parameter");
        });
    }

    /// Checks the dimension that starts here. It `is_inner` after another, and `is_outermost` if `name` is the array.
    fn check_dimension(&mut self, naming: Naming, is_inner: bool, is_outermost: bool, name: Option<usize>) {
        let first = self.position + 1;
        let is_qualified = self.nth(1) == StaticKw || self.nth(1).is_qualifier();
        let is_parameter = naming == Naming::Parameter;
        if is_inner && (is_qualified || self.nth(1) == RBracket) {
            self.error("each dimension of an array after the first holds its length and nothing else");
        } else if is_qualified && !(is_parameter && (is_outermost || name.is_none_or(|name| self.is_type_name(name)))) {
            self.reject(
                first,
                format!("{} can stand in brackets only where a parameter is an array", self.quoted(first)),
            );
        } else if self.nth(1) == StaticKw && self.nth(2) == RBracket {
            self.reject(first, "`static` in brackets needs a length after it");
        } else if self.nth(2) == RBracket
            && self.is_type_name(first)
            && (is_inner || self.nth(3) == LBracket || is_parameter && is_outermost)
        {
            let name = self.text_at(first);
            self.reject(first, format!("a type cannot be the length here: write `countof( {name} )`"));
        }
    }

    pub fn dimension(&mut self) {
        let mark = self.mark();
        self.bump();
        while self.current().is_qualifier() || self.at(StaticKw) {
            self.bump();
        }
        if self.at(Star) && self.nth(1) == RBracket {
            self.bump();
        } else if !self.at(RBracket) {
            self.type_or_expression();
            if matches!(self.current(), Tilde | RangeUpInclusive) {
                self.bump();
                self.assignment();
            }
            if self.at(Comma) {
                self.error("each dimension of an array needs its own brackets, as in `[3][4]`");
            }
        }
        self.close(mark.position, RBracket);
        self.finish(mark, Dimension);
    }

    /// Parses a parameter list, and returns the position of its first default argument.
    pub fn parameter_list(&mut self, style: Style) -> Option<usize> {
        let mark = self.mark();
        let mut first_default = None;
        self.list(RParen, |p| {
            if !p.eat(Ellipsis) {
                first_default = first_default.or(p.parameter(style).default);
            } else if p.at(Comma) {
                p.error("`...` must be the last parameter");
            }
        });
        self.finish(mark, ParameterList);
        first_default
    }

    /// Parses a parameter of a function in this style.
    pub fn parameter(&mut self, style: Style) -> ParameterInfo {
        let mark = self.mark();
        let variables = self.scopes.open_variables();
        let specified = self.specifiers(Place::Type);
        match specified.ty {
            TypeSpecifier::None => self.expected("a parameter's type"),
            ty if ty.is_definition() => self.reject(mark.position, "a type cannot be defined here: define it above"),
            ty if ty.style() == Style::Cforall && style == Style::C => self.check_prefix_parameter(mark.position, ty),
            _ => {}
        }
        let name = self.declarator(Naming::Parameter, Place::Type, &specified).name;
        let default = self.eat(Eq).then_some(self.position);
        if default.is_some() {
            self.assignment();
        }
        self.scopes.close_variables(variables);
        self.finish(mark, Parameter);
        ParameterInfo { name, default }
    }
}
