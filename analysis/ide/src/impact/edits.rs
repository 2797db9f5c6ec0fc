//! Follows a declaration that differs back to the text that was edited.
//!
//! If the declaration's own text is the same in both versions, the edit is elsewhere: in a macro or a typedef that it
//! names, in the `#if` around it, or in the `#include` that leads to it. Each of those is followed in the same way.

use std::cell::RefCell;

use cfa_base::{FileName, SourceFile};
use cfa_check::{FullExpr, Role};
use cfa_hir::Place;
use cfa_syntax::{FileId, FileRange, Symbol};
use cfa_types::scope::{Key, Scope};
use cfa_types::{Decl, DeclKind, Origin};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::Pair;
use super::scopes::{Scopes, Strictness};
use super::text::{conditions_above, is_word};
use super::version::Version;
use super::{Cause, Excerpt, NEW, OLD};

/// The most names that are looked up for one cause. It also bounds the depth of the search.
const MAX_NAMES: usize = 500;
const MAX_EXCERPT_WORDS: usize = 60;

type Sites = [Option<FileRange>; 2];

pub(super) struct Tracer<'a> {
    pub versions: [&'a Version<'a>; 2],
    /// The old version is that of another file, from which functions were moved.
    is_donor: bool,
    /// The causes of the declarations at these sites, which many uses share.
    known: RefCell<FxHashMap<Sites, Option<Cause>>>,
}

