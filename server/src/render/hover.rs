//! A hover. Every part has a limit, so that it fits a small window whatever the call.

use cfa_ide::{Argument, Choice, CostParts, Declared, FileRange, HoverSubject, Witness};

use super::markup::{Block, Span, sentence, text};
use super::sources::Sources;
use super::words::{self, MAX_SENTENCE, clip, one_line};

const MAX_ROWS: usize = 5;
const MAX_CODE_LINES: usize = 12;
const MAX_COMMENT_LINES: usize = 8;
const MAX_SIGNATURE: usize = 240;
const MAX_PHRASE: usize = 100;
const MAX_ARGUMENT: usize = 40;

pub struct HoverWriter<'a> {
    pub sources: &'a Sources<'a>,
    /// A URI that opens a site.
    pub link: &'a dyn Fn(FileRange) -> Option<String>,
}

impl HoverWriter<'_> {
    pub fn blocks(&self, subject: &HoverSubject) -> Vec<Block> {
        match subject {
            HoverSubject::Choice(choice) => self.choice(choice),
            HoverSubject::Declaration { declaration, notes } => {
                let origin = declaration.site.map(|_| Block::Paragraph(vec![self.origin(declaration)]));
                let notes =
                    notes.iter().take(MAX_ROWS).map(|note| Block::Paragraph(sentence(&clip(note, MAX_SENTENCE))));
                [signature(declaration)].into_iter().chain(origin).chain(notes).chain(comment(declaration)).collect()
            }
            HoverSubject::Tie { declarations, cost: shared } => {
                let readings = declarations.iter().map(|it| vec![code(&it.signature), text(" · "), self.origin(it)]);
                vec![
                    Block::Paragraph(vec![text(format!("Ambiguous: {} readings tie", declarations.len()))]),
                    cost(shared),
                    list(readings.collect()),
                ]
            }
            HoverSubject::Candidates(candidates) => {
                let item = |(declared, reason): &(Declared, String)| {
                    let mut spans = vec![code(&declared.signature), text(" · "), self.origin(declared)];
                    if !reason.is_empty() {
                        spans.extend(sentence(&format!(" · {}", clip(reason, MAX_SENTENCE))));
                    }
                    spans
                };
                let heading = Block::Paragraph(vec![text("This does not resolve. Candidates, best first:")]);
                vec![heading, list(candidates.iter().map(item).collect())]
            }
        }
    }

    fn choice(&self, choice: &Choice) -> Vec<Block> {
        let heading = vec![text(words::chosen_from(choice.overloads)), text(" · "), self.origin(&choice.chosen)];
        let mut blocks = vec![signature(&choice.chosen), Block::Paragraph(heading), cost(&choice.cost)];
        blocks.extend(self.arguments(&choice.arguments));
        if !choice.bindings.is_empty() {
            let shown = choice.bindings.iter().take(MAX_ROWS).map(|(name, ty)| code(&format!("{name} = {ty}")));
            let mut spans: Vec<_> = [text("With ")].into_iter().chain(separated(shown, ", ")).collect();
            spans.extend(more(choice.bindings.len()).map(|more| text(format!(" {more}"))));
            blocks.push(Block::Paragraph(spans));
        }
        if !choice.witnesses.is_empty() {
            blocks.push(self.witnesses(&choice.witnesses));
        }
        if let Some(runner_up) = &choice.runner_up {
            let mut spans = vec![text("Next best: "), code(&runner_up.declaration.signature), text(" ")];
            spans.extend(sentence(&format!("{}.", clip(runner_up.reason.trim_end_matches('.'), MAX_SENTENCE))));
            blocks.push(Block::Paragraph(spans));
        }
        // Last, because a comment may hold a tuple, and the first tuple must be the cost.
        blocks.extend(comment(&choice.chosen));
        blocks
    }

    /// Of too many arguments, the dearest are shown.
    fn arguments(&self, arguments: &[Argument]) -> Vec<Block> {
        let mut shown: Vec<_> = arguments.iter().enumerate().collect();
        shown.sort_by(|(_, a), (_, b)| b.cost.0.cmp(&a.cost.0));
        shown.truncate(MAX_ROWS);
        shown.sort_by_key(|&(position, _)| position);
        let row = |(_, argument): (usize, &Argument)| {
            let name = Span::Code(one_line(&argument.text, MAX_ARGUMENT));
            [vec![name], self.conversion(argument), vec![text(words::cost_parts(&argument.cost))]]
        };
        let rows: Vec<_> = shown.into_iter().map(row).collect();
        let table = (!rows.is_empty()).then_some(Block::Table { head: ["Argument", "Conversion", "Cost"], rows });
        table.into_iter().chain(more(arguments.len()).map(|more| Block::Paragraph(vec![text(more)]))).collect()
    }

    /// Of a long chain, the first steps and the last.
    fn conversion(&self, argument: &Argument) -> Vec<Span> {
        let last = argument.conversion.len().saturating_sub(1);
        let steps = argument.conversion.iter().enumerate().filter(|&(at, _)| at <= MAX_ROWS || at == last);
        let spans = steps.map(|(at, step)| match step.site.and_then(self.link) {
            _ if at == MAX_ROWS && at != last => text("…"),
            Some(target) => Span::Link { code: one_line(&step.ty, MAX_PHRASE), target },
            None => code(&step.ty),
        });
        separated(spans, " → ")
    }

    fn witnesses(&self, witnesses: &[Witness]) -> Block {
        let written = witnesses.iter().filter(|witness| witness.implied_by.is_none()).map(|witness| {
            let mut spans = vec![code(&witness.assertion)];
            if witness.declaration.signature != witness.assertion {
                spans.extend([text(" by "), code(&witness.declaration.signature)]);
            }
            spans.extend([text(" · "), self.origin(&witness.declaration)]);
            spans
        });
        let implied = words::lifecycle_witnesses(witnesses).into_iter().map(|(variable, group)| {
            let origins = clip(&words::origins(&group, self.sources), MAX_PHRASE);
            vec![text("Constructors, destructor and assignment of "), code(variable), text(" · "), text(origins)]
        });
        list(written.chain(implied).collect())
    }

    fn origin(&self, declared: &Declared) -> Span {
        text(clip(&words::origin(declared, self.sources), MAX_PHRASE))
    }
}

