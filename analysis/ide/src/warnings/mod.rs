//! Warnings for code that compiles but misleads.

mod attributes;
mod fixes;
mod overloads;
mod words;

use cfa_check::{CheckDiagnostic, Warning};
use cfa_hir::{ItemId, Place, Span};
use cfa_syntax::Origin;

pub(crate) use self::attributes::{constructor_priorities, takes_format};
pub(crate) use self::overloads::warnings;
pub(crate) use self::words::{code_of, message};
use crate::errors::{DiagnosticBuilder, DiagnosticWithFixes};
use crate::view::View;
use crate::{Related, Severity};

/// Words a warning of the checks, unless it may be false or is not the user's to mend.
pub(crate) fn check_warning(view: View, found: &CheckDiagnostic, warning: &Warning) -> Option<DiagnosticWithFixes> {
    let Place { item, span, .. } = found.place;
    let range = view.range(item, span)?;
    let is_doubtful = view.unit.is_incomplete_at(item) || has_syntax_error(view, item);
    if is_doubtful || is_inside_macro(view, item, span) || attributes::excuse(view, found.place, warning) {
        return None;
    }
    let mut builder = DiagnosticBuilder::new(message(warning));
    let mut link = |place: Option<Place>, message: &str| {
        let site = place.and_then(|place| view.site_of(place));
        builder.related.extend(site.map(|site| Related { site, message: message.to_owned() }));
    };
    if let Warning::LostAcrossSuspend { suspend, .. } = *warning {
        link(Some(Place { span: suspend, ..found.place }), "its value is lost here");
    }
    link(found.related, words::related(warning));
    builder.fixes.extend(fixes::fix(view, found.place, warning));
    Some(builder.at(range, code_of(warning), Severity::Warning))
}

/// A statement that did not parse may hold the `return` or the use that seems to be missing.
fn has_syntax_error(view: View, item: ItemId) -> bool {
    let (source, problems) = (&view.unit.source, view.unit.parse.problems());
    if problems.is_empty() {
        return false;
    }
    let extent = view.unit.lowered.extent(item, source.tokens.len() as u32);
    let Some(range) = extent.and_then(|extent| view.range(item, extent)) else { return true };
    // A missing brace may be reported at the token after the item.
    let next = extent.and_then(|extent| view.range(item, Span::FIRST_TOKEN.shifted(extent.end)));
    let is_before_next = |start| next.is_none_or(|next| start <= next.start());
    problems.iter().any(|it| it.site.range.start() >= range.start() && is_before_next(it.site.range.start()))
}

/// Whether a span is a part of a macro's body. All of one, as in `fill( SIZE )`, counts as written.
fn is_inside_macro(view: View, item: ItemId, span: Span) -> bool {
    let (source, tokens) = (&view.unit.source, view.unit.lowered.tokens(item, span).unwrap_or_default());
    source.call_of(tokens.start).is_some_and(|call| call.tokens != tokens)
        && source.slice(tokens).iter().all(|token| token.origin == Origin::MacroBody)
}
