//! Expressions, from the comma down to the prefix operators. Each rule leaves exactly one node.

use super::cursor::{Mark, Parser};
use crate::SyntaxKind::{self, *};

/// How tightly a binary operator binds. All of them associate to the left, `\` too.
fn precedence(kind: SyntaxKind) -> Option<u8> {
    Some(match kind {
        PipePipe => 1,
        AmpAmp => 2,
        Pipe => 3,
        Caret => 4,
        Amp => 5,
        EqEq | BangEq => 6,
        Lt | Gt | LtEq | GtEq => 7,
        Shl | Shr => 8,
        Plus | Minus => 9,
        Star | Slash | Percent => 10,
        Backslash => 11,
        _ => return None,
    })
}

fn is_assignment(kind: SyntaxKind) -> bool {
    (Eq..=ShrEq).contains(&kind) || matches!(kind, AtEq | BackslashEq)
}

impl Parser<'_> {
    pub fn expression(&mut self) {
        let mark = self.mark();
        self.assignment();
        while self.eat(Comma) {
            self.assignment();
            self.finish_link(mark, BinaryExpr);
        }
    }

    pub fn assignment(&mut self) {
        let mark = self.mark();
        self.conditional();
        if !is_assignment(self.current()) {
            return;
        }
        if matches!(self.last_kind(), BinaryExpr | ConditionalExpr | CastExpr) {
            let operator = self.quoted(self.position);
            let hint = if self.at(Eq) { ", or write `==` to compare" } else { "" };
            self.error(format!("the left side of {operator} is not something to assign to: add parentheses{hint}"));
        }
        self.bump();
        if self.at(LBrace) && !self.at_block_of_statements() {
            self.error(
                "a list in braces can initialize but cannot be assigned: put its type before it, as in `(S){ ... }`",
            );
            self.node(MissingExpr, Self::bump_group);
        } else {
            self.nested(Self::assignment);
        }
        self.finish(mark, BinaryExpr);
    }

    pub fn conditional(&mut self) {
        let mark = self.mark();
        self.binary(0);
        if self.eat(Question) {
            self.nested(|p| {
                if !p.at(Colon) {
                    p.expression();
                }
                if p.expect(Colon) { p.conditional() } else { p.node(MissingExpr, |_| ()) }
            });
            self.finish(mark, ConditionalExpr);
        }
    }

    /// Takes the operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) {
        let mark = self.mark();
        self.unary();
        while let Some(level) = precedence(self.current()).filter(|&level| level > floor) {
            self.bump();
            self.nested(|p| p.binary(level));
            self.finish_link(mark, BinaryExpr);
        }
    }

    /// Parses a prefix operator, a cast, or else a postfix expression.
    pub fn unary(&mut self) {
        self.nested(|p| {
            let mark = p.mark();
            match p.current() {
                _ if p.is_cut_short() => p.missing_expression(),
                Star | Amp | AmpAmp | Plus | Minus | Bang | Tilde | PlusPlus | MinusMinus | ExtensionKw => {
                    p.bump();
                    p.unary();
                    if matches!(p.kind_at(mark.position), PlusPlus | MinusMinus) && p.last_kind() == CastExpr {
                        p.reject(
                            mark.position,
                            format!("a cast after {} needs parentheses around it", p.quoted(mark.position)),
                        );
                    }
                    p.finish(mark, PrefixExpr);
                }
                SizeofKw | AlignofKw | CountofKw => p.measure(mark),
                LParen if p.at_keyword_cast() => {
                    p.bump_group();
                    p.unary();
                    p.finish(mark, KeywordCastExpr);
                }
                LParen if matches!(p.nth(1), ReturnKw | VirtualKw) || p.at_parenthesized_type() => p.cast(mark),
                _ => p.postfix(),
            }
        });
    }

    fn measure(&mut self, mark: Mark) {
        self.bump();
        if self.at_parenthesized_type() && !self.starts_compound_literal(self.after(self.position)) {
            self.parenthesized(Self::type_name);
        } else {
            self.unary();
        }
        self.finish(mark, MeasureExpr);
    }

    /// Whether the parser is at a cast such as `(thread &)`.
    fn at_keyword_cast(&self) -> bool {
        let keyword = 1 + usize::from(self.nth(1) == MutexKw);
        (matches!(self.nth(keyword), GeneratorKw | CoroutineKw | MonitorKw | ThreadKw) || keyword == 2)
            && matches!(self.nth(keyword + 1), Amp | Star)
            && self.nth(keyword + 2) == RParen
    }

    fn starts_compound_literal(&self, position: usize) -> bool {
        self.kind_at(position + usize::from(self.kind_at(position) == At)) == LBrace
    }

    fn cast(&mut self, mark: Mark) {
        self.parenthesized(|p| {
            let is_virtual = p.eat(VirtualKw);
            if !is_virtual {
                p.eat(ReturnKw);
            }
            if !(is_virtual && p.at(RParen)) {
                p.type_name();
            }
        });
        if self.starts_compound_literal(self.position) {
            self.eat(At);
            self.initializer_list();
            self.finish(mark, CompoundLiteralExpr);
            self.postfix_operators(mark);
        } else {
            self.unary();
            self.finish(mark, CastExpr);
        }
    }
}
