//! Finds the comment that documents a line. Cforall has no doc comment syntax.

use cfa_syntax::{FileRange, Lexed, TextRange, TextSize};

use crate::{Db, SourceFile, lexed};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// The comment that documents the name at `site`: the one above its line, or else the one that ends that line.
pub fn comment_on(db: &dyn Db, site: FileRange) -> Option<String> {
    let (lexed, offset) = (lexed(db, SourceFile::by_id(db, site.file)?), site.range.start());
    let text: &str = lexed.text();
    let before = text.get(line_start(text, offset.into())..offset.into())?;
    // The parenthesis of `void (* draw)( void )` is part of the declarator.
    let before = match before.trim_end().strip_suffix(['*', '&']) {
        Some(rest) => rest.trim_end_matches([' ', '\t', '*', '&', '(']),
        None => before,
    };
    // A parameter or a member may share its line with its function or struct, whose comment that is.
    let is_nested = has_unmatched(before.chars().rev(), ['(', '{'], [')', '}']);
    let mut comments = if is_nested { Vec::new() } else { above(lexed, offset) };
    if comments.is_empty()
        && let Some(comment) = trailing(lexed, offset)
    {
        let between = text.get(offset.into()..comment.start().into())?;
        if !is_nested || !has_unmatched(between.chars(), [')', '}'], ['(', '{']) {
            comments.push(comment);
        }
    }
    prose(text, comments)
}

/// The comment that stands alone just above `site`, if that is the first thing on its line.
pub fn comment_above(db: &dyn Db, site: FileRange) -> Option<String> {
    let lexed = lexed(db, SourceFile::by_id(db, site.file)?);
    let before = lexed.text().get(..site.range.start().into())?.trim_end_matches([' ', '\t']);
    if before.ends_with(LINE_BREAKS) { prose(lexed.text(), above(lexed, site.range.start())) } else { None }
}

/// Whether some bracket of the kinds `sought` has none of its `partners` before it.
fn has_unmatched(mut characters: impl Iterator<Item = char>, sought: [char; 2], partners: [char; 2]) -> bool {
    let mut depth = 0;
    characters.any(|it| {
        depth += i64::from(partners.contains(&it)) - i64::from(sought.contains(&it));
        depth < 0
    })
}

fn prose(text: &str, comments: Vec<TextRange>) -> Option<String> {
    let lines: Vec<&str> = comments.into_iter().flat_map(|comment| lines_of(&text[comment])).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|joined| !joined.is_empty())
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(LINE_BREAKS).map_or(0, |at| at + 1)
}

/// The comments that stand alone on the lines just above that of `offset`.
fn above(lexed: &Lexed, offset: TextSize) -> Vec<TextRange> {
    let text: &str = lexed.text();
    let mut start = line_start(text, offset.into());
    let comments = &lexed.comments()[..lexed.comments().partition_point(|it| usize::from(it.start()) < start)];
    let mut found = Vec::new();
    for &comment in comments.iter().rev() {
        let Some(gap) = text.get(comment.end().into()..start) else { continue };
        start = line_start(text, comment.start().into());
        let is_alone = text[start..comment.start().into()].trim().is_empty();
        if !is_alone || !matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r") {
            break;
        }
        found.push(comment);
    }
    found.reverse();
    found
}

fn trailing(lexed: &Lexed, offset: TextSize) -> Option<TextRange> {
    let text: &str = lexed.text();
    let comments = &lexed.comments()[lexed.comments().partition_point(|it| it.start() < offset)..];
    let rest_of_line = |offset: TextSize| text[offset.into()..].split(LINE_BREAKS).next().unwrap_or_default();
    let end = offset + TextSize::of(rest_of_line(offset));
    let last = comments.iter().take_while(|comment| comment.start() < end).last()?;
    rest_of_line(last.end()).trim().is_empty().then_some(*last)
}

/// The lines of a comment, without its marks, a block's margin of stars, or lines that are only a rule.
fn lines_of(comment: &str) -> impl Iterator<Item = &str> {
    let block = comment.strip_prefix("/*").map(|block| block.trim_end_matches('/').trim_matches('*'));
    let lines = block.unwrap_or(comment.trim_start_matches('/')).lines().flat_map(|line| line.split('\r'));
    lines
        .map(str::trim)
        .map(move |line| if block.is_some() { line.strip_prefix('*').unwrap_or(line).trim_start() } else { line })
        .filter(|line| line.len() < 4 || !line.chars().all(|mark| "-=*#/".contains(mark)))
}
