//! Warnings for code that compiles but misleads.

mod overloads;

use cfa_check::{CheckDiagnostic, Warning};

pub(crate) use self::overloads::warnings;
use crate::Severity;
use crate::errors::{DiagnosticBuilder, DiagnosticWithFixes};
use crate::view::View;

pub(crate) fn code_of(warning: &Warning) -> &'static str {
    match warning {
        Warning::SuperfluousElse => "superfluous-else",
    }
}

pub(crate) fn message(warning: &Warning) -> String {
    match warning {
        Warning::SuperfluousElse => "this `else` never runs, because the loop has no condition".into(),
    }
}

pub(crate) fn check_warning(view: View, found: &CheckDiagnostic, warning: &Warning) -> Option<DiagnosticWithFixes> {
    let range = view.range(found.place.item, found.place.span)?;
    Some(DiagnosticBuilder::new(message(warning)).at(range, code_of(warning), Severity::Warning))
}
