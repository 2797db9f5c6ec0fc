//! `#if` and its relatives: chooses a branch and skips the others.

use std::sync::Arc;

use rowan::{TextRange, TextSize};

use super::Preprocessor;
use super::directive::Directive;
use super::evaluate::evaluate;
use crate::TriviaKind;

pub(super) struct Condition {
    opening: TextRange,
    is_decided: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    pub(super) fn open_condition(&mut self, directive: Directive<'_>) {
        let is_taken = self.holds(directive);
        self.file.conditions.push(Condition { opening: directive.range, is_decided: is_taken, has_else: false });
        if !is_taken {
            self.skip_branch();
        }
    }

    pub(super) fn next_branch(&mut self, directive: Directive<'_>) {
        let Some(mut condition) = self.file.conditions.pop() else {
            return self.error(directive.range, format!("this `#{}` has no `#if`", directive.name));
        };
        if condition.has_else {
            self.error(directive.range, format!("`#{}` cannot follow `#else`", directive.name));
        }
        condition.has_else |= directive.name == "else";
        let is_taken = !condition.is_decided && self.holds(directive);
        condition.is_decided |= is_taken;
        self.file.conditions.push(condition);
        if !is_taken {
            self.skip_branch();
        }
    }

    pub(super) fn close_condition(&mut self, directive: Directive<'_>) {
        if self.file.conditions.pop().is_none() {
            self.error(directive.range, "this `#endif` has no `#if`");
        }
    }

    pub(super) fn report_open_conditions(&mut self) {
        for condition in std::mem::take(&mut self.file.conditions) {
            self.error(condition.opening, "this condition has no `#endif`");
        }
    }

    /// Evaluates a directive's condition. One with an error does not hold.
    fn holds(&mut self, directive: Directive<'_>) -> bool {
        match directive.name {
            "else" => true,
            "ifdef" | "elifdef" => self.macro_name(directive).is_some_and(|name| self.is_defined(name)),
            "ifndef" | "elifndef" => self.macro_name(directive).is_some_and(|name| !self.is_defined(name)),
            _ => self.expand_line(directive.operands, true).is_some_and(|tokens| {
                evaluate(&tokens).unwrap_or_else(|fault| {
                    self.report(fault.kind, fault.range.unwrap_or(directive.range), fault.message);
                    false
                })
            }),
        }
    }

    /// Skips a branch that is not taken, and stops before the directive that ends it.
    fn skip_branch(&mut self) {
        let lexed = Arc::clone(&self.file.lexed);
        let (tokens, start) = (&lexed.tokens, self.file.next);
        let (mut end, mut depth) = (start, 0_usize);
        while let Some(raw) = tokens.get(end) {
            if !raw.starts_directive() {
                end += 1;
                continue;
            }
            let (directive, after) = Directive::at(tokens, end);
            match directive.name {
                "if" | "ifdef" | "ifndef" => depth += 1,
                "elif" | "elifdef" | "elifndef" | "else" | "endif" if depth == 0 => break,
                "endif" => depth -= 1,
                _ => {}
            }
            end = after;
        }
        self.file.next = end;
        let next_start = tokens.get(end).map_or(TextSize::of(&**lexed.text()), |next| next.range.start());
        self.file.ignored.push(TextRange::new(tokens[start - 1].range.end(), next_start));
        if start < end {
            let range = tokens[start].range.cover(tokens[end - 1].range);
            self.record_trivia(TriviaKind::Skipped, range);
            self.output.records.skipped.push(self.file.site(range));
        }
    }
}
