//! Initializers and their designators.

use super::cursor::Parser;
use super::lookahead::REACH;
use crate::SyntaxKind::*;

impl Parser<'_> {
    pub fn initializer(&mut self) {
        if self.at(LBrace) { self.initializer_list() } else { self.assignment() }
    }

    pub fn initializer_list(&mut self) {
        let mark = self.mark();
        if (self.nth(1), self.nth(2)) == (Comma, RBrace) {
            self.position += 3;
        } else {
            self.nested(|p| p.list(RBrace, Self::element));
        }
        self.finish(mark, InitializerList);
    }

    fn element(&mut self) {
        let mark = self.mark();
        if matches!(self.current(), Identifier | At) && self.nth(1) == Colon {
            self.node(MemberDesignator, Self::designated_member);
            self.bump();
        } else if self.at_designator() {
            while matches!(self.current(), Dot | LBracket) {
                self.designator();
            }
            self.expect(Eq);
        } else {
            return self.initializer();
        }
        self.initializer();
        self.finish(mark, Designation);
    }

    /// Tells `[1] = x` and `.a = x` from the tuple `[1, 2]` and the qualified name `.Colour.Red`.
    fn at_designator(&self) -> bool {
        let mut position = self.position;
        for _ in 0..REACH {
            position = match self.kind_at(position) {
                Dot if position == self.position && !self.is_type_name(position + 1) => return true,
                Dot => self.after(position + 1),
                LBracket => self.after(position),
                kind => return kind == Eq && position > self.position,
            };
        }
        true
    }

    fn designator(&mut self) {
        let mark = self.mark();
        if self.eat(Dot) {
            if self.at(LBracket) {
                self.member_tuple()
            } else {
                self.designated_member()
            }
            return self.finish(mark, MemberDesignator);
        }
        self.bump();
        self.value_or_range();
        self.close(mark.position, RBracket);
        self.finish(mark, IndexDesignator);
    }

    fn designated_member(&mut self) {
        if self.at(At) { self.bump_as(Name) } else { self.plain_name("a member's name") }
    }

    /// Parses `1`, `1 ... 5` or `1 ~ 5`, in a designator or a `case`.
    pub fn value_or_range(&mut self) {
        self.conditional();
        if self.eat(Ellipsis) || self.eat(Tilde) {
            self.conditional();
        }
    }
}
