//! What makes a definition another function than its prototype.

use cfa_hir::Linkage;
use cfa_types::Decl;

use super::object::Definition;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Difference {
    Forall,
    Result,
    ParameterCount,
    /// The parameter at this index.
    Parameter(usize),
    Static,
    CLinkage,
}

pub(super) fn differences(prototype: Decl, definition: &Definition) -> Vec<Difference> {
    let mut found = type_differences(prototype, definition.function.decl);
    found.extend(definition.is_static.then_some(Difference::Static));
    found.extend((definition.linkage == Linkage::C).then_some(Difference::CLinkage));
    found
}

/// Only what the compiler mangles counts.
pub(super) fn type_differences(one: Decl, other: Decl) -> Vec<Difference> {
    let Some((one, other)) = one.ty.erased().as_function().zip(other.ty.erased().as_function()) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    found.extend((one.binder != other.binder).then_some(Difference::Forall));
    found.extend((one.result != other.result).then_some(Difference::Result));
    if one.parameters.len() == other.parameters.len() {
        let differing = (0..one.parameters.len()).filter(|&at| one.parameters[at] != other.parameters[at]);
        found.extend(differing.map(Difference::Parameter));
    } else {
        found.push(Difference::ParameterCount);
    }
    found
}
