//! Matches each file's needs with the others' definitions.
//!
//! A folder may hold several programs, or only a part of one. So a missing definition is reported only on evidence
//! that it belongs here: a near miss beside its prototype, or a `main` that leads to the call.

use std::ffi::OsStr;
use std::sync::Arc;

use cfa_syntax::Symbol;
use cfa_types::Tag;
use rustc_hash::{FxHashMap, FxHashSet};

use super::difference::differences;
use super::object::{Definition, EntryPoint, Function, LinkName, Need, ObjectFile, subject_of};
use super::unread::Unread;
use crate::FilePath;

/// A function that is needed and has no definition.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Undefined {
    pub(super) need: Need,
    pub(super) near_miss: Option<Definition>,
    /// A source file that needs the function.
    pub user: FilePath,
    /// The source file that has the near miss, or else where a definition belongs.
    pub home: FilePath,
}

impl Undefined {
    pub fn prototype(&self) -> Function {
        self.need.prototype
    }

    pub fn near_miss(&self) -> Option<Function> {
        self.near_miss.map(|definition| definition.function)
    }

    /// Whether the fault is gone from the object files of `user` and `home`.
    pub fn is_mended(&self, user: &ObjectFile, home: &ObjectFile) -> bool {
        let name = self.need.prototype.link_name();
        user.needs.iter().all(|need| need.prototype.link_name() != name)
            || home.exports().any(|it| it.function.link_name() == name)
    }
}

/// Returns one fault for each prototype, in the order of their places.
pub fn undefined_functions(objects: &[Arc<ObjectFile>]) -> Vec<Undefined> {
    let mut objects: Vec<&ObjectFile> = objects.iter().map(Arc::as_ref).collect();
    objects.sort_by_key(|object| object.path.get());
    let symbols = Symbols::new(&objects);
    let needs = objects.iter().flat_map(|&object| object.needs.iter().map(move |need| (object, need)));
    let unmet: Vec<_> = needs.filter(|&(user, need)| !symbols.may_meet(user, need)).collect();
    let (in_programs, modules) = (symbols.in_programs(&objects), Modules::new(&objects, &unmet));
    let (mut found, mut reported) = (Vec::new(), FxHashSet::default());
    for (user, &need) in unmet {
        if reported.contains(&need.prototype.spot) {
            continue;
        }
        let (near_miss, header) = (symbols.near_miss(user, &need), need.prototype.spot.path);
        let is_evident = near_miss.is_some_and(|(object, definition)| {
            header != object.path && object.sees.contains(&header) && !definition.is_used
        });
        if is_evident || in_programs.contains(&user.path) && (near_miss.is_some() || modules.holds(user, &need)) {
            reported.insert(need.prototype.spot);
            let home = near_miss.map_or_else(|| modules.home(user, header), |(object, _)| object.path);
            found.push(Undefined { need, near_miss: near_miss.map(|(_, it)| *it), user: user.path, home });
        }
    }
    found.sort_by_key(|it| (it.need.prototype.spot.path.get(), it.need.prototype.spot.range.start()));
    found
}

/// Two files that each have a `main` are two programs.
fn may_link(one: &ObjectFile, other: &ObjectFile) -> bool {
    one.path == other.path || one.entry != EntryPoint::Certain || other.entry != EntryPoint::Certain
}

/// The most definitions of one name that are compared with a prototype.
const MAX_NEAR_MISSES: usize = 256;

type Defined<'o> = (&'o ObjectFile, &'o Definition);

#[derive(Default)]
struct Symbols<'o> {
    exporters: FxHashMap<LinkName, Vec<&'o ObjectFile>>,
    /// The definitions that no header declares and no other file links with, by name and subject.
    strays: FxHashMap<(Symbol, Option<Tag>), Vec<Defined<'o>>>,
    /// What the files with no certain `main` may define unseen, and what those with one may.
    unread_modules: Unread,
    unread_programs: Unread,
    programs: usize,
}

