//! Finds the comment that documents a line. Cforall has no doc comment syntax.

use cfa_syntax::{FileRange, Lexed, TextRange, TextSize};

use crate::{Db, SourceFile, lexed};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

fn documentation(lexed: &Lexed, offset: TextSize) -> Option<String> {
    let text: &str = lexed.text();
    let (before, after) = lexed.comments().split_at(lexed.comments().partition_point(|it| it.start() < offset));
    let mut comments = above(text, before, line_start(text, offset.into()));
    if comments.is_empty() {
        comments.extend(trailing(text, after, offset));
    }
    let lines: Vec<&str> = comments.into_iter().flat_map(|comment| lines_of(&text[comment])).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|joined| !joined.is_empty())
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(LINE_BREAKS).map_or(0, |at| at + 1)
}

/// The comments that stand alone on the lines just before `start`.
fn above(text: &str, comments: &[TextRange], mut start: usize) -> Vec<TextRange> {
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

fn trailing(text: &str, comments: &[TextRange], offset: TextSize) -> Option<TextRange> {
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

/// The comment that documents the line where `site` starts.
pub fn comment_on(db: &dyn Db, site: FileRange) -> Option<String> {
    documentation(lexed(db, SourceFile::by_id(db, site.file)?), site.range.start())
}
