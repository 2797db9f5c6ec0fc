//! Reads `#define` into a form that is quick to substitute.

use rowan::TextRange;

use super::builtin::Builtin;
use crate::lexer::RawToken;
use crate::{FileId, FileRange, ProblemKind, Punct, Symbol, TokenKind, sym};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Macro {
    pub name: Symbol,
    /// The range of the name and the body. `None` for a macro such as `__LINE__`, and for one of the main file's as
    /// a header sees it.
    pub site: Option<FileRange>,
    /// The parameters' names, or `None` for a macro without parentheses. A bare `...` is named `__VA_ARGS__`.
    pub parameters: Option<Box<[Symbol]>>,
    pub is_variadic: bool,
    pub(super) body: Body,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) enum Body {
    Parts(Box<[Part]>),
    Builtin(Builtin),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct Part {
    pub operand: Operand,
    pub spaced: bool,
    /// Whether the operand follows `#`.
    pub is_quoted: bool,
    /// Whether the operand follows `##`.
    pub is_pasted: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) enum Operand {
    Token(TokenKind, Symbol),
    Parameter(usize),
    /// `__VA_OPT__( ... )`.
    Optional(Box<[Part]>),
}

const MAX_PARAMETERS: usize = 1024;

pub(super) struct DefinitionError {
    pub kind: ProblemKind,
    pub range: TextRange,
    pub message: String,
}

impl Macro {
    /// Parses a definition from its name and the rest of its line.
    pub(super) fn parse(file: FileId, name: &RawToken, mut rest: &[RawToken]) -> Result<Macro, DefinitionError> {
        let range = rest.last().map_or(name.range, |last| name.range.cover(last.range));
        let mut definition = Macro {
            name: name.text,
            site: Some(FileRange { file, range }),
            parameters: None,
            is_variadic: false,
            body: Body::Parts(Box::default()),
        };
        if let [open, after @ ..] = rest
            && open.is(Punct::LParen)
            && !open.spaced
        {
            let close = after.iter().position(|raw| raw.is(Punct::RParen));
            let close = close.ok_or_else(|| fault(open, "this macro's parameter list has no closing `)`"))?;
            definition.parse_parameters(&after[..close], open)?;
            rest = &after[close + 1..];
        }
        definition.body = Body::Parts(definition.parse_parts(rest)?);
        Ok(definition)
    }

    fn parse_parameters(&mut self, list: &[RawToken], open: &RawToken) -> Result<(), DefinitionError> {
        if list.is_empty() {
            self.parameters = Some(Box::default());
            return Ok(());
        }
        let mut names = Vec::new();
        for parameter in list.split(|raw| raw.is(Punct::Comma)) {
            let place = parameter.first().unwrap_or(open);
            if self.is_variadic {
                return Err(fault(place, "`...` must be a macro's last parameter"));
            }
            self.is_variadic = parameter.last().is_some_and(|last| last.is(Punct::Ellipsis));
            let name = match parameter[..parameter.len() - usize::from(self.is_variadic)] {
                [] if self.is_variadic => sym!("__VA_ARGS__"),
                [name] if name.kind == TokenKind::Identifier => name.text,
                _ => return Err(fault(place, "expected the name of a macro parameter")),
            };
            if names.len() == MAX_PARAMETERS {
                let message = format!("this macro has more than {MAX_PARAMETERS} parameters");
                return Err(DefinitionError { kind: ProblemKind::TooComplex, range: place.range, message });
            }
            if names.contains(&name) {
                return Err(fault(place, &format!("this macro has two parameters named `{name}`")));
            }
            names.push(name);
        }
        self.parameters = Some(names.into());
        Ok(())
    }

    fn parse_parts(&self, mut rest: &[RawToken]) -> Result<Box<[Part]>, DefinitionError> {
        let mut parts = Vec::with_capacity(rest.len());
        let mut is_pasted = false;
        while let Some(first) = rest.split_off_first() {
            if first.is(Punct::HashHash) {
                if parts.is_empty() || rest.is_empty() {
                    return Err(fault(first, "`##` needs a token on each side"));
                }
                is_pasted = true;
                continue;
            }
            let is_quoted = first.is(Punct::Hash) && self.parameters.is_some();
            let raw = if is_quoted { rest.split_off_first().unwrap_or(first) } else { first };
            let operand = self.parse_operand(raw, &mut rest)?;
            if is_quoted && matches!(operand, Operand::Token(..)) {
                return Err(fault(first, "`#` must be followed by a parameter of the macro"));
            }
            let spaced = first.spaced && !parts.is_empty();
            parts.push(Part { operand, spaced, is_quoted, is_pasted: std::mem::take(&mut is_pasted) });
        }
        Ok(parts.into())
    }

    fn parse_operand(&self, raw: &RawToken, rest: &mut &[RawToken]) -> Result<Operand, DefinitionError> {
        if !self.is_variadic || raw.text != sym!("__VA_OPT__") {
            let index = self.parameters.iter().flatten().position(|&name| name == raw.text);
            return Ok(index.map_or(Operand::Token(raw.kind, raw.text), Operand::Parameter));
        }
        let mut depth = 0;
        let close = rest.iter().position(|next| {
            depth += i32::from(next.is(Punct::LParen)) - i32::from(next.is(Punct::RParen));
            depth <= 0
        });
        let close = close.filter(|&at| at > 0).ok_or_else(|| fault(raw, "expected `( ... )` after `__VA_OPT__`"))?;
        let inner = &rest[1..close];
        if let Some(nested) = inner.iter().find(|next| next.text == raw.text) {
            return Err(fault(nested, "`__VA_OPT__` cannot stand within another"));
        }
        *rest = &rest[close + 1..];
        self.parse_parts(inner).map(Operand::Optional)
    }
}

fn fault(raw: &RawToken, message: &str) -> DefinitionError {
    DefinitionError { kind: ProblemKind::Syntax, range: raw.range, message: message.to_owned() }
}
