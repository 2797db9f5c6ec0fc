//! What a name stands for, under a key that is the same in every file.

use std::ops::Range;

use cfa_base::{Db, SourceFile};
use cfa_check::{NameRef, Subject, file_scope, reports};
use cfa_hir::{Declaration, ItemId, ItemKind, Part, Place, Span};
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{FileId, FileRange, Punct, Symbol, SyntaxKind, TextRange, TextSize, Token, TokenKind, sym};
use cfa_types::scope::{Entry, Key, Link, Scope};
use cfa_types::{Decl, DeclKind, Origin, Tag, Ty, prelude};
use rustc_hash::FxHashSet;

use crate::FilePath;
use crate::view::View;

/// An entity's identity, which is equal in every file while any file has it. Unrelated programs may share a key.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct EntityKey(Symbol, Identity);

/// What tells an entity from its namesakes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Identity {
    Macro,
    Typedef,
    /// A tag, with the item of the function that declares it, if one does.
    Tag(Tag, Option<ItemId>),
    /// An erased type, with the item of the function that the overload is nested in, if it is.
    Overload(Ty, Origin, Option<ItemId>),
    /// The place of the only declaration. A built-in file has no path.
    Place(Option<FilePath>, Option<TextRange>),
}

impl EntityKey {
    /// The erased type of a function or variable as text, which a client can keep from one request to the next.
    pub fn overload(self) -> Option<String> {
        if let Identity::Overload(ty, ..) = self.1 { Some(ty.to_string()) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum SymbolKind {
    Function,
    /// An operator, a constructor or a destructor.
    Operator,
    Variable,
    Parameter,
    Member,
    Enumerator,
    Aggregate,
    Enumeration,
    Typedef,
    TypeVariable,
    Trait,
    Label,
    Macro,
}

impl SymbolKind {
    pub fn is_callable(self) -> bool {
        matches!(self, SymbolKind::Function | SymbolKind::Operator)
    }

    pub(crate) fn of_value(decl: Decl) -> SymbolKind {
        match decl.kind {
            DeclKind::Member { .. } => SymbolKind::Member,
            DeclKind::Enumerator { .. } => SymbolKind::Enumerator,
            _ if decl.ty.as_function().is_none() => SymbolKind::Variable,
            _ if word_of(decl.name).is_some() => SymbolKind::Function,
            _ => SymbolKind::Operator,
        }
    }

    pub(crate) fn of_type(name: Symbol, ty: Ty) -> SymbolKind {
        match ty.tag().filter(|tag| tag.name == Some(name)) {
            Some(tag) if tag.kind.is_enum() => SymbolKind::Enumeration,
            Some(_) => SymbolKind::Aggregate,
            None if ty.param().is_some_and(|param| param.name == name) => SymbolKind::TypeVariable,
            None => SymbolKind::Typedef,
        }
    }
}

/// Which other files can name an entity.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reach {
    /// No other file, since the entity is local, built in or generated.
    File,
    /// The files that include a declaration of the entity.
    Includers,
    /// The files that include a declaration of the entity, or declare it for themselves.
    Linker,
}

#[derive(Clone, Copy)]
pub(crate) enum Meant<'db> {
    Subject(Subject),
    Macro(&'db Macro),
}

#[derive(Clone, Copy)]
pub(crate) struct Meaning<'db> {
    pub key: EntityKey,
    pub name: Symbol,
    pub kind: SymbolKind,
    pub reach: Reach,
    pub meant: Meant<'db>,
    /// The place of one of the entity's declarations.
    pub place: Option<Place>,
}

impl Meaning<'_> {
    pub fn decl(&self) -> Option<Decl> {
        if let Meant::Subject(Subject::Value(decl)) = self.meant { Some(decl) } else { None }
    }

    /// The identifier that is written for the entity. An operator has none.
    pub fn word(&self) -> Option<&'static str> {
        word_of(self.name)
    }

    pub fn is_written(&self) -> bool {
        self.decl().is_none_or(|decl| decl.origin == Origin::Written)
    }
}

