//! Declarations that do not mean what they seem to, or are written in an old way.

use cfa_hir::{Declaration, ItemKind, ItemTree, Part, Place, Span, StmtKind, TypeRefKind};

use super::{Body, Warnings};
use crate::{CheckDiagnostic, Warning};

pub(crate) fn warn_of_items(items: &ItemTree, found: &mut Vec<CheckDiagnostic>) {
    for (item, written) in items.iter() {
        if let ItemKind::Declaration(written) = &written.kind {
            let item = Place { part: Part::Main, item, span: Span::default() };
            declaration(written, 0, &mut Warnings { item, found });
        }
    }
}

pub(super) fn local_declarations(body: &Body, warnings: &mut Warnings) {
    for statement in &body.report.statements {
        if let StmtKind::Declaration(written) = &*statement.kind {
            declaration(written, statement.place.span.start, warnings);
        }
    }
}

/// `start` is the first token of the statement or item.
fn declaration(written: &Declaration, start: u32, warnings: &mut Warnings) {
    match written {
        Declaration::Trait(definition) => {
            let name = definition.name;
            if definition.forall.parameters.first().is_some_and(|first| first.name.span.start > name.span.start) {
                warnings.add(name.span.shifted(start), Warning::DeprecatedTrait(name.text), None);
            }
        }
        Declaration::Group(group) if let TypeRefKind::Aggregate(aggregate) = &group.base.kind => {
            for inner in aggregate.members.as_deref().unwrap_or_default() {
                member(inner, start, warnings);
                declaration(inner, start, warnings);
            }
        }
        _ => {}
    }
}

fn member(written: &Declaration, start: u32, warnings: &mut Warnings) {
    let Declaration::Group(group) = written else { return };
    let warning = match &group.base.kind {
        _ if !group.declarators.is_empty() || group.storage.is_inline || group.damaged => return,
        TypeRefKind::Aggregate(aggregate) if let (Some(name), None) = (aggregate.name, &aggregate.members) => {
            Warning::UnnamedMember(name.text)
        }
        TypeRefKind::Aggregate(_) | TypeRefKind::Enum(_) => return,
        _ => Warning::EmptyDeclaration,
    };
    warnings.add(group.span.shifted(start), warning, None);
}
