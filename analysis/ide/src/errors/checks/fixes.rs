//! The fixes of the faults in declarations, and the faults that a pragma puts in doubt.

use cfa_check::{CheckDiagnostic, DeclarationFault, DiagnosticKind, InitializerFault, TypeFault};
use cfa_hir::{Place, Span, header_unit};
use cfa_syntax::TextRange;

use crate::Edit;
use crate::errors::ProposedFix;
use crate::view::View;

/// How far before a declared name its specifiers are looked for.
const SPECIFIER_REACH: u32 = 32;

/// Whether a fault may rest on a struct's size, in a program where `#pragma pack` may change that size.
pub(in crate::errors) fn may_be_packed(view: View, kind: &DiagnosticKind) -> bool {
    let headers = view.unit.headers.iter().map(|&header| &header_unit(view.db, header).source);
    matches!(
        kind,
        DiagnosticKind::InvalidDeclaration(DeclarationFault::FailedAssertion)
            | DiagnosticKind::InvalidType(TypeFault::NegativeLength(_))
    ) && headers.chain([&view.unit.source]).any(|source| source.records.has_pack_pragma)
}

pub(in crate::errors) fn fix(view: View, found: &CheckDiagnostic) -> Option<ProposedFix> {
    let Place { item, span, .. } = found.place;
    let spelled = |word: &str, token: u32| {
        let span = Span { start: token, end: token + 1 };
        if view.text(item, span) == word { view.range(item, span) } else { None }
    };
    let (range, text) = match &found.kind {
        DiagnosticKind::InvalidInitializer(
            InitializerFault::Designators | InitializerFault::NestedBraces | InitializerFault::SeveralDimensions,
        ) => ((span.start..span.end).find_map(|token| spelled("=", token))?, "@="),
        DiagnosticKind::InvalidType(TypeFault::WrongTag(tag, written)) => {
            (spelled(written.keyword(), span.start.checked_sub(1)?)?, tag.kind.keyword())
        }
        DiagnosticKind::InvalidDeclaration(DeclarationFault::HandlerNotPointer(ty)) => {
            let name = view.range(item, Span { start: span.end.checked_sub(1)?, end: span.end })?;
            let edit = match (span.start..span.end).find_map(|token| spelled("&", token)) {
                Some(reference) => Edit::replacement(reference, "*"),
                None => Edit::insertion(name.start(), "* "),
            };
            let title = format!("Catch `{}`", ty.without_references().pointer());
            return Some(ProposedFix::Rewrite { title, edits: vec![edit] });
        }
        DiagnosticKind::InvalidDeclaration(DeclarationFault::Specifier(keyword, _)) => {
            let mut tokens = (span.start.saturating_sub(SPECIFIER_REACH)..span.end).rev();
            let (token, range) = tokens.find_map(|token| Some((token, spelled(keyword, token)?)))?;
            let next = view.range(item, Span { start: token + 1, end: token + 2 })?;
            let edit =
                Edit { range: TextRange::new(range.start(), next.start().max(range.end())), text: String::new() };
            return Some(ProposedFix::Rewrite { title: format!("Remove `{keyword}`"), edits: vec![edit] });
        }
        _ => return None,
    };
    Some(ProposedFix::Replace { range, text: text.to_owned() })
}