/// The identifier in a name: `None` for an operator, and what follows the backquote for a postfix function.
fn word_of(name: Symbol) -> Option<&'static str> {
    let word = name.as_str().strip_prefix("?`").unwrap_or(name.as_str());
    (!word.contains('?')).then_some(word)
}

#[derive(Clone, Copy)]
pub(crate) struct DeclarationSite {
    pub site: FileRange,
    pub is_definition: bool,
}

/// The names of one file.
#[derive(Clone, Copy)]
pub(crate) struct Names<'db> {
    pub view: View<'db>,
    /// The scope at the end of the file.
    pub scope: &'db Scope,
    /// The file's own path, which the identity of every local holds.
    path: Option<FilePath>,
}

impl<'db> Names<'db> {
    pub fn new(db: &'db dyn Db, file: SourceFile) -> Names<'db> {
        Names { view: View::new(db, file), scope: &file_scope(db, file).scope, path: file.path(db).map(FilePath::new) }
    }

    pub fn source(self, file: FileId) -> &'db str {
        SourceFile::by_id(self.view.db, file).and_then(|file| file.text(self.view.db)).map_or("", |text| text)
    }

    fn text(self, site: FileRange) -> &'db str {
        self.source(site.file).get(Range::<usize>::from(site.range)).unwrap_or_default()
    }

    pub fn used(self, scope: &Scope, decl: Decl) -> Meaning<'db> {
        let link = scope.link_of(decl);
        let place = link.and_then(|link| link.place).or_else(|| scope.places(decl).next());
        self.value(decl, place, link.is_some_and(|link| link.depth == 0))
    }

    /// What a name outside an expression means, or `None` for the keyword of a type with no name.
    pub fn meaning_of(self, name_ref: &NameRef) -> Option<Meaning<'db>> {
        let (place, meant) = (name_ref.declared, Meant::Subject(name_ref.subject));
        let meaning = |identity, name, kind, reach| {
            Some(Meaning { key: EntityKey(name, identity), name, kind, reach, meant, place })
        };
        match name_ref.subject {
            Subject::Value(decl) => {
                Some(self.value(decl, place, self.has_at_file_scope(self.scope.narrowest_key(decl), place)))
            }
            Subject::Label(name) => meaning(self.placed(place), name, SymbolKind::Label, Reach::File),
            Subject::Trait(name) => meaning(self.placed(place), name, SymbolKind::Trait, self.reach_of(place)),
            Subject::Type(ty) => {
                let Span { start, end } = name_ref.place.span;
                let written = self.tokens_around(name_ref.place).1.get(..end.saturating_sub(start) as usize)?;
                let name = written.last()?.text;
                // A keyword in backquotes is a real name, and takes several tokens.
                if written.len() == 1 && SyntaxKind::of_word(name).is_keyword() {
                    return None;
                }
                let kind = SymbolKind::of_type(name, ty);
                match ty.tag().filter(|tag| tag.name == Some(name)) {
                    Some(tag) if self.scope.place_of_tag(tag).is_some() => {
                        meaning(Identity::Tag(tag, None), name, kind, Reach::Includers)
                    }
                    Some(tag) => meaning(Identity::Tag(tag, Some(name_ref.place.item)), name, kind, Reach::File),
                    None if kind == SymbolKind::TypeVariable => meaning(self.placed(place), name, kind, Reach::File),
                    None if self.has_at_file_scope(Key::Type(name), place) => {
                        meaning(Identity::Typedef, name, kind, Reach::Includers)
                    }
                    None => meaning(self.placed(place), name, kind, self.reach_of(place)),
                }
            }
        }
    }

    pub fn of_macro(self, definition: &'db Macro) -> Meaning<'db> {
        let (name, meant) = (definition.name, Meant::Macro(definition));
        Meaning {
            key: EntityKey(name, Identity::Macro),
            name,
            kind: SymbolKind::Macro,
            reach: Reach::Includers,
            meant,
            place: None,
        }
    }

    fn value(self, decl: Decl, place: Option<Place>, is_at_file_scope: bool) -> Meaning<'db> {
        let (name, mut kind) = (decl.name, SymbolKind::of_value(decl));
        let overload = |owner| Identity::Overload(decl.ty.erased(), decl.origin, owner);
        let local = place.filter(|&place| self.is_in_body(place));
        let (identity, reach) = match (decl.kind, local) {
            _ if decl.origin != Origin::Written => (overload(None), Reach::File),
            (DeclKind::Function | DeclKind::Variable, _) if is_at_file_scope => (overload(None), Reach::Linker),
            (DeclKind::Function, Some(local)) if self.is_nested_function(decl, local) => {
                (overload(Some(local.item)), Reach::File)
            }
            (DeclKind::Function, Some(_)) => (overload(None), Reach::Linker),
            (DeclKind::Variable, Some(local)) if self.is_extern(local) => (overload(None), Reach::Linker),
            (DeclKind::Variable, None) if !place.is_some_and(|place| self.is_in_trait(place)) => {
                kind = SymbolKind::Parameter;
                (self.placed(place), Reach::File)
            }
            _ => (self.placed(place), self.reach_of(place)),
        };
        Meaning {
            key: EntityKey(name, identity),
            name,
            kind,
            reach,
            meant: Meant::Subject(Subject::Value(decl)),
            place,
        }
    }

    fn placed(self, place: Option<Place>) -> Identity {
        let site = place.and_then(|place| self.view.site_of(place));
        Identity::Place(site.and_then(|site| self.path_of(site.file)), site.map(|site| site.range))
    }

    /// A file's path, or `None` for a built-in file.
    pub fn path_of(self, file: FileId) -> Option<FilePath> {
        if file == self.view.unit.file {
            return self.path;
        }
        SourceFile::by_id(self.view.db, file)?.path(self.view.db).map(FilePath::new)
    }

    fn reach_of(self, place: Option<Place>) -> Reach {
        if place.is_none_or(|place| self.is_in_body(place)) { Reach::File } else { Reach::Includers }
    }

    fn has_at_file_scope(self, key: Key, place: Option<Place>) -> bool {
        place
            .is_some_and(|place| !self.is_in_body(place) && self.scope.chain(key).any(|link| link.place == Some(place)))
    }

    fn is_in_body(self, place: Place) -> bool {
        let body = self.view.unit.lowered.body(place.item);
        place.part == Part::Main && body.is_some_and(|body| place.span.start >= body.span().start)
    }

    fn is_in_trait(self, place: Place) -> bool {
        let item = self.view.unit.lowered.item(place.item);
        place.part == Part::Main
            && item.is_some_and(|item| matches!(item.kind, ItemKind::Declaration(Declaration::Trait(_))))
    }

    /// Splits the main file's tokens at the start of a place.
    fn tokens_around(self, place: Place) -> (&'db [Token], &'db [Token]) {
        let start = self.view.unit.lowered.tokens(place.item, place.span).unwrap_or_default().start;
        self.view.unit.source.tokens.split_at_checked(start as usize).unwrap_or_default()
    }

    fn is_extern(self, local: Place) -> bool {
        let before = self.tokens_around(local).0.iter().rev();
        before.take_while(|token| !ends_declarator(token)).take(64).any(|token| token.text == sym!("extern"))
    }

    /// A function that is declared in a block and defined in none is the one at file scope.
    fn is_nested_function(self, decl: Decl, local: Place) -> bool {
        nested_functions(self.view.db, self.view.file).contains(&(local.item, decl.name, decl.ty.erased()))
    }

    /// The declarations of an entity in this file and its headers, oldest first.
    pub fn declarations(self, meaning: &Meaning) -> Vec<DeclarationSite> {
        let links = |key| self.scope.chain(key);
        let mut places: Vec<(Place, bool)> = match (meaning.meant, meaning.reach) {
            (Meant::Macro(definition), _) => {
                return macro_name(definition)
                    .map(|site| DeclarationSite { site, is_definition: true })
                    .into_iter()
                    .collect();
            }
            (Meant::Subject(Subject::Value(decl)), Reach::Linker) => {
                Vec::from_iter(self.scope.redeclarations(decl, 0)).into_iter().rev().filter_map(defines).collect()
            }
            (Meant::Subject(Subject::Type(ty)), Reach::Includers) => {
                let tag = ty.tag().filter(|tag| tag.name == Some(meaning.name));
                let is_typedef = self.has_at_file_scope(Key::Type(meaning.name), meaning.place);
                let typedefs = links(Key::Type(meaning.name)).filter(|link| match link.entry {
                    Entry::Type(other) => tag.map_or(is_typedef, |tag| other.tag() == Some(tag)),
                    _ => false,
                });
                let typedefs = typedefs.filter_map(|link| Some((link.place?, tag.is_none())));
                let definitions = tag.into_iter().flat_map(|tag| links(Key::Definition(tag)));
                let mut places: Vec<_> = typedefs.chain(definitions.filter_map(defines)).collect();
                // An aggregate is entered before its members and again after them, and the later entry counts.
                places.dedup_by_key(|&mut (place, _)| place);
                places.reverse();
                places
            }
            _ => Vec::new(),
        };
        if places.is_empty() {
            places.extend(meaning.place.map(|place| (place, meaning.reach != Reach::Linker)));
        }
        let site = |(place, is_definition)| Some(DeclarationSite { site: self.view.site_of(place)?, is_definition });
        let mut sites: Vec<DeclarationSite> = places.into_iter().filter_map(site).collect();
        // `typedef struct { ... } cell;` defines `cell` at the keyword, and only the typedef spells it.
        let is_keyword = |it: &mut DeclarationSite| matches!(self.text(it.site), "struct" | "union" | "enum");
        if sites.len() > 1
            && sites.extract_if(.., is_keyword).count() > 0
            && let Some(typedef) = sites.first_mut()
        {
            typedef.is_definition = true;
        }
        if sites.is_empty() {
            let listed = meaning.decl().and_then(|decl| prelude::site_of(self.view.db, decl));
            sites.extend(listed.map(|site| DeclarationSite { site, is_definition: true }));
        }
        sites
    }

    /// The part of a site that spells the entity's identifier. `None` if a macro's body supplies it.
    pub fn spelling(self, site: FileRange, meaning: &Meaning) -> Option<TextRange> {
        let word = meaning.word()?;
        let before = self.text(site).strip_suffix(word)?;
        let is_whole = !before.ends_with(is_word_character);
        is_whole.then(|| TextRange::new(site.range.start() + TextSize::of(before), site.range.end()))
    }
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

pub(super) fn macro_name(definition: &Macro) -> Option<FileRange> {
    let site = definition.site?;
    let length = TextSize::of(definition.name.as_str()).min(site.range.len());
    Some(FileRange { range: TextRange::at(site.range.start(), length), ..site })
}

fn defines(link: &Link) -> Option<(Place, bool)> {
    Some((link.place?, link.is_definition()))
}

/// Each nested function, as the item of the outermost function around it, its name and its erased type.
#[salsa::tracked(no_eq, lru = 32)]
fn nested_functions(db: &dyn Db, file: SourceFile) -> FxHashSet<(ItemId, Symbol, Ty)> {
    let nested = reports(db, file).flat_map(|report| &report.nested_functions);
    nested.map(|&(item, decl)| (item, decl.name, decl.ty.erased())).collect()
}

fn ends_declarator(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Punct(Punct::Semicolon | Punct::LBrace | Punct::RBrace))
}
