//! The codes and the words of the errors that are found outside overload resolution.

mod bodies;
mod declarations;
pub(super) mod fixes;

use cfa_check::{DiagnosticKind, Feature, Limit};
use cfa_types::prelude::keyword;

pub(crate) fn code_of(kind: &DiagnosticKind) -> &'static str {
    match kind {
        DiagnosticKind::Undeclared(_) => "undeclared",
        DiagnosticKind::Redefinition(_) => "redefinition",
        DiagnosticKind::InvalidDeclaration(_) => "invalid-declaration",
        DiagnosticKind::InvalidType(_) => "invalid-type",
        DiagnosticKind::InvalidInitializer(_) => "invalid-initializer",
        DiagnosticKind::InvalidJump(_) => "invalid-jump",
        DiagnosticKind::InvalidCase(_) => "invalid-case",
        DiagnosticKind::InvalidExpression(_) => "invalid-expression",
        DiagnosticKind::UnconstructedMember(_) => "unconstructed-member",
        DiagnosticKind::Temporary(fault) if fault.is_deleted => "deleted",
        DiagnosticKind::Temporary(_) => "no-match",
        DiagnosticKind::InvalidConcurrency(fault) => bodies::concurrency_code(fault),
        DiagnosticKind::ConversionCycle(_) => "conversion-cycle",
        DiagnosticKind::NeedsHeader(_) => "needs-header",
        DiagnosticKind::Limit(_) => "too-complex",
        DiagnosticKind::Warning(warning) => crate::warnings::code_of(warning),
    }
}

pub(super) fn message(kind: &DiagnosticKind) -> String {
    match kind {
        DiagnosticKind::Undeclared(name) => declarations::undeclared(name),
        DiagnosticKind::Redefinition(name) => declarations::redefinition(name),
        DiagnosticKind::InvalidDeclaration(fault) => declarations::invalid_declaration(fault),
        DiagnosticKind::InvalidType(fault) => declarations::invalid_type(fault),
        DiagnosticKind::InvalidInitializer(fault) => declarations::invalid_initializer(fault),
        DiagnosticKind::InvalidJump(fault) => bodies::invalid_jump(fault),
        DiagnosticKind::InvalidCase(fault) => bodies::invalid_case(fault),
        DiagnosticKind::InvalidExpression(fault) => bodies::invalid_expression(fault),
        DiagnosticKind::UnconstructedMember(fault) => bodies::unconstructed_member(fault),
        DiagnosticKind::Temporary(fault) => bodies::temporary(fault),
        DiagnosticKind::InvalidConcurrency(fault) => bodies::invalid_concurrency(fault),
        DiagnosticKind::ConversionCycle(cycle) => format!(
            "this conversion closes a cycle of safe conversions: {cycle}\n\
             Make one of them `?{{unsafe}}`, or declare one without the chain idiom so that it ends a path."
        ),
        DiagnosticKind::NeedsHeader(feature) => {
            let article = if matches!(feature, Feature::Keyword(_)) { "a " } else { "" };
            format!("{article}`{}` needs `#include <{}>`", word_and_module(*feature).0, header_for(*feature))
        }
        DiagnosticKind::Limit(limit) => too_complex(limit),
        DiagnosticKind::Warning(warning) => crate::warnings::message(warning),
    }
}

pub(super) fn header_for(feature: Feature) -> String {
    format!("{}.hfa", word_and_module(feature).1)
}

fn word_and_module(feature: Feature) -> (&'static str, &'static str) {
    match feature {
        Feature::Keyword(kind) => keyword(kind).map(|keyword| (keyword.word, keyword.word)).unwrap_or_default(),
        Feature::MutexParameter => ("mutex", "monitor"),
        Feature::MutexStatement => ("mutex", "mutex_stmt"),
        Feature::Suspend => ("suspend", "coroutine"),
        Feature::Cofor => ("cofor", "cofor"),
        Feature::Corun => ("corun", "cofor"),
        Feature::Waituntil => ("waituntil", "select"),
    }
}

fn too_complex(limit: &Limit) -> String {
    match limit {
        Limit::File => "checking stops here, because the code up to here took too much work".into(),
        Limit::InnerExpressions => "this expression has too many others nested in its types and statements".into(),
        Limit::TypeSize(name) => format!("the type of `{name}` is too large to work with"),
        Limit::Assertions { name, most } => format!("with `{name}`, this `forall` has more than {most} assertions"),
        Limit::InlineMembers { ty, most } => {
            format!("`with` cannot open `{ty}`, which has over {most} `inline` members in all")
        }
    }
}

/// The words beside a diagnostic's related place.
pub(super) fn related_message(kind: &DiagnosticKind) -> &'static str {
    match kind {
        DiagnosticKind::InvalidCase(_) => "the earlier one",
        DiagnosticKind::Temporary(_) => "deleted because of this",
        _ => "declared here",
    }
}
