//! Reads the messages of the compiler's translator, of gcc and of the assembler.

use std::path::PathBuf;

use cfa_ide::Severity;

use super::names::readable;
use crate::render::words::{MAX_SENTENCE, one_line};

const MAX_MESSAGES: usize = 1000;

/// The words between a message's place and its text. A note has no severity.
const LEVELS: [(&str, Option<Severity>); 7] = [
    (" error: ", Some(Severity::Error)),
    (" fatal error: ", Some(Severity::Error)),
    (" internal compiler error: ", Some(Severity::Error)),
    (" Error: ", Some(Severity::Error)),
    (" warning: ", Some(Severity::Warning)),
    (" Warning: ", Some(Severity::Warning)),
    (" note: ", None),
];

/// The words that the translator starts a dump of a syntax tree with.
#[rustfmt::skip]
const DUMPS: [&str; 21] = [
    "Applying untyped", "Application of", "Generated Cast of", "Explicit Cast of", "Keyword Cast of", "Untyped ",
    "Name: ", "Address of", "Constant Expression", "Variable Expression", "Member Expression", "Comma Expression",
    "Conditional expression", "Short-circuited", "Constructor Expression", "Statement Expression", "Tuple:",
    ": function", ": forall", ": instance of", ": pointer to",
];

#[derive(Clone, PartialEq, Debug)]
pub struct Message {
    /// `None` if the compiler failed without saying where.
    pub place: Option<Line>,
    pub severity: Severity,
    pub text: String,
    /// The function that gcc says it is in.
    pub function: Option<String>,
    pub notes: Vec<(Line, String)>,
}

/// The columns that the compiler gives are those of the generated C, so they are not kept.
#[derive(Clone, PartialEq, Debug)]
pub struct Line {
    pub path: PathBuf,
    /// Counted from 0.
    pub number: u32,
}

pub fn messages(output: &str, has_failed: bool) -> Vec<Message> {
    let lines: Vec<&str> = output.lines().collect();
    let (mut messages, mut function) = (Vec::<Message>::new(), None);
    for block in lines.chunk_by(|_, next| heading(next).is_none() && !starts_scope(next)) {
        match heading(block[0]) {
            Some((place, Some(severity), text)) if messages.len() < MAX_MESSAGES => {
                let (text, function) = (sentence(text, &block[1..]), function.clone());
                messages.push(Message { place: Some(place), severity, text, function, notes: Vec::new() });
            }
            Some((place, None, text)) if let Some(message) = messages.last_mut() => {
                message.notes.push((place, sentence(text, &[])));
            }
            Some(_) => {}
            None => function = readable(block[0]).split('`').nth(1).map(str::to_owned),
        }
    }
    if has_failed && messages.iter().all(|message| message.severity != Severity::Error) {
        let unplaced = lines.iter().filter(|line| heading(line).is_none() && !starts_scope(line));
        let cause = unplaced.clone().find(|line| line.to_lowercase().contains("error")).or(unplaced.clone().next());
        let text = format!("the compiler failed: {}", sentence(cause.unwrap_or(&"it gave no reason"), &[]));
        messages.push(Message { place: None, severity: Severity::Error, text, function: None, notes: Vec::new() });
    }
    messages
}

fn starts_scope(line: &str) -> bool {
    line.contains(": In function ") || line.ends_with(": At top level:")
}

/// Reads `path:line:column: level: text`, in which the column and the colon after it may be missing.
fn heading(line: &str) -> Option<(Line, Option<Severity>, &str)> {
    let levels = LEVELS.iter().filter_map(|&(words, severity)| Some((line.find(words)?, words, severity)));
    let (at, words, severity) = levels.min_by_key(|&(at, ..)| at)?;
    let (path, last) = without_number(line[..at].trim_end_matches(':'))?;
    let (path, number) = without_number(path).unwrap_or((path, last));
    Some((Line { path: path.into(), number: number.saturating_sub(1) }, severity, &line[at + words.len()..]))
}

fn without_number(place: &str) -> Option<(&str, u32)> {
    let (rest, number) = place.rsplit_once(':')?;
    Some((rest, number.parse().ok()?))
}

/// The text before any dump, with the first name in the dump.
fn sentence(text: &str, dump: &[&str]) -> String {
    let (words, rest) = text.split_at(DUMPS.iter().filter_map(|start| text.find(start)).min().unwrap_or(text.len()));
    let name = [rest].iter().chain(dump).find_map(|line| line.split_once("Name: ")?.1.split_whitespace().next());
    let words = one_line(&readable(words.trim_end_matches([' ', ':'])), MAX_SENTENCE);
    name.map_or_else(|| words.clone(), |name| format!("{words} (at `{}`)", one_line(name, MAX_SENTENCE)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(output: &str) -> Vec<String> {
        let show = |it: Message| format!("{:?} {:?} {}", it.place.map(|it| (it.path, it.number)), it.severity, it.text);
        messages(output, true).into_iter().map(show).collect()
    }

    #[test]
    fn each_stage_has_its_own_form_of_place() {
        let output = "/a b.cfa:3:1 error: Nothing fits in expression Applying untyped:\n  Name: paint\n...to:\n\n\
                      /a:b.h:4:10: fatal error: gone.h: error: none\ncompilation terminated.\n\
                      /c.cfa: Assembler messages:\n/c.cfa:1: Error: no such instruction\n";
        let expected = [
            "Some((\"/a b.cfa\", 2)) Error Nothing fits in expression (at `paint`)",
            "Some((\"/a:b.h\", 3)) Error gone.h: error: none",
            "Some((\"/c.cfa\", 0)) Error no such instruction",
        ];
        assert_eq!(read(output), expected);
    }

    #[test]
    fn a_failure_without_a_place_is_still_an_error() {
        assert_eq!(
            read("Stack back trace\nan error in stage 2\n"),
            ["None Error the compiler failed: an error in stage 2"]
        );
        assert_eq!(read(""), ["None Error the compiler failed: it gave no reason"]);
    }
}
