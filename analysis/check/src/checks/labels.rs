//! Labels. A label is visible in all of its function, but not in the functions nested in it.

use cfa_hir::{JumpKind, Name, Place, StmtKind};
use cfa_syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ResolvedBody, Sink};
use crate::{DiagnosticKind, JumpFault, NameRef, Redefinition, Statement, StatementId, Subject};

/// The last statement that has each label, by its function's outermost block. `None` stands for `default`.
pub(super) struct Labels(FxHashMap<(StatementId, Option<Symbol>), StatementId>);

impl Labels {
    pub fn new(statements: &[Statement]) -> Labels {
        let label = |statement: &Statement| match &*statement.kind {
            StmtKind::Labelled { label, .. } => Some(((statement.body, Some(label.text)), statement.id)),
            StmtKind::Case { values, .. } if values.is_empty() => Some(((statement.body, None), statement.id)),
            _ => None,
        };
        Labels(statements.iter().filter_map(label).collect())
    }

    /// Finds the statement with this label in the function that holds `statement`.
    pub fn beside(&self, statement: &Statement, label: Option<Symbol>) -> Option<StatementId> {
        self.0.get(&(statement.body, label)).copied()
    }
}

fn label_of(statement: &Statement) -> Option<Name> {
    if let StmtKind::Labelled { label, .. } = *statement.kind { Some(label) } else { None }
}

/// Where the label that a statement names is defined.
pub(super) fn definition(body: &ResolvedBody, user: &Statement, label: Symbol) -> Option<Place> {
    let statement = body.statement(body.labels.beside(user, Some(label))?);
    Some(statement.place_of(label_of(statement)?.span))
}

/// Each label that a jump, `asm` or `&&` names, paired with the statement that names it.
fn uses<'a>(body: &ResolvedBody<'a, '_>) -> impl Iterator<Item = (&'a Statement, Name)> {
    let named = body.statements().iter().flat_map(|statement| {
        let labels = match &*statement.kind {
            StmtKind::Jump { label, .. } => label.as_slice(),
            StmtKind::Asm { labels, .. } => labels,
            _ => &[],
        };
        labels.iter().map(move |&label| (statement, label))
    });
    named.chain(body.report.label_addresses.iter().map(|&(id, label)| (body.statement(id), label)))
}

pub(super) fn name_refs(body: &ResolvedBody) -> Vec<NameRef> {
    let name_ref = |statement: &Statement, label: Name, declared: Place| NameRef {
        place: statement.place_of(label.span),
        subject: Subject::Label(label.text),
        declared: Some(declared),
    };
    let defined = body.statements().iter().filter_map(|it| Some((it, label_of(it)?)));
    let defined = defined.map(|(statement, label)| name_ref(statement, label, statement.place_of(label.span)));
    let used = uses(body).filter_map(|(user, label)| Some(name_ref(user, label, definition(body, user, label.text)?)));
    defined.chain(used).collect()
}

pub(super) fn labels_are_defined(body: &ResolvedBody, sink: &mut Sink) {
    for (user, label) in uses(body) {
        // A jump other than `goto` gets its own error for a missing label.
        let is_reported = matches!(*user.kind, StmtKind::Jump { kind, .. } if kind != JumpKind::Goto);
        if !is_reported && definition(body, user, label.text).is_none() {
            sink.error_at(user, label.span, DiagnosticKind::InvalidJump(JumpFault::UndefinedLabel(label.text)), None);
        }
    }
}

/// A label that `__label__` declares may be defined more than once.
pub(super) fn labels_are_unique(body: &ResolvedBody, sink: &mut Sink) {
    let (mut local, mut defined) = (FxHashSet::default(), FxHashMap::default());
    for statement in body.statements() {
        if let StmtKind::LocalLabels(labels) = &*statement.kind {
            local.extend(labels.iter().map(|label| (statement.body, label.text)));
        } else if let Some(label) = label_of(statement)
            && let Some(earlier) = defined.insert((statement.body, label.text), statement.place_of(label.span))
            && !local.contains(&(statement.body, label.text))
        {
            let kind = DiagnosticKind::Redefinition(Redefinition::Label(label.text));
            sink.error_at(statement, label.span, kind, Some(earlier));
        }
    }
}
