//! What one source file gives the linker: the functions that it defines, and those that it needs.

use std::sync::Arc;

use cfa_base::{Db, SourceFile, lexed};
use cfa_check::{Role, Subject, file_scope_report, header_reports, reports};
use cfa_hir::{AggregateKind, Declaration, ItemKind, Linkage, Part, Place};
use cfa_syntax::ast::View as _;
use cfa_syntax::{FileId, Lexed, Symbol, TextSize, Token, sym};
use cfa_types::scope::{DeclaredValue, Entry, Key, Scope, Status};
use cfa_types::{Decl, DeclKind, Origin, Signature, Tag, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unread::Unread;
use crate::navigation::{Names, directives};
use crate::{Analysis, Cancelled, FilePath, Spot};

/// How far a declaration is searched for attributes. One may declare thousands of functions.
const MAX_PROTOTYPE_TOKENS: usize = 1000;

/// What the compiler mangles into a function's name.
pub(super) type LinkName = (Symbol, Ty);

pub struct ObjectFile {
    pub(super) path: FilePath,
    pub(super) entry: EntryPoint,
    pub(super) definitions: Vec<Definition>,
    pub(super) needs: Vec<Need>,
    /// The project's own files that declare something for this one.
    pub(super) sees: FxHashSet<FilePath>,
    pub(super) unread: Unread,
}

/// Whether a file defines the program's `main`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EntryPoint {
    None,
    /// It is inside an `#if`, so the file may also serve as a module of another program.
    Conditional,
    Certain,
}

/// One declaration of a function.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Function {
    pub(super) decl: Decl,
    /// The place of its name.
    pub spot: Spot,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Definition {
    pub function: Function,
    /// The other file that holds its prototype.
    pub header: Option<FilePath>,
    pub is_static: bool,
    pub linkage: Linkage,
    pub is_used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Need {
    /// For the `main` that a keyword declares, the place is that of the type's name.
    pub prototype: Function,
    pub keyword: Option<AggregateKind>,
    /// The first use. A thread needs its `main` without any.
    pub call: Option<Spot>,
}

impl Function {
    pub(super) fn link_name(self) -> LinkName {
        link_name(self.decl)
    }
}

impl Definition {
    /// Whether another file's prototype can be linked with it.
    pub fn is_exported(&self) -> bool {
        !self.is_static && self.linkage == Linkage::Cforall
    }
}

fn link_name(decl: Decl) -> LinkName {
    (decl.name, decl.ty.erased())
}

/// The type that an operator or a `main` belongs to. Such names say nothing without it.
pub(super) fn subject_of(function: Decl) -> Option<Tag> {
    if !function.name.is_operator() && function.name != sym!("main") {
        return None;
    }
    let tag = |parameter: &Ty| parameter.pointee().unwrap_or(*parameter).without_references().tag();
    // A stream's operator belongs to what it prints, which comes last.
    let mut tags = function.ty.signature()?.parameters.iter().filter_map(tag);
    if function.name == sym!("?|?") { tags.next_back() } else { tags.next() }
}

impl ObjectFile {
    fn empty(path: FilePath) -> ObjectFile {
        let (definitions, needs, sees, unread) = Default::default();
        ObjectFile { path, entry: EntryPoint::None, definitions, needs, sees, unread }
    }

    /// Stands for a source file that was not analysed. It may define whatever it seems to.
    pub fn unread(path: FilePath, text: Arc<str>) -> ObjectFile {
        let mut object = ObjectFile::empty(path);
        object.unread.add(&Lexed::new(text), false);
        object
    }

    pub fn path(&self) -> FilePath {
        self.path
    }

    pub(super) fn exports(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|it| it.is_exported())
    }
}

impl Analysis {
    /// Returns `None` for a header, which is not linked.
    pub fn object_file(&self, file: FileId) -> Result<Option<Arc<ObjectFile>>, Cancelled> {
        self.with_file(file, |db, file| object_file(db, file).clone())
    }
}

