//! GNU C's preprocessor, which also remembers where each token was written.
//!
//! Lexemes are read from a stack of open files, and directives are obeyed as they are met. A macro's replacement goes
//! on a stack of pending tokens, above a mark that makes the macro callable again, and is read before the file is.

mod builtin;
mod condition;
mod definition;
mod directive;
mod evaluate;
mod expand;
mod host;
mod include;
mod nesting;
mod output;
mod state;
mod substitute;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rowan::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use self::condition::Condition;
pub use self::definition::Macro;
use self::expand::Expansion;
pub use self::host::{Found, Host, NotFound, Search, SearchStart};
use self::nesting::Nesting;
pub use self::output::{Include, MacroCall, MacroUse, Preprocessed, PreprocessedHeader, Records};
pub use self::state::{Changes, Outcome, State};
use crate::lexer::{Flaw, Lexeme, MAX_LEXEMES, describe_invalid};
use crate::{
    FileId, FileRange, Lexed, Origin, Problem, ProblemKind, Punct, Symbol, Token, TokenKind, Trivia, TriviaKind,
};

/// The most problems that one run reports.
const MAX_PROBLEMS: usize = 200;
/// So many lexemes are still in the processor's cache when a second loop goes over them.
const MAX_RUN: usize = 512;

/// Preprocesses a main file, whose text is `lexed`, with the macros of `before`.
pub fn preprocess(host: &mut dyn Host, file: FileId, lexed: Arc<Lexed>, before: Arc<Outcome>) -> Preprocessed {
    let state = State::for_main(before, file, lexed.include_guard());
    let mut preprocessor = Preprocessor::new(host, state, Role::Main, OpenFile::new(file, None, Arc::clone(&lexed)));
    preprocessor.output.tokens.reserve(lexed.lexemes.len());
    preprocessor.run();
    let mut output = preprocessor.output;
    output.covers.extend(lexed.comments.iter().map(|&range| Trivia { kind: TriviaKind::Comment, range }));
    output
}

/// Preprocesses a header on its own, as if it were included after `before` and `changes`.
pub fn preprocess_header(
    host: &mut dyn Host,
    header: Found,
    before: Arc<Outcome>,
    changes: &Changes,
) -> PreprocessedHeader {
    let file = OpenFile::new(header.file, Some(header.next_folder), host.lexed(header.file));
    let mut state = State::for_header(before, changes);
    state.spent.included_tokens = file.lexed.lexemes.len();
    let mut preprocessor = Preprocessor::new(host, state, Role::Header, file);
    preprocessor.run();
    PreprocessedHeader { output: preprocessor.output, outcome: Arc::new(preprocessor.state.finish()) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Main,
    Header,
}

struct Preprocessor<'a> {
    host: &'a mut dyn Host,
    state: State,
    role: Role,
    file: OpenFile,
    /// The files that wait for `file`, outermost first.
    includers: Vec<OpenFile>,
    /// A limit was hit, so the files now open include nothing more: one that includes itself twice would never end.
    is_unwinding: bool,
    expansion: Expansion,
    nesting: Nesting,
    /// The main file's latest definitions, which keep their sites here when a header takes them over.
    main_macros: FxHashMap<Symbol, Arc<Macro>>,
    /// A few headers are asked for again and again.
    searches: FxHashMap<(Symbol, SearchStart), Result<Found, NotFound>>,
    missing_headers: FxHashSet<Symbol>,
    output: Preprocessed,
}

struct OpenFile {
    id: FileId,
    /// Where `#include_next` starts. In the main file it is a plain `#include`.
    next_folder: Option<u32>,
    lexed: Arc<Lexed>,
    next: usize,
    conditions: Vec<Condition>,
    /// In order: skipped branches, and directives that hold free text.
    ignored: Vec<TextRange>,
    /// What `#line` has set.
    line_shift: i64,
    presumed_name: Option<Symbol>,
}

impl OpenFile {
    fn new(id: FileId, next_folder: Option<u32>, lexed: Arc<Lexed>) -> OpenFile {
        let (conditions, ignored) = Default::default();
        OpenFile { id, next_folder, lexed, next: 0, conditions, ignored, line_shift: 0, presumed_name: None }
    }

    fn peek(&self) -> Option<&Lexeme> {
        self.lexed.lexemes.get(self.next)
    }

    fn site(&self, range: TextRange) -> FileRange {
        FileRange { file: self.id, range }
    }

    fn token(&self, lexeme: &Lexeme, origin: Origin) -> Token {
        Token { kind: lexeme.kind, text: lexeme.text, spaced: lexeme.spaced, origin, site: self.site(lexeme.range) }
    }
}

