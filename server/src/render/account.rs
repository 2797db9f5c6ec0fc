//! The full account of an expression as text: each call, with the calls in its operands indented below it.

use annotate_snippets::{Level, Renderer};
use cfa_ide::{Account, Candidate, Choice, CostParts, Declared, FileId, FileRange, Witness};

use super::snippet::excerpt;
use super::sources::Sources;
use super::words::{self, MAX_SENTENCE, clip, one_line};

/// Deeper operands are indented no further: a long stream chain would leave the screen.
const MAX_INDENT: usize = 8;
const MAX_EXPRESSION: usize = 72;
const MAX_CANDIDATES: usize = 200;

pub fn text(file: FileId, accounts: &[Account], sources: &Sources, renderer: &Renderer) -> String {
    let mut sections = Vec::new();
    let mut pending: Vec<_> = accounts.iter().rev().map(|account| (account, 0)).collect();
    while let Some((account, depth)) = pending.pop() {
        let body = format!("{}\n{}", heading(file, account, sources, renderer), details(account, sources).join("\n"));
        let indent = "│ ".repeat(depth.min(MAX_INDENT));
        let lines = std::iter::once("").chain(body.lines()).map(|line| format!("{indent}{line}").trim_end().to_owned());
        sections.extend(lines);
        pending.extend(account.operands.iter().rev().map(|operand| (operand, depth + 1)));
    }
    sections.iter().skip(1).flat_map(|line| [line, "\n"]).collect()
}

fn heading(file: FileId, account: &Account, sources: &Sources, renderer: &Renderer) -> String {
    let expression = one_line(&account.text, MAX_EXPRESSION);
    let (level, title) = match (&account.choice, &account.ty) {
        (None, _) => (Level::ERROR, format!("`{expression}` does not resolve")),
        (Some(_), Some(ty)) => (Level::INFO, format!("`{expression}` has type `{}`", one_line(ty, MAX_SENTENCE))),
        (Some(_), None) => (Level::INFO, format!("`{expression}`")),
    };
    let label = account.choice.as_ref().map(|choice| one_line(&choice.chosen.signature, MAX_SENTENCE));
    let source = excerpt(FileRange { file, range: account.focus }, account.range, &label.unwrap_or_default(), sources);
    renderer.render(&[level.no_name().primary_title(title).elements(source)])
}

fn details(account: &Account, sources: &Sources) -> Vec<String> {
    let mut lines = account.choice.as_ref().map(|it| choice(it, sources)).unwrap_or_default();
    // A lone winner has been described already.
    if account.candidates.len() + account.folded.len() > usize::from(account.choice.is_some()) {
        lines.push("Candidates".to_owned());
        lines.extend(account.candidates.iter().take(MAX_CANDIDATES).flat_map(|it| candidate(it, sources)));
        if account.candidates.len() > MAX_CANDIDATES {
            lines.push(format!("  and {} more", account.candidates.len() - MAX_CANDIDATES));
        }
        lines.extend(account.folded.iter().map(|(reason, count)| format!("  {:<9} {reason}", format!("{count} more"))));
    }
    lines.iter().map(|line| clip(line, MAX_SENTENCE)).collect()
}

fn choice(choice: &Choice, sources: &Sources) -> Vec<String> {
    let mut lines = vec![
        format!("{} · {}", words::chosen_from(choice.overloads), words::origin(&choice.chosen, sources)),
        format!("Cost {}", cost(&choice.cost)),
    ];
    if !choice.arguments.is_empty() {
        lines.push("Arguments".to_owned());
    }
    for argument in &choice.arguments {
        let steps = argument.conversion.iter().map(|step| match step.site {
            Some(site) => format!("{} ({})", step.ty, sources.short_place(site)),
            None => step.ty.clone(),
        });
        let (name, steps) = (one_line(&argument.text, MAX_EXPRESSION), steps.collect::<Vec<_>>().join(" → "));
        lines.push(format!("  {name}: {steps} · {}", words::cost_parts(&argument.cost)));
    }
    if !choice.bindings.is_empty() {
        let bindings: Vec<_> = choice.bindings.iter().map(|(name, ty)| format!("{name} = {ty}")).collect();
        lines.push(format!("With {}", bindings.join(", ")));
    }
    if !choice.witnesses.is_empty() {
        lines.push("Assertions".to_owned());
        witnesses(&choice.witnesses, "  ", sources, &mut lines);
    }
    lines
}

/// The resolver limits how deep witnesses nest.
fn witnesses(level: &[Witness], indent: &str, sources: &Sources, lines: &mut Vec<String>) {
    let own_row = |witness: &'_ Witness| match witness.assertion == witness.declaration.signature {
        true => declaration(&witness.declaration, sources),
        false => format!("{} by {}", witness.assertion, declaration(&witness.declaration, sources)),
    };
    let written = level.iter().filter(|witness| witness.implied_by.is_none());
    let mut rows: Vec<(String, &[Witness])> = written.map(|witness| (own_row(witness), &*witness.nested)).collect();
    for (variable, group) in words::lifecycle_witnesses(level) {
        if group.iter().all(|witness| witness.nested.is_empty()) {
            let origin = |(separator, declared)| format!("{separator}{}", words::origin(declared, sources));
            let origins: String = words::origins(&group).into_iter().map(origin).collect();
            rows.push((format!("constructors, destructor and assignment of {variable} · {origins}"), &[]));
        } else {
            rows.extend(group.into_iter().map(|witness| (own_row(witness), &*witness.nested)));
        }
    }
    for (at, (row, nested)) in rows.iter().enumerate() {
        let (branch, stem) = if at + 1 == rows.len() { ("└─", "   ") } else { ("├─", "│  ") };
        lines.push(format!("{indent}{branch} {row}"));
        witnesses(nested, &format!("{indent}{stem}"), sources, lines);
    }
}

fn candidate(candidate: &Candidate, sources: &Sources) -> Vec<String> {
    let first =
        format!("  {:<9} {}", words::standing(candidate.standing), declaration(&candidate.declaration, sources));
    let reason = Some(candidate.reason.clone()).filter(|reason| !reason.is_empty());
    let notes = candidate.cost.iter().map(|it| format!("cost {}", cost(it))).chain(reason);
    std::iter::once(first).chain(notes.map(|note| format!("{:14}{note}", ""))).collect()
}

fn declaration(declared: &Declared, sources: &Sources) -> String {
    format!("{} · {}", one_line(&declared.signature, MAX_SENTENCE * 3 / 4), words::origin(declared, sources))
}

fn cost(cost: &CostParts) -> String {
    format!("{}: {}", words::cost_tuple(cost), words::cost_parts(cost))
}
