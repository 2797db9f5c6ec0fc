//! GNU C's preprocessor, which also remembers where each token was written.
//!
//! Tokens are read from a stack of open files, and directives are obeyed as they are met. A macro's replacement goes
//! on a stack of pending tokens, above a mark that makes the macro callable again, and is read before the file is.

mod builtin;
mod condition;
mod definition;
mod directive;
mod embedding;
mod evaluate;
mod expand;
mod file_tables;
mod gcc_names;
mod host;
mod include;
mod missing;
mod nesting;
mod outline;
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
use self::file_tables::FileTables;
pub use self::host::{Found, Guess, Host, NotFound, Search, SearchStart};
use self::nesting::Nesting;
pub use self::outline::{Outline, outline};
pub use self::output::{Embedding, Include, MacroCall, MacroUse, Preprocessed, PreprocessedHeader, Records};
pub use self::state::{Changes, HeaderState, State};
use crate::lexer::{Flaw, MAX_TOKENS, RawToken, describe_invalid};
use crate::{
    FileId, FileRange, Lexed, Origin, Problem, ProblemKind, Punct, Symbol, Token, TokenKind, Trivia, TriviaKind,
};

/// The most problems that one run reports.
const MAX_PROBLEMS: usize = 200;
/// The most tokens that are copied at once. So few are still in the processor's cache when a second loop reads them.
const MAX_RUN: usize = 512;

/// Preprocesses a main file, whose text is `lexed`, with the macros of `before`. If [`Host::start`] names an includer
/// that never comes to the file, the output is the includer's alone, and has no [`Records::embedding`].
pub fn preprocess(host: &mut dyn Host, file: FileId, lexed: Arc<Lexed>, before: Arc<HeaderState>) -> Preprocessed {
    let state = State::for_main(before, file, lexed.include_guard());
    let start = host.start(file);
    let (role, start) = match start.file == file {
        true => (Role::Main { depth: 0, is_nested: false }, OpenFile::new(start, Arc::clone(&lexed))),
        false => (Role::BeforeMain(file), OpenFile::new(start, host.lexed(start.file))),
    };
    let mut preprocessor = Preprocessor::new(host, state, role, start);
    preprocessor.output.tokens.reserve(lexed.tokens.len());
    preprocessor.run();
    let mut output = preprocessor.output;
    output.raw_trivia.extend(lexed.comments.iter().map(|&range| Trivia { kind: TriviaKind::Comment, range }));
    output
}

/// Preprocesses a header on its own, as if it were included after `before` and `changes`.
pub fn preprocess_header(
    host: &mut dyn Host,
    header: Found,
    before: Arc<HeaderState>,
    changes: &Changes,
) -> PreprocessedHeader {
    let file = OpenFile::new(header, host.lexed(header.file));
    let mut state = State::for_header(before, changes);
    state.spent.included_tokens = file.lexed.tokens.len();
    let mut preprocessor = Preprocessor::new(host, state, Role::Header, file);
    preprocessor.run();
    PreprocessedHeader { output: preprocessor.output, end_state: Arc::new(preprocessor.state.finish()) }
}

/// What is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The includer of this main file, up to the `#include` that leads to it.
    BeforeMain(FileId),
    /// The main file, under `depth` includers. It `is_nested` if they have left a bracket or a declaration open.
    Main {
        depth: usize,
        is_nested: bool,
    },
    /// The rest of the includer, which closes what it had opened.
    AfterMain,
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
    tables: FileTables,
    /// The main file's latest definitions, which keep their sites here when a header takes them over.
    main_macros: FxHashMap<Symbol, Arc<Macro>>,
    /// The searches made so far, because a few headers are asked for again and again.
    searches: FxHashMap<(Symbol, SearchStart), Result<Found, NotFound>>,
    missing_headers: FxHashSet<Symbol>,
    output: Preprocessed,
}

struct OpenFile {
    id: FileId,
    found: Found,
    lexed: Arc<Lexed>,
    next: usize,
    conditions: Vec<Condition>,
    /// The skipped branches and the directives that hold free text, in order.
    ignored: Vec<TextRange>,
    /// What `#line` adds to the number of each line.
    line_shift: i64,
    presumed_name: Option<Symbol>,
}

