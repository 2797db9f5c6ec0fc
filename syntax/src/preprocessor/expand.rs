//! Finds macro calls, collects their arguments, and scans their replacements for more calls.

use std::sync::Arc;

use rowan::{TextRange, TextSize};
use smallvec::SmallVec;

use super::definition::Body;
use super::{Macro, MacroCall, Preprocessor};
use crate::lexer::RawToken;
use crate::{Origin, ProblemKind, Punct, Symbol, Token, TokenKind, TriviaKind, sym};

/// The most tokens that one call may copy, with all the calls that it leads to.
const MAX_CALL_WORK: usize = 1_000_000;
/// Once a file's calls have copied this many tokens in all, only calls of `SMALL_CALL_WORK` are expanded.
const MAX_FILE_WORK: usize = 8_000_000;
const SMALL_CALL_WORK: usize = 16;
/// How deep macro calls may nest in arguments. Each level takes stack.
const MAX_ARGUMENT_DEPTH: usize = 256;
/// How deep macro calls may nest in replacements.
const MAX_ACTIVE_MACROS: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub token: Token,
    /// Whether the token names a macro and was met in that macro's own replacement, so that it is never expanded.
    pub is_painted: bool,
    /// The offset that `__LINE__` uses: the token's own, or that of the nearest macro name written in the file.
    pub anchor: TextSize,
}

impl From<Token> for Piece {
    fn from(token: Token) -> Piece {
        Piece { token, is_painted: false, anchor: token.site.range.start() }
    }
}

enum Pending {
    Piece(Piece),
    EndOfMacro,
    /// Ends an argument or a directive, which is expanded without what follows it.
    Barrier,
}

/// Why an outermost call is left out.
pub(super) enum Failure {
    TooMuchWork,
    TooDeep,
    Unclosed(Symbol),
    Invalid(String),
}

pub(super) type Expanded<T> = Result<T, Failure>;

#[derive(Default)]
pub(super) struct Expansion {
    /// What is still to be read before the file, in reverse order.
    pending: Vec<Pending>,
    /// The macros that are being expanded, one for each [`Pending::EndOfMacro`].
    active: Vec<Symbol>,
    /// An empty buffer that is kept for its capacity.
    spare: Vec<Piece>,
    call: Call,
    /// Whether the next token gets the space that stood before a macro that left no token.
    pub owes_space: bool,
}

/// The outermost call under way.
#[derive(Clone, Copy, Default)]
struct Call {
    name: TextRange,
    /// The range of the name and of all that the call has taken from the file.
    extent: TextRange,
    /// The [`Piece::anchor`] of the name that is being replaced.
    anchor: TextSize,
    work_left: usize,
    argument_depth: usize,
    is_condition: bool,
}

#[derive(Default)]
pub(super) struct Arguments {
    pub pieces: Vec<Piece>,
    /// Where each argument ends in `pieces`. Variable arguments are one, or none if even their comma is left out.
    pub ends: SmallVec<[usize; 8]>,
}

