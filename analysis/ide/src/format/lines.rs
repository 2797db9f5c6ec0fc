//! Splits a file into lines, and tells from its tokens and comments how each may be treated.

use std::ops::Range;

use cfa_base::LineIndex;
use cfa_hir::Unit;
use cfa_syntax::{FileRange, Lexed, RawToken, TextRange};

const BLANKS: [char; 2] = [' ', '\t'];

pub struct Line<'a> {
    pub offset: usize,
    pub indent: &'a str,
    /// The width of the indentation.
    pub column: usize,
    pub content: &'a str,
    /// The white space at the end that may be removed. It is all of a blank line.
    trailing: &'a str,
    pub start: Start,
    pub conditional: Option<Conditional>,
    /// Where in the content the last comment starts, if no code follows it.
    pub last_comment: Option<usize>,
}

/// What a line starts with.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Start {
    Blank,
    Code,
    Comment,
    Directive,
    /// The rest of a comment that starts on that line.
    InComment(usize),
    /// The arguments of a macro call, with the lines of its name and of the innermost open bracket.
    InMacroCall {
        first: usize,
        bracket: usize,
    },
    /// Text that must stay where it is, such as a line after a backslash or a branch that is not taken.
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Conditional {
    If,
    Else,
    Endif,
}

impl<'a> Line<'a> {
    fn new(offset: usize, text: &'a str, tab_width: usize) -> Line<'a> {
        let (body, trailing) = text.split_at(text.trim_end_matches(BLANKS).len());
        let (indent, content) = body.split_at(body.len() - body.trim_start_matches(BLANKS).len());
        let start = if content.is_empty() { Start::Blank } else { Start::Comment };
        let column = advance(0, indent, tab_width);
        Line { offset, indent, column, content, trailing, start, conditional: None, last_comment: None }
    }

    pub fn content_offset(&self) -> usize {
        self.offset + self.indent.len()
    }

    pub fn content_end(&self) -> usize {
        self.content_offset() + self.content.len()
    }

    pub fn end(&self) -> usize {
        self.content_end() + self.trailing.len()
    }

    /// GCC allows blanks after the backslash.
    pub fn is_spliced(&self) -> bool {
        self.content.trim_end_matches(BLANKS).ends_with('\\')
    }

    /// Makes the trailing white space a part of the content.
    fn keep_end(&mut self, text: &'a str) {
        (self.content, self.trailing) = (&text[self.content_offset()..self.end()], "");
    }

    fn fix(&mut self, text: &'a str) {
        self.keep_end(text);
        (self.start, self.last_comment) = (Start::Fixed, None);
    }
}

pub fn read<'a>(lexed: &'a Lexed, index: &LineIndex, unit: &Unit<'_>, tab_width: usize) -> Vec<Line<'a>> {
    let text = &**lexed.text();
    let line = |range: TextRange| {
        let rest = if range.start() == 0.into() { text[range].trim_start_matches('\u{feff}') } else { &text[range] };
        Line::new(usize::from(range.end()) - rest.len(), rest, tab_width)
    };
    let mut file = File { text, lines: (0..).map_while(|number| index.line(number)).map(line).collect() };
    lexed.tokens().chunk_by(|_, next| !next.starts_line).for_each(|tokens| file.logical_line(tokens));
    lexed.comments().iter().for_each(|&comment| file.comment(comment));
    let own = |site: &FileRange| (site.file == unit.file).then_some(site.range);
    unit.source
        .records
        .calls
        .iter()
        .filter_map(|call| own(&call.site))
        .for_each(|call| file.macro_call(call, lexed.tokens()));
    unit.source.records.skipped.iter().filter_map(own).for_each(|branch| file.skipped(branch));
    file.splices();
    file.lines
}

/// The column after a text that starts at a column.
pub fn advance(start: usize, text: &str, tab_width: usize) -> usize {
    text.chars().fold(start, |column, it| column + if it == '\t' { tab_width - column % tab_width } else { 1 })
}

/// The number of the line that holds an offset.
pub fn line_at(lines: &[Line], offset: usize) -> usize {
    lines.partition_point(|line| line.offset <= offset).saturating_sub(1)
}

struct File<'a> {
    text: &'a str,
    lines: Vec<Line<'a>>,
}

