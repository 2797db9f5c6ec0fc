//! What the preprocessor hands to the parser.
//!
//! These are C's preprocessing tokens. Cforall's own (`?+?`, `-~=`, `@=`) are runs of them with no space between,
//! which the parser joins, just as the compiler lexes the preprocessor's output again.

use rowan::TextRange;

use crate::Symbol;

/// A source file, numbered by whoever supplies the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct FileId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// The token's spelling, without line splices.
    pub text: Symbol,
    /// Whether white space, a comment or a line break stands before the token.
    pub spaced: bool,
    pub origin: Origin,
    /// Where a reader sees the token: itself, or for [`Origin::MacroBody`] the name of the macro call that made it.
    pub site: FileRange,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    /// The token is written at its site, outside any macro call.
    Source,
    /// Like `Source`, but in a file that the main file includes in line; or a [`TokenKind::Header`]. It is no part of
    /// the main file's text.
    Included,
    /// The token is written at its site, in an argument of a macro call.
    MacroArgument,
    /// The token was copied from a macro's definition, or made by `#` or `##`.
    MacroBody,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum TokenKind {
    /// An identifier or a keyword.
    Identifier,
    Number,
    Character,
    String,
    Punct(Punct),
    /// Stands for a whole `#include` between declarations, which is expanded and parsed on its own. Its site is the
    /// directive.
    Header,
    /// Text that is no token. The lexer has reported it.
    Invalid,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Punct {
    LParen, RParen, LBracket, RBracket, LBrace, RBrace,
    Dot, Ellipsis, Arrow, Comma, Semicolon, Colon, Question, At, Backquote, Backslash, Hash, HashHash,
    Plus, Minus, Star, Slash, Percent, Amp, Pipe, Caret, Tilde, Bang, Shl, Shr,
    PlusPlus, MinusMinus, AmpAmp, PipePipe,
    Lt, Gt, LtEq, GtEq, EqEq, BangEq,
    Eq, PlusEq, MinusEq, StarEq, SlashEq, PercentEq, AmpEq, PipeEq, CaretEq, ShlEq, ShrEq,
}

/// A stretch of the main file that is not a token of [`Origin::Source`]. With those tokens, trivia tile the file.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Trivia {
    pub kind: TriviaKind,
    pub range: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TriviaKind {
    Whitespace,
    Comment,
    Directive,
    /// A branch of `#if` that is not taken.
    Skipped,
    /// A macro's name and arguments.
    MacroCall,
}

/// A fault found by the lexer, the preprocessor or the parser.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub site: FileRange,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ProblemKind {
    Syntax,
    /// A spelling that only the `proposal` rules accept.
    ProposalSyntax,
    IncludeNotFound,
    /// The machine is at fault and not the program, so it is no error.
    SystemHeaderAbsent,
    TooComplex,
    /// `#error`.
    ErrorDirective,
    /// `#warning`.
    WarningDirective,
    /// A header that is not on the include path was found by its name.
    GuessedInclude,
}

impl ProblemKind {
    /// Whether the problem is a gap: text that was not read, because of a missing header or a limit.
    pub fn leaves_out_text(self) -> bool {
        matches!(self, ProblemKind::IncludeNotFound | ProblemKind::SystemHeaderAbsent | ProblemKind::TooComplex)
    }
}
