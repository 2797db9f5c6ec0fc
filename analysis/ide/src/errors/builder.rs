//! Building a diagnostic's message. The cause comes on the first line, and the whole has at most [`MAX_LINES`].

use cfa_resolve::{NodeId, ReadingId};
use cfa_syntax::{Symbol, TextRange};
use cfa_types::{Decl, Ty};

use crate::{Diagnostic, Edit, Related, Severity};

const MAX_LINES: usize = 12;
/// How many candidates or readings a message lists.
pub(super) const MAX_LISTED: usize = 4;

/// The lines, links and proposed fixes of a diagnostic that has no range yet.
#[derive(Default)]
pub(crate) struct DiagnosticBuilder {
    pub lines: Vec<String>,
    pub related: Vec<Related>,
    pub in_header: Option<Related>,
    pub fixes: Vec<ProposedFix>,
}

/// A fix that has not yet been turned into edits or tried.
pub(crate) enum ProposedFix {
    /// Make the expression take this reading of the trace, which differs from its rivals at these choosers.
    Select {
        reading: ReadingId,
        choosers: Vec<NodeId>,
    },
    /// Convert each value to its type first.
    Cast(Vec<(NodeId, Ty)>),
    /// Add prototypes.
    Declare(Vec<Decl>),
    /// Add skeletons of definitions, and add each clause to the `forall` that declares its type variable.
    Supply {
        definitions: Vec<Decl>,
        clauses: Vec<(Symbol, String)>,
    },
    Replace {
        range: TextRange,
        text: String,
    },
    Include(String),
    /// Make these edits, which are in the order of the text.
    Rewrite {
        title: String,
        edits: Vec<Edit>,
    },
    /// Make these edits, and include the header too if they need it.
    RewriteUsing {
        header: &'static str,
        title: String,
        edits: Vec<Edit>,
    },
}

impl DiagnosticBuilder {
    pub fn new(cause: impl Into<String>) -> DiagnosticBuilder {
        DiagnosticBuilder { lines: vec![cause.into()], ..DiagnosticBuilder::default() }
    }

    pub fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Adds a bullet for each of the first few of `total` items.
    pub fn list(&mut self, items: impl Iterator<Item = String>, total: usize) {
        self.lines.extend(items.take(MAX_LISTED).map(|item| format!("• {item}")));
        if total > MAX_LISTED {
            self.say(format!("• and {} more", total - MAX_LISTED));
        }
    }

    pub fn at(mut self, range: TextRange, code: &'static str, severity: Severity) -> DiagnosticWithFixes {
        self.lines.truncate(MAX_LINES);
        let (message, related, in_header) = (self.lines.join("\n"), self.related, self.in_header);
        let diagnostic = Diagnostic { range, code, severity, message, related, in_header };
        DiagnosticWithFixes { diagnostic, fixes: self.fixes }
    }
}

pub(crate) struct DiagnosticWithFixes {
    pub diagnostic: Diagnostic,
    pub fixes: Vec<ProposedFix>,
}
