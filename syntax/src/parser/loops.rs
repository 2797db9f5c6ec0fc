//! `do` and `for`, whose control is C's three parts, a range or an enumeration.

use super::cursor::{Mark, Parser};
use super::declarations::Place;
use crate::SyntaxKind::{self, *};

/// What stands before the first `;` of a control.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Index {
    Anonymous,
    Name,
    Declaration,
    /// Any other expression, or a declaration that is more than one bare variable.
    Unfit,
}

impl Parser<'_> {
    pub fn do_statement(&mut self) {
        let mark = self.mark();
        self.bump();
        self.substatement();
        if self.expect(WhileKw) {
            self.parenthesized(|p| {
                if !p.at(RParen) {
                    p.expression();
                }
            });
            if !self.else_clause() {
                self.end_statement();
            }
        }
        self.finish(mark, DoStmt);
    }

    pub fn for_statement(&mut self) {
        let mark = self.mark();
        let scope = self.scopes.open_block();
        let allows_else = self.at(ForKw);
        self.bump();
        self.parenthesized(|p| {
            if !p.at(RParen) || !allows_else {
                p.loop_control();
                while p.last_fault != Some(p.position) && p.eat(Colon) {
                    p.loop_control();
                }
            }
        });
        self.substatement();
        if allows_else {
            self.else_clause();
        }
        self.scopes.close_block(scope);
        self.finish(mark, ForStmt);
    }

    fn loop_control(&mut self) {
        let mark = self.mark();
        if self.eat(Semicolon) {
            return self.classic_control(mark, self.mark());
        }
        if self.at(At) && self.nth(1) == Semicolon {
            self.position += 2;
            self.node(LoopTest, Self::expression);
            if self.eat(Semicolon) {
                self.node(LoopStep, Self::expression);
            }
            return self.finish(mark, ClassicControl);
        }
        let index = if self.at_declaration() {
            self.declaration(Place::Control);
            if self.is_bare_declaration(mark.position) { Index::Declaration } else { Index::Unfit }
        } else if self.at_range_prefix() {
            return self.range_control(mark, Index::Anonymous, mark);
        } else {
            self.range_part();
            if !self.at(Semicolon) {
                return self.range_control(mark, Index::Anonymous, mark);
            }
            let is_wrapped = self.position == mark.position + 3 && self.kind_at(mark.position + 1) == Identifier;
            if self.last_kind() == NameExpr || is_wrapped && self.last_kind() == ParenExpr {
                Index::Name
            } else {
                Index::Unfit
            }
        };
        self.finish(mark, LoopStart);
        self.expect(Semicolon);
        self.control_after_index(mark, index);
    }

    fn control_after_index(&mut self, mark: Mark, index: Index) {
        let second = self.mark();
        let has_prefix = self.at_range_prefix();
        if index == Index::Name && self.starts_type(self.position + usize::from(has_prefix)) {
            if self.at(RangeDown) {
                self.error("a loop over an enumeration includes both ends: write `-~=`");
            }
            if self.at(EnumKw) {
                self.reject(self.position, "a loop over an enumeration takes its bare name: remove `enum`");
            }
            self.position += usize::from(has_prefix);
            self.type_name();
            return self.finish(mark, EnumControl);
        }
        if !has_prefix && !self.at(Semicolon) {
            self.range_part();
        }
        if self.at(Semicolon) { self.classic_control(mark, second) } else { self.range_control(mark, index, second) }
    }

    /// Whether a range without a low bound starts here. `~5` is a complement, so it takes one of the longer operators.
    fn at_range_prefix(&self) -> bool {
        matches!(self.current(), RangeUp | RangeUpInclusive | RangeDown | RangeDownInclusive)
    }

    fn is_bare_declaration(&self, start: usize) -> bool {
        let outermost = std::iter::successors(Some(start), |&at| Some(self.after(at)));
        !outermost.take_while(|&at| at < self.position).any(|at| matches!(self.kind_at(at), Eq | AtEq | Comma | LBrace))
    }

    /// Parses the rest of C's three-part control. The test may have been parsed already, from `test` on.
    fn classic_control(&mut self, mark: Mark, test: Mark) {
        if self.position == test.position && !self.at(Semicolon) {
            self.expression();
        }
        if self.position > test.position {
            self.finish(test, LoopTest);
        }
        if self.expect(Semicolon) && !matches!(self.current(), RParen | Colon) {
            self.node(LoopStep, Self::expression);
        }
        self.finish(mark, ClassicControl);
    }

    /// Parses a bound or a step, which is a value or `@`.
    fn range_part(&mut self) {
        if !self.eat(At) {
            self.expression();
        }
    }

    /// Parses the rest of a range. The first bound may have been parsed already, from `first` on.
    fn range_control(&mut self, mark: Mark, index: Index, first: Mark) {
        let has_first = self.position > first.position;
        let operator = self.position;
        if self.current().is_range_operator() {
            if has_first {
                self.finish(first, RangeLow);
            }
            self.bump();
            self.node(RangeHigh, Self::range_part);
            let has_step = self.eat(Tilde);
            let step = self.position;
            if has_step {
                self.node(LoopStep, Self::range_part);
            }
            let open = Open {
                low: has_first && self.kind_at(first.position) == At,
                high: self.kind_at(operator + 1) == At,
                step: has_step && self.kind_at(step) == At,
            };
            if let Some(fault) = range_fault(index, self.kind_at(operator), open) {
                self.error_at(operator, fault);
            } else if has_step && !has_first {
                self.error_at(operator, "a range with a step needs its low bound too");
            } else if open.high && !has_first {
                self.error_at(operator, "a range without a high bound needs a low one, as in `0 ~ @`");
            } else if has_step && matches!(self.kind_at(operator), RangeEqual | RangeNotEqual) {
                self.reject(step, "a range that tests for equality cannot have a step");
            }
        } else {
            self.finish(first, RangeHigh);
            if self.kind_at(first.position) == At {
                self.expected("a range operator such as `~`");
            }
        }
        if index == Index::Unfit {
            let message = "a range's index is one bare name or declaration, as in `for ( i; 0 ~ 10 )`, \
                           and a C loop needs two `;`";
            self.error_at(mark.position, message);
        }
        self.finish(mark, RangeControl);
    }
}

/// Which parts of a range are `@`.
#[derive(Clone, Copy)]
struct Open {
    low: bool,
    high: bool,
    step: bool,
}

fn range_fault(index: Index, operator: SyntaxKind, open: Open) -> Option<&'static str> {
    let descends = matches!(operator, RangeDown | RangeDownInclusive);
    if open.low && !descends {
        Some("a range that counts up starts at its low bound, so that cannot be `@`")
    } else if open.high && descends {
        Some("a range that counts down starts at its high bound, so that cannot be `@`")
    } else if index == Index::Anonymous && (open.high || open.step) {
        Some("`@` leaves the counting to the loop's body, which needs a named index, as in `for ( i; 0 ~ @ )`")
    } else if open.high && operator != Tilde && operator != RangeUp {
        Some("there is no high bound for the index to equal: write `~`")
    } else if index == Index::Anonymous && matches!(operator, RangeEqual | RangeNotEqual) {
        Some("a range that tests for equality needs a named index")
    } else {
        None
    }
}
