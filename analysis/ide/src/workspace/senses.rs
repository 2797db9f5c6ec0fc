//! What one translation unit knows of the tokens that are spelled like an entity.

use cfa_syntax::{FileId, FileRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Spot;
use crate::navigation::{Meaning, Names};
use crate::workspace::{rename, summary};
use crate::{Analysis, Cancelled, Reach, Usage};

/// Whether a token means the entity.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sense {
    Same,
    Other,
    Uncertain,
}

/// One thing that a token means or may mean. A token can have several, or none.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    pub spot: Spot,
    pub sense: Sense,
    /// Whether the spot is the token itself. If not, it is the name of a macro whose body holds the token.
    pub is_spelled: bool,
}

impl Analysis {
    /// Finds what each `word` means in a file and in all that it reads in line. `declarations` identify the entity.
    /// The error is a reason why the entity must keep its name.
    pub fn sightings(
        &self,
        file: FileId,
        word: &str,
        declarations: &FxHashSet<Spot>,
    ) -> Result<Result<Vec<Sighting>, String>, Cancelled> {
        let found = self.with_file(file, |db, file| Some(sightings(Names::new(db, file), word, declarations)))?;
        Ok(found.unwrap_or(Ok(Vec::new())))
    }
}

fn sightings(names: Names, word: &str, declarations: &FxHashSet<Spot>) -> Result<Vec<Sighting>, String> {
    let locate = |site: FileRange, meaning: &Meaning| {
        let written = summary::use_at(names, site, Usage::Read, meaning);
        Some((Spot { path: names.path_of(site.file)?, range: written.range }, written.is_spelled))
    };
    let (has_gaps, reads) = (names.view.unit.has_gaps(), summary::reads(names));
    let is_in_header = || declarations.iter().any(|it| !it.path.is_source());
    // The header that is missing may be the one that declares the entity.
    let may_lack_it = has_gaps && is_in_header() && !declarations.iter().any(|it| reads.contains(&it.path));
    let (mut sightings, mut verdicts) = (Vec::new(), FxHashMap::default());
    for occurrence in names.occurrences_with_included() {
        let (meaning, usage) = (&occurrence.meaning, occurrence.usage);
        if !usage.is_named() || meaning.word() != Some(word) {
            continue;
        }
        let site = FileRange { file: occurrence.file, range: occurrence.range };
        let Some((spot, is_spelled)) = locate(site, meaning) else { continue };
        let is_same = *verdicts.entry(meaning.key).or_insert_with(|| {
            let own = names.declarations(meaning).into_iter();
            meaning.is_written()
                && own.filter_map(|it| locate(it.site, meaning)).any(|(spot, _)| declarations.contains(&spot))
        });
        if is_same {
            rename::check_not_found_by_name(names, meaning)?;
        }
        let is_guess = usage == Usage::Candidate && (!is_spelled || has_gaps && meaning.kind.is_callable());
        let sense = match is_same {
            true if is_guess => Sense::Uncertain,
            true => Sense::Same,
            false if may_lack_it && meaning.reach != Reach::File => Sense::Uncertain,
            false => Sense::Other,
        };
        sightings.push(Sighting { spot, sense, is_spelled });
    }
    Ok(sightings)
}
