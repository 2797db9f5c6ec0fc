//! What one file declares and uses.

use std::path::{Path, PathBuf};

use cfa_base::Interned;
use cfa_hir::{Declaration, ItemId, ItemKind, Lowered, Place, header_unit, prelude_headers};
use cfa_syntax::{FileId, FileRange, TextRange, TextSize};
use cfa_types::Decl;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Symbols;
use crate::navigation::{Meaning, Names, Occurrence};
use crate::structure::outline;
use crate::{Analysis, Cancelled, EntityKey, Reach, SymbolKind, Usage};

/// An interned real path. Every summary lists the same few hundred headers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FilePath(Interned<PathBuf>);

impl FilePath {
    pub fn new(path: &Path) -> FilePath {
        FilePath(Interned::intern(path.to_owned()))
    }

    pub fn get(self) -> &'static Path {
        self.0.get()
    }

    /// Whether this is a Cforall file that is compiled and linked, unlike a header.
    pub fn is_source(self) -> bool {
        self.get().extension().is_some_and(|ending| ending == "cfa")
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Spot {
    pub path: FilePath,
    pub range: TextRange,
}

impl Names<'_> {
    /// The spot of a place, unless it is in a built-in file.
    pub fn spot_of(self, place: Place) -> Option<Spot> {
        let FileRange { file, range } = self.view.site_of(place)?;
        Some(Spot { path: self.path_of(file)?, range })
    }
}

pub struct Summary {
    pub path: FilePath,
    /// The file itself and all that it includes.
    pub reads: Box<[FilePath]>,
    /// A header was missing, or a limit was hit.
    pub is_incomplete: bool,
    pub symbols: Symbols,
    entities: FxHashMap<EntityKey, Entity>,
}

pub struct Entity {
    pub key: EntityKey,
    pub name: &'static str,
    pub kind: SymbolKind,
    pub reach: Reach,
    /// The declarations in the headers that the file reads, and those of its own that are not in `uses`.
    pub(super) declarations: Box<[(FilePath, Use)]>,
    pub(super) definition: Option<Spot>,
    pub uses: Box<[Use]>,
    decl: Option<Decl>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Use {
    /// The range of the use, narrowed to the identifier if that is spelled here.
    pub range: TextRange,
    pub usage: Usage,
    /// The entity's identifier is written here, not in a macro's body.
    pub is_spelled: bool,
}

impl Entity {
    /// Whether another file can name this entity. `is_included` says whether any file includes this one.
    pub fn is_shared(&self, is_included: bool) -> bool {
        match self.reach {
            Reach::File => false,
            Reach::Includers => is_included || !self.declarations.is_empty(),
            Reach::Linker => true,
        }
    }

    pub fn signature(&self) -> Option<String> {
        self.decl.map(|decl| decl.to_string())
    }
}

impl Summary {
    pub fn entity(&self, key: EntityKey) -> Option<&Entity> {
        self.entities.get(&key)
    }

    pub fn entities(&self) -> impl Iterator<Item = &Entity> {
        self.entities.values()
    }

    /// The header that declares each thing that this file defines.
    pub fn implemented_headers(&self) -> impl Iterator<Item = FilePath> {
        let defined = self.entities().filter(|entity| entity.definition.is_some_and(|spot| spot.path == self.path));
        defined.filter_map(|entity| entity.declarations.iter().map(|&(path, _)| path).find(|&path| path != self.path))
    }

    /// Keeps only what a question asked in another file can need.
    pub fn for_other_files(self) -> Summary {
        let shared = self.entities.into_iter().filter(|(_, entity)| entity.reach != Reach::File);
        Summary { entities: shared.collect(), ..self }
    }
}

impl Analysis {
    /// Returns what a file declares and uses, or `None` for a built-in file.
    pub fn summary(&self, file: FileId) -> Result<Option<Summary>, Cancelled> {
        self.with_file(file, |db, file| summary(Names::new(db, file)))
    }