impl OpenFile {
    fn new(found: Found, lexed: Arc<Lexed>) -> OpenFile {
        let (conditions, ignored) = Default::default();
        OpenFile { id: found.file, found, lexed, next: 0, conditions, ignored, line_shift: 0, presumed_name: None }
    }

    fn peek(&self) -> Option<&RawToken> {
        self.lexed.tokens.get(self.next)
    }

    fn site(&self, range: TextRange) -> FileRange {
        FileRange { file: self.id, range }
    }

    fn token(&self, raw: &RawToken, origin: Origin) -> Token {
        Token { kind: raw.kind, text: raw.text, spaced: raw.spaced, origin, site: self.site(raw.range) }
    }
}

impl<'a> Preprocessor<'a> {
    fn new(host: &'a mut dyn Host, mut state: State, role: Role, file: OpenFile) -> Preprocessor<'a> {
        state.mark_read(file.id);
        Preprocessor {
            host,
            state,
            role,
            file,
            includers: Vec::new(),
            is_unwinding: false,
            expansion: Expansion::default(),
            nesting: Nesting::default(),
            tables: FileTables::default(),
            main_macros: FxHashMap::default(),
            searches: FxHashMap::default(),
            missing_headers: FxHashSet::default(),
            output: Preprocessed::default(),
        }
    }

    fn run(&mut self) {
        loop {
            while let Some(&raw) = self.file.peek() {
                if raw.starts_directive() {
                    self.directive();
                    continue;
                }
                self.file.next += 1;
                let is_inlined = self.role != Role::Header && !self.is_in_main_file();
                let origin = if is_inlined { Origin::Included } else { Origin::Source };
                let token = self.file.token(&raw, origin);
                if raw.kind == TokenKind::Identifier && self.state.get(raw.text).is_some() {
                    self.outermost_call(token);
                } else {
                    self.emit(token);
                    self.emit_plain_run(origin);
                }
            }
            self.report_open_conditions();
            self.report_flaws();
            let goes_on = !self.is_in_main_file() || self.leave_main_file();
            match self.includers.pop() {
                Some(includer) if goes_on => self.file = includer,
                _ => return,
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

    /// Copies a run of tokens that need no expansion, as most do not. The loops avoid branching on each token's kind,
    /// which a processor cannot predict.
    fn emit_plain_run(&mut self, origin: Origin) {
        let Preprocessor { file, state, output, .. } = self;
        let ahead = &file.lexed.tokens[file.next..];
        let is_plain =
            |raw: &&RawToken| !(state.may_define(raw.text) || raw.is(Punct::Hash) || raw.kind == TokenKind::Invalid);
        let run = &ahead[..ahead.iter().take(MAX_RUN).take_while(is_plain).count()];
        if self.role == Role::Header {
            for raw in run {
                state.consult(raw.text);
            }
        }
        output.tokens.extend(run.iter().map(|raw| file.token(raw, origin)));
        file.next += run.len();
    }

    fn is_in_main_file(&self) -> bool {
        matches!(self.role, Role::Main { depth, .. } if depth == self.includers.len())
    }

    fn record_trivia(&mut self, kind: TriviaKind, range: TextRange) {
        if self.is_in_main_file() {
            self.output.raw_trivia.push(Trivia { kind, range });
        }
    }

    fn record_use(&mut self, range: TextRange, definition: &Arc<Macro>) {
        if self.is_in_main_file() {
            let definition = match self.main_macros.get(&definition.name) {
                Some(own) if definition.site.is_none() => Arc::clone(own),
                _ => Arc::clone(definition),
            };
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
                    self.record_trivia(TriviaKind::Skipped, range);
                    let message = format!("the file has more than {MAX_TOKENS} tokens, and is not read past here");
                    self.report(ProblemKind::TooComplex, TextRange::empty(range.start()), message);
                }
            }
        }
    }
}

/// Joins the tokens' spellings, with a space wherever there was any.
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
    if kind != TokenKind::String {
        return None;
    }
    text.as_str().strip_prefix('"')?.strip_suffix('"')
}
