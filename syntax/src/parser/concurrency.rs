//! The statements of concurrency: `mutex`, `suspend`, `waitfor` and `waituntil`.

use super::cursor::Parser;
use super::lookahead::REACH;
use crate::SyntaxKind::*;
use crate::sym;

impl Parser<'_> {
    pub fn mutex_statement(&mut self) {
        self.bump();
        if self.nth(1) == RParen {
            self.error("`mutex` needs at least one thing to lock");
        }
        self.arguments(RParen);
        self.substatement();
    }

    pub fn suspend(&mut self) {
        self.bump();
        if matches!(self.current(), CoroutineKw | GeneratorKw) {
            self.bump();
        }
        if self.at(LBrace) { self.block() } else { self.end_statement() }
    }

    /// Whether a wait clause starts here, perhaps after the parentheses that group those of a `waituntil`.
    pub fn starts_wait_clause(&self, position: usize) -> bool {
        let first = (position..position + REACH).map(|at| self.kind_at(at)).find(|&kind| kind != LParen);
        matches!(first, Some(WhenKw | WaitforKw | WaituntilKw))
    }

    pub fn wait_statement(&mut self) {
        self.node(WaitStmt, Self::wait_clauses);
    }

    fn wait_clauses(&mut self) {
        let mut follows_timeout = false;
        loop {
            if self.at(LParen) {
                self.nested(|p| p.parenthesized(Self::wait_clauses));
            } else {
                if follows_timeout && self.at(ElseKw) {
                    self.error("with this `else` the `timeout` would never be reached: guard the `else` with `when`");
                }
                follows_timeout = self.node(WaitClause, Self::wait_clause);
            }
            if !self.at_wait_operator() {
                return;
            }
            self.bump();
        }
    }

    /// Whether the parser is at an operator between wait clauses. `or` and `and` are ordinary names anywhere else.
    fn at_wait_operator(&self) -> bool {
        let next = self.position + 1;
        (matches!(self.current(), PipePipe | AmpAmp) || self.at_word(sym!("or")) || self.at_word(sym!("and")))
            && (self.starts_wait_clause(next) || self.kind_at(next) == ElseKw || self.text_at(next) == sym!("timeout"))
    }

    /// Parses one clause, and returns whether it is a `timeout`.
    fn wait_clause(&mut self) -> bool {
        if self.at(WhenKw) {
            self.node(WhenGuard, |p| {
                p.bump();
                p.parenthesized(Self::expression);
            });
        }
        let is_timeout = self.at_word(sym!("timeout"));
        if self.eat(WaitforKw) {
            self.parenthesized(Self::waitfor_target);
        } else if is_timeout || self.at(WaituntilKw) {
            self.bump();
            self.parenthesized(Self::expression);
        } else if !self.eat(ElseKw) {
            self.expected("`waitfor` or `waituntil`");
        }
        self.substatement();
        is_timeout
    }

    fn waitfor_target(&mut self) {
        self.unary();
        if self.at(Comma) {
            self.error("`waitfor` takes one function, then `:` and its monitors");
        }
        if self.eat(Colon) && !self.at(RParen) {
            self.assignment();
            while self.eat(Comma) {
                self.assignment();
            }
        }
    }
}
