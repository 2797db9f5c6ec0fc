//! The statements of concurrency: `mutex`, `suspend`, `waitfor` and `waituntil`.

use super::cursor::Parser;
use super::lookahead::REACH;
use crate::SyntaxKind::*;
use crate::sym;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Waitfor,
    Waituntil,
    Timeout,
    Else,
}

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
        let first = self.clause_kind();
        if matches!(first, Clause::Timeout | Clause::Else) {
            self.reject(self.position, "a `timeout` or `else` clause needs a `waitfor` and `or` before it");
        }
        self.node(WaitStmt, |p| p.wait_clauses(first == Clause::Waitfor));
    }

    /// The kind of the clause here, or of a group in parentheses.
    fn clause_kind(&self) -> Clause {
        let keyword = if self.at(WhenKw) { self.after(self.position + 1) } else { self.position };
        match self.kind_at(keyword) {
            WaitforKw => Clause::Waitfor,
            ElseKw => Clause::Else,
            Identifier if self.text_at(keyword) == sym!("timeout") => Clause::Timeout,
            _ => Clause::Waituntil,
        }
    }

    fn wait_clauses(&mut self, is_waitfor: bool) {
        let (mut follows_timeout, mut follows_and) = (false, false);
        loop {
            let clause = self.clause_kind();
            let fault = match clause {
                Clause::Waitfor if !is_waitfor => {
                    Some("`waitfor` clauses cannot be grouped, or joined to a `waituntil`")
                }
                // After `and`, the clause may belong to a `waituntil` around this statement.
                Clause::Waituntil if follows_and => None,
                Clause::Waituntil if is_waitfor => Some("only `waitfor`, `timeout` or `else` can follow a `waitfor`"),
                Clause::Timeout if !is_waitfor => Some("here the time limit is written `waituntil( timeout( ... ) )`"),
                _ if follows_and => Some("only `waituntil` clauses can be joined with `and`: write `or`"),
                Clause::Waitfor | Clause::Timeout if follows_timeout => Some("only `else` can follow a `timeout`"),
                Clause::Else if follows_timeout && self.at(ElseKw) => {
                    Some("with this `else` the `timeout` would never be reached: guard the `else` with `when`")
                }
                _ => None,
            };
            if let Some(fault) = fault {
                self.reject(self.position, fault);
            }
            if self.at(LParen) {
                self.nested(|p| p.parenthesized(|p| p.wait_clauses(false)));
            } else {
                self.node(WaitClause, Self::wait_clause);
            }
            if !self.at_wait_operator() {
                return;
            }
            (follows_timeout, follows_and) = (clause == Clause::Timeout, self.at(AmpAmp) || self.at_word(sym!("and")));
            self.bump();
        }
    }

    /// Whether the parser is at an operator between wait clauses. `or` and `and` are ordinary names anywhere else.
    fn at_wait_operator(&self) -> bool {
        let next = self.position + 1;
        (matches!(self.current(), PipePipe | AmpAmp) || self.at_word(sym!("or")) || self.at_word(sym!("and")))
            && (self.starts_wait_clause(next) || self.kind_at(next) == ElseKw || self.text_at(next) == sym!("timeout"))
    }

    fn wait_clause(&mut self) {
        if self.at(WhenKw) {
            self.node(WhenGuard, |p| {
                p.bump();
                p.parenthesized(Self::expression);
            });
        }
        if self.eat(WaitforKw) {
            self.parenthesized(Self::waitfor_target);
        } else if self.at_word(sym!("timeout")) || self.at(WaituntilKw) {
            self.bump();
            self.parenthesized(Self::expression);
        } else if !self.eat(ElseKw) {
            self.expected("`waitfor` or `waituntil`");
        }
        self.substatement();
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