impl<'a> Tracer<'a> {
    pub fn new(versions: [&'a Version<'a>; 2], is_donor: bool) -> Tracer<'a> {
        Tracer { versions, is_donor, known: RefCell::default() }
    }

    pub fn excerpt(&self, side: usize, site: FileRange) -> Excerpt {
        let words = self.versions[side].written(site).split_whitespace().filter(|word| *word != "\\");
        Excerpt { site, text: Vec::from_iter(words.take(MAX_EXCERPT_WORDS)).join(" ") }
    }

    pub fn site_of(&self, side: usize, expr: &FullExpr) -> Option<FileRange> {
        self.versions[side].view.site_of(Place { part: expr.part, item: expr.item, span: expr.span() })
    }

    /// The same file in the other version.
    pub fn counterpart(&self, side: usize, file: FileId) -> Option<FileId> {
        let (own, other) = (self.versions[side], self.versions[1 - side].view);
        if file == own.view.unit.file && !self.is_donor {
            return Some(other.unit.file);
        }
        Some(SourceFile::at(other.db, own.file(file)?.path(own.view.db)?).id(other.db))
    }

    /// Where the other version has the text of a site, unless it has that text less often.
    pub fn twin(&self, side: usize, site: FileRange) -> Option<FileRange> {
        let (text, file) = (self.versions[side].bare(site), self.counterpart(side, site.file)?);
        let own = self.versions[side].bare_file(site.file)?.find(text);
        let others = self.versions[1 - side].bare_file(file)?.find(text);
        let nth = own.iter().position(|it| it.intersect(site.range).is_some()).filter(|_| others.len() >= own.len())?;
        Some(FileRange { file, range: others[nth] })
    }

    /// The cause of a declaration's being lost, gained or replaced.
    pub fn of_declarations(&self, scopes: &Scopes, decls: [Option<Decl>; 2]) -> Cause {
        // What the compiler generates gives way to what the user writes, and is no part of that edit.
        let is_written = decls.iter().flatten().any(|decl| decl.origin == Origin::Written);
        let decls = decls.map(|decl| decl.filter(|decl| decl.origin == Origin::Written || !is_written));
        let sites = [OLD, NEW].map(|side| self.declaration(side, scopes.scopes[side], decls[side]?));
        let search = || {
            let mut search = Search::new(self, scopes);
            let binders = decls.iter().flatten().filter_map(|decl| decl.ty.signature()?.binder);
            let traits = Vec::from_iter(binders.flat_map(|binder| &binder.get().traits).map(|it| it.0));
            search.edit(sites).or_else(|| search.among(&traits)).or_else(|| search.among_definitions())
        };
        let known = self.known.borrow_mut().entry(sites).or_insert_with(search).clone();
        // The edit is to text around the declaration, such as the `forall` of its block.
        let excerpts = [OLD, NEW].map(|side| Some(Excerpt { site: sites[side]?, text: decls[side]?.to_string() }));
        known.unwrap_or_else(|| match &excerpts {
            [Some(old), Some(new)] if old.text == new.text => self.last_resort(),
            [None, None] => self.last_resort(),
            _ => Cause::Edit(excerpts),
        })
    }

    fn declaration(&self, side: usize, scope: &Scope, decl: Decl) -> Option<FileRange> {
        let (version, place) = (self.versions[side], scope.places(decl).next()?);
        let is_deleted = || {
            scope.link_of(decl).is_some_and(|it| matches!(&it.entry, cfa_types::scope::Entry::Value(it) if it.status == cfa_types::scope::Status::Deleted))
        };
        match decl.kind {
            DeclKind::Enumerator { .. } => version.view.site_of(place),
            _ if decl.origin != Origin::Written || is_deleted() => version.definition(place),
            _ => version.head(place),
        }
    }

    /// The cause of a constructor's or destructor's being called in one version alone.
    pub fn lifecycle_cause(&self, side: usize, expr: &FullExpr, pair: &Pair) -> Cause {
        // The other version resolves nothing here, so the scope at the end of its file stands in.
        let scopes = &Scopes::of_files(self.versions);
        let written =
            expr.resolved.picks.iter().map(|pick| pick.decl).find(|it| cfa_types::Lifecycle::of(it.name).is_some());
        let site = written.and_then(|decl| self.declaration(side, &expr.scope, decl));
        let search = &mut Search::new(self, scopes);
        let found = search.inside(pair.uses.map(|it| it.target));
        let found = found.or_else(|| search.edit([OLD, NEW].map(|at| site.filter(|_| at == side))));
        found.or_else(|| search.among_definitions()).unwrap_or_else(|| self.last_resort())
    }

    /// A cause in the text of a use, or in the declaration that gives it its type.
    pub fn in_use(&self, scopes: &Scopes, sites: Sites, pair: &Pair) -> Option<Cause> {
        let search = &mut Search::new(self, scopes);
        let targets = pair.uses.map(|it| it.target);
        let is_return = pair.uses[NEW].expr.is_some_and(|it| it.role == Role::Return);
        let results = pair.uses.map(|it| it.expr.map(|it| it.resolved.expr_type.ty).filter(|it| !it.is_unknown()));
        let has_other_result =
            results[OLD].zip(results[NEW]).is_none_or(|(a, b)| !scopes.same_types(a, b, Strictness::Exact));
        search
            .inside(sites)
            .or_else(|| match is_return {
                _ if pair.is_edited || targets.contains(&None) => None,
                true if has_other_result => search.edit(targets),
                true => None,
                false => search.inside(targets),
            })
            .or_else(|| search.moved_function(pair).filter(|_| self.is_donor))
    }

    /// The cause of an error on a line that both versions have. `related` is what the error points to.
    pub fn of_fault(&self, lines: Sites, side: usize, related: Option<FileRange>) -> Cause {
        let scopes = &Scopes::of_files(self.versions);
        let search = &mut Search::new(self, scopes);
        let one_sided = |site| [OLD, NEW].map(|at| (at == side).then_some(site));
        let related = related.map(|site| self.versions[side].lines(site)).filter(|&it| self.twin(side, it).is_none());
        let found = search.other_header(lines).or_else(|| related.and_then(|site| search.edit(one_sided(site))));
        let found = found
            .or_else(|| search.inside(lines))
            .or_else(|| search.condition(1 - side, lines[1 - side]?, lines[side]?));
        found.or_else(|| search.among_definitions()).unwrap_or_else(|| self.last_resort())
    }

    pub fn last_resort(&self) -> Cause {
        if self.versions[OLD].has_flags_of(self.versions[NEW]) { Cause::Unknown } else { Cause::Flags(None) }
    }
}

