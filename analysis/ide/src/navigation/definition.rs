//! Go to definition, declaration and type definition, as far as one file and its headers tell.

use cfa_check::{Subject, scope_at};
use cfa_syntax::{FileId, FileRange, TextRange, TextSize};
use cfa_types::scope::{Key, Scope};
use cfa_types::{Ty, TyKind};
use rustc_hash::FxHashSet;

use super::{EntityKey, Meaning, Meant, Names, Reach, SymbolKind};
use crate::{Analysis, Cancelled};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Destination {
    pub site: FileRange,
    /// The site only declares this entity, which has this name. Another file may define it.
    pub undefined: Option<(EntityKey, &'static str)>,
}

impl Analysis {
    /// Finds the definition of the name at an offset. An unresolved use gets one for each candidate, best first.
    pub fn definitions(&self, file: FileId, offset: TextSize) -> Result<Vec<Destination>, Cancelled> {
        self.destinations(file, offset, |names, meaning| {
            let declarations = names.declarations(meaning);
            let chosen = declarations.iter().find(|it| it.is_definition).or(declarations.first())?;
            let is_elsewhere = !chosen.is_definition && meaning.reach != Reach::File;
            Some(Destination {
                site: chosen.site,
                undefined: is_elsewhere.then(|| (meaning.key, meaning.name.as_str())),
            })
        })
    }

    /// Finds the first prototype of the name at an offset, or its definition if there is none.
    pub fn declarations(&self, file: FileId, offset: TextSize) -> Result<Vec<Destination>, Cancelled> {
        self.destinations(file, offset, |names, meaning| {
            let declarations = names.declarations(meaning);
            let chosen = declarations.iter().find(|it| !it.is_definition).or(declarations.first())?;
            Some(Destination { site: chosen.site, undefined: None })
        })
    }

    /// Finds the definition of a variable's type or a function's result, through pointers, references and arrays.
    pub fn type_definitions(&self, file: FileId, offset: TextSize) -> Result<Vec<Destination>, Cancelled> {
        self.destinations(file, offset, |names, meaning| {
            let ty = match meaning.meant {
                Meant::Subject(Subject::Value(decl)) => decl.ty,
                Meant::Subject(Subject::Type(ty)) if meaning.kind == SymbolKind::Typedef => ty.canonical(),
                Meant::Subject(Subject::Type(ty)) => ty,
                _ => return None,
            };
            let place = type_place(&scope_at_offset(names, offset), ty).or_else(|| type_place(names.scope, ty))?;
            Some(Destination { site: names.view.site_of(place)?, undefined: None })
        })
    }

    fn destinations(
        &self,
        file: FileId,
        offset: TextSize,
        find: impl Fn(Names, &Meaning) -> Option<Destination>,
    ) -> Result<Vec<Destination>, Cancelled> {
        self.with_file(file, |db, file| {
            let names = Names::new(db, file);
            if let Some(file) = included_at(names, offset) {
                return vec![Destination { site: FileRange { file, range: TextRange::default() }, undefined: None }];
            }
            let meanings = names.at(offset).map(|(_, meanings)| meanings).unwrap_or_default();
            let mut found: Vec<Destination> = meanings.iter().filter_map(|meaning| find(names, meaning)).collect();
            let mut seen = FxHashSet::default();
            found.retain(|it| seen.insert(it.site));
            found
        })
    }
}

fn included_at(names: Names, offset: TextSize) -> Option<FileId> {
    let mut includes = names.view.unit.source.records.includes.iter();
    includes.find(|it| it.site.file == names.view.unit.file && it.site.range.contains_inclusive(offset))?.target
}

pub(crate) fn scope_at_offset(names: Names, offset: TextSize) -> Scope {
    let token = names.view.tokens_before(offset);
    let inner = names
        .view
        .unit
        .lowered
        .item_at(token)
        .and_then(|(item, token)| scope_at(names.view.db, names.view.file, item, token));
    inner.unwrap_or_else(|| names.scope.clone())
}

fn type_place(scope: &Scope, ty: Ty) -> Option<cfa_hir::Place> {
    let inner = match ty.kind() {
        TyKind::Pointer(inner) | TyKind::Reference(inner) | TyKind::Array(inner, _) => type_place(scope, *inner),
        TyKind::Function(signature) => type_place(scope, signature.result),
        TyKind::Aggregate(tag, _) | TyKind::Enum(tag) => scope.place_of_tag(*tag),
        _ => None,
    };
    inner.or_else(|| scope.newest(Key::Type(ty.typedef_name().or(ty.param().map(|param| param.name))?))?.place)
}
