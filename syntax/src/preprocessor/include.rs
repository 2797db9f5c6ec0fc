//! `#include`: finds the file, then skips it, hands it to the host or reads it in line.

use rowan::TextRange;

use super::directive::Directive;
use super::{Found, Include, NotFound, OpenFile, Preprocessor, Search, SearchStart, spell};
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
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, directive: Directive<'_>, lookup: Lookup) {
        self.is_unwinding &= !self.includers.is_empty();
        if self.is_unwinding {
            return;
        }
        let Some((name, range)) = self.header_name(directive) else { return };
        let found = self.find(&name, lookup).map_err(|reason| self.report_not_found(&name, range, reason)).ok();
        let include = Include { site: self.file.site(range), target: found.map(|found| found.file) };
        self.output.records.includes.push(include);
        let Some(found) = found.filter(|found| !self.is_already_included(*found)) else { return };

        if self.is_in_main_file()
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
        let start = match self.file.next_folder {
            Some(folder) if lookup == Lookup::Next => SearchStart::Folder(folder),
            _ if name.is_angled => SearchStart::Angled,
            _ => SearchStart::Beside(self.file.id),
        };
        let search = Search { name: name.text.as_str(), start };
        self.searches.entry((name.text, start)).or_insert_with(|| self.host.find(&search)).clone()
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

    fn report_not_found(&mut self, name: &HeaderName, range: TextRange, reason: NotFound) {
        let name = name.text;
        if !self.missing_headers.insert(name) {
            return;
        }
        let (kind, message) = match reason {
            NotFound::Missing => (
                ProblemKind::IncludeNotFound,
                format!(
                    "cannot find the header `{name}`\nFor Cforall's library, set `toolchain` to an installation or a \
                     checkout of the compiler. For other headers, add `-I FOLDER` to `flags`."
                ),
            ),
            NotFound::NoSystem => (
                ProblemKind::SystemHeaderAbsent,
                format!(
                    "this machine lacks the system header `{name}`, so errors of resolution are not shown in this \
                     file\nTo see them, add `-isystem FOLDER` to `flags`, for a copy of Linux's headers."
                ),
            ),
            NotFound::Unreadable(why) => (ProblemKind::IncludeNotFound, format!("cannot read `{name}`: {why}")),
            NotFound::TooLarge(why) => (ProblemKind::TooComplex, format!("cannot read `{name}`: {why}")),
        };
        self.report(kind, range, message);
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
            let file = OpenFile::new(found.file, Some(found.next_folder), lexed);
            return self.includers.push(std::mem::replace(&mut self.file, file));
        };
        self.is_unwinding = true;
        self.report(ProblemKind::TooComplex, range, format!("this header is left out: {reason}"));
    }
}