#[salsa::tracked(no_eq)]
fn object_file(db: &dyn Db, file: SourceFile) -> Option<Arc<ObjectFile>> {
    let path = file.path(db).map(FilePath::new).filter(|path| path.is_source())?;
    let (names, mut object) = (Names::new(db, file), ObjectFile::empty(path));
    let (unit, uses) = (names.view.unit, first_uses(names));
    let mut is_damaged = unit.has_gaps() || unit.parse.root().node().is_damaged();
    let own: FxHashMap<Place, Spot> =
        own_declarations(names).filter_map(|(_, place)| Some((place, names.spot_of(place)?))).collect();
    object.sees = own.values().map(|spot| spot.path).collect();
    let mut chains = Chains::default();
    for (subject, place) in own_declarations(names) {
        let (decl, keyword) = match subject {
            Subject::Value(decl) if decl.kind == DeclKind::Function => (decl, None),
            Subject::Type(ty) if let Some((main, keyword)) = implied_main(names, ty, place) => (main, Some(keyword)),
            _ => continue,
        };
        is_damaged |= decl.ty.is_unknown();
        let (declarations, call) = (chains.take(names.scope, decl), uses.get(&link_name(decl)).copied());
        let written = |&(declared, at): &(DeclaredValue, Option<Place>)| {
            // Of the functions that the compiler declares, it defines all but `main`.
            Some(Function { decl: declared.decl, spot: *own.get(&at.or(keyword.and(Some(place)))?)? })
        };
        if let Some(defined) = declarations.iter().find(|(declared, _)| declared.status == Status::Defined) {
            let Some(function) = written(defined) else { continue };
            let mut files = declarations.iter().filter_map(|(_, place)| Some(names.spot_of((*place)?)?.path));
            object.definitions.push(Definition {
                function,
                header: files.find(|&path| path != function.spot.path),
                is_static: declarations.iter().any(|(it, _)| it.storage.is_some_and(|storage| storage.is_static)),
                linkage: defined.0.linkage,
                is_used: call.is_some(),
            });
        } else if let Some(prototype) = declarations.last().and_then(written)
            && (call.is_some() || keyword == Some(AggregateKind::Thread))
            && declarations.iter().all(|&(declared, place)| is_left_to_linker(names, declared, place))
            && !decl.ty.is_unknown()
            && !unit.has_gaps()
        {
            object.needs.push(Need { prototype, keyword, call: call.and_then(|place| names.spot_of(place)) });
        }
    }
    // Every includer has a header's static functions, and they matter only as near misses of its own needs.
    let needed: FxHashSet<Symbol> = object.needs.iter().map(|need| need.prototype.decl.name).collect();
    object.definitions.retain(|Definition { function, is_static, .. }| {
        !is_static || function.spot.path == object.path || needed.contains(&function.decl.name)
    });
    object.entry = entry_point(lexed(db, file), &object);
    if is_damaged {
        object.unread.add(lexed(db, file), true);
    }
    for skipped in &unit.source.records.skipped {
        let text = names.source(skipped.file).get(std::ops::Range::<usize>::from(skipped.range));
        object.unread.add(&Lexed::new(text.unwrap_or_default().into()), false);
    }
    Some(Arc::new(object))
}

/// What the file and the project's own headers declare outside function bodies. Parameters are among them.
pub(super) fn own_declarations(names: Names<'_>) -> impl Iterator<Item = (Subject, Place)> {
    let (db, file) = (names.view.db, names.view.file);
    let name_refs = header_reports(db, file).chain([file_scope_report(db, file)]).flat_map(|it| &it.name_refs);
    name_refs.filter(|it| it.declared == Some(it.place)).map(|it| (it.subject, it.place))
}

/// The declarations at file scope, by overload. Each name's chain is read once, however many overloads it has.
#[derive(Default)]
struct Chains {
    read: FxHashSet<Key>,
    overloads: FxHashMap<LinkName, Vec<(DeclaredValue, Option<Place>)>>,
}