impl<'o> Symbols<'o> {
    fn new(objects: &[&'o ObjectFile]) -> Symbols<'o> {
        let needed: FxHashSet<_> = objects.iter().flat_map(|it| &it.needs).map(|it| it.prototype.link_name()).collect();
        let mut symbols = Symbols::default();
        for &object in objects {
            match object.entry {
                EntryPoint::Certain => symbols.unread_programs.join(&object.unread),
                _ => symbols.unread_modules.join(&object.unread),
            }
            symbols.programs += usize::from(object.entry != EntryPoint::None);
            for export in object.exports() {
                symbols.exporters.entry(export.function.link_name()).or_default().push(object);
            }
            for definition in object.definitions.iter().filter(|it| it.header.is_none()) {
                let (decl, name) = (definition.function.decl, definition.function.link_name());
                if !definition.is_exported() || !needed.contains(&name) {
                    symbols.strays.entry((decl.name, subject_of(decl))).or_default().push((object, definition));
                }
            }
        }
        // Modules go first, so that the search for a file to link with ends at once.
        symbols.exporters.values_mut().for_each(|all| all.sort_by_key(|it| it.entry == EntryPoint::Certain));
        symbols
    }

    fn may_meet(&self, user: &ObjectFile, need: &Need) -> bool {
        let of_programs = if user.entry == EntryPoint::Certain { &user.unread } else { &self.unread_programs };
        self.exporters.get(&need.prototype.link_name()).is_some_and(|all| may_link(user, all[0]))
            || [&self.unread_modules, of_programs].iter().any(|unread| unread.may_define(need.prototype.decl))
    }

    /// The files with a `main`, and those that their needs lead to.
    fn in_programs(&self, objects: &[&'o ObjectFile]) -> FxHashSet<FilePath> {
        let mut pending: Vec<&ObjectFile> = objects.iter().copied().filter(|it| it.entry != EntryPoint::None).collect();
        let (mut reached, mut followed) =
            (FxHashSet::from_iter(pending.iter().map(|it| it.path)), FxHashSet::default());
        while let Some(object) = pending.pop() {
            let names = object.needs.iter().map(|need| need.prototype.link_name()).filter(|&it| followed.insert(it));
            let exporters = names.filter_map(|name| self.exporters.get(&name)).flatten();
            pending.extend(exporters.filter(|it| reached.insert(it.path)));
        }
        reached
    }

    /// The definition that was most likely meant. Among several programs, its file must see the prototype.
    fn near_miss(&self, user: &ObjectFile, need: &Need) -> Option<Defined<'o>> {
        let Function { decl, spot } = need.prototype;
        let strays = self.strays.get(&(decl.name, subject_of(decl)))?.iter().take(MAX_NEAR_MISSES).copied();
        let near = strays.filter(|(object, definition)| {
            let is_private = definition.is_static && definition.is_used;
            may_link(user, object) && (object.sees.contains(&spot.path) || self.programs == 1 && !is_private)
        });
        near.min_by_key(|(object, it)| (!object.sees.contains(&spot.path), differences(decl, it).len(), it.is_used))
    }
}

/// Which headers have their implementation in the project, and where.
#[derive(Default)]
struct Modules<'o> {
    by_stem: FxHashMap<Option<&'o OsStr>, Vec<&'o ObjectFile>>,
    /// For each header, the file that defines each of its functions.
    defined: FxHashMap<FilePath, Vec<FilePath>>,
    undefined: FxHashMap<FilePath, FxHashSet<LinkName>>,
}

impl<'o> Modules<'o> {
    fn new(objects: &[&'o ObjectFile], unmet: &[(&ObjectFile, &Need)]) -> Modules<'o> {
        let mut modules = Modules::default();
        for &object in objects {
            modules.by_stem.entry(object.path.get().file_stem()).or_default().push(object);
            for header in object.exports().filter_map(|it| it.header) {
                modules.defined.entry(header).or_default().push(object.path);
            }
        }
        for (_, need) in unmet.iter().filter(|(_, need)| need.keyword.is_none()) {
            modules.undefined.entry(need.prototype.spot.path).or_default().insert(need.prototype.link_name());
        }
        modules
    }

    fn namesake(&self, header: FilePath) -> Option<FilePath> {
        let mut namesakes = self.by_stem.get(&header.get().file_stem())?.iter();
        namesakes.find(|object| object.sees.contains(&header)).map(|object| object.path)
    }

    /// A header with no source of its name, most of whose functions are missing, is that of a library.
    fn holds(&self, user: &ObjectFile, need: &Need) -> bool {
        let header = need.prototype.spot.path;
        header == user.path
            || self.namesake(header).is_some()
            || self.defined.get(&header).map_or(0, Vec::len) >= self.undefined.get(&header).map_or(0, FxHashSet::len)
    }

    fn home(&self, user: &ObjectFile, header: FilePath) -> FilePath {
        let implementer = || self.defined.get(&header)?.first().copied();
        if header == user.path { header } else { self.namesake(header).or_else(implementer).unwrap_or(user.path) }
    }
}
