//! Reads one directive, and obeys those that are neither conditions nor includes.

use std::sync::Arc;

use rowan::TextRange;

use super::include::Lookup;
use super::{Macro, Preprocessor, spell, string_content};
use crate::lexer::{RawToken, line_end};
use crate::{Origin, ProblemKind, Symbol, TokenKind, TriviaKind, sym};

/// The most characters of an `#error` that a message repeats.
const MAX_MESSAGE_LENGTH: usize = 500;
const MAX_PUSHED_MACROS: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Directive<'a> {
    /// The range from the `#` to the last operand.
    pub range: TextRange,
    pub name: &'static str,
    pub operands: &'a [RawToken],
}

impl Directive<'_> {
    /// The directive whose `#` is at `start`, and the index after it.
    pub fn at(tokens: &[RawToken], start: usize) -> (Directive<'_>, usize) {
        let end = line_end(tokens, start);
        let range = tokens[start].range.cover(tokens[end - 1].range);
        let directive = match &tokens[start + 1..end] {
            [] => Directive { range, name: "", operands: &[] },
            // What a preprocessor writes: `# 12 "file"`.
            operands @ [RawToken { kind: TokenKind::Number, .. }, ..] => Directive { range, name: "line", operands },
            [name, operands @ ..] => Directive { range, name: name.text.as_str(), operands },
        };
        (directive, end)
    }
}

impl Preprocessor<'_> {
    pub(super) fn directive(&mut self) {
        self.next_directive(Preprocessor::include);
    }

    pub(super) fn directive_within_call(&mut self) {
        self.next_directive(|this, directive, _| {
            this.error(directive.range, "`#include` cannot stand among the arguments of a macro");
        });
    }

    fn next_directive(&mut self, include: fn(&mut Self, Directive<'_>, Lookup)) {
        let lexed = Arc::clone(&self.file.lexed);
        let (directive, end) = Directive::at(&lexed.tokens, self.file.next);
        self.file.next = end;
        self.record_trivia(TriviaKind::Directive, directive.range);
        match directive.name {
            "define" => self.define(directive),
            "undef" => self.undefine(directive),
            "if" | "ifdef" | "ifndef" => self.open_condition(directive),
            "elif" | "elifdef" | "elifndef" | "else" => self.next_branch(directive),
            "endif" => self.close_condition(directive),
            name if let Some(lookup) = Lookup::of_directive(name) => include(self, directive, lookup),
            "line" => self.set_line(directive),
            "error" => self.announce(ProblemKind::ErrorDirective, directive),
            "warning" => self.announce(ProblemKind::WarningDirective, directive),
            "pragma" => {
                self.file.ignored.push(directive.range);
                self.pragma(directive.operands, directive.range);
            }
            "" | "ident" | "sccs" | "assert" | "unassert" => {}
            name => self.error(directive.range, format!("there is no directive `#{name}`")),
        }
    }

    /// The first operand, if it can name a macro.
    pub(super) fn macro_name<'a>(&mut self, directive: Directive<'a>) -> Option<&'a RawToken> {
        let first = directive.operands.first();
        let name = first.filter(|name| name.kind == TokenKind::Identifier && name.text != sym!("defined"));
        if name.is_none() {
            self.error(directive.range, format!("expected the name of a macro after `#{}`", directive.name));
        }
        name
    }

    /// Returns whether a macro is defined, and records the use of its name.
    pub(super) fn is_defined(&mut self, name: &RawToken) -> bool {
        let definition = self.state.get(name.text).cloned();
        definition.inspect(|definition| self.record_use(name.range, definition)).is_some()
    }

    fn define(&mut self, directive: Directive<'_>) {
        let Some(name) = self.macro_name(directive) else { return };
        match Macro::parse(self.file.id, name, &directive.operands[1..]).map(Arc::new) {
            Ok(definition) => {
                if self.is_in_main_file() {
                    self.main_macros.insert(name.text, Arc::clone(&definition));
                }
                self.output.records.definitions.push(Arc::clone(&definition));
                self.state.set(name.text, Some(definition));
            }
            Err(fault) => self.report(fault.kind, fault.range, fault.message),
        }
    }

    fn undefine(&mut self, directive: Directive<'_>) {
        if let Some(name) = self.macro_name(directive)
            && self.is_defined(name)
        {
            self.state.set(name.text, None);
        }
    }

    fn set_line(&mut self, directive: Directive<'_>) {
        let Some(operands) = self.expand_line(directive.operands, false) else { return };
        let Some(line) = operands.first().and_then(|line| line.text.as_str().parse::<u32>().ok()) else {
            return self.error(directive.range, "expected a line number after `#line`");
        };
        self.file.line_shift = i64::from(line) - i64::from(self.tables.line_of(&self.file, directive.range.end())) - 1;
        if let Some(name) = operands.get(1).and_then(|name| string_content(name.kind, name.text)) {
            self.file.presumed_name = Some(Symbol::new(name));
        }
    }

    fn announce(&mut self, kind: ProblemKind, directive: Directive<'_>) {
        self.file.ignored.push(directive.range);
        let text = spell(directive.operands.iter().map(|raw| self.file.token(raw, Origin::Source)));
        let text: String = text.chars().take(MAX_MESSAGE_LENGTH).collect();
        self.report(kind, directive.range, format!("#{} {text}", directive.name).trim_end().to_owned());
    }

    /// Obeys the preprocessor's pragmas. The others are for later stages of the compiler, and change no types.
    pub(super) fn pragma(&mut self, operands: &[RawToken], range: TextRange) {
        let words: Vec<&str> = operands.iter().take(4).map(|raw| raw.text.as_str()).collect();
        let string = operands.get(2).and_then(|third| string_content(third.kind, third.text));
        match (&words[..], string) {
            (["once", ..], _) => self.state.mark_once(self.file.id),
            (["pack", ..], _) => self.output.records.has_pack_pragma = true,
            (["push_macro", ..], _) if self.state.pushed_count() == MAX_PUSHED_MACROS => {
                self.report(ProblemKind::TooComplex, range, format!("more than {MAX_PUSHED_MACROS} macros are pushed"));
            }
            (["push_macro", "(", _, ")"], Some(name)) => self.state.push_macro(Symbol::new(name)),
            (["pop_macro", "(", _, ")"], Some(name)) => self.state.pop_macro(Symbol::new(name)),
            (["GCC", "error", ..], Some(text)) => self.report(ProblemKind::ErrorDirective, range, text.to_owned()),
            (["GCC", "warning", ..], Some(text)) => self.report(ProblemKind::WarningDirective, range, text.to_owned()),
            _ => {}
        }
    }
}
