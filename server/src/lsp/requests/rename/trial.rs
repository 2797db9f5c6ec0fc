//! Analyses the files again with the new name in place, and refuses a rename that changes what anything means.

use std::ops::Range;
use std::sync::Arc;

use cfa_ide::{ColumnUnit, FilePath, LineIndex, Sense, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp_server::jsonrpc::{Error, Result};

use super::refusal;
use super::search::Unit;
use super::verdicts::Plan;
use crate::lsp::index::Reader;
use crate::render::words;

pub struct Trial {
    pub plan: Plan,
    pub new_name: String,
    /// The edited files. A token that is in doubt keeps its name in them.
    new_texts: FxHashMap<FilePath, Arc<str>>,
    after: Reader,
    /// The headers that have been compared in an includer's context. Alone, they may make no sense.
    seen_in_line: FxHashSet<FilePath>,
}

impl Trial {
    pub fn new(plan: Plan, new_name: String) -> Trial {
        let edited = plan.tokens.iter().filter(|(_, tokens)| tokens.iter().any(|&(_, sense)| sense == Sense::Same));
        let new_texts: FxHashMap<_, _> = edited
            .map(|(path, tokens)| (*path, replaced(plan.search.lines(*path).text(), tokens, &new_name)))
            .collect();
        let after = Reader::new(plan.search.inputs.clone());
        Trial { plan, new_name, new_texts, after, seen_in_line: FxHashSet::default() }
    }

    pub fn compare(&mut self, unit: &Unit) -> Result<()> {
        if self.seen_in_line.contains(&unit.path) || !unit.reads.iter().any(|it| self.new_texts.contains_key(it)) {
            return Ok(());
        }
        self.seen_in_line.extend(&unit.in_line);
        let old: Vec<_> = self.plan.search.texts(unit).collect();
        let new =
            old.iter().map(|(path, text)| (*path, Arc::clone(self.new_texts.get(path).unwrap_or(text)))).collect();
        let [before, after] = [(&mut self.plan.reader, old), (&mut self.after, new)].map(|(reader, texts)| {
            let (analysis, file, _) = reader.open_with(unit.path, &unit.in_line, texts);
            analysis.meanings(file).map_err(|_| Error::internal_error())
        });
        let Some(spot) = after?.first_change(&before?) else { return Ok(()) };
        let edited = self.new_texts.get(&spot.path).map(|text| Arc::new(LineIndex::new(Arc::clone(text))));
        let lines = edited.unwrap_or_else(|| self.plan.search.lines(spot.path));
        let code = words::one_line(lines.text().get(Range::<usize>::from(spot.range)).unwrap_or_default(), 60);
        let what = if code.is_empty() { "the code".to_owned() } else { format!("`{code}`") };
        let (file, line) =
            (self.plan.search.name(spot.path), lines.position(spot.range.start(), ColumnUnit::Utf8).line + 1);
        let name = &self.new_name;
        Err(refusal(format!("with the name `{name}`, {what} at {file}:{line} would not resolve as it does now")))
    }
}

fn replaced(text: &str, tokens: &[(TextRange, Sense)], new_name: &str) -> Arc<str> {
    let (mut result, mut done) = (String::new(), 0);
    for (range, _) in tokens.iter().filter(|&&(_, sense)| sense == Sense::Same) {
        result.extend([&text[done..range.start().into()], new_name]);
        done = range.end().into();
    }
    (result + &text[done..]).into()
}
