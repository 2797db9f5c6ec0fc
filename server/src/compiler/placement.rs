//! Keeps the compiler's messages that the analysis has not given, and finds their places in the text.

use std::ops::RangeInclusive;
use std::path::Path;

use cfa_ide::{
    ColumnUnit, Diagnostic, FileId, FileRange, LineIndex, Related, Severity, TextRange, TextSize, real_path,
};

use super::output::{Line, Message};
use crate::line_shift::LineShift;
use crate::render::sources::Sources;

const ERROR_CODE: &str = "compiler-error";
const WARNING_CODE: &str = "compiler-warning";

/// How many lines a statement is followed in each direction.
const MAX_STATEMENT_LINES: usize = 20;

/// Words in a warning of the compiler, and our code for the same fault.
const COUNTERPARTS: [(&str, &str); 14] = [
    ("[-Wreturn-type]", "missing-return"),
    ("[-Wunused-variable]", "unused"),
    ("[-Wformat", "format"),
    ("[-Wreturn-local-addr]", "temporary-reference"),
    ("[-Wdangling-pointer", "temporary-reference"),
    ("uninitialized]", "lost-across-suspend"),
    ("[-Wcpp]", "warning-directive"),
    ("self assignment", "self-assignment"),
    ("rvalue to reference", "temporary-reference"),
    ("else clause never", "superfluous-else"),
    ("does not declare anything", "empty-declaration"),
    ("nested aggregate", "unnamed-member"),
    ("trait type-parameters", "deprecated-trait"),
    ("invalid attribute", "constructor-priority"),
];

pub fn is_compilers(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, ERROR_CODE | WARNING_CODE)
}

pub struct Placement<'a> {
    pub sources: &'a Sources<'a>,
    pub file: FileId,
    /// The file's path, as the compiler was given it.
    pub source: &'a Path,
    /// The file's text when it was compiled.
    pub compiled: &'a str,
    /// What the analysis found.
    pub ours: &'a [Diagnostic],
}

/// A line of the file, or of a header together with the `#include` that leads there.
#[derive(Clone, Copy)]
struct Spot {
    file: FileId,
    line: u32,
    include: Option<TextRange>,
}

