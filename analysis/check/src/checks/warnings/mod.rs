//! The checks for code that compiles, but is likely to be a mistake.

use cfa_hir::{Condition, StmtKind};

use super::{ResolvedBody, Sink};
use crate::{DiagnosticKind, Warning};

const WARNINGS: &[fn(&ResolvedBody, &mut Sink)] = &[superfluous_else];

pub(super) fn run(body: &ResolvedBody, sink: &mut Sink) {
    for warning in WARNINGS {
        warning(body, sink);
    }
}

fn superfluous_else(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        if let StmtKind::While { condition: Condition { declaration: None, test: None }, otherwise: Some(_), .. } =
            &*statement.kind
        {
            sink.error(statement, DiagnosticKind::Warning(Warning::SuperfluousElse));
        }
    }
}
