//! A hover. Every part has a limit, so that it fits a small window whatever the call.

use cfa_ide::{Argument, Choice, CostParts, Declared, FileRange, HoverSubject, RunnerUp, Witness};

use super::markup::{Block, Span, sentence, text};
use super::sources::Sources;
use super::words::{self, MAX_SENTENCE, clip, one_line};

const MAX_ROWS: usize = 5;
const MAX_CODE_LINES: usize = 12;
const MAX_COMMENT_LINES: usize = 8;
const MAX_SIGNATURE: usize = 240;
const MAX_REASON: usize = 300;
const MAX_PHRASE: usize = 100;
const MAX_ARGUMENT: usize = 40;

pub struct HoverWriter<'a> {
    pub sources: &'a Sources<'a>,
    /// A URI that opens a site.
    pub link: &'a dyn Fn(FileRange) -> Option<String>,
}

impl HoverWriter<'_> {
    pub fn blocks(&self, subject: &HoverSubject, notes: &[String]) -> Vec<Block> {
        let notes = notes.iter().take(MAX_ROWS).map(|note| Block::Paragraph(sentence(&clip(note, MAX_SENTENCE))));
        match subject {
            HoverSubject::Choice(choice) => {
                // The comment may hold a tuple, and the first tuple must be the cost.
                let rest = notes.chain(self.details(choice)).chain(comment(&choice.chosen));
                self.verdict(choice).into_iter().chain(rest).collect()
            }
            HoverSubject::Declaration(declaration) => {
                let origin = declaration.site.map(|_| Block::Paragraph(self.origin(declaration)));
                [signature(declaration)].into_iter().chain(notes).chain(origin).chain(comment(declaration)).collect()
            }
            HoverSubject::Tie { declarations, cost: shared } => vec![
                Block::Paragraph(vec![text(format!("Ambiguous: {} readings tie", declarations.len()))]),
                cost(shared),
                list(declarations.iter().map(|it| self.declaration(it)), declarations.len()),
            ],
            HoverSubject::Candidates(candidates) => {
                let item = |(declared, reason): &(Declared, String)| {
                    let mut spans = self.declaration(declared);
                    if !reason.is_empty() {
                        spans.extend(sentence(&format!(" · {}", clip(reason, MAX_SENTENCE))));
                    }
                    spans
                };
                let heading = Block::Paragraph(vec![text("This does not resolve. Candidates, best first:")]);
                vec![heading, list(candidates.iter().map(item), candidates.len())]
            }
        }
    }

    /// What was chosen, its cost, and why the runner-up lost. VS Code shows about ten lines, so these come first.
    fn verdict(&self, choice: &Choice) -> Vec<Block> {
        let mut heading = vec![text(words::chosen_from(choice.overloads)), text(" · ")];
        heading.extend(self.origin(&choice.chosen));
        let mut blocks = vec![signature(&choice.chosen), Block::Paragraph(heading), cost(&choice.cost)];
        if let Some(RunnerUp { declaration, reason }) = &choice.runner_up {
            let mut spans =
                vec![text("Next best: "), self.linked(code(&declaration.signature), declaration.site), text(" ")];
            spans.extend(sentence(&format!("{}.", clip(reason.trim_end_matches('.'), MAX_REASON))));
            blocks.push(Block::Paragraph(spans));
        }
        blocks
    }

    fn details(&self, choice: &Choice) -> Vec<Block> {
        let mut blocks = Vec::new();
        let is_notable = |it: &Argument| it.conversion.len() > 1 || it.cost.0.iter().any(|&(_, amount)| amount != 0);
        if choice.arguments.iter().any(is_notable) {
            blocks.extend(self.arguments(&choice.arguments));
        }
        if !choice.bindings.is_empty() {
            let shown = choice.bindings.iter().take(MAX_ROWS).map(|(name, ty)| code(&format!("{name} = {ty}")));
            let mut spans: Vec<_> = [text("With ")].into_iter().chain(separated(shown, ", ")).collect();
            spans.extend(more(choice.bindings.len()).map(|more| text(format!(" {more}"))));
            blocks.push(Block::Paragraph(spans));
        }
        if !choice.witnesses.is_empty() {
            blocks.push(self.witnesses(&choice.witnesses));
        }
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
        let rows = shown.into_iter().map(row).collect();
        let table = Block::Table { head: ["Argument", "Conversion", "Cost"], rows };
        [table].into_iter().chain(more(arguments.len()).map(|more| Block::Paragraph(vec![text(more)]))).collect()
    }

    /// Of a long chain, the first steps and the last.
    fn conversion(&self, argument: &Argument) -> Vec<Span> {
        let last = argument.conversion.len().saturating_sub(1);
        let steps = argument.conversion.iter().enumerate().filter(|&(at, _)| at <= MAX_ROWS || at == last);
        let spans =
            steps.map(
                |(at, step)| {
                    if at == MAX_ROWS && at != last { text("…") } else { self.linked(code(&step.ty), step.site) }
                },
            );
        separated(spans, " → ")
    }

    fn witnesses(&self, witnesses: &[Witness]) -> Block {
        let written = witnesses.iter().filter(|witness| witness.implied_by.is_none());
        let row = |witness: &Witness| {
            let (mut spans, signature) = (vec![code(&witness.assertion)], &witness.declaration.signature);
            // A signature that would be cut off says less than its link does.
            if *signature != witness.assertion && signature.len() <= MAX_PHRASE {
                spans.extend([text(" by "), code(signature)]);
            }
            spans.into_iter().chain([text(" · ")]).chain(self.origin(&witness.declaration)).collect()
        };
        let implied = words::lifecycle_witnesses(witnesses);
        let implied_row = |(variable, group): &(&str, Vec<&Witness>)| {
            let mut spans = vec![text("Constructors, destructor and assignment of "), code(variable), text(" · ")];
            for (separator, declared) in words::origins(group) {
                spans.push(text(separator));
                spans.extend(self.origin(declared));
            }
            spans
        };
        list(written.clone().map(row).chain(implied.iter().map(implied_row)), written.count() + implied.len())
    }

    fn declaration(&self, declared: &Declared) -> Vec<Span> {
        [code(&declared.signature), text(" · ")].into_iter().chain(self.origin(declared)).collect()
    }

    fn origin(&self, declared: &Declared) -> Vec<Span> {
        let (author, site) = words::authorship(declared);
        let place = site.map(|site| self.linked(text(clip(&self.sources.short_place(site), MAX_PHRASE)), Some(site)));
        separated(author.map(|author| text(clip(&author, MAX_PHRASE))).into_iter().chain(place), ", ")
    }

    fn linked(&self, label: Span, site: Option<FileRange>) -> Span {
        match site.and_then(self.link) {
            Some(target) => Span::Link { label: Box::new(label), target },
            None => label,
        }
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

/// The first of `total` items. The others are never made, since a link may have to write its file.
fn list(items: impl Iterator<Item = Vec<Span>>, total: usize) -> Block {
    Block::List(items.take(MAX_ROWS).chain(more(total).map(|more| vec![text(more)])).collect())
}

fn more(total: usize) -> Option<String> {
    (total > MAX_ROWS).then(|| format!("and {} more", total - MAX_ROWS))
}

fn separated(spans: impl Iterator<Item = Span>, separator: &str) -> Vec<Span> {
    spans.flat_map(|span| [text(separator), span]).skip(1).collect()
}
