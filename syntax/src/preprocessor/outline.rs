//! A file's directives as they are written, without obeying any.

use super::include::{HeaderName, Lookup};
use super::{Found, Guess, Host, NotFound, OpenFile, Search};
use crate::lexer::directives;
use crate::{Origin, Symbol, Token};

#[derive(Default)]
pub struct Outline {
    /// The files that the includes lead to, each with whether an `#if` other than the file's guard is around it. An
    /// include whose name comes from a macro is left out.
    pub includes: Vec<(Found, bool)>,
    /// The tokens of all the directives. They alone decide which of the includes are obeyed.
    pub words: Vec<Symbol>,
}

pub fn outline(host: &mut dyn Host, found: Found) -> Outline {
    let file = OpenFile::new(found, host.lexed(found.file));
    let guard_depth = usize::from(file.lexed.include_guard().is_some());
    let (mut outline, mut depth) = (Outline::default(), 0_usize);
    for (_, line) in directives(&file.lexed.tokens) {
        outline.words.extend(line.iter().map(|raw| raw.text));
        let keyword = line[0].text.as_str();
        match keyword {
            "if" | "ifdef" | "ifndef" => depth += 1,
            "endif" => depth = depth.saturating_sub(1),
            _ if let Some(lookup) = Lookup::of_directive(keyword) => {
                let operands: Vec<Token> = line[1..].iter().map(|raw| file.token(raw, Origin::Source)).collect();
                let target = HeaderName::read(&operands).and_then(|name| find(host, &name.search(found, lookup)));
                outline.includes.extend(target.map(|target| (target, depth > guard_depth)));
            }
            _ => {}
        }
    }
    outline
}

fn find(host: &mut dyn Host, search: &Search<'_>) -> Option<Found> {
    match host.find(search) {
        Err(NotFound::Missing) if let Guess::One(found, _) = host.guess(search.name) => Some(found),
        found => found.ok(),
    }
}
