//! `#include`: finds the file, then skips it, hands it to the host or reads it in line.

use rowan::TextRange;

use super::directive::Directive;
use super::missing::{describe_choice, describe_guess, describe_not_found};
use super::{Found, Guess, Include, NotFound, OpenFile, Preprocessor, Role, Search, SearchStart, spell};
use crate::{Origin, ProblemKind, Punct, Symbol, Token, TokenKind};

const MAX_DEPTH: usize = 200;
/// The most tokens that are read from the files that one file includes.
const MAX_INCLUDED_TOKENS: usize = 4_000_000;
/// What opening a file counts as, in tokens.
const OPENING_COST: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Lookup {
    First,
    /// `#include_next`.
    Next,
}

impl Lookup {
    pub fn of_directive(name: &str) -> Option<Lookup> {
        match name {
            "include" | "import" => Some(Lookup::First),
            "include_next" => Some(Lookup::Next),
            _ => None,
        }
    }
}

pub(super) struct HeaderName {
    text: Symbol,
    is_angled: bool,
}

impl HeaderName {
    pub const EXPECTED: &'static str = "expected a header's name, as `\"name\"` or `<name>`";

    pub fn read(tokens: &[Token]) -> Option<HeaderName> {
        let first = tokens.first()?;
        let written = match first.kind {
            TokenKind::String => first.text.to_string(),
            TokenKind::Punct(Punct::Lt) => {
                let close = tokens.iter().position(|token| token.kind == TokenKind::Punct(Punct::Gt))?;
                spell(tokens[..=close].iter().copied())
            }
            _ => return None,
        };
        let text = written.strip_prefix(['"', '<'])?.strip_suffix(['"', '>']).filter(|text| !text.is_empty())?;
        Some(HeaderName { text: Symbol::new(text), is_angled: written.starts_with('<') })
    }

    /// The search for this name that a directive in `file` makes.
    pub fn search(&self, file: Found, lookup: Lookup) -> Search<'static> {
        let start = match file.next_folder {
            Some(folder) if lookup == Lookup::Next => SearchStart::Folder(folder),
            _ if self.is_angled => SearchStart::Angled,
            _ => SearchStart::Quoted(file.folder),
        };
        Search { name: self.text.as_str(), start }
    }
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, directive: Directive<'_>, lookup: Lookup) {
        self.is_unwinding &= !self.includers.is_empty() && !self.is_in_main_file();
        if self.is_unwinding {
            return;
        }
        let Some((name, range)) = self.header_name(directive) else { return };
        let found = self.find_or_report(&name, lookup, range);
        let include = Include { site: self.file.site(range), name: name.text, target: found.map(|found| found.file) };
        self.output.records.includes.push(include);
        let Some(found) = found else { return };
        let is_import = directive.name == "import";
        let is_skipped = self.is_already_included(found) || is_import && self.state.has_read(found.file);
        if is_import {
            self.state.mark_once(found.file);
        }
        if is_skipped {
            return;
        }
        if (self.is_in_main_file() || matches!(self.role, Role::BeforeMain(_) | Role::AfterMain))
            && self.nesting.admits_header(&self.output.tokens, name.is_angled)
            && !self.has_included_too_much()
            && self.host.take_header(found, &mut self.state)
        {
            let (text, site) = (name.text, self.file.site(directive.range));
            self.emit(Token { kind: TokenKind::Header, text, spaced: true, origin: Origin::Included, site });
        } else {
            self.enter(found, range);
        }
    }

    pub(super) fn find(&mut self, name: &HeaderName, lookup: Lookup) -> Result<Found, NotFound> {
        let search = name.search(self.file.found, lookup);
        self.searches.entry((name.text, search.start)).or_insert_with(|| self.host.find(&search)).clone()
    }

    fn find_or_report(&mut self, name: &HeaderName, lookup: Lookup, range: TextRange) -> Option<Found> {
        let reason = match self.find(name, lookup) {
            Ok(found) => return Some(found),
            Err(reason) => reason,
        };
        let may_guess = reason == NotFound::Missing && lookup == Lookup::First;
        let (name, guess) = (name.text, if may_guess { self.host.guess(name.text.as_str()) } else { Guess::None });
        let (kind, message) = match guess {
            Guess::One(found, folder) => {
                self.report(ProblemKind::GuessedInclude, range, describe_guess(name, &folder));
                return Some(found);
            }
            Guess::Several(folders) => (ProblemKind::IncludeNotFound, describe_choice(name, &folders)),
            Guess::None => describe_not_found(name, reason),
        };
        if self.missing_headers.insert(name) {
            self.report(kind, range, message);
        }
        None
    }

    fn header_name(&mut self, directive: Directive<'_>) -> Option<(HeaderName, TextRange)> {
        let (tokens, range) = match directive.operands {
            [] => (Vec::new(), directive.range),
            [name, ..] if name.kind == TokenKind::String => (vec![self.file.token(name, Origin::Source)], name.range),
            operands @ [first, ..] => {
                (self.expand_line(operands, false)?, TextRange::new(first.range.start(), directive.range.end()))
            }
        };
        let name = HeaderName::read(&tokens);
        if name.is_none() {
            // As with a header that is missing, the declarations are unknown.
            self.report(ProblemKind::IncludeNotFound, range, HeaderName::EXPECTED.to_owned());
        }
        Some((name?, range))
    }

    fn is_already_included(&mut self, found: Found) -> bool {
        self.state.is_once(found.file)
            || self.host.include_guard(found.file).is_some_and(|guard| self.state.get(guard).is_some())
    }

    fn has_included_too_much(&self) -> bool {
        self.state.total_spent().included_tokens > MAX_INCLUDED_TOKENS
    }

    fn enter(&mut self, found: Found, range: TextRange) {
        let lexed = self.host.lexed(found.file);
        self.state.spent.included_tokens += lexed.tokens.len() + OPENING_COST;
        let reason = if self.includers.len() == MAX_DEPTH {
            format!("includes nest more than {MAX_DEPTH} deep")
        } else if self.has_included_too_much() {
            format!("the included files come to more than {MAX_INCLUDED_TOKENS} tokens")
        } else {
            self.state.mark_read(found.file);
            self.includers.push(std::mem::replace(&mut self.file, OpenFile::new(found, lexed)));
            if self.role == Role::BeforeMain(found.file) {
                self.enter_main_file();
            }
            return;
        };
        self.is_unwinding = true;
        self.report(ProblemKind::TooComplex, range, format!("this header is left out: {reason}"));
    }
}