impl<'a> Preprocessor<'a> {
    fn new(host: &'a mut dyn Host, state: State, role: Role, file: OpenFile) -> Preprocessor<'a> {
        Preprocessor {
            host,
            state,
            role,
            file,
            includers: Vec::new(),
            is_unwinding: false,
            expansion: Expansion::default(),
            nesting: Nesting::default(),
            main_macros: FxHashMap::default(),
            searches: FxHashMap::default(),
            missing_headers: FxHashSet::default(),
            output: Preprocessed::default(),
        }
    }

    fn run(&mut self) {
        loop {
            while let Some(&lexeme) = self.file.peek() {
                if lexeme.starts_directive() {
                    self.directive();
                    continue;
                }
                self.file.next += 1;
                let is_inlined = self.role == Role::Main && !self.includers.is_empty();
                let origin = if is_inlined { Origin::Included } else { Origin::Source };
                let token = self.file.token(&lexeme, origin);
                if lexeme.kind == TokenKind::Identifier && self.state.get(lexeme.text).is_some() {
                    self.outermost_call(token);
                } else {
                    self.emit(token);
                    self.emit_plain_run(origin);
                }
            }
            self.report_open_conditions();
            self.report_flaws();
            match self.includers.pop() {
                Some(includer) => self.file = includer,
                None => return,
            }
        }
    }

    #[inline(always)]
    fn emit(&mut self, mut token: Token) {
        if token.kind == TokenKind::Invalid {
            self.error(token.site.range, describe_invalid(token.text.as_str()));
        }
        token.spaced |= std::mem::take(&mut self.expansion.owes_space);
        self.output.tokens.push(token);
    }

    /// Most lexemes pass through as they are. These loops do not branch on their kinds, which no processor can predict.
    fn emit_plain_run(&mut self, origin: Origin) {
        let Preprocessor { file, state, output, .. } = self;
        let ahead = &file.lexed.lexemes[file.next..];
        let is_plain = |lexeme: &&Lexeme| {
            !(state.may_define(lexeme.text) || lexeme.is(Punct::Hash) || lexeme.kind == TokenKind::Invalid)
        };
        let run = &ahead[..ahead.iter().take(MAX_RUN).take_while(is_plain).count()];
        if self.role == Role::Header {
            run.iter().for_each(|lexeme| state.consult(lexeme.text));
        }
        output.tokens.extend(run.iter().map(|lexeme| file.token(lexeme, origin)));
        file.next += run.len();
    }

    fn is_in_main_file(&self) -> bool {
        self.role == Role::Main && self.includers.is_empty()
    }

    fn cover(&mut self, kind: TriviaKind, range: TextRange) {
        if self.is_in_main_file() {
            self.output.covers.push(Trivia { kind, range });
        }
    }

    fn record_use(&mut self, range: TextRange, definition: &Arc<Macro>) {
        if self.is_in_main_file() {
            let own = self.main_macros.get(&definition.name).filter(|_| definition.site.is_none());
            let definition = Arc::clone(own.unwrap_or(definition));
            self.output.records.uses.push(MacroUse { site: self.file.site(range), definition });
        }
    }

    fn error(&mut self, range: TextRange, message: impl Into<String>) {
        self.report(ProblemKind::Syntax, range, message.into());
    }

    fn report(&mut self, kind: ProblemKind, range: TextRange, message: String) {
        let problem = Problem { kind, site: self.file.site(range), message };
        let problems = &mut self.output.problems;
        // Past the limit each kind still gets one, because a missing header explains much else.
        let has_room = problems.len() < MAX_PROBLEMS || problems.iter().all(|known| known.kind != kind);
        if has_room && !problems.contains(&problem) {
            problems.push(problem);
        }
    }

    fn report_flaws(&mut self) {
        for &(range, flaw) in &Arc::clone(&self.file.lexed).flaws {
            let ignored = &self.file.ignored;
            let nearest = ignored.get(ignored.partition_point(|ignored| ignored.end() <= range.start()));
            match flaw {
                Flaw::OddSpace(_) if nearest.is_some_and(|ignored| ignored.contains_range(range)) => {}
                Flaw::OddSpace(space) => {
                    let name = if matches!(space, '\u{a0}' | '\u{202f}') { "a no-break" } else { "a typographic" };
                    self.error(range, format!("this is {name} space (U+{:04X}); write a plain space", space as u32));
                }
                Flaw::UnclosedComment => self.error(range, "this comment has no closing `*/`"),
                Flaw::TooManyTokens => {
                    self.cover(TriviaKind::Skipped, range);
                    let message = format!("the file has more than {MAX_LEXEMES} tokens, and is not read past here");
                    self.report(ProblemKind::TooComplex, TextRange::empty(range.start()), message);
                }
            }
        }
    }
}

/// The spellings, with a space wherever there was any.
fn spell(tokens: impl IntoIterator<Item = Token>) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.spaced && !text.is_empty() {
            text.push(' ');
        }
        text += token.text.as_str();
    }
    text
}

/// What stands between a string's quotes, if it has no prefix.
fn string_content(kind: TokenKind, text: Symbol) -> Option<&'static str> {
    text.as_str().strip_prefix('"')?.strip_suffix('"').filter(|_| kind == TokenKind::String)
}