impl Arguments {
    pub fn get(&self, index: usize) -> Option<&[Piece]> {
        let end = *self.ends.get(index)?;
        Some(&self.pieces[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }
}

impl Preprocessor<'_> {
    /// Emits all that comes of a macro's name, which has just been read from the file.
    pub(super) fn outermost_call(&mut self, name: Token) {
        self.begin_call(name.site.range);
        self.expansion.pending.push(Pending::Piece(name.into()));
        let mut pieces = std::mem::take(&mut self.expansion.spare);
        let result = self.rescan(&mut pieces);
        let is_call = !matches!(pieces[..], [only] if only.token.origin == name.origin);
        let start = self.output.tokens.len() as u32;
        if let Err(failure) = result {
            self.abandon_call(failure);
            self.output.tokens.push(Token { kind: TokenKind::Invalid, origin: Origin::MacroBody, ..name });
        } else {
            let owes_space = std::mem::take(&mut self.expansion.owes_space);
            for piece in &pieces {
                self.emit(piece.token);
            }
            self.expansion.owes_space = owes_space;
        }
        pieces.clear();
        self.expansion.spare = pieces;
        if is_call {
            let (extent, tokens) = (self.expansion.call.extent, start..self.output.tokens.len() as u32);
            self.record_trivia(TriviaKind::MacroCall, extent);
            self.output.records.calls.push(MacroCall { site: self.file.site(extent), tokens });
        }
    }

    /// Expands a directive's operands. In a condition, `defined` and its operand become a number.
    pub(super) fn expand_line(&mut self, line: &[RawToken], is_condition: bool) -> Option<Vec<Token>> {
        let range = line.first().zip(line.last()).map(|(first, last)| first.range.cover(last.range));
        // A directive may stand among the arguments of a call.
        let interrupted = (self.expansion.call, self.expansion.owes_space);
        self.begin_call(range.unwrap_or_default());
        self.expansion.call.is_condition = is_condition;
        let pieces: Vec<Piece> = line.iter().map(|raw| self.file.token(raw, Origin::Source).into()).collect();
        let expanded = self.expand_alone(&pieces).map_err(|failure| self.abandon_call(failure));
        (self.expansion.call, self.expansion.owes_space) = interrupted;
        Some(expanded.ok()?.into_iter().map(|piece| piece.token).collect())
    }

    pub(super) fn expand_alone(&mut self, pieces: &[Piece]) -> Expanded<Vec<Piece>> {
        self.spend(pieces.len())?;
        if self.expansion.call.argument_depth == MAX_ARGUMENT_DEPTH {
            return Err(Failure::TooDeep);
        }
        if pieces.iter().all(|piece| !self.may_expand(piece.token)) {
            return Ok(pieces.to_vec());
        }
        self.expansion.call.argument_depth += 1;
        let owes_space = std::mem::take(&mut self.expansion.owes_space);
        self.expansion.pending.push(Pending::Barrier);
        self.expansion.pending.extend(pieces.iter().rev().copied().map(Pending::Piece));
        let mut expanded = Vec::with_capacity(pieces.len());
        self.rescan(&mut expanded)?;
        self.expansion.pending.pop();
        self.expansion.owes_space = owes_space;
        self.expansion.call.argument_depth -= 1;
        Ok(expanded)
    }

    fn may_expand(&mut self, token: Token) -> bool {
        token.kind == TokenKind::Identifier
            && (self.expansion.call.is_condition || self.state.get(token.text).is_some())
    }

    pub(super) fn spend(&mut self, work: usize) -> Expanded<()> {
        self.expansion.call.work_left = self.expansion.call.work_left.checked_sub(work).ok_or(Failure::TooMuchWork)?;
        self.state.spent.copied_tokens += work;
        Ok(())
    }

    pub(super) fn call_name(&self) -> TextRange {
        self.expansion.call.name
    }

    pub(super) fn current_line(&mut self) -> i64 {
        i64::from(self.tables.line_of(&self.file, self.expansion.call.anchor)) + self.file.line_shift
    }

    /// A token that the current call has made.
    pub(super) fn made(&self, kind: TokenKind, text: Symbol) -> Piece {
        let site = self.file.site(self.call_name());
        let token = Token { kind, text, spaced: false, origin: Origin::MacroBody, site };
        Piece { token, is_painted: false, anchor: self.expansion.call.anchor }
    }

    fn begin_call(&mut self, name: TextRange) {
        let work_left =
            if self.state.total_spent().copied_tokens < MAX_FILE_WORK { MAX_CALL_WORK } else { SMALL_CALL_WORK };
        self.expansion.call = Call { name, extent: name, work_left, ..Call::default() };
    }

    fn abandon_call(&mut self, failure: Failure) {
        self.expansion.pending.clear();
        self.expansion.active.clear();
        let name = self.call_name();
        let reason = match failure {
            Failure::Invalid(message) => return self.error(name, message),
            Failure::Unclosed(called) => {
                return self.error(name, format!("this call of the macro `{called}` has no closing `)`"));
            }
            Failure::TooDeep => "its calls nest too deeply".to_owned(),
            Failure::TooMuchWork if self.state.total_spent().copied_tokens < MAX_FILE_WORK => {
                format!("expanding it takes more than {MAX_CALL_WORK} tokens")
            }
            Failure::TooMuchWork => format!("expanding the file takes more than {MAX_FILE_WORK} tokens"),
        };
        self.report(ProblemKind::TooComplex, name, format!("this macro call is left out: {reason}"));
    }

    /// Expands the pending tokens, up to a barrier.
    fn rescan(&mut self, expanded: &mut Vec<Piece>) -> Expanded<()> {
        while let Some(mut piece) = self.next_pending() {
            if piece.token.kind == TokenKind::Identifier && !piece.is_painted {
                if self.expansion.call.is_condition && piece.token.text == sym!("defined") {
                    piece = self.defined(piece);
                } else if let Some(definition) = self.state.get(piece.token.text).cloned()
                    && self.call(piece, &definition)?
                {
                    continue;
                }
            }
            piece.token.spaced |= std::mem::take(&mut self.expansion.owes_space);
            expanded.push(piece);
        }
        Ok(())
    }

    #[inline(always)]
    fn next_pending(&mut self) -> Option<Piece> {
        self.leave_finished_macros();
        let Pending::Piece(mut piece) = self.expansion.pending.pop_if(|next| matches!(next, Pending::Piece(_)))? else {
            return None;
        };
        piece.is_painted |=
            piece.token.kind == TokenKind::Identifier && self.expansion.active.contains(&piece.token.text);
        Some(piece)
    }

    fn leave_finished_macros(&mut self) {
        while self.expansion.pending.pop_if(|next| matches!(next, Pending::EndOfMacro)).is_some() {
            self.expansion.active.pop();
        }
    }

    /// Takes the next token if it is this one.
    fn eat(&mut self, punct: Punct) -> bool {
        self.leave_finished_macros();
        let next = match self.expansion.pending.last() {
            Some(Pending::Piece(piece)) => Some(piece.token.kind),
            Some(_) => None,
            None => self.file.peek().map(|raw| raw.kind),
        };
        next == Some(TokenKind::Punct(punct)) && self.next_argument_piece().is_some()
    }

    /// Takes the next pending token, or else the next one of the file.
    fn next_argument_piece(&mut self) -> Option<Piece> {
        let pending = self.next_pending();
        if pending.is_some() || !self.expansion.pending.is_empty() {
            return pending;
        }
        while self.file.peek()?.starts_directive() {
            self.directive_within_call();
        }
        let raw = *self.file.peek()?;
        self.file.next += 1;
        self.expansion.call.extent = self.expansion.call.extent.cover(raw.range);
        Some(self.file.token(&raw, Origin::MacroArgument).into())
    }

    /// Makes the replacement of a macro call pending. Returns false if the name is not a call after all.
    fn call(&mut self, Piece { token: name, anchor, .. }: Piece, definition: &Arc<Macro>) -> Expanded<bool> {
        if definition.parameters.is_some() && !self.eat(Punct::LParen) {
            return Ok(false);
        }
        if name.origin != Origin::MacroBody {
            self.record_use(name.site.range, definition);
            if self.expansion.call.argument_depth == 1 && name.origin == Origin::Source {
                // In a directive, each name that is written there starts an outermost call.
                self.expansion.call.name = name.site.range;
            }
        }
        let arguments = self.arguments(definition)?;
        let outer_anchor = std::mem::replace(&mut self.expansion.call.anchor, anchor);
        let replacement = match &definition.body {
            Body::Parts(parts) => self.substitute(definition, parts, &arguments)?,
            &Body::Builtin(builtin) => self.builtin(builtin, name.text, &arguments)?,
        };
        self.expansion.call.anchor = outer_anchor;
        self.spend(replacement.len() + 1)?;
        if self.expansion.active.len() == MAX_ACTIVE_MACROS {
            return Err(Failure::TooDeep);
        }
        self.expansion.owes_space |= name.spaced;
        self.expansion.active.push(name.text);
        self.expansion.pending.push(Pending::EndOfMacro);
        self.expansion.pending.extend(replacement.into_iter().rev().map(Pending::Piece));
        Ok(true)
    }

    /// Reads the arguments of a call whose `(` has been taken.
    fn arguments(&mut self, definition: &Macro) -> Expanded<Arguments> {
        let mut arguments = Arguments::default();
        let Some(expected) = definition.parameters.as_deref().map(<[Symbol]>::len) else { return Ok(arguments) };
        let mut depth = 0_usize;
        loop {
            if self.is_at_unclosed_line(depth) {
                return Err(Failure::Unclosed(definition.name));
            }
            let piece = self.next_argument_piece().ok_or(Failure::Unclosed(definition.name))?;
            let is_variable = definition.is_variadic && arguments.ends.len() + 1 == expected;
            match piece.token.kind {
                TokenKind::Punct(Punct::RParen) if depth == 0 => break,
                TokenKind::Punct(Punct::Comma) if depth == 0 && !is_variable => {
                    arguments.ends.push(arguments.pieces.len());
                    continue;
                }
                TokenKind::Punct(Punct::LParen) => depth += 1,
                TokenKind::Punct(Punct::RParen) => depth -= 1,
                _ => {}
            }
            arguments.pieces.push(piece);
        }
        let fixed = expected - usize::from(definition.is_variadic);
        if fixed > 0 || !arguments.pieces.is_empty() || !arguments.ends.is_empty() {
            arguments.ends.push(arguments.pieces.len());
        }
        let given = arguments.ends.len();
        if !(fixed..=expected).contains(&given) {
            let least = if definition.is_variadic { "at least " } else { "" };
            let (name, plural) = (definition.name, if fixed == 1 { "" } else { "s" });
            let message = format!("the macro `{name}` takes {least}{fixed} argument{plural}, but is given {given}");
            return Err(Failure::Invalid(message));
        }
        Ok(arguments)
    }

    /// Whether the arguments are about to go on to a new line, and never end. GCC would take the rest of the file,
    /// but a half-typed call should cost one line.
    fn is_at_unclosed_line(&mut self, depth: usize) -> bool {
        self.leave_finished_macros();
        self.expansion.pending.is_empty()
            && self.file.peek().is_some_and(|next| next.starts_line)
            && self.tables.unmatched_closers(&self.file) <= depth
    }

    /// Reads the operand of `defined`.
    fn defined(&mut self, keyword: Piece) -> Piece {
        let has_parentheses = self.eat(Punct::LParen);
        let name = self.next_pending().map(|piece| piece.token).filter(|name| name.kind == TokenKind::Identifier);
        let Some(name) = name else { return keyword };
        if has_parentheses && !self.eat(Punct::RParen) {
            return keyword;
        }
        let definition = self.state.get(name.text).cloned();
        if let Some(definition) = &definition
            && name.origin != Origin::MacroBody
        {
            self.record_use(name.site.range, definition);
        }
        let text = if definition.is_some() { sym!("1") } else { sym!("0") };
        Token { kind: TokenKind::Number, text, ..keyword.token }.into()
    }
}
