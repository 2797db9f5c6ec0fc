//! What can be renamed, and how to tell that a rename changed nothing else.
//!
//! No rule here predicts what a new name would hide or overload. The renamed files are analysed again, and their
//! [`Meanings`] compared. Places count tokens, so a harmless rename leaves every one of them as it was.

use cfa_syntax::{FileId, FileRange, Symbol, SyntaxKind, TextRange, TextSize};

use crate::check::{Site, reports};
use crate::decl::{Decl, Part, Place};
use crate::files::SourceFile;
use crate::hir::Span;
use crate::ide::EntityKey;
use crate::ide::navigation::{Names, is_word_character};
use crate::intern::fingerprint;
use crate::unit::unit_diagnostics;
use crate::{Analysis, Cancelled};

pub struct Renamed {
    pub key: EntityKey,
    /// Of the identifier under the cursor.
    pub range: TextRange,
    pub word: &'static str,
}

/// A digest of what each expression and each other name in a file refers to.
#[derive(Default)]
pub struct Meanings {
    all: Vec<(Point, u64)>,
    /// In step with `all`.
    ranges: Vec<Option<TextRange>>,
    token_count: usize,
    syntax_errors: Vec<TextRange>,
}

type Point = (Part, u32, Span);

fn point(place: Place) -> Point {
    (place.part, place.item, place.span)
}

/// The reason, if this is not a name.
pub fn check_new_name(name: &str) -> Result<(), String> {
    if !name.starts_with(|first: char| !first.is_numeric()) || !name.chars().all(is_word_character) {
        return Err(format!("`{name}` is not an identifier"));
    }
    if SyntaxKind::of_word(Symbol::new(name)).is_keyword() { Err(format!("`{name}` is a keyword")) } else { Ok(()) }
}

impl Analysis {
    /// What a rename at an offset is about, or why there can be none. `None` where no name stands.
    pub fn renamed(&self, file: FileId, offset: TextSize) -> Result<Option<Result<Renamed, String>>, Cancelled> {
        self.with_file(file, |db, source| {
            let names = Names::new(db, source);
            let (range, meanings) = names.at(offset)?;
            let meaning = match &meanings[..] {
                [meaning] => meaning,
                [] => return Some(Err("this name does not resolve to a declaration".to_owned())),
                _ => return Some(Err("this use is ambiguous, so it does not say which overload to rename".to_owned())),
            };
            let name = meaning.name;
            let is_built_in = |file| SourceFile::by_id(db, file).is_none_or(|it| it.path(db).is_none());
            let declarations = names.declarations(meaning);
            Some(match (meaning.word(), names.spelling(FileRange { file, range }, meaning)) {
                (None, _) => Err(format!("`{name}` is an operator, and its uses have no name to change")),
                _ if !meaning.is_written() => Err(format!("`{name}` is supplied by the compiler")),
                _ if declarations.is_empty() || declarations.iter().any(|it| is_built_in(it.site.file)) => {
                    Err(format!("`{name}` is built in"))
                }
                (Some(word), Some(range)) => Ok(Renamed { key: meaning.key, range, word }),
                (Some(_), None) => Err(format!("`{name}` is not written here")),
            })
        })
    }

    pub fn meanings(&self, file: FileId) -> Result<Meanings, Cancelled> {
        self.with_file(file, |db, file| {
            let view = Names::new(db, file).view;
            let mut all = Vec::new();
            for report in reports(db, file) {
                all.extend(report.sites.iter().map(|it| ((Part::Main, it.item, it.span()), site_digest(it))));
                all.extend(report.mentions.iter().map(|it| (point(it.place), fingerprint(&it.declared.map(point)))));
                all.extend(report.findings.iter().map(|it| (point(it.place), fingerprint(&it.code))));
            }
            all.sort_by_key(|&((_, item, span), digest)| (item, span.start, span.end, digest));
            Meanings {
                ranges: all.iter().map(|&((_, item, span), _)| view.range(item, span)).collect(),
                all,
                token_count: view.unit.source.tokens.len(),
                syntax_errors: unit_diagnostics(db, file).iter().map(|it| it.range).collect(),
            }
        })
    }
}

fn site_digest(site: &Site) -> u64 {
    let identity = |decl: Decl| {
        let place = site.scope.places(decl).next().map(point);
        // What is generated for a type has the type's place, and its own type is about to be renamed.
        (place, decl.ty.signature().map(|it| it.parameters.len()), place.is_none().then_some(decl))
    };
    let picks = site.resolved.picks.iter().map(|pick| {
        let witnesses = pick.solution.iter().flat_map(|solution| &solution.witnesses);
        fingerprint(&(pick.node, identity(pick.decl), Vec::from_iter(witnesses.map(|it| identity(it.overload.decl)))))
    });
    fingerprint(&(Vec::from_iter(picks), site.resolved.gist.has_failure))
}

impl Meanings {
    /// Where the renamed file, which gave `self`, first departs from the original.
    pub fn first_change(&self, original: &Meanings) -> Option<TextRange> {
        if self.syntax_errors.len() > original.syntax_errors.len() {
            return self.syntax_errors.first().copied();
        }
        let same = self.all.iter().zip(&original.all).take_while(|(new, old)| new == old).count();
        let is_unchanged = same == self.all.len().max(original.all.len()) && self.token_count == original.token_count;
        let range = self.ranges.get(same).or(self.ranges.last()).copied().flatten();
        (!is_unchanged).then(|| range.unwrap_or_default())
    }
}
