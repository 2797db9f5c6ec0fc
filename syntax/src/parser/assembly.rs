//! GCC's `asm` statement, as far as the compiler's grammar has it.

use super::cursor::Parser;
use super::declarations::Place;
use crate::SyntaxKind::*;

impl Parser<'_> {
    pub fn asm_statement(&mut self, place: Place) {
        let mark = self.mark();
        self.bump();
        if place == Place::File && (!self.at(LParen) || self.nth(2) == Colon) {
            self.reject(mark.position, "outside a function, `asm` takes a string and nothing else");
        }
        self.eat(VolatileKw);
        let mut jumps = self.eat(GotoKw);
        while matches!(self.current(), VolatileKw | InlineKw | GotoKw) {
            self.reject(self.position, "only `volatile` and `goto` can follow `asm`, in that order");
            jumps |= self.at(GotoKw);
            self.bump();
        }
        self.parenthesized(|p| {
            p.strings();
            if jumps && p.at(Colon) && p.nth(1) != Colon {
                p.reject(p.position + 1, "in Cforall an `asm goto` cannot have outputs");
            }
            p.asm_section(Self::asm_operand);
            p.asm_section(Self::asm_operand);
            p.asm_section(Self::strings);
            if jumps && p.expect(Colon) {
                while p.name("a label") && p.eat(Comma) {}
            }
        });
        self.end_statement();
        self.finish(mark, AsmStmt);
    }

    /// Parses the outputs, the inputs or the clobbered registers, if a `:` starts them.
    fn asm_section(&mut self, element: fn(&mut Self)) {
        if !self.eat(Colon) {
            return;
        }
        if !matches!(self.current(), Colon | RParen | Comma) {
            element(self);
        }
        while self.eat(Comma) {
            element(self);
        }
    }

    /// Parses `[name] "constraint"( value )`.
    fn asm_operand(&mut self) {
        if self.at(LBracket) {
            self.bump_group();
        }
        self.strings();
        self.parenthesized(Self::conditional);
    }
}
