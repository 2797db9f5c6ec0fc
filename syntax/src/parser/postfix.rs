//! Primary expressions, and the operators that follow them.

use super::cursor::{Mark, Parser};
use super::declarations::Place;
use super::lookahead::REACH;
use crate::SyntaxKind::{self, *};

impl Parser<'_> {
    pub fn postfix(&mut self) {
        let mark = self.mark();
        self.primary();
        let takes_operators = match self.last_kind() {
            MissingExpr => false,
            LiteralExpr => matches!(self.current(), LBracket | Backquote),
            _ => true,
        };
        if takes_operators {
            self.postfix_operators(mark);
        }
    }

    pub fn postfix_operators(&mut self, mark: Mark) {
        while let Some(kind) = self.postfix_operator() {
            self.finish_link(mark, kind);
        }
    }

    fn postfix_operator(&mut self) -> Option<SyntaxKind> {
        Some(match self.current() {
            LParen => {
                self.arguments(RParen);
                CallExpr
            }
            LBrace if !self.at_block_of_statements() => {
                self.arguments(RBrace);
                ConstructExpr
            }
            LBracket => {
                if self.nth(1) == RBracket {
                    self.error("an index is missing between the brackets");
                }
                self.arguments(RBracket);
                IndexExpr
            }
            Backquote => {
                self.bump();
                self.plain_name("a function's name");
                BackquoteCallExpr
            }
            PlusPlus | MinusMinus => {
                self.bump();
                PostfixExpr
            }
            Dot | Arrow => {
                let is_arrow = self.at(Arrow);
                self.bump();
                if is_arrow && self.is_type_name(self.position) && !self.starts_line(self.position) {
                    let name = self.text_at(self.position);
                    self.reject(
                        self.position,
                        format!("`{name}` names a type, so it cannot follow `->`: write `(*p).{name}`"),
                    );
                }
                self.member_step();
                MemberExpr
            }
            Number if self.is_member_number(self.position) => {
                self.member_step();
                MemberExpr
            }
            _ => return None,
        })
    }

    /// Whether the `{` here plainly opens statements, so that an error before it does not turn them into arguments.
    pub fn at_block_of_statements(&self) -> bool {
        let ends_in_statement = self.partner(self.position).is_some_and(|close| self.kind_at(close - 1) == Semicolon);
        // An argument list left open is paired with the end of the block around it, but starts on the same line.
        ends_in_statement && (self.starts_line(self.position + 1) || self.starts_line(self.position))
            || matches!(self.nth(1), IfKw | ForKw | WhileKw | ReturnKw | BreakKw | ContinueKw)
    }

    pub fn arguments(&mut self, closer: SyntaxKind) {
        self.strict_list(closer, |p| {
            if p.at(Question) && closer != RBracket { p.placeholder_argument() } else { p.assignment() }
        });
    }

    /// Parses `?`, which stands for a default argument, or `? name = value`.
    fn placeholder_argument(&mut self) {
        if (self.nth(1), self.nth(2)) == (Identifier, Eq) {
            self.position += 3;
            self.assignment();
        } else {
            self.bump_as(OmittedArgument);
        }
    }

    /// Whether this number is really a member access. C reads `.0`, `.0.1` and `.0.x` as one number each.
    pub fn is_member_number(&self, position: usize) -> bool {
        self.kind_at(position) == Number && self.text_at(position).as_str().starts_with('.')
    }

    /// Parses what follows a dot or an arrow.
    fn member_step(&mut self) {
        while self.at(Number) {
            let text = self.text_at(self.position).as_str();
            let is_step = |step: &str| !step.starts_with(|c: char| c.is_ascii_digit()) || step.parse::<u32>().is_ok();
            if text.len() > REACH || !text.split('.').all(is_step) {
                self.error(format!("{} is not the index of a tuple's element", self.quoted(self.position)));
                return self.bump_as(Error);
            }
            for _ in text.matches('.') {
                self.deepen();
            }
            self.bump();
            if !text.ends_with('.') {
                return;
            }
        }
        match self.current() {
            LBracket => self.member_tuple(),
            GeneratorKw | CoroutineKw | MonitorKw | ThreadKw => self.bump(),
            Identifier if self.at_declaration_on_next_line() => self.expected("a member's name"),
            _ => _ = self.name("a member's name"),
        }
    }

    pub fn member_tuple(&mut self) {
        if self.nth(1) == RBracket {
            self.error("a member's name is missing between the brackets");
        }
        self.node(MemberTuple, |p| p.nested(|p| p.strict_list(RBracket, |p| p.node(MemberPath, Self::member_path))));
    }

    fn member_path(&mut self) {
        self.nested(|p| {
            p.member_step();
            while p.eat(Dot) || p.eat(Arrow) || p.is_member_number(p.position) {
                p.deepen();
                p.member_step();
            }
        });
    }

    fn primary(&mut self) {
        match self.current() {
            Identifier | Dot if self.is_type_name(self.position + usize::from(self.at(Dot))) => self.qualified_value(),
            Identifier => {
                if !self.scopes.is_proposal() {
                    self.check_conversion_name();
                }
                self.bump_as(NameExpr);
            }
            Number => {
                self.check_number();
                self.bump_as(LiteralExpr);
            }
            Character => {
                self.check_character();
                self.bump_as(LiteralExpr);
            }
            StringLiteral => self.node(LiteralExpr, Self::strings),
            LParen if self.nth(1) == LBrace => self.node(StatementExpr, |p| p.parenthesized(Self::block)),
            LParen => self.node(ParenExpr, |p| p.parenthesized(Self::expression)),
            LBracket => self.node(TupleExpr, Self::tuple),
            Caret => self.node(DestructExpr, Self::destructor_call),
            GenericKw => self.builtin(GenericExpr, Self::assignment, Self::associations),
            VaArgKw => {
                // The compiler parses this as a call with a type for an argument, which never resolves.
                self.reject(
                    self.position,
                    "Cforall cannot compile `va_arg`: take a pack, as in `forall( Args ... )`, or do this in C",
                );
                self.builtin(VaArgExpr, Self::assignment, Self::type_name);
            }
            OffsetofKw => self.builtin(OffsetofExpr, Self::type_name, Self::offsetof_member),
            _ if self.at_keyword_as_name() && !self.starts_line(self.position) => {
                self.node(MissingExpr, |p| {
                    p.error(format!("{} is a keyword in Cforall, so it cannot name a value", p.quoted(p.position)));
                    p.bump();
                });
            }
            _ => self.missing_expression(),
        }
    }

    pub fn missing_expression(&mut self) {
        self.node(MissingExpr, |p| {
            if p.at_type() && !p.starts_line(p.position) {
                p.error(format!("{} is a type, but a value is needed here", p.quoted(p.position)));
            } else {
                p.expected("a value");
            }
        });
    }

    fn qualified_value(&mut self) {
        if self.at_type() {
            return self.missing_expression();
        }
        self.node(QualifiedExpr, |p| {
            p.named_type(Place::Type);
            p.eat(Dot);
            if p.at_declaration_on_next_line() {
                p.expected("an enumerator");
            } else {
                p.name("an enumerator");
            }
        });
    }

    fn tuple(&mut self) {
        let open = self.position;
        let mut first_end = None;
        self.list(RBracket, |p| {
            p.assignment();
            first_end.get_or_insert(p.current());
        });
        match first_end {
            None => self.error_at(open, "a tuple cannot be empty"),
            Some(RBracket) => self.error_at(open, "a tuple of one element needs a comma after it, as in `[x,]`"),
            Some(_) => {}
        }
    }

    fn destructor_call(&mut self) {
        self.bump();
        let mark = self.mark();
        self.nested(Self::primary);
        if matches!(self.current(), Dot | Arrow | LBracket) {
            self.error("put the object to destroy in parentheses, as in `^(a.b){}`");
            while matches!(self.current(), Dot | Arrow | LBracket)
                && let Some(kind) = self.postfix_operator()
            {
                self.finish_link(mark, kind);
            }
        }
        if self.at(LBrace) { self.arguments(RBrace) } else { self.expected("`{}`") }
    }

    /// Parses `keyword( first, second )`.
    fn builtin(&mut self, kind: SyntaxKind, first: fn(&mut Self), second: fn(&mut Self)) {
        self.node(kind, |p| {
            p.bump();
            p.parenthesized(|p| {
                first(p);
                if p.expect(Comma) {
                    second(p);
                }
            });
        });
    }

    fn associations(&mut self) {
        loop {
            self.node(Association, |p| {
                if !p.eat(DefaultKw) {
                    p.type_name();
                }
                p.expect(Colon);
                p.assignment();
            });
            if !self.eat(Comma) {
                return;
            }
        }
    }

    fn offsetof_member(&mut self) {
        self.plain_name("a member's name");
        if matches!(self.current(), Dot | LBracket) {
            let message = "`offsetof` takes one member's name: add the offset within that member separately";
            self.reject(self.position, message);
        }
        while self.eat(Dot) || self.at(LBracket) {
            self.bump_group();
        }
    }
}