/// The search for one cause.
struct Search<'a> {
    tracer: &'a Tracer<'a>,
    scopes: &'a Scopes<'a>,
    /// The names met so far, in order.
    names: Vec<Symbol>,
    seen: FxHashSet<Sites>,
}

impl<'a> Search<'a> {
    fn new(tracer: &'a Tracer<'a>, scopes: &'a Scopes<'a>) -> Search<'a> {
        Search { tracer, scopes, names: Vec::new(), seen: FxHashSet::default() }
    }

    fn version(&self, side: usize) -> &'a Version<'a> {
        self.tracer.versions[side]
    }

    fn differ(&self, sites: Sites) -> bool {
        let [old, new] = [OLD, NEW].map(|side| sites[side].map(|site| self.version(side).bare(site)));
        old != new
    }

    /// The cause of a difference between what is written at these sites.
    fn edit(&mut self, sites: Sites) -> Option<Cause> {
        if sites == [None; 2] || self.seen.len() > MAX_NAMES || !self.seen.insert(sites) {
            return None;
        }
        if !self.differ(sites) {
            return self.inside(sites);
        }
        let excerpts = [OLD, NEW].map(|side| Some(self.tracer.excerpt(side, sites[side]?)));
        for side in [NEW, OLD] {
            let Some((site, twin)) = sites[side].and_then(|it| Some((it, self.tracer.twin(side, it)?))) else {
                continue;
            };
            let mut both = [site, twin];
            both.rotate_left(side);
            let found = match self.version(1 - side).reads(twin.file) {
                false => self.inclusion(side, site.file),
                true => self.condition(1 - side, twin, site),
            };
            if found.is_some() {
                return found;
            }
            if sites[1 - side].is_none() && self.version(1 - side).reads(twin.file) {
                let moved = || Cause::Moved([OLD, NEW].map(|at| self.tracer.excerpt(at, both[at])));
                let moved = moved();
                return Some(self.inside(both.map(Some)).unwrap_or(moved));
            }
        }
        Some(Cause::Edit(excerpts))
    }

    /// Why only one version reads a file.
    fn inclusion(&mut self, side: usize, file: FileId) -> Option<Cause> {
        let version = self.version(side);
        let include = version.includes().find(|it| it.target == Some(file))?;
        if self.is_predefined(side, include.site) {
            return Some(Cause::Flags(None));
        }
        let line = version.lines(include.site);
        let mut lines = [Some(line), self.tracer.twin(side, line)];
        lines.rotate_left(side);
        self.other_header(lines).or_else(|| self.edit([OLD, NEW].map(|at| (at == side).then_some(line))))
    }

    /// Why the same `#include` leads to another header, or to none.
    fn other_header(&mut self, lines: Sites) -> Option<Cause> {
        let target = |side: usize| {
            let line = lines[side]?;
            let mut includes = self.version(side).includes();
            Some(includes.find(|it| it.site.file == line.file && line.range.intersect(it.site.range).is_some())?.target)
        };
        let targets = [target(OLD)?, target(NEW)?];
        let lacks = |side: usize, file| {
            let other = self.version(1 - side);
            self.tracer.counterpart(side, file).and_then(|it| other.file(it)?.text(other.view.db)).is_none()
        };
        match [OLD, NEW].map(|side| targets[side].filter(|&file| lacks(side, file))) {
            [None, None] => {
                self.inside(lines).or_else(|| Some(self.tracer.last_resort()).filter(|it| *it != Cause::Unknown))
            }
            files => Some(Cause::Header(files)),
        }
    }

    /// Why one version skips a site, if it does, while the other reads its twin.
    fn condition(&mut self, side: usize, site: FileRange, twin: FileRange) -> Option<Cause> {
        let skipped = self.version(side).skipped_around(site)?;
        let above = |side: usize, site: FileRange| {
            let ranges = conditions_above(self.version(side).file_text(site.file), site.range.start());
            Vec::from_iter(ranges.into_iter().map(|range| FileRange { range, ..site }))
        };
        let (own, others) = (above(side, skipped), above(1 - side, twin));
        let sites =
            |own: FileRange, other: Option<FileRange>| [OLD, NEW].map(|at| if at == side { Some(own) } else { other });
        for (at, &directive) in own.iter().enumerate() {
            let found = match self.tracer.twin(side, directive) {
                Some(twin) => self.inside(sites(directive, Some(twin))),
                None => {
                    let other = others.get(at).copied().filter(|&it| self.tracer.twin(1 - side, it).is_none());
                    let sites = sites(directive, other);
                    Some(Cause::Edit([OLD, NEW].map(|at| Some(self.tracer.excerpt(at, sites[at]?)))))
                }
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// A macro or a typedef that differs, among the names that are written at these sites.
    fn inside(&mut self, sites: Sites) -> Option<Cause> {
        let texts = [NEW, OLD].into_iter().filter_map(|side| Some(self.version(side).written(sites[side]?)));
        let words = texts.flat_map(|text| text.split(|it| !is_word(it))).filter(|word| !word.is_empty());
        self.among(&Vec::from_iter(words.take(MAX_NAMES).map(Symbol::new)))
    }

    fn among(&mut self, names: &[Symbol]) -> Option<Cause> {
        for &name in names {
            if self.names.len() < MAX_NAMES && !self.names.contains(&name) {
                self.names.push(name);
                if let Some(cause) = self.of_macro(name).or_else(|| self.of_type(name)) {
                    return Some(cause);
                }
            }
        }
        None
    }

    fn of_macro(&mut self, name: Symbol) -> Option<Cause> {
        let sites = [OLD, NEW].map(|side| self.version(side).macro_named(name));
        let is_flag = |side: usize| sites[side].is_some_and(|site| self.is_predefined(side, site));
        if self.differ(sites) && (is_flag(OLD) || is_flag(NEW)) && self.tracer.last_resort() != Cause::Unknown {
            return Some(Cause::Flags(Some(name.as_str())));
        }
        self.edit([OLD, NEW].map(|side| Some(self.version(side).directive(sites[side]?))))
    }

    fn of_type(&mut self, name: Symbol) -> Option<Cause> {
        let [old, new] = self.scopes.scopes.map(|scope| scope.newest(Key::Type(name)).and_then(|it| it.entry.ty()));
        if old.zip(new).is_some_and(|(a, b)| self.scopes.same_types(a, b, Strictness::Exact)) {
            return None;
        }
        self.edit(self.definitions(|_| Some(Key::Type(name))))
    }

    /// A trait, a struct or an overload set that differs, among the names met so far. These are the less likely causes.
    fn among_definitions(&mut self) -> Option<Cause> {
        let mut at = 0;
        while let Some(&name) = self.names.get(at) {
            let tag = |scope: &Scope| Some(Key::Definition(scope.newest(Key::Tag(name))?.entry.tag()?));
            let found = self.edit(self.definitions(|_| Some(Key::Trait(name))));
            let found = found.or_else(|| self.edit(self.definitions(tag))).or_else(|| {
                let decls = self.scopes.other_overload(name)?;
                self.edit([OLD, NEW].map(|side| self.tracer.declaration(side, self.scopes.scopes[side], decls[side]?)))
            });
            if found.is_some() {
                return found;
            }
            at += 1;
        }
        None
    }

    fn definitions(&self, key: impl Fn(&Scope) -> Option<Key>) -> Sites {
        [OLD, NEW].map(|side| {
            let scope = self.scopes.scopes[side];
            self.version(side).definition(scope.newest(key(scope)?)?.place?)
        })
    }

    fn moved_function(&self, pair: &Pair) -> Option<Cause> {
        let head = |side: usize| Some(self.tracer.excerpt(side, self.version(side).view.site_of(pair.items[side])?));
        Some(Cause::Moved([head(OLD)?, head(NEW)?]))
    }

    fn is_predefined(&self, side: usize, site: FileRange) -> bool {
        let version = self.version(side);
        version.file(site.file).is_some_and(|file| matches!(file.name(version.view.db), FileName::BuiltIn(_)))
    }
}
