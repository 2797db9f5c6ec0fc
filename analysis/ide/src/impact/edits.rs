//! Follows a declaration that differs back to the text that was edited.
//!
//! If the declaration's own text is the same in both versions, the edit is elsewhere: in a macro or a typedef that it
//! names, in the `#if` around it, or in the `#include` that leads to it. Each of those is followed in the same way.

use cfa_base::{FileName, Unreadable};
use cfa_syntax::{FileId, FileRange, Symbol};
use cfa_types::Origin;
use cfa_types::scope::{Key, Scope, lifecycle_object};
use rustc_hash::FxHashSet;

use super::causes::{Sites, Tracer};
use super::scopes::{Scopes, Strictness};
use super::text::conditions_above;
use super::version::Version;
use super::{Cause, NEW, OLD, only};
use crate::navigation::is_word_character;

/// The most names that are looked up for one cause. It also bounds the depth of the search.
const MAX_NAMES: usize = 500;

/// The search for one cause.
pub(super) struct Search<'a> {
    tracer: &'a Tracer<'a>,
    scopes: &'a Scopes<'a>,
    /// The names met so far, in order.
    names: Vec<Symbol>,
    seen: FxHashSet<Sites>,
}

impl<'a> Search<'a> {
    pub fn new(tracer: &'a Tracer<'a>, scopes: &'a Scopes<'a>) -> Search<'a> {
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
    pub fn edit(&mut self, sites: Sites) -> Option<Cause> {
        if sites == [None; 2] || self.seen.len() > MAX_NAMES || !self.seen.insert(sites) {
            return None;
        }
        if !self.differ(sites) {
            return self.inside(sites);
        }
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
            if found.is_some() || self.tracer.is_donor {
                return found;
            }
            if sites[1 - side].is_none() && self.version(1 - side).reads(twin.file) {
                let moved = Cause::Moved([OLD, NEW].map(|at| self.tracer.excerpt(at, both[at])));
                return Some(self.inside(both.map(Some)).unwrap_or(moved));
            }
        }
        Some(self.tracer.edit(sites))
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
        self.other_header(lines).or_else(|| self.edit(only(side, line)))
    }

    /// Why the same `#include` leads to another header, or to none.
    pub fn other_header(&mut self, lines: Sites) -> Option<Cause> {
        let target = |side: usize| {
            let line = lines[side]?;
            let mut includes = self.version(side).includes();
            Some(includes.find(|it| it.site.file == line.file && line.range.intersect(it.site.range).is_some())?.target)
        };
        let targets = [target(OLD)?, target(NEW)?];
        let lacks = |side: usize, file| {
            let other = self.version(1 - side);
            self.tracer
                .counterpart(side, file)
                .and_then(|it| other.file(it))
                .is_some_and(|it| *it.content(other.view.db) == Err(Unreadable::Missing))
        };
        match [OLD, NEW].map(|side| targets[side].filter(|&file| lacks(side, file))) {
            [None, None] => self.inside(lines).or_else(|| match (self.tracer.last_resort(), targets) {
                // A link has been changed.
                (Cause::Unknown, [Some(old), Some(new)]) if self.tracer.counterpart(OLD, old) != Some(new) => {
                    Some(Cause::Header(targets))
                }
                (Cause::Unknown, _) => None,
                (flags, _) => Some(flags),
            }),
            files => Some(Cause::Header(files)),
        }
    }

    /// Why one version skips a site, if it does, while the other reads its twin.
    pub fn condition(&mut self, side: usize, site: FileRange, twin: FileRange) -> Option<Cause> {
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
                    Some(self.tracer.edit(sites(directive, other)))
                }
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// A macro or a typedef that differs, among the names that are written at these sites.
    pub fn inside(&mut self, sites: Sites) -> Option<Cause> {
        let texts = [NEW, OLD].into_iter().filter_map(|side| Some(self.version(side).written(sites[side]?)));
        let words = texts.flat_map(|text| text.split(|it| !is_word_character(it))).filter(|word| !word.is_empty());
        self.among(&Vec::from_iter(words.take(MAX_NAMES).map(Symbol::new)))
    }

    pub fn among(&mut self, names: &[Symbol]) -> Option<Cause> {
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
    pub fn among_definitions(&mut self) -> Option<Cause> {
        let mut at = 0;
        while let Some(&name) = self.names.get(at) {
            let tag = |scope: &Scope| Some(Key::Definition(scope.newest(Key::Tag(name))?.entry.tag()?));
            let found = self.edit(self.definitions(|_| Some(Key::Trait(name))));
            if let Some(found) = found.or_else(|| self.edit(self.definitions(tag))) {
                return Some(found);
            }
            at += 1;
        }
        self.names.clone().into_iter().find_map(|name| {
            let object = self.scopes.scopes[NEW].newest(Key::Type(name)).and_then(|it| it.entry.ty());
            let key = object.map_or(Key::Value(name), |ty| Key::Lifecycle(lifecycle_object(ty)));
            let decls = self.scopes.other_overload(key)?.map(|it| it.filter(|it| it.origin == Origin::Written));
            let sites = self.tracer.declarations(self.scopes, decls);
            self.edit(sites).filter(|it| !matches!(it, Cause::Moved(_)))
        })
    }

    pub fn definitions(&self, key: impl Fn(&Scope) -> Option<Key>) -> Sites {
        [OLD, NEW].map(|side| {
            let scope = self.scopes.scopes[side];
            self.version(side).definition(scope.newest(key(scope)?)?.place?)
        })
    }

    fn is_predefined(&self, side: usize, site: FileRange) -> bool {
        let version = self.version(side);
        version.file(site.file).is_some_and(|file| matches!(file.name(version.view.db), FileName::BuiltIn(_)))
    }
}
