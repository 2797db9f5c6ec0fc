//! Errors, warnings and their fixes. Messages are plain text, with code between backquotes.

use cfa_syntax::{FileRange, TextRange, TextSize};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Diagnostic {
    pub range: TextRange,
    /// A public name, such as `no-match`.
    pub code: &'static str,
    pub severity: Severity,
    /// The text, whose first line states the cause.
    pub message: String,
    pub related: Vec<Related>,
    /// For a fault that is shown on an `#include`: its real place, and its message without the header's name. The
    /// first of `related` leads there too.
    pub in_header: Option<Related>,
}

impl Diagnostic {
    /// Whether the range is code that could go, which editors fade.
    pub fn is_unnecessary(&self) -> bool {
        matches!(self.code, "unused" | "superfluous-else")
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Related {
    pub site: FileRange,
    pub message: String,
}

/// Edits to the file that has the diagnostic.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Fix {
    pub title: String,
    pub diagnostic: Diagnostic,
    pub edits: Vec<Edit>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub(crate) fn insertion(offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::replacement(TextRange::empty(offset), text)
    }

    pub(crate) fn replacement(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    /// The line break that new lines in a text get: its first.
    pub(crate) fn line_break(text: &str) -> &'static str {
        match text.find(['\n', '\r']).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    /// Returns the edited text, or `None` if the edits are out of order.
    pub fn apply(edits: &[Edit], text: &str) -> Option<String> {
        let (mut edited, mut done) = (String::new(), 0);
        for edit in edits {
            edited += text.get(done..edit.range.start().into())?;
            edited += &edit.text;
            done = edit.range.end().into();
        }
        Some(edited + text.get(done..)?)
    }
}