impl Chains {
    /// The declarations of a function, newest first. Asked again, it gives none.
    fn take(&mut self, scope: &Scope, function: Decl) -> Vec<(DeclaredValue, Option<Place>)> {
        if self.read.insert(Key::of(function)) {
            for link in scope.chain(Key::of(function)) {
                if let Entry::Value(declared) = link.entry {
                    self.overloads.entry(link_name(declared.decl)).or_default().push((declared, link.place));
                }
            }
        }
        self.overloads.remove(&link_name(function)).unwrap_or_default()
    }
}

/// The `main` that the definition of a thread, a coroutine or a generator declares.
fn implied_main(names: Names, ty: Ty, place: Place) -> Option<(Decl, AggregateKind)> {
    use AggregateKind::{Coroutine, Generator, Thread};
    let tag = ty.tag().filter(|&tag| names.scope.place_of_tag(tag) == Some(place))?;
    let definition = names.scope.aggregate(tag).filter(|it| it.members.is_some() && it.binder.is_none())?;
    let signature = Signature::new([definition.own_ty().reference()], Ty::void());
    let main = || Decl::function(sym!("main"), signature, Origin::Generated(tag));
    matches!(definition.keyword, Thread | Coroutine | Generator).then(|| (main(), definition.keyword))
}

/// Where the file first uses each function, in code that runs.
fn first_uses(names: Names) -> FxHashMap<LinkName, Place> {
    let mut uses = FxHashMap::default();
    let exprs = reports(names.view.db, names.view.file).flat_map(|report| &report.exprs);
    for expr in exprs.filter(|expr| expr.role != Role::Unevaluated) {
        for pick in &expr.resolved.picks {
            let (source, witnesses) = (expr.source(pick.node), pick.solution.iter().flat_map(|it| &it.witnesses));
            let place = Place { part: Part::Main, item: expr.item, span: source.focus.unwrap_or(source.span) };
            // A nested function hides the one at file scope that has its type.
            let is_outer = |decl: &Decl| {
                decl.kind == DeclKind::Function
                    && matches!(decl.origin, Origin::Written | Origin::Generated(_))
                    && expr.scope.link_of(*decl).is_some_and(|link| link.depth == 0)
            };
            for decl in witnesses.map(|it| it.overload.decl).chain([pick.decl]) {
                if !uses.contains_key(&link_name(decl)) && is_outer(&decl) {
                    uses.insert(link_name(decl), place);
                }
            }
        }
    }
    uses
}

/// Whether a declaration is a prototype that asks for a definition under Cforall's name for it.
fn is_left_to_linker(names: Names, declared: DeclaredValue, place: Option<Place>) -> bool {
    let redirects = |token: &Token| {
        matches!(token.text.as_str().trim_matches('_'), "weak" | "weakref" | "alias" | "ifunc" | "asm" | "error")
    };
    let tokens = place.and_then(|place| {
        let (source, lowered) = names.view.text_of(place.part)?;
        let ItemKind::Declaration(Declaration::Group(group)) = &lowered.item(place.item)?.kind else { return None };
        Some(source.slice(lowered.tokens(place.item, group.span)?))
    });
    let mut attributes =
        tokens.unwrap_or_default().iter().take(MAX_PROTOTYPE_TOKENS).skip_while(|it| !is_annotation(it));
    declared.status == Status::Declared && declared.linkage == Linkage::Cforall && !attributes.any(redirects)
}

fn is_annotation(token: &Token) -> bool {
    matches!(token.text.as_str().trim_matches('_'), "attribute" | "asm" | "@")
}

fn entry_point(lexed: &Lexed, object: &ObjectFile) -> EntryPoint {
    let is_main = |it: &Function| it.decl.name == sym!("main") && subject_of(it.decl).is_none();
    let Some(main) = object.definitions.iter().map(|it| it.function).find(is_main) else { return EntryPoint::None };
    let start = if main.spot.path == object.path { main.spot.range.start() } else { TextSize::default() };
    let before = directives(lexed).into_iter().take_while(|it| it.range.start() < start);
    let depth: i32 = before.map(|it| it.nesting()).sum();
    if depth > 0 { EntryPoint::Conditional } else { EntryPoint::Certain }
}
