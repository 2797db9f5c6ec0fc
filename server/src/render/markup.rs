//! A small document, written out as Markdown or as plain text. Whatever is put into it stays text.

use super::words::{clip, visible};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Markup {
    Markdown,
    Plain,
}

pub enum Block {
    /// Lines of Cforall.
    Code(Vec<String>),
    Paragraph(Vec<Span>),
    List(Vec<Vec<Span>>),
    Table {
        head: [&'static str; 3],
        rows: Vec<[Vec<Span>; 3]>,
    },
    /// A comment, line by line.
    Comment(Vec<String>),
}

pub enum Span {
    Text(String),
    Code(String),
    /// Text or code that links to a URI of our own making.
    Link {
        label: Box<Span>,
        target: String,
    },
}

impl Span {
    fn text(&self) -> &str {
        match self {
            Span::Text(text) | Span::Code(text) => text,
            Span::Link { label, .. } => label.text(),
        }
    }
}

pub fn text(text: impl Into<String>) -> Span {
    Span::Text(text.into())
}

/// Splits a sentence at its backquotes. Cforall has them too, but always just before a name, as in `` 3`km ``.
pub fn sentence(mut rest: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    while let Some((before, after)) = rest.split_once('`') {
        let closes = |&(at, _): &(usize, &str)| {
            at > 0 && !after[at + 1..].starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '`')
        };
        let Some((end, _)) = after.match_indices('`').find(closes) else { break };
        spans.extend([text(before), Span::Code(after[..end].to_owned())]);
        rest = &after[end + 1..];
    }
    spans.push(text(rest));
    spans
}

impl Markup {
    pub fn write(self, blocks: &[Block]) -> String {
        let write = match self {
            Markup::Markdown => markdown,
            Markup::Plain => plain,
        };
        blocks.iter().map(write).collect::<Vec<_>>().join("\n\n")
    }
}

fn lines<T>(items: &[T], separator: &str, line: impl Fn(&T) -> String) -> String {
    items.iter().map(line).collect::<Vec<_>>().join(separator)
}

fn plain(block: &Block) -> String {
    let spans = |spans: &Vec<Span>| lines(spans, "", |span| clean(span.text()));
    match block {
        Block::Code(text) | Block::Comment(text) => lines(text, "\n", |line| clean(line)),
        Block::Paragraph(paragraph) => spans(paragraph),
        Block::List(items) => lines(items, "\n", |item| format!("- {}", spans(item))),
        Block::Table { rows, .. } => {
            lines(rows, "\n", |[name, value, note]| format!("{}: {} ({})", spans(name), spans(value), spans(note)))
        }
    }
}

fn markdown(block: &Block) -> String {
    let spans = |spans: &Vec<Span>| lines(spans, "", inline);
    match block {
        Block::Code(code) => {
            let code = lines(code, "\n", |line| clean(line));
            let fence = fence(&code, 3);
            format!("{fence}cfa\n{code}\n{fence}")
        }
        Block::Paragraph(paragraph) => spans(paragraph),
        Block::List(items) => lines(items, "\n", |item| format!("- {}", spans(item))),
        Block::Table { head, rows } => {
            let rows = lines(rows, "\n", |row| format!("| {} |", lines(row, " | ", |spans| lines(spans, "", in_cell))));
            format!("| {} |\n| --- | --- | --- |\n{rows}", head.join(" | "))
        }
        Block::Comment(text) => format!("---\n\n{}", lines(text, "  \n", |line| escape(line.trim()))),
    }
}

fn inline(span: &Span) -> String {
    match span {
        Span::Text(text) => escape(text),
        Span::Code(code) => code_span(code),
        Span::Link { label, target } => format!("[{}](<{target}>)", inline(label)),
    }
}

/// A `|` ends a cell even inside code, and renderers disagree about one that follows a backslash there.
fn in_cell(span: &Span) -> String {
    match span {
        Span::Text(text) => escape(text),
        _ if span.text().contains("\\|") => escape(span.text()),
        _ => inline(span).replace('|', "\\|"),
    }
}

fn code_span(code: &str) -> String {
    if code.is_empty() {
        return String::new();
    }
    let padding = if code.contains('`') { " " } else { "" };
    format!("{0}{padding}{1}{padding}{0}", fence(code, 1), clean(code))
}

/// More backquotes than any run of them in the code.
fn fence(code: &str, least: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn clean(text: &str) -> String {
    clip(text, usize::MAX)
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let special = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&' | '$' | '@' => true,
            // The start of a list or a heading's underline.
            '-' | '+' | '=' => at == 0 && !after.starts_with(|c: char| c.is_ascii_digit()),
            '.' | ')' if at > 0 && before.bytes().all(|byte| byte.is_ascii_digit()) => true,
            // An address that would become a link by itself.
            '.' => before.ends_with("www"),
            ':' => after.starts_with("//"),
            _ => false,
        };
        escaped.extend(special.then_some('\\'));
        escaped.push(visible(character));
    }
    escaped
}
