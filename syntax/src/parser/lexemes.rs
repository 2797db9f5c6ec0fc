//! Joins C's tokens into Cforall's.
//!
//! The compiler lexes the preprocessor's output again and takes the longest match, so `a-~b` holds the range operator
//! `-~` and `i++?a:b` the name `++?`. So do we.

use crate::SyntaxKind::{self, *};
use crate::tree::Lexeme;
use crate::{Symbol, Token, TokenKind, sym};

/// The last lexeme is [`SyntaxKind::Eof`].
pub(super) fn join(tokens: &[Token]) -> Vec<Lexeme> {
    let mut lexemes = Vec::with_capacity(tokens.len() + 1);
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let kind = kind_of(token);
        let mut lexeme = Lexeme { kind, text: token.text, token: index as u32 };
        let run = Run(&tokens[index..]);
        match run.joined(kind) {
            Some((kind, length)) => {
                lexeme = Lexeme { kind, text: run.spelling(kind, length), ..lexeme };
                index += length;
            }
            None => index += 1,
        }
        if kind == Identifier && lexeme.kind == Identifier {
            lexeme.kind = SyntaxKind::of_word(token.text);
        }
        lexemes.push(lexeme);
    }
    lexemes.push(Lexeme { kind: Eof, text: sym!(""), token: tokens.len() as u32 });
    lexemes
}

fn kind_of(token: &Token) -> SyntaxKind {
    match token.kind {
        TokenKind::Identifier => Identifier,
        TokenKind::Number => Number,
        TokenKind::Character => Character,
        TokenKind::String => StringLiteral,
        TokenKind::Punct(punct) => punct.into(),
        TokenKind::Header => Header,
        TokenKind::Invalid => Invalid,
    }
}

/// The tokens from some point on.
#[derive(Clone, Copy)]
struct Run<'t>(&'t [Token]);

impl Run<'_> {
    /// The kind of the nth token if it touches the one before it.
    fn touching(self, n: usize) -> SyntaxKind {
        self.0.get(n).filter(|token| !token.spaced).map_or(Eof, kind_of)
    }

    /// The lexeme that starts here and how many tokens it has, if that is more than one.
    fn joined(self, first: SyntaxKind) -> Option<(SyntaxKind, usize)> {
        let second = self.touching(1);
        let identifier = |length| (Identifier, length);
        match (first, second) {
            (Question, _) => self.name_after_question().map(identifier),
            (Caret, Question) if (self.touching(2), self.touching(3)) == (LBrace, RBrace) => Some(identifier(4)),
            // `*?*?` is a star and `?*?`, not `*?` twice.
            (Tilde | Bang | Plus | Minus | Star | PlusPlus | MinusMinus, Question) => {
                Run(&self.0[1..]).name_after_question().is_none().then_some(identifier(2))
            }
            (Backquote, Backquote) if self.touching(2) == Identifier => Some(identifier(3)),
            (At, Eq) => Some((AtEq, 2)),
            (At, LBracket) => Some((AtBracket, 2)),
            (Backslash, Eq) => Some((BackslashEq, 2)),
            (Tilde, Eq) => Some((RangeUpInclusive, 2)),
            (Tilde, EqEq) => Some((RangeEqual, 2)),
            (Tilde, BangEq) => Some((RangeNotEqual, 2)),
            (Plus, Tilde) if self.touching(2) == Eq => Some((RangeUpInclusive, 3)),
            (Plus, Tilde) => Some((RangeUp, 2)),
            (Minus, Tilde) => Some(match self.touching(2) {
                Eq => (RangeDownInclusive, 3),
                EqEq => (RangeEqual, 3),
                BangEq => (RangeNotEqual, 3),
                _ => (RangeDown, 2),
            }),
            (Identifier, StringLiteral | Character) => {
                matches!(self.0[0].text.as_str(), "L_" | "u_" | "U_" | "u8_").then_some((second, 2))
            }
            // C ends the number at the sign in `3_e_+11`.
            (Number, Plus | Minus) if self.touching(2) == Number => {
                let ending = self.0[0].text.as_str().strip_suffix('_')?;
                ending.ends_with(['e', 'E', 'p', 'P']).then_some((Number, 3))
            }
            (LBracket, LBracket) => self.standard_attribute().map(|length| (StandardAttribute, length)),
            _ => None,
        }
    }

    fn name_after_question(self) -> Option<usize> {
        match (self.touching(1), self.touching(2), self.touching(3)) {
            (PlusPlus | MinusMinus, ..) => Some(2),
            (LParen, RParen, _) | (LBrace, RBrace, _) | (Backquote, Identifier, _) => Some(3),
            (LBracket, Question, RBracket) | (Backslash, Eq, Question) => Some(4),
            (LBrace, Identifier, RBrace) => {
                matches!(self.0[2].text.as_str(), "safe" | "unsafe" | "explicit").then_some(4)
            }
            (
                Plus | Minus | Star | Slash | Percent | Backslash | Caret | Amp | Pipe | Shl | Shr | Lt | Gt | LtEq
                | GtEq | EqEq | BangEq | Eq | PlusEq | MinusEq | StarEq | SlashEq | PercentEq | AmpEq | PipeEq
                | CaretEq | ShlEq | ShrEq,
                Question,
                _,
            ) => Some(3),
            _ => None,
        }
    }

    /// The length of the attribute here. `[[a, b]]` is a tuple unless its names are attributes' or have a vendor's
    /// prefix.
    fn standard_attribute(self) -> Option<usize> {
        const NAMES: &str =
            "deprecated fallthrough nodiscard maybe_unused noreturn _Noreturn unsequenced unused reproducible";
        let kind = |n: usize| self.0.get(n).map_or(Eof, kind_of);
        let is_attribute = kind(2) == Identifier
            && ((kind(3), kind(4)) == (Colon, Colon) || NAMES.split(' ').any(|name| name == self.0[2].text.as_str()));
        if !is_attribute {
            return None;
        }
        let end = (3..).find(|&n| !matches!(kind(n), Identifier | Colon | Comma | LParen | RParen | StringLiteral))?;
        (kind(end) == RBracket && self.touching(end + 1) == RBracket).then_some(end + 2)
    }

    fn spelling(self, kind: SyntaxKind, length: usize) -> Symbol {
        let tokens = &self.0[..length];
        match kind {
            Identifier if kind_of(&tokens[0]) == Backquote => tokens[2].text,
            StringLiteral | Character => {
                Symbol::new(&format!("{}{}", tokens[0].text.as_str().trim_end_matches('_'), tokens[1].text))
            }
            _ => Symbol::new(&tokens.iter().map(|token| token.text.as_str()).collect::<String>()),
        }
    }
}
