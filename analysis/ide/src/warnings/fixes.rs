//! The fixes of the checks' warnings. Only text that is written outside any macro's body is edited.

use cfa_check::{Dialect, Directive, FormatFault, Warning};
use cfa_hir::{ItemId, Place, Span};
use cfa_syntax::{Origin, TextRange, TextSize, sym};

use crate::Edit;
use crate::errors::ProposedFix;
use crate::view::View;

pub(super) fn fix(view: View, Place { item, span, .. }: Place, warning: &Warning) -> Option<ProposedFix> {
    let text = view.file.text(view.db)?;
    let written = |span| written(view, item, span);
    let insert = |offset, text: &str| Edit { range: TextRange::empty(offset), text: text.to_owned() };
    let (title, edits) = match warning {
        Warning::Unused { name, declaration, is_removable: true } => {
            (format!("Remove `{name}`"), vec![removal(text, written(*declaration)?)])
        }
        Warning::Format { fault: FormatFault::Mismatch { directive, suited: Some(suited), .. }, .. } => {
            let range = directive_range(text, written(directive.token)?, directive)?;
            return Some(ProposedFix::Replace { range, text: suited.clone() });
        }
        Warning::Format { fault: FormatFault::Mismatch { found, .. }, dialect: Dialect::Scanf, .. }
            if found.pointee().is_none() =>
        {
            (format!("Pass `&{}`", view.text(item, span)), vec![insert(written(span)?.start(), "&")])
        }
        Warning::SelfAssignment { target, opened: Some(opened) } => {
            let object = match view.text(item, *opened) {
                name if opened.end - opened.start == 1 => format!("{name}."),
                operand => format!("({operand})."),
            };
            let title = format!("Assign to `{object}{}`", view.text(item, *target));
            (title, vec![insert(written(*target)?.start(), &object)])
        }
        Warning::UnnamedMember(_) => ("Write `inline`".into(), vec![insert(written(span)?.start(), "inline ")]),
        Warning::DeprecatedTrait(name) => {
            let keyword = written(Span { start: span.start.checked_sub(1)?, end: span.start })?;
            let parameters = written(parenthesized(view, item, span.end)?)?;
            let clause = format!("forall{} ", &text[parameters]);
            let after_name = TextRange::new(written(span)?.end(), parameters.end());
            let edits = vec![insert(keyword.start(), &clause), Edit { range: after_name, text: String::new() }];
            (format!("Write `{clause}trait {name}`"), edits)
        }
        _ => return None,
    };
    Some(ProposedFix::Rewrite { title, edits })
}

/// The range of a span that starts and ends in the file's own text.
fn written(view: View, item: ItemId, span: Span) -> Option<TextRange> {
    let tokens = view.unit.source.slice(view.unit.lowered.tokens(item, span)?);
    let (first, last) = (tokens.first()?.origin, tokens.last()?.origin);
    if first == last && matches!(first, Origin::Source | Origin::MacroArgument) { view.range(item, span) } else { None }
}

/// The span from an opening parenthesis to its partner.
fn parenthesized(view: View, item: ItemId, start: u32) -> Option<Span> {
    let first = view.unit.lowered.tokens(item, Span { start, end: start })?.start;
    let mut depth = 0;
    let last = view.unit.source.tokens.get(first as usize..)?.iter().position(|token| {
        depth += i32::from(token.text == sym!("(")) - i32::from(token.text == sym!(")"));
        depth == 0
    })?;
    Some(Span { start, end: start + last as u32 + 1 })
}

/// `None` for a directive that is split among literals, as in `"%" PRIu64`.
fn directive_range(text: &str, literal: TextRange, directive: &Directive) -> Option<TextRange> {
    let is_there = text[literal].get(directive.offset..)?.starts_with(&directive.text);
    let start = literal.start() + TextSize::try_from(directive.offset).ok()?;
    is_there.then(|| TextRange::at(start, TextSize::of(&directive.text)))
}

/// Removes a range, and its line if nothing else is on it.
fn removal(text: &str, range: TextRange) -> Edit {
    let before = text[..range.start().into()].trim_end_matches([' ', '\t']);
    let after = text[range.end().into()..].trim_start_matches([' ', '\t']);
    let next_line = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).filter(|_| before.ends_with('\n'));
    let (start, rest) = next_line.map_or((range.start(), after), |rest| (TextSize::of(before), rest));
    Edit { range: TextRange::new(start, TextSize::of(text) - TextSize::of(rest)), text: String::new() }
}