fn code(code: &str) -> Span {
    Span::Code(one_line(code, MAX_PHRASE))
}

fn signature(declared: &Declared) -> Block {
    Block::Code(first_lines(&declared.signature, MAX_CODE_LINES))
}

fn comment(declared: &Declared) -> Option<Block> {
    let comment = declared.documentation.as_deref().map(str::trim).filter(|comment| !comment.is_empty())?;
    Some(Block::Comment(first_lines(comment, MAX_COMMENT_LINES)))
}

fn first_lines(text: &str, limit: usize) -> Vec<String> {
    let line = |(at, line)| if at < limit { clip(line, MAX_SIGNATURE) } else { "…".to_owned() };
    text.lines().take(limit + 1).enumerate().map(line).collect()
}

fn cost(cost: &CostParts) -> Block {
    let parts = text(format!(": {}", words::cost_parts(cost)));
    Block::Paragraph(vec![text("Cost "), Span::Code(words::cost_tuple(cost)), parts])
}

fn list(mut items: Vec<Vec<Span>>) -> Block {
    let rest = more(items.len());
    items.truncate(MAX_ROWS);
    items.extend(rest.map(|more| vec![text(more)]));
    Block::List(items)
}

fn more(total: usize) -> Option<String> {
    (total > MAX_ROWS).then(|| format!("and {} more", total - MAX_ROWS))
}

fn separated(spans: impl Iterator<Item = Span>, separator: &str) -> Vec<Span> {
    spans.flat_map(|span| [text(separator), span]).skip(1).collect()
}
