//! Statements, other than loops and those of concurrency. Each rule leaves exactly one node.

use super::cursor::Parser;
use super::declarations::Place;
use super::prefix_types::Style;
use crate::SyntaxKind::{self, *};
use crate::sym;

impl Parser<'_> {
    pub fn block(&mut self) {
        self.block_of(Self::block_item);
    }

    fn block_of(&mut self, item: impl FnMut(&mut Self)) {
        let mark = self.mark();
        if self.at(LBrace) {
            let scope = self.scopes.open_block();
            self.nested(|p| p.braced(item));
            self.scopes.close_block(scope);
        } else {
            self.expected("`{`");
        }
        self.finish(mark, BlockStmt);
    }

    fn block_item(&mut self) {
        if self.at_declaration() { self.declaration(Place::Block) } else { self.statement() }
    }

    /// Parses a statement that another one controls, which cannot be a declaration.
    pub fn substatement(&mut self) {
        if self.at_declaration() {
            self.error("a declaration cannot stand here on its own: put braces around it, or `;` before it");
            self.nested(|p| p.declaration(Place::Block));
        } else if self.at(RBrace) || self.at_end() {
            self.node(EmptyStmt, |p| p.expected("a statement"));
        } else if self.at(LBrace) {
            self.block();
        } else {
            self.muted = false;
            self.nested(Self::statement);
        }
    }

    pub fn statement(&mut self) {
        self.attributes();
        match self.current() {
            Semicolon => self.bump_as(EmptyStmt),
            LBrace => self.block(),
            Identifier if self.nth(1) == Colon => self.node(LabelledStmt, |p| {
                p.bump_as(Name);
                p.bump();
                p.attributes();
                p.substatement();
            }),
            LabelKw => self.node(LocalLabelsStmt, |p| {
                if p.kind_at(p.position.wrapping_sub(1)) != LBrace && p.last_kind() != LocalLabelsStmt {
                    p.reject(p.position, "`__label__` must come first in its block");
                }
                p.bump();
                while p.name("a label") && p.eat(Comma) {}
                p.end_statement();
            }),
            IfKw => self.conditional_statement(IfStmt),
            WhileKw => self.conditional_statement(WhileStmt),
            DoKw => self.do_statement(),
            ForKw | CoforKw => self.for_statement(),
            SwitchKw | ChooseKw => self.node(SwitchStmt, Self::switch),
            CaseKw | DefaultKw => {
                let keyword = self.quoted(self.position);
                self.error(format!("{keyword} must stand directly inside a `switch` or `choose`"));
                self.case();
            }
            ElseKw => self.node(EmptyStmt, |p| {
                p.error("this `else` follows no `if`: look for a stray `;` or a missing pair of braces above it");
                p.bump();
            }),
            GotoKw | BreakKw | ContinueKw | FallthroughKw => self.node(JumpStmt, Self::jump),
            ReturnKw => self.node(ReturnStmt, Self::return_statement),
            WithKw => self.node(WithStmt, |p| {
                p.with_clause();
                p.substatement();
            }),
            ThrowKw | ThrowResumeKw => self.node(ThrowStmt, Self::throw),
            TryKw => self.node(TryStmt, Self::try_statement),
            AsmKw => self.asm_statement(Place::Block),
            MutexKw if self.nth(1) == LParen => self.node(MutexStmt, Self::mutex_statement),
            SuspendKw => self.node(SuspendStmt, Self::suspend),
            CorunKw => self.node(CorunStmt, |p| {
                p.bump();
                p.substatement();
            }),
            WhenKw | WaitforKw | WaituntilKw | LParen if self.starts_wait_clause(self.position) => {
                self.wait_statement()
            }
            _ => self.node(ExprStmt, |p| {
                p.expression();
                p.end_statement();
            }),
        }
    }

    /// Parses an `if` or a `while`. Either may declare variables, and either may have an `else`.
    fn conditional_statement(&mut self, kind: SyntaxKind) {
        let mark = self.mark();
        let scope = self.scopes.open_block();
        self.bump();
        self.parenthesized(|p| {
            p.node(Condition, |p| {
                if p.at_declaration() {
                    p.declaration(Place::Control);
                    if p.eat(Semicolon) {
                        p.expression();
                    }
                } else if kind == IfStmt || !p.at(RParen) {
                    p.expression();
                }
            });
        });
        self.substatement();
        self.else_clause();
        self.scopes.close_block(scope);
        self.finish(mark, kind);
    }

    pub fn else_clause(&mut self) -> bool {
        let found = self.eat(ElseKw);
        if found {
            self.substatement();
        }
        found
    }

    fn switch(&mut self) {
        self.bump();
        self.parenthesized(Self::expression);
        if matches!(self.current(), CaseKw | DefaultKw) {
            return self.case();
        }
        let mut has_case = false;
        self.block_of(|p| {
            let is_case = matches!(p.kind_at(p.after_attributes(p.position)), CaseKw | DefaultKw);
            if is_case {
                if !matches!(p.current(), CaseKw | DefaultKw) {
                    p.reject(p.position, "an attribute cannot stand before a `case`: end it with `;`");
                }
                has_case = true;
                p.attributes();
                return p.case();
            }
            match (p.at_declaration(), has_case) {
                (true, true) => {
                    p.error("a declaration cannot follow a `case`: put braces around the case's statements")
                }
                (false, false) => p.error("a statement in a `switch` needs a `case` before it"),
                _ => {}
            }
            p.block_item();
        });
    }

    fn case(&mut self) {
        let mark = self.mark();
        if !self.eat(DefaultKw) {
            self.bump();
            self.node(CaseValue, Self::value_or_range);
            while self.eat(Comma) {
                self.node(CaseValue, Self::value_or_range);
            }
        }
        self.expect(Colon);
        self.nested(|p| if matches!(p.current(), CaseKw | DefaultKw) { p.case() } else { p.substatement() });
        self.finish(mark, CaseStmt);
    }

    fn jump(&mut self) {
        let keyword = self.current();
        self.bump();
        match (keyword, self.current()) {
            (GotoKw, Star) => {
                self.bump();
                self.expression();
            }
            (GotoKw, _) => _ = self.name("a label"),
            (FallthroughKw, DefaultKw) if self.nth(1) != Colon => self.bump(),
            (_, Identifier) if self.nth(1) == Semicolon || !self.starts_line(self.position) => self.bump_as(Name),
            _ => {}
        }
        self.end_statement();
    }

    fn return_statement(&mut self) {
        self.bump();
        if self.at(LBrace) {
            self.error("a list in braces cannot be returned: put its type before it, as in `(S){ ... }`");
            self.node(MissingExpr, Self::bump_group);
        } else if !self.at(Semicolon) {
            self.expression();
        }
        self.end_statement();
    }

    fn throw(&mut self) {
        self.bump();
        if !self.at(Semicolon) {
            self.assignment();
        }
        self.end_statement();
    }

    fn try_statement(&mut self) {
        self.bump();
        self.block();
        let after_body = self.position;
        let handlers = [sym!("catch"), sym!("recover"), sym!("catchResume"), sym!("fixup")];
        while handlers.iter().any(|&word| self.at_word(word)) {
            self.node(Handler, Self::handler);
        }
        if self.at_word(sym!("finally")) {
            self.node(Finally, |p| {
                p.bump();
                p.block();
            });
        }
        if self.position == after_body {
            self.expected("`catch` or `finally`");
        }
    }

    fn handler(&mut self) {
        self.bump();
        self.parenthesized(|p| {
            if let Some(default) = p.parameter(Style::Cforall).default {
                p.reject(default, "a handler's parameter cannot have a default value");
            }
            if p.eat(Semicolon) {
                p.conditional();
            }
        });
        self.block();
    }
}
