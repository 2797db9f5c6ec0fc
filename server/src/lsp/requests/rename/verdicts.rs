//! Decides for each token with the old spelling whether it is renamed, left alone, or in doubt.

use std::ops::Range;

use cfa_ide::{FilePath, Sense, Spelling, Spot, TextRange};
use rustc_hash::FxHashMap;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::refusal;
use super::search::{File, Search, Unit};
use crate::lsp::index::Reader;

pub struct Verdicts {
    search: Search,
    reader: Reader,
    /// What tokens mean to the files that include them.
    in_context: FxHashMap<Spot, Sense>,
    /// What they mean when their own file is the main file.
    alone: FxHashMap<Spot, Sense>,
    /// What the name means in the expansions of each macro whose body holds it.
    in_macros: FxHashMap<String, Sense>,
}

/// The outcome: the tokens that mean the entity or may mean it.
pub struct Plan {
    pub search: Search,
    /// It has read the files as they are.
    pub reader: Reader,
    /// No list is empty, and each is in the order of the text.
    pub tokens: Vec<(FilePath, Vec<(TextRange, Sense)>)>,
}

fn merge<K: std::hash::Hash + Eq>(known: &mut FxHashMap<K, Sense>, key: K, sense: Sense) {
    let known = known.entry(key).or_insert(sense);
    if *known != sense {
        *known = Sense::Uncertain;
    }
}

impl Verdicts {
    pub fn new(search: Search) -> Verdicts {
        let reader = Reader::new(search.inputs.clone());
        let (in_context, alone, in_macros) = Default::default();
        Verdicts { search, reader, in_context, alone, in_macros }
    }

    pub fn consult(&mut self, unit: &Unit) -> Result<()> {
        let search = &self.search;
        let (analysis, file, _) = self.reader.open_with(unit.path, &unit.in_line, search.texts(unit));
        let sightings = analysis.sightings(file, search.renamed.word, &search.declarations);
        for sighting in sightings.map_err(|_| Error::internal_error())?.map_err(refusal)? {
            let (spot, sense) = (sighting.spot, sighting.sense);
            if sense == Sense::Same {
                search.check_editable(spot)?;
            }
            match (sighting.is_spelled, sense) {
                (true, _) if spot.path == unit.path => merge(&mut self.alone, spot, sense),
                (true, _) => merge(&mut self.in_context, spot, sense),
                (false, Sense::Same) => return Err(self.supplied_by_macro(spot)),
                (false, _) if search.files.contains_key(spot.path.get()) || spot.path == unit.path => {
                    let lines = search.lines(spot.path);
                    let name = lines.text().get(Range::<usize>::from(spot.range)).unwrap_or_default();
                    merge(&mut self.in_macros, name.to_owned(), sense);
                }
                (false, _) => {}
            }
        }
        Ok(())
    }

    fn supplied_by_macro(&self, spot: Spot) -> Error {
        let (place, word) = (self.search.place(spot), self.search.renamed.word);
        refusal(format!("the body of the macro used at {place} supplies `{word}`"))
    }

    fn sense(&self, file: &File, spelling: &Spelling) -> Sense {
        let spot = Spot { path: file.path, range: spelling.range };
        if self.search.declarations.contains(&spot) {
            return Sense::Same;
        }
        let in_macro = || self.in_macros.get(&file.lines.text()[spelling.in_macro?]);
        self.in_context.get(&spot).or(self.alone.get(&spot)).or_else(in_macro).copied().unwrap_or(Sense::Uncertain)
    }

    pub fn finish(self) -> Result<Plan> {
        let is_spelled = |spot: &Spot| {
            let file = self.search.files.get(spot.path.get());
            file.is_some_and(|file| file.spellings.binary_search_by(|it| it.range.ordering(spot.range)).is_ok())
        };
        let sighted = self.in_context.iter().chain(&self.alone).filter(|&(_, &sense)| sense == Sense::Same);
        if let Some(&spot) = sighted.map(|(spot, _)| spot).chain(&self.search.declarations).find(|it| !is_spelled(it)) {
            return Err(refusal(format!(
                "`{}` is not written out at {}",
                self.search.renamed.word,
                self.search.place(spot)
            )));
        }
        let of_file = |file: &File| {
            let senses = file.spellings.iter().map(|it| (it.range, self.sense(file, it)));
            (file.path, Vec::from_iter(senses.filter(|&(_, sense)| sense != Sense::Other)))
        };
        let tokens = self.search.files.values().map(of_file).filter(|(_, tokens)| !tokens.is_empty()).collect();
        Ok(Plan { search: self.search, reader: self.reader, tokens })
    }
}
