//! Recognizes a file that lies wholly within `#ifndef NAME` or `#if !defined NAME`.

use super::{RawToken, directives};
use crate::Symbol;

pub(super) fn find(tokens: &[RawToken]) -> Option<Symbol> {
    let mut lines = directives(tokens);
    let (_, first) = lines.next().filter(|&(at, _)| at == 0)?;
    let words: Vec<&str> = first.iter().map(|raw| raw.text.as_str()).collect();
    let (["ifndef", name] | ["if", "!", "defined", name] | ["if", "!", "defined", "(", name, ")"]) = words[..] else {
        return None;
    };
    let mut depth = 0;
    for (at, line) in lines {
        match line[0].text.as_str() {
            "if" | "ifdef" | "ifndef" => depth += 1,
            "endif" if depth > 0 => depth -= 1,
            "endif" => return (at + 1 + line.len() == tokens.len()).then(|| Symbol::new(name)),
            "else" | "elif" | "elifdef" | "elifndef" if depth == 0 => return None,
            _ => {}
        }
    }
    None
}
