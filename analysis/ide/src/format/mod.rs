//! Mends indentation and trailing white space, and changes nothing else.
//!
//! `lines` tells what each line starts with and which lines must stay, `roles` reads from the tree what each line of code
//! is to the lines above it, and `layout` turns that into columns.

mod layout;
mod lines;
mod roles;
mod style;

use cfa_base::{Db, SourceFile, lexed, line_index};
use cfa_hir::{Unit, unit};
use cfa_syntax::{FileId, ProblemKind, TextRange, TextSize};

use self::lines::{Line, Start};
pub use self::style::Options;
use self::style::Style;
use crate::{Analysis, Cancelled, Edit};

/// Deep nesting could otherwise make a small file into a huge one.
const MAX_INDENTATION: usize = 64 << 20;

/// Why a file is left alone.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Refusal {
    pub offset: TextSize,
    pub reason: String,
    /// Whether a missing header may be the cause.
    pub lacks_header: bool,
}

impl Analysis {
    /// The edits that format a file, in order. Each but the last lies within one line.
    pub fn format(&self, file: FileId, options: Options) -> Result<Result<Vec<Edit>, Refusal>, Cancelled> {
        Ok(self.with_file(file, |db, file| Some(format(db, file, options)))?.unwrap_or(Ok(Vec::new())))
    }
}

fn format(db: &dyn Db, file: SourceFile, options: Options) -> Result<Vec<Edit>, Refusal> {
    let _span = tracing::debug_span!("format", file = ?file.name(db)).entered();
    let (unit, lexed) = (unit(db, file), lexed(db, file));
    let refusal = |offset, reason: &str| Refusal { offset, reason: reason.into(), lacks_header: unit.is_incomplete };
    if let Some((offset, reason)) = first_fault(unit) {
        return Err(refusal(offset, reason));
    }
    let lines = lines::read(lexed, &line_index(db, file), unit, options.tab_columns());
    let roles = roles::assign(&lines, unit);
    let (old, new) = Style::choose(options, &lines, &roles);
    let indents = layout::indents(&lines, &roles, old, new);
    if indents.iter().flatten().map(|indent| indent.tabs + indent.spaces).sum::<usize>() > MAX_INDENTATION {
        return Err(refusal(TextSize::default(), "it nests too deeply to be indented"));
    }
    let text = &**lexed.text();
    let mut edits = Vec::new();
    let kept = kept_lines(&lines, options);
    for (line, indent) in lines[..kept].iter().zip(indents) {
        let mut replace = |range: std::ops::Range<usize>, new: String| {
            if text[range.clone()] != new {
                edits.push(edit(range, new));
            }
        };
        if let Some(indent) = indent {
            replace(line.offset..line.content_offset(), indent.to_string());
        }
        // An empty line between a CR and an LF would make them one line break.
        let blanks = line.content_end()..line.end();
        let parts_breaks = text[..blanks.start].ends_with('\r') && text[blanks.end..].starts_with('\n');
        if options.trims_lines != Some(false) && !parts_breaks {
            replace(blanks, String::new());
        }
    }
    edits.extend(ending(text, &lines, kept, options));
    Ok(edits)
}

/// Without a whole tree, the depth of a line is a guess.
fn first_fault<'a>(unit: &'a Unit<'_>) -> Option<(TextSize, &'a str)> {
    let problems = unit.source.problems.iter().chain(unit.parse.problems());
    let faults = problems.filter(|it| matches!(it.kind, ProblemKind::Syntax | ProblemKind::TooComplex));
    let placed = faults.filter(|it| it.site.file == unit.file).map(|it| (it.site.range.start(), it.message.as_str()));
    let is_damaged = cfa_syntax::ast::View::node(unit.parse.root()).is_damaged();
    placed
        .min_by_key(|it| it.0)
        .or(is_damaged.then_some((TextSize::default(), "the code that it includes does not parse")))
}

/// How many lines stay, when the blank ones at the end may go.
fn kept_lines(lines: &[Line], options: Options) -> usize {
    let last = lines.iter().rposition(|line| line.start != Start::Blank);
    match last {
        Some(last) if options.trims_end == Some(true) => lines.len().min(last + 2),
        _ => lines.len(),
    }
}

/// Removes the line breaks after the kept lines, or adds the one that the last line lacks.
fn ending(text: &str, lines: &[Line], kept: usize, options: Options) -> Option<Edit> {
    let last = lines[..kept].last()?;
    if kept < lines.len() {
        return Some(edit(last.end()..text.len(), String::new()));
    }
    // After a backslash, a line break would be a splice.
    let is_missing = options.ends_with_newline == Some(true) && !last.content.is_empty() && !last.is_spliced();
    let line_break = lines.get(1).map_or("\n", |second| &text[lines[0].end()..second.offset]);
    is_missing.then(|| edit(text.len()..text.len(), line_break.to_owned()))
}

fn edit(range: std::ops::Range<usize>, text: String) -> Edit {
    Edit { range: TextRange::new((range.start as u32).into(), (range.end as u32).into()), text }
}
