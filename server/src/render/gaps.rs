//! Why a file was not fully checked. The analysis is silent about what follows from a gap, so silence there means nothing.

use cfa_ide::{Diagnostic, Severity};

use super::words::{self, MAX_SENTENCE};

const MAX_REASONS: usize = 5;

#[derive(Default)]
pub struct Gaps {
    /// There are none if the file was fully checked.
    pub reasons: Vec<String>,
    /// Some gap is the machine's, which lacks the system's headers, and not an error in the program.
    pub lacks_system: bool,
}

impl Gaps {
    pub fn of(diagnostics: &[Diagnostic]) -> Gaps {
        let mut gaps = Gaps::default();
        for Diagnostic { code, severity, message, .. } in diagnostics {
            let remark = match (*code, severity) {
                ("include-not-found" | "too-complex" | "unreadable", _) => "",
                ("undeclared", Severity::Warning) => ", but the C library's real headers may declare it",
                _ => continue,
            };
            let reason = words::one_line(message.lines().next().unwrap_or_default(), MAX_SENTENCE) + remark;
            gaps.lacks_system |= *severity != Severity::Error;
            if gaps.reasons.len() < MAX_REASONS && !gaps.reasons.contains(&reason) {
                gaps.reasons.push(reason);
            }
        }
        gaps
    }
}

/// A file with gaps, by the path that diagnostics give it.
pub struct IncompleteFile {
    pub path: String,
    pub gaps: Gaps,
}

impl IncompleteFile {
    pub fn message(&self) -> String {
        format!("{} was not fully checked: {}", self.path, self.gaps.reasons.join("; "))
    }
}