impl Placement<'_> {
    pub fn diagnostics(&self, messages: &[Message]) -> Vec<Diagnostic> {
        let edit = LineShift::between(self.compiled, self.sources.index(self.file).text());
        let mut found: Vec<_> = messages.iter().filter_map(|message| self.diagnostic(message, &edit)).collect();
        found.dedup();
        found
    }

    fn diagnostic(&self, message: &Message, edit: &LineShift) -> Option<Diagnostic> {
        let Message { place, severity, text, notes, .. } = message;
        let is_error = *severity == Severity::Error;
        let code = if is_error { ERROR_CODE } else { WARNING_CODE };
        let note = |(line, text): &(Line, String)| {
            Some(Related { site: self.site(self.spot(line, edit)?, text), message: text.clone() })
        };
        let (range, related) = (TextRange::default(), notes.iter().filter_map(note).collect());
        let mut found =
            Diagnostic { range, code, severity: *severity, message: text.clone(), related, in_header: None };
        let Some(line) = place else { return Some(found) };
        let Some(spot) = self.spot(line, edit) else {
            // An error in a file that we do not read, such as the prelude, is shown at the start.
            found.message = format!("{}:{}: {text}", line.path.display(), line.number.saturating_add(1));
            return (is_error && !self.is_source(line)).then_some(found);
        };
        // A header gets our own warnings when it is checked or opened, and a library's are not the user's to mend.
        let is_for_user = || real_path(&line.path).starts_with(self.sources.base) && counterpart(message).is_none();
        if spot.include.is_some() && !is_error && !is_for_user() || self.is_known(message, spot) {
            return None;
        }
        let site = self.site(spot, text);
        found.range = spot.include.unwrap_or(site.range);
        if spot.include.is_some() {
            found.message = format!("in `{}`: {text}", line.path.file_name().unwrap_or_default().display());
            found.in_header = Some(Related { site, message: text.clone() });
            found.related.splice(..0, found.in_header.clone());
        }
        Some(found)
    }

    fn is_source(&self, line: &Line) -> bool {
        line.path == self.source || line.path.is_relative() && self.source.ends_with(&line.path)
    }

    /// `None` for a line that has been edited, or is in a file that we do not read.
    fn spot(&self, line: &Line, edit: &LineShift) -> Option<Spot> {
        if self.is_source(line) {
            return Some(Spot { file: self.file, line: edit.moved(line.number)?, include: None });
        }
        let (file, include) = self.sources.inclusion(self.file, &line.path)?;
        Some(Spot { file, line: line.number, include: Some(include) })
    }

    /// The name that a message quotes, or else the line without its indentation.
    fn site(&self, Spot { file, line, .. }: Spot, message: &str) -> FileRange {
        let index = self.sources.index(file);
        let whole = index.line(line).unwrap_or(TextRange::empty(TextSize::of(&**index.text())));
        let text = &index.text()[whole];
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let name = message.split('`').nth(1).filter(|name| name.starts_with(is_word)).unwrap_or("\n");
        let is_whole =
            |&(at, _): &(usize, _)| !text[..at].ends_with(is_word) && !text[at + name.len()..].starts_with(is_word);
        let (at, part) = match Vec::from_iter(text.match_indices(name).filter(is_whole))[..] {
            [only] => only,
            _ => (text.len() - text.trim_start().len(), text.trim()),
        };
        FileRange { file, range: TextRange::at(whole.start() + TextSize::of(&text[..at]), TextSize::of(part)) }
    }

    /// Whether we have reported the same kind of fault in the same statement.
    fn is_known(&self, message: &Message, spot: Spot) -> bool {
        let index = self.sources.index(spot.file);
        let statement = statement_around(&index, spot.line);
        let is_near = |site: FileRange| {
            let line = |offset| index.position(offset, ColumnUnit::Utf8).line;
            site.file == spot.file
                && line(site.range.start()) <= *statement.end()
                && line(site.range.end()) >= *statement.start()
        };
        let counterpart = counterpart(message);
        self.ours.iter().any(|ours| {
            let site = ours.in_header.as_ref().map_or(FileRange { file: self.file, range: ours.range }, |it| it.site);
            match (message.severity, ours.code) {
                // The compiler notices a syntax error later than we may, and stops there.
                (Severity::Error, "syntax") if message.text.contains("syntax error") => true,
                (Severity::Error, _) => ours.severity == Severity::Error && is_near(site),
                // The line numbers of the generated C have drifted by the end of a function.
                (_, "missing-return") if let Some(function) = &message.function => {
                    counterpart == Some(ours.code) && ours.message.starts_with(&format!("`{function}`"))
                }
                _ => counterpart == Some(ours.code) && is_near(site),
            }
        })
    }
}

fn counterpart(message: &Message) -> Option<&'static str> {
    COUNTERPARTS.iter().find(|(words, _)| message.text.contains(words)).map(|&(_, code)| code)
}

/// The lines of a statement, as far as their last characters tell.
fn statement_around(index: &LineIndex, line: u32) -> RangeInclusive<u32> {
    let goes_on = |line: &u32| {
        let code =
            index.line(*line).and_then(|range| index.text()[range].split("//").next()).unwrap_or_default().trim();
        !(code.is_empty() || code.starts_with('#') || code.ends_with([';', '{', '}', '/']))
    };
    let before = (0..line).rev().take(MAX_STATEMENT_LINES).take_while(goes_on).count();
    let after = (line..u32::MAX).take(MAX_STATEMENT_LINES).take_while(goes_on).count();
    line - before as u32..=line + after as u32
}