    /// What stands at an offset: more than one thing if it does not resolve.
    pub fn keys_at(&self, file: FileId, offset: TextSize) -> Result<Vec<EntityKey>, Cancelled> {
        self.with_file(file, |db, file| {
            Names::new(db, file).at(offset).into_iter().flat_map(|(_, meanings)| meanings).map(|it| it.key).collect()
        })
    }
}

fn summary(names: Names) -> Option<Summary> {
    let path = names.path_of(names.view.unit.file)?;
    let occurrences = names.occurrences();
    let symbols = Symbols::new(outline::outline(names));
    let mut grouped: FxHashMap<EntityKey, Vec<Occurrence>> = FxHashMap::default();
    occurrences.into_iter().for_each(|it| grouped.entry(it.meaning.key).or_default().push(it));
    let statics = static_items(&names.view.unit.lowered);
    let entities = grouped.iter().map(|(&key, group)| (key, entity(names, group, &statics))).collect();
    Some(Summary { path, reads: reads(names), is_incomplete: names.view.unit.has_gaps(), symbols, entities })
}

fn entity(names: Names, occurrences: &[Occurrence], statics: &FxHashSet<ItemId>) -> Entity {
    let (meaning, file) = (&occurrences[0].meaning, names.view.unit.file);
    let written = |it: &Occurrence| use_at(names, FileRange { file, range: it.range }, it.usage, meaning);
    let mut uses: Box<[Use]> = occurrences.iter().map(written).collect();
    // Of several uses with one range, the first is kept.
    let positions: FxHashMap<_, _> = uses.iter().enumerate().rev().map(|(at, it)| (it.range, at)).collect();
    let (mut declarations, mut definition) = (Vec::new(), None);
    for declaration in names.declarations(meaning).into_iter().filter(|_| meaning.is_written()) {
        let Some(path) = names.path_of(declaration.site.file) else { continue };
        let declared = use_at(names, declaration.site, Usage::Declaration, meaning);
        match positions.get(&declared.range) {
            Some(&listed) if declaration.site.file == file => uses[listed].usage = Usage::Declaration,
            _ => declarations.push((path, declared)),
        }
        if declaration.is_definition {
            definition.get_or_insert(Spot { path, range: declared.range });
        }
    }
    let is_static = occurrences.iter().any(|it| {
        it.usage == Usage::Declaration && it.meaning.place.is_some_and(|place| statics.contains(&place.item))
    });
    Entity {
        key: meaning.key,
        name: meaning.name.as_str(),
        kind: meaning.kind,
        reach: if is_static && meaning.reach == Reach::Linker { Reach::Includers } else { meaning.reach },
        declarations: declarations.into(),
        definition,
        uses,
        decl: meaning.decl(),
    }
}

pub(crate) fn use_at(names: Names, site: FileRange, usage: Usage, meaning: &Meaning) -> Use {
    let spelling = if usage.is_named() { names.spelling(site, meaning) } else { None };
    Use { range: spelling.unwrap_or(site.range), usage, is_spelled: spelling.is_some() }
}

pub(crate) fn reads(names: Names) -> Box<[FilePath]> {
    let (db, unit) = (names.view.db, names.view.unit);
    let headers = prelude_headers(db, names.view.file.config(db)).iter().chain(&unit.headers);
    let nested = headers.clone().flat_map(|&header| &header_unit(db, header).source.records.includes);
    let included = unit.source.records.includes.iter().chain(nested).filter_map(|include| include.target);
    let files: FxHashSet<FileId> =
        included.chain(headers.map(|it| it.file(db))).chain(unit.includer()).chain([unit.file]).collect();
    files.into_iter().filter_map(|file| names.path_of(file)).collect()
}

/// The items that are `static`, themselves or through a block around them.
fn static_items(lowered: &Lowered) -> FxHashSet<ItemId> {
    let mut blocks = Vec::new();
    let mut is_static = |kind: &ItemKind| {
        match kind {
            ItemKind::EnterBlock { storage, .. } => blocks.push(storage.is_static),
            ItemKind::LeaveBlock => _ = blocks.pop(),
            ItemKind::Declaration(Declaration::Group(group)) if group.storage.is_static => return true,
            _ => {}
        }
        blocks.contains(&true)
    };
    lowered.item_tree().iter().filter(|(_, item)| is_static(&item.kind)).map(|(id, _)| id).collect()
}
