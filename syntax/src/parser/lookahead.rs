//! Telling types and declarations from expressions, without parsing them.
//!
//! Each look jumps over paired brackets and stops within [`REACH`] steps, so none makes parsing quadratic.

use super::cursor::Parser;
use super::type_names::Meaning;
use crate::SyntaxKind::{self, *};
use crate::sym;

pub(super) const REACH: usize = 128;

impl Parser<'_> {
    pub fn is_type_name(&self, position: usize) -> bool {
        self.kind_at(position) == Identifier && self.scopes.is_type(self.text_at(position))
    }

    pub fn is_generic_name(&self, position: usize) -> bool {
        self.scopes.meaning(self.text_at(position)) == Some(Meaning::Generic)
    }

    /// Whether this is an identifier that is not known to be a type or a value, as when its header is missing.
    pub fn is_unknown_name(&self, position: usize) -> bool {
        self.kind_at(position) == Identifier && self.scopes.meaning(self.text_at(position)).is_none()
    }

    /// The position after the attribute there, if there is one.
    pub fn after_attribute(&self, position: usize) -> Option<usize> {
        match self.kind_at(position) {
            AttributeKw | AlignasKw if self.kind_at(position + 1) == LParen => Some(self.after(position + 1)),
            AttributeKw | AlignasKw | AtBracket | StandardAttribute => Some(self.after(position)),
            _ => None,
        }
    }

    pub fn after_attributes(&self, position: usize) -> usize {
        std::iter::successors(Some(position), |&at| self.after_attribute(at)).take(REACH).last().unwrap_or(position)
    }

    /// The position after any attributes and `__extension__`s.
    pub fn after_preface(&self, position: usize) -> usize {
        let next = |&at: &usize| if self.kind_at(at) == ExtensionKw { Some(at + 1) } else { self.after_attribute(at) };
        std::iter::successors(Some(position), next).take(REACH).last().unwrap_or(position)
    }

    /// Whether a type starts here, and not an expression.
    pub fn at_type(&self) -> bool {
        self.starts_type(self.position)
    }

    pub fn starts_type(&self, position: usize) -> bool {
        self.kind_at(position).is_qualifier() || self.reaches_type(position)
    }

    /// Whether a type specifier comes after any qualifiers and Cforall's prefixes: `const * [3] int`, `[int, int]`.
    pub fn reaches_type(&self, position: usize) -> bool {
        let mut steps = REACH;
        self.reaches_type_within(position, &mut steps)
    }

    fn reaches_type_within(&self, mut position: usize, steps: &mut usize) -> bool {
        while *steps > 0 {
            *steps -= 1;
            position = match self.kind_at(position) {
                Identifier => return self.is_type_name(position) && !self.is_qualified_value(position),
                Dot => return self.is_type_name(position + 1) && !self.is_qualified_value(position + 1),
                EnumKw | TypeofKw | BasetypeofKw | VtableKw | ForallKw => return true,
                MutexKw => return self.kind_at(position + 1).is_aggregate_keyword(),
                AtomicKw if self.kind_at(position + 1) == LParen => return true,
                Star | Amp | AmpAmp => position + 1,
                LBracket if self.kind_at(position + 1) == RBracket => return true,
                LBracket if self.reaches_type_within(position + 1, steps) => return true,
                LBracket if self.partner(position).is_some() => self.after(position),
                kind if kind.is_basic_type() => return true,
                kind if kind.is_aggregate_keyword() => {
                    return !kind.is_cforall_keyword()
                        || !matches!(self.kind_at(position + 1), Eq | Dot | Arrow | Comma);
                }
                kind if kind.is_qualifier() => position + 1,
                _ => match self.after_attribute(position) {
                    Some(after) => after,
                    None => return false,
                },
            };
        }
        false
    }

    /// Whether the type name here goes on to a value, as in `Colour.Red`, or to a dot with nothing after it yet.
    fn is_qualified_value(&self, mut position: usize) -> bool {
        for _ in 0..REACH {
            let has_arguments = self.kind_at(position + 1) == LParen && self.is_generic_name(position);
            let dot = if has_arguments { self.after(position + 1) } else { position + 1 };
            if self.kind_at(dot) != Dot {
                return false;
            }
            if !self.is_type_name(dot + 1) || self.starts_line(dot + 1) {
                return true;
            }
            position = dot + 1;
        }
        false
    }

    /// Whether a declaration starts here, where a statement could.
    pub fn at_declaration(&self) -> bool {
        let position = self.after_preface(self.position);
        match self.kind_at(position) {
            StaticAssertKw | TraitKw | OtypeKw => true,
            Identifier if self.kind_at(position + 1) == Colon => false,
            Identifier if !self.is_type_name(position) => self.declares_with_unknown_type(position),
            kind => kind.is_storage_class() || self.starts_type(position),
        }
    }

    /// `Foo x`, `Foo( int ) x`, `Foo (*f)( int )` and `Foo * x = ...` can only be declarations, whatever `Foo` is.
    fn declares_with_unknown_type(&self, position: usize) -> bool {
        let next = match self.kind_at(position + 1) {
            LParen if self.partner(position + 1).is_none() => return false,
            LParen => self.after(position + 1),
            _ => position + 1,
        };
        if self.kind_at(position + 2) == Star && self.kind_at(next) == LParen && self.starts_type(next + 1) {
            return true;
        }
        let name = self.after_pointers(next);
        match self.kind_at(name) {
            Identifier if name > next => {
                self.kind_at(name + 1) == Eq || (next > position + 1 && self.starts_type(position + 2))
            }
            // A word typed in front of `sout | x;` must not declare `sout` for the rest of the block.
            Identifier if only_follows_value(self.kind_at(name + 1)) => false,
            Identifier => !self.starts_line(name),
            kind => {
                (kind.is_qualifier() || self.text_at(position) == sym!("lvalue") && kind.is_basic_type())
                    && !self.starts_line(name)
            }
        }
    }

    pub fn after_pointers(&self, position: usize) -> usize {
        (position..position + REACH).find(|&at| !self.kind_at(at).is_pointer_operator()).unwrap_or(position)
    }

    /// Whether a type starts here, in parentheses or a list: a known one, or `Foo *` with nothing after the star.
    pub fn starts_type_operand(&self, position: usize) -> bool {
        if !self.is_unknown_name(position) {
            return self.starts_type(position);
        }
        let start = position + 1 + usize::from(self.kind_at(position + 1) == LParen);
        let end = self.after_pointers(start);
        end > start && matches!(self.kind_at(end), RParen | Comma)
    }

    /// Whether the `(` here holds a type, as in a cast. `(Foo) x` does, whatever `Foo` is.
    pub fn at_parenthesized_type(&self) -> bool {
        self.at(LParen)
            && (self.starts_type_operand(self.position + 1)
                || (self.nth(2) == RParen
                    && matches!(self.nth(3), Identifier | Number | Character | StringLiteral)
                    && self.is_unknown_name(self.position + 1)
                    && !self.is_member_number(self.position + 3)
                    && !self.starts_line(self.position + 3)))
    }
}

/// Whether this operator comes second in common statements, and never after a declared name.
fn only_follows_value(kind: SyntaxKind) -> bool {
    matches!(kind, Pipe | Dot | Arrow | PlusPlus | MinusMinus | PlusEq | MinusEq | StarEq | SlashEq)
}
