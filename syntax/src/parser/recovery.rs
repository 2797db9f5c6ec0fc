//! Reporting syntax errors and getting past them.
//!
//! A statement gets one error. After it the parser skips to the bracket or the `;` that ends the construct, or to the
//! next line that can start a statement, since a half-typed line has neither.

use super::brackets::indentation;
use super::cursor::{MAX_DEPTH, Mark, Parser};
use crate::SyntaxKind::{self, *};
use crate::{FileRange, Problem, ProblemKind};

/// The most problems that one parse reports.
const MAX_PROBLEMS: usize = 200;

impl Parser<'_> {
    fn site(&self, position: usize) -> Option<FileRange> {
        let first = self.lexemes.get(position)?.token as usize;
        let Some(end) = self.lexemes.get(position + 1) else {
            return self.tokens.last().map(|token| token.site);
        };
        let (first, last) = (self.tokens[first].site, self.tokens[end.token as usize - 1].site);
        Some(if first.file == last.file { FileRange { range: first.range.cover(last.range), ..first } } else { first })
    }

    /// Whether a line of the main file ends just before this lexeme.
    pub fn starts_line(&self, position: usize) -> bool {
        let gap = || {
            let (before, here) = (self.site(position.checked_sub(1)?)?, self.site(position)?);
            if before.file != here.file || Some(here.file) != self.main_file {
                return None;
            }
            self.text?.get(usize::from(before.range.end())..usize::from(here.range.start()))
        };
        gap().is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Reports a fault that leaves the meaning clear, so nothing is damaged.
    pub fn report(&mut self, kind: ProblemKind, position: usize, message: String) {
        if self.problems.len() < MAX_PROBLEMS
            && !self.muted
            && !self.has_overflowed()
            && let Some(site) = self.site(position)
        {
            self.problems.push(Problem { kind, site, message });
        }
    }

    /// Reports a form that we can read and the compiler's grammar lacks. It is the statement's one error, and damages
    /// nothing.
    #[cold]
    pub fn reject(&mut self, position: usize, message: impl Into<String>) {
        self.report(ProblemKind::Syntax, position, message.into());
        self.muted = true;
    }

    pub fn error_at(&mut self, position: usize, message: impl Into<String>) {
        let is_new = self.last_fault != Some(self.position);
        if is_new && !self.muted && !self.at(Invalid) {
            self.report(ProblemKind::Syntax, position, self.habit().unwrap_or_else(|| message.into()));
        }
        self.faults += 1;
        self.last_fault = Some(self.position);
        self.muted = true;
    }

    pub fn error(&mut self, message: impl Into<String>) {
        self.error_at(self.position, message);
    }

    /// Reports that something is missing. When a line ends first, the error is on that line and not the next.
    pub fn expected(&mut self, what: &str) {
        if self.muted || self.has_overflowed() {
            self.error("");
        } else if matches!(self.current(), RangeUp | RangeDown) {
            let operator = self.quoted(self.position);
            self.error(format!("{operator} is a loop's range operator: for a complement, put a space before the `~`"));
        } else if self.position == self.statement_start {
            self.error(format!(
                "{} is out of place: it starts no statement or declaration",
                self.quoted(self.position)
            ));
        } else if self.at_end() || self.starts_line(self.position) {
            let previous = self.position - 1;
            self.error_at(previous, format!("expected {what} after {}", self.quoted(previous)));
        } else {
            self.error(format!("expected {what} before {}", self.quoted(self.position)));
        }
    }

    pub fn quoted(&self, position: usize) -> String {
        match self.kind_at(position) {
            StringLiteral => "the string".to_owned(),
            Backquote => "the backquote".to_owned(),
            _ => format!("`{}`", self.text_at(position).as_str().chars().take(60).collect::<String>()),
        }
    }

    pub fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(spelling(kind));
        }
        found
    }

    /// Parses `( contents )`, and the contents even where the parentheses were left out.
    pub fn parenthesized<T>(&mut self, contents: impl FnOnce(&mut Self) -> T) -> T {
        let open = self.position;
        let opened = self.expect(LParen);
        let result = if opened { self.within(open, contents) } else { contents(self) };
        if opened {
            self.close(open, RParen);
        } else {
            self.eat(RParen);
        }
        result
    }

    fn within<T>(&mut self, open: usize, contents: impl FnOnce(&mut Self) -> T) -> T {
        let unclosed = self.partner(open).is_none().then_some(open);
        let outer = std::mem::replace(&mut self.unclosed, unclosed);
        let result = contents(self);
        self.unclosed = outer;
        result
    }

    /// Whether a bracket is left open on a half-typed line, and this is the next statement. The rest of a long
    /// statement would be indented further.
    pub fn is_cut_short(&self) -> bool {
        self.unclosed.is_some_and(|open| {
            self.starts_line(self.position) && self.indentation(self.position) <= self.indentation(open)
        })
    }

    pub fn indentation(&self, position: usize) -> Option<usize> {
        indentation(self.text?, self.tokens.get(self.lexemes[position].token as usize)?)
    }

    /// Takes the bracket that closes the one at `open`, and whatever wrongly stands before it.
    pub fn close(&mut self, open: usize, closer: SyntaxKind) {
        if !self.brackets.is_abandoned(open) && self.eat(closer) {
            return;
        }
        let Some(partner) = self.partner(open).filter(|&partner| partner > self.position) else {
            return self.expected(spelling(closer));
        };
        self.expected(spelling(closer));
        self.node(Error, |p| {
            // A `{` left open is paired with the end of the block around it, which a `;` gives away.
            while p.position < partner && !p.at_end() && !(closer == RBrace && p.at(Semicolon)) {
                p.bump_group();
            }
        });
        self.eat(closer);
    }

    /// Parses `element, element, ...` up to the closer, which it takes. The opening bracket is current.
    pub fn list(&mut self, closer: SyntaxKind, mut element: impl FnMut(&mut Self)) {
        let open = self.position;
        self.bump();
        if !self.at(closer) {
            self.within(open, |p| {
                element(p);
                while p.eat(Comma) && !(closer != RParen && p.at(closer)) {
                    element(p);
                }
            });
        }
        if !self.at(closer) && self.partner(open).is_some() && !self.at(Semicolon) {
            self.expected(&format!("`,` or {}", spelling(closer)));
        }
        self.close(open, closer);
    }

    /// Parses a list in brackets or braces that cannot end in a comma.
    pub fn strict_list(&mut self, closer: SyntaxKind, element: impl FnMut(&mut Self)) {
        let open = self.position;
        self.list(closer, element);
        if self.position > open + 2
            && self.kind_at(self.position - 1) == closer
            && self.kind_at(self.position - 2) == Comma
        {
            self.reject(self.position - 2, "this list cannot end in a comma");
        }
    }

    /// Takes the `;`, or else the rest of the damaged statement.
    pub fn end_statement(&mut self) {
        if self.expect(Semicolon) {
            return;
        }
        let mark = self.mark();
        let mut ends_in_block = false;
        while !ends_in_block && !self.at_end() && !matches!(self.current(), Semicolon | RBrace) && !self.at_fresh_line()
        {
            ends_in_block = self.at(LBrace);
            self.bump_group();
        }
        if self.position > mark.position {
            self.finish(mark, Error);
        }
        self.eat(Semicolon);
    }

    /// Whether a line starts here that does not look like the rest of the statement before it.
    fn at_fresh_line(&self) -> bool {
        let kind = self.current();
        (kind.is_keyword() || matches!(kind, Identifier | Star | LParen | LBracket | Caret | PlusPlus | MinusMinus))
            && self.starts_line(self.position)
    }

    /// Parses a statement, a member or an item: the unit that an error costs. Always advances.
    pub fn entry(&mut self, rule: impl FnOnce(&mut Self)) {
        let (mark, copied) = (self.mark(), self.copied);
        self.muted = false;
        let outer_start = std::mem::replace(&mut self.statement_start, self.position);
        let unclosed = self.unclosed.take();
        rule(self);
        self.unclosed = unclosed;
        if self.has_overflowed() {
            self.copied = copied;
            self.skip_too_deep(mark);
        } else if self.position == mark.position {
            self.expected("more");
            self.bump_as(Error);
            if self.at(Semicolon) || !(self.at(RBrace) || self.at_end() || self.starts_line(self.position)) {
                self.end_statement();
            }
        }
        (self.muted, self.statement_start) = (false, outer_start);
    }

    fn skip_too_deep(&mut self, mark: Mark) {
        let deepest = self.position;
        self.rewind(mark);
        self.muted = false;
        let message = format!("this is too complex to analyse: the limit is {MAX_DEPTH} levels of nesting");
        self.report(ProblemKind::TooComplex, mark.position, message);
        self.faults += 1;
        while !self.at_end() && (!self.at(RBrace) || self.position == mark.position) {
            let may_end = matches!(self.current(), Semicolon | LBrace) && self.after(self.position) > deepest;
            self.bump_group();
            if may_end && self.position > deepest && !matches!(self.current(), ElseKw | LBrace | Semicolon) {
                break;
            }
        }
        self.last_fault = Some(self.position);
        self.finish(mark, Error);
    }

    /// Takes a name, or a Cforall keyword where a C programmer would have meant a name.
    pub fn name(&mut self, what: &str) -> bool {
        if self.at_keyword_as_name() {
            let keyword = self.text_at(self.position);
            let message = format!("`{keyword}` is a keyword in Cforall: rename it, or put two backquotes before it");
            self.report(ProblemKind::Syntax, self.position, message);
        } else if !self.at(Identifier) {
            self.expected(what);
            return false;
        } else if !self.scopes.is_proposal() {
            self.check_conversion_name();
        }
        self.bump_as(Name);
        true
    }

    /// Takes a name in one of the places where the compiler's grammar has no room for a type's name.
    pub fn plain_name(&mut self, what: &str) {
        if self.is_type_name(self.position) {
            let name = self.quoted(self.position);
            self.reject(self.position, format!("{name} names a type, so it cannot stand here: rename one of the two"));
        }
        self.name(what);
    }

    pub fn at_keyword_as_name(&self) -> bool {
        self.current().is_cforall_keyword() && matches!(self.nth(1), Semicolon | Comma | RParen | Eq | LBracket | Dot)
    }

    pub fn check_conversion_name(&mut self) {
        let is_joined = self.lexemes[self.position + 1].token - self.lexemes[self.position].token == 4;
        let name = self.text_at(self.position);
        if is_joined && matches!(name.as_str(), "?{safe}" | "?{unsafe}" | "?{explicit}") {
            self.proposal_only(self.position, &format!("Cforall has no user-defined conversions such as `{name}`"));
        }
    }

    /// Reports one of the papers' spellings, unless the `proposal` rules are on.
    pub fn proposal_only(&mut self, position: usize, cause: &str) {
        if !self.scopes.is_proposal() {
            let message = format!("{cause}\nThis spelling is accepted only when the `rules` setting is `proposal`.");
            self.report(ProblemKind::ProposalSyntax, position, message);
        }
    }
}

fn spelling(kind: SyntaxKind) -> &'static str {
    match kind {
        LParen => "`(`",
        RParen => "`)`",
        RBracket => "`]`",
        LBrace => "`{`",
        RBrace => "`}`",
        Semicolon => "`;`",
        Colon => "`:`",
        Comma => "`,`",
        Eq => "`=`",
        WhileKw => "`while`",
        _ => "more",
    }
}
