//! Puts a call's arguments into its macro's body, with `#`, `##` and `__VA_OPT__`.

use super::definition::{Operand, Part};
use super::expand::{Arguments, Expanded, Failure, Piece};
use super::{Macro, Preprocessor, spell};
use crate::lexer::single_token;
use crate::{Punct, Symbol, Token, TokenKind};

struct Substitution<'a> {
    arguments: &'a Arguments,
    /// The parameter that takes the variable arguments.
    variable: Option<usize>,
    /// The expansion of each argument, which is made when first needed.
    expanded: Vec<Option<Vec<Piece>>>,
}

impl Preprocessor<'_> {
    pub(super) fn substitute(
        &mut self,
        definition: &Macro,
        parts: &[Part],
        arguments: &Arguments,
    ) -> Expanded<Vec<Piece>> {
        let count = definition.parameters.as_deref().map_or(0, <[Symbol]>::len);
        let variable = definition.is_variadic.then(|| count - 1);
        let mut pieces = Vec::with_capacity(parts.len() + arguments.pieces.len());
        self.append_parts(parts, &mut Substitution { arguments, variable, expanded: vec![None; count] }, &mut pieces)?;
        Ok(pieces)
    }

    fn append_parts(&mut self, parts: &[Part], call: &mut Substitution<'_>, pieces: &mut Vec<Piece>) -> Expanded<()> {
        // Where the operands joined by the latest run of `##` begin, and whether a space goes before the next token.
        let (mut run_start, mut owes_space) = (pieces.len(), false);
        for (index, part) in parts.iter().enumerate() {
            let start = pieces.len();
            let is_raw = part.is_quoted || part.is_pasted || parts.get(index + 1).is_some_and(|next| next.is_pasted);
            self.append_operand(&part.operand, is_raw, call, pieces)?;
            if part.is_quoted {
                let quoted = self.quote(&pieces.split_off(start))?;
                pieces.push(quoted);
            }
            if !part.is_pasted {
                run_start = start;
                owes_space |= part.spaced;
            }
            if start == run_start {
                if let Some(first) = pieces.get_mut(start) {
                    first.token.spaced = std::mem::take(&mut owes_space);
                }
            } else if let Some(variable) = call.variable.filter(|&it| part.operand == Operand::Parameter(it))
                && !part.is_quoted
                && pieces[start - 1].token.kind == TokenKind::Punct(Punct::Comma)
            {
                // GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if those arguments are left out.
                if call.arguments.get(variable).is_none() {
                    pieces.pop();
                }
            } else if start < pieces.len() {
                let right = pieces.remove(start);
                pieces[start - 1] = self.paste(pieces[start - 1].token, right.token)?;
            }
        }
        Ok(())
    }

    fn append_operand(
        &mut self,
        operand: &Operand,
        is_raw: bool,
        call: &mut Substitution<'_>,
        pieces: &mut Vec<Piece>,
    ) -> Expanded<()> {
        match *operand {
            Operand::Token(kind, text) => pieces.push(self.made(kind, text)),
            Operand::Parameter(index) => {
                let argument = match is_raw {
                    true => call.arguments.get(index).unwrap_or_default(),
                    false => self.expanded_argument(index, call)?,
                };
                self.spend(argument.len())?;
                pieces.extend_from_slice(argument);
            }
            Operand::Optional(ref parts) => {
                if let Some(variable) = call.variable
                    && !self.expanded_argument(variable, call)?.is_empty()
                {
                    self.append_parts(parts, call, pieces)?;
                }
            }
        }
        Ok(())
    }

    fn expanded_argument<'c>(&mut self, index: usize, call: &'c mut Substitution<'_>) -> Expanded<&'c [Piece]> {
        Ok(match &mut call.expanded[index] {
            Some(expanded) => expanded,
            empty => empty.insert(self.expand_alone(call.arguments.get(index).unwrap_or_default())?),
        })
    }

    fn quote(&mut self, pieces: &[Piece]) -> Expanded<Piece> {
        self.spend(pieces.iter().map(|piece| piece.token.text.as_str().len()).sum())?;
        let mut text = String::from('"');
        for (index, Piece { token, .. }) in pieces.iter().enumerate() {
            if token.spaced && index > 0 {
                text.push(' ');
            }
            match token.kind {
                TokenKind::String | TokenKind::Character => text += &escape(token.text.as_str()),
                _ => text += token.text.as_str(),
            }
        }
        text.push('"');
        Ok(self.made(TokenKind::String, Symbol::new(&text)))
    }

    fn paste(&mut self, left: Token, right: Token) -> Expanded<Piece> {
        let text = spell([left, Token { spaced: false, ..right }]);
        self.spend(text.len())?;
        let Some(kind) = single_token(&text) else {
            let message = format!("`##` joins `{}` and `{}`, which do not make one token", left.text, right.text);
            return Err(Failure::Invalid(message));
        };
        let mut pasted = self.made(kind, Symbol::new(&text));
        pasted.token.spaced = left.spaced;
        Ok(pasted)
    }
}

/// The text as it is written within a string.
pub(super) fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}
