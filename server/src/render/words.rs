//! Phrases that every format shares.

use cfa_ide::{Author, CostParts, Declared, FileRange, Severity, Standing, Witness};

use super::sources::Sources;

const MAX_MESSAGE_LINES: usize = 24;
pub const MAX_SENTENCE: usize = 400;

/// Such as `(0, 0, 0, 13, 0, 0, 0, 0)`.
pub fn cost_tuple(cost: &CostParts) -> String {
    format!("({})", cost.0.iter().map(|(_, value)| value.to_string()).collect::<Vec<_>>().join(", "))
}

/// Such as `1 poly, 13 safe`.
pub fn cost_parts(cost: &CostParts) -> String {
    let parts: Vec<_> =
        cost.0.iter().filter(|part| part.1 != 0).map(|(name, value)| format!("{value} {name}")).collect();
    if parts.is_empty() { "free".to_owned() } else { parts.join(", ") }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn chosen_from(overloads: usize) -> String {
    if overloads > 1 { format!("Chosen from {overloads} overloads") } else { "The only overload".to_owned() }
}

/// Where a declaration comes from, such as `shapes.cfa:7` or `built in`.
pub fn origin(declared: &Declared, sources: &Sources) -> String {
    let (author, site) = authorship(declared);
    Vec::from_iter(author.into_iter().chain(site.map(|site| sources.short_place(site)))).join(", ")
}

/// The two parts of [`origin`]: who made a declaration unless a programmer did, and the site worth naming.
pub fn authorship(declared: &Declared) -> (Option<String>, Option<FileRange>) {
    match (&declared.author, declared.site) {
        (Author::Written, Some(site)) => (None, Some(site)),
        (Author::Written | Author::BuiltIn, _) => (Some("built in".to_owned()), None),
        (Author::Generated(ty), site) => (Some(format!("generated for {ty}")), site),
    }
}

/// The witnesses that plain type variables bring, by variable.
pub fn lifecycle_witnesses(witnesses: &[Witness]) -> Vec<(&str, Vec<&Witness>)> {
    let mut groups: Vec<(&str, Vec<&Witness>)> = Vec::new();
    for witness in witnesses {
        let Some(variable) = witness.implied_by.as_deref() else { continue };
        match groups.iter_mut().find(|(name, _)| *name == variable) {
            Some((_, group)) => group.push(witness),
            None => groups.push((variable, vec![witness])),
        }
    }
    groups
}

/// One declaration for each different origin of some witnesses, with the words that lead to it. The written ones come
/// first, so that "generated" is not read as said of them.
pub fn origins<'a>(witnesses: &[&'a Witness]) -> Vec<(&'static str, &'a Declared)> {
    let mut declarations = Vec::from_iter(witnesses.iter().map(|witness| &witness.declaration));
    declarations.sort_by_key(|declared| declared.author != Author::Written);
    let mut origins: Vec<(&str, &Declared)> = Vec::new();
    for declared in declarations {
        let separator = match origins.last() {
            None => "",
            Some((_, last)) if last.author == Author::Written && declared.author != Author::Written => "; the rest ",
            Some(_) => "; ",
        };
        if origins.iter().all(|(_, known)| authorship(known) != authorship(declared)) {
            origins.push((separator, declared));
        }
    }
    origins
}

pub fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "hint",
    }
}

pub fn standing(standing: Standing) -> &'static str {
    match standing {
        Standing::Chosen => "chosen",
        Standing::Tied => "tied",
        Standing::Lost => "lost",
        Standing::Hidden => "hidden",
        Standing::Rejected => "rejected",
    }
}

/// Whether a character would command a terminal, or reorder the text around it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Something to show in the place of a control character.
pub fn visible(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' | '\x0b' | '\x0c' => ' ',
        // Unicode's Control Pictures are in the order of the characters that they show.
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_control(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// One line of at most `limit` characters, with no control character.
pub fn clip(text: &str, limit: usize) -> String {
    // Most lines are plain, and one edit can make a thousand messages.
    if text.len() <= limit && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    match text.chars().nth(limit) {
        None => text.chars().map(visible).collect(),
        Some(_) => text.chars().take(limit.saturating_sub(1)).map(visible).chain(['…']).collect(),
    }
}

/// Code that may span lines, as one line of at most `limit` characters.
pub fn one_line(code: &str, limit: usize) -> String {
    let lines: Vec<_> = code.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).take(limit).collect();
    clip(&lines.join(" "), limit)
}

/// Text in which nothing reads as a Markdown link.
pub fn unlinked(text: &str) -> String {
    text.replace("](", "] (")
}

/// A diagnostic's message, bounded and with no control character but its line breaks.
pub fn message(text: &str) -> String {
    text.lines().take(MAX_MESSAGE_LINES).map(|line| clip(line, MAX_SENTENCE)).collect::<Vec<_>>().join("\n")
}