impl File<'_> {
    /// The first line of a range, and the others.
    fn span(&self, range: TextRange) -> (usize, Range<usize>) {
        let first = line_at(&self.lines, range.start().into());
        let count = self.lines[first + 1..].iter().take_while(|line| line.offset < range.end().into()).count();
        (first, first + 1..first + 1 + count)
    }

    fn fix(&mut self, lines: Range<usize>) {
        self.lines[lines].iter_mut().for_each(|line| line.fix(self.text));
    }

    /// The tokens run from one line break to the next, if those in comments, tokens and splices are not counted.
    fn logical_line(&mut self, tokens: &[RawToken]) {
        let (first, others) = self.span(tokens[0].range.cover(tokens[tokens.len() - 1].range));
        self.lines[first].start = Start::Code;
        if tokens[0].text.as_str() == "#" {
            self.lines[first].start = Start::Directive;
            self.lines[first].conditional = match tokens.get(1).map(|name| name.text.as_str()) {
                Some("if" | "ifdef" | "ifndef") => Some(Conditional::If),
                Some("else" | "elif" | "elifdef" | "elifndef") => Some(Conditional::Else),
                Some("endif") => Some(Conditional::Endif),
                _ => None,
            };
            if !others.is_empty() {
                self.fix(first..others.end);
            }
        } else if !others.is_empty() {
            for token in tokens {
                let (first, others) = self.span(token.range);
                if !others.is_empty() {
                    self.lines[first].keep_end(self.text);
                    self.fix(others);
                }
            }
        }
        // A quote that is never closed, as in `#warning don't`, takes the rest of its line.
        let end = usize::from(tokens[tokens.len() - 1].range.end());
        if end > self.lines[first].content_end() {
            self.lines[first].keep_end(self.text);
        }
    }

    fn comment(&mut self, comment: TextRange) {
        let (first, others) = self.span(comment);
        let line = &mut self.lines[first];

        if usize::from(comment.end()) >= line.content_end() && line.start != Start::Fixed {
            line.last_comment = usize::from(comment.start()).checked_sub(line.content_offset());
        }
        for line in self.lines[others].iter_mut().filter(|line| !matches!(line.start, Start::Blank | Start::Fixed)) {
            line.start = Start::InComment(first);
        }
    }

    /// The tree has a call's arguments only as the macro uses them, so their brackets are paired here.
    fn macro_call(&mut self, call: TextRange, tokens: &[RawToken]) {
        let (first, others) = self.span(call);
        let mut tokens = tokens[tokens.partition_point(|it| it.range.start() < call.start())..].iter().peekable();
        let mut open = Vec::new();
        for number in others {
            let line = &mut self.lines[number];
            while let Some(token) = tokens.next_if(|token| usize::from(token.range.start()) < line.offset) {
                match token.text.as_str() {
                    "(" | "[" | "{" => open.push(number - 1),
                    ")" | "]" | "}" => _ = open.pop(),
                    _ => {}
                }
            }
            if matches!(line.start, Start::Code | Start::Comment) {
                line.start = Start::InMacroCall { first, bracket: open.last().copied().unwrap_or(first) };
            }
        }
    }

    /// The range has the branch's tokens, and not the comments at its ends.
    fn skipped(&mut self, branch: TextRange) {
        let (first, others) = self.span(branch);
        let is_inside = |line: &&Line| line.conditional.is_none();
        let before = self.lines[..first].iter().rev().take_while(is_inside).count();
        let after = self.lines[others.end..].iter().take_while(is_inside).count();
        self.fix(first - before..others.end + after);
    }

    fn splices(&mut self) {
        for number in 0..self.lines.len() {
            if self.lines[number].is_spliced() {
                self.lines[number].keep_end(self.text);
                let first = if self.lines[number].start == Start::Directive { number } else { number + 1 };
                self.fix(first..self.lines.len().min(number + 2));
            } else if self.lines[number].content.starts_with(['\x0b', '\x0c']) {
                // A page break belongs at the margin.
                self.lines[number].start = Start::Fixed;
            }
        }
    }
}
