//! Says where the search for a cause starts, for each kind of difference.

use std::cell::RefCell;

use cfa_base::SourceFile;
use cfa_check::{FullExpr, Role};
use cfa_hir::Place;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{FileId, FileRange, TextRange, TextSize};
use cfa_types::scope::{Entry, Key, Overload, Scope, Status, lifecycle_object};
use cfa_types::{Decl, DeclKind, Origin};
use rustc_hash::FxHashMap;

use super::edits::Search;
use super::pairing::Pair;
use super::scopes::{Scopes, Strictness};
use super::version::Version;
use super::{Cause, Excerpt, NEW, OLD, only};

/// The most declarations of one file that are followed to their edits. Each search reads the whole file.
const MAX_SEARCHES: usize = 500;
const MAX_EXCERPT_WORDS: usize = 60;
const WORDS_OF_START: usize = 10;
const WORDS_OF_CONTEXT: usize = 4;

pub(super) type Sites = [Option<FileRange>; 2];

pub(super) struct Tracer<'a> {
    pub versions: [&'a Version<'a>; 2],
    /// The old version is that of another file, from which functions were moved.
    pub is_donor: bool,
    /// The causes of the declarations at these sites, which many uses share.
    known: RefCell<FxHashMap<Sites, Option<Cause>>>,
}

impl<'a> Tracer<'a> {
    pub fn new(versions: [&'a Version<'a>; 2], is_donor: bool) -> Tracer<'a> {
        Tracer { versions, is_donor, known: RefCell::default() }
    }

    /// The words of a site, less those of comments and the backslashes that join lines.
    fn words(&self, side: usize, site: FileRange) -> impl Iterator<Item = &'a str> {
        let (version, mut end) = (self.versions[side], site.range.start());
        let pieces = version.written(site).split_inclusive(char::is_whitespace).filter(move |piece| {
            let range = TextRange::at(end, TextSize::of(*piece));
            end = range.end();
            !matches!(*piece, "\\\n" | "\\\r") && !version.bare(FileRange { range, ..site }).is_empty()
        });
        pieces.map(str::trim_end)
    }

    pub fn excerpt(&self, side: usize, site: FileRange) -> Excerpt {
        Excerpt { site, text: Vec::from_iter(self.words(side, site).take(MAX_EXCERPT_WORDS)).join(" ") }
    }

    /// The edit from one site to the other. Of two long texts, the start and the first difference are kept.
    pub fn edit(&self, sites: Sites) -> Cause {
        let [Some(old), Some(new)] = sites else {
            return Cause::Edit([OLD, NEW].map(|side| Some(self.excerpt(side, sites[side]?))));
        };
        let shared = self.words(OLD, old).zip(self.words(NEW, new)).take_while(|(a, b)| a == b).count();
        let skipped = shared.saturating_sub(WORDS_OF_START + WORDS_OF_CONTEXT);
        Cause::Edit([(OLD, old), (NEW, new)].map(|(side, site)| {
            let mut words = Vec::from_iter(self.words(side, site).take(skipped + MAX_EXCERPT_WORDS));
            if skipped > WORDS_OF_CONTEXT {
                words.splice(WORDS_OF_START..WORDS_OF_START + skipped, ["…"]);
            }
            Some(Excerpt { site, text: words.join(" ") })
        }))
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
    pub fn of_declarations(&self, scopes: &Scopes, decls: [Option<Decl>; 2]) -> Option<Cause> {
        // What the compiler generates gives way to what the user writes, and is no part of that edit.
        let is_written = decls.iter().flatten().any(|decl| decl.origin == Origin::Written);
        if !is_written {
            return self.of_generated(scopes, decls[NEW].or(decls[OLD])?);
        }
        let decls = decls.map(|decl| decl.filter(|decl| decl.origin == Origin::Written));
        let sites = self.declarations(scopes, decls);
        if let Some(known) = self.known.borrow().get(&sites) {
            return known.clone();
        }
        let cause = if self.known.borrow().len() < MAX_SEARCHES {
            self.search(scopes, self.with_twin(scopes, decls))
        } else {
            Some(self.edit(sites)).filter(|_| sites != [None; 2])
        };
        self.known.borrow_mut().insert(sites, cause.clone());
        cause
    }

    fn search(&self, scopes: &Scopes, decls: [Option<Decl>; 2]) -> Option<Cause> {
        let sites = self.declarations(scopes, decls);
        let spelled = [OLD, NEW].map(|side| Some(Excerpt { site: sites[side]?, text: decls[side]?.to_string() }));
        let texts = spelled.each_ref().map(|it| it.as_ref().map(|it| &it.text));
        let search = || {
            let mut search = Search::new(self, scopes);
            let found = search.edit(sites);
            let wider = match decls[NEW].or(decls[OLD])?.ty.as_function() {
                _ if found.is_some() => return found,
                Some(_) if texts[OLD] != texts[NEW] => return None,
                Some(it) => search.among(&Vec::from_iter(it.binder.iter().flat_map(|it| &it.traits).map(|it| it.0))),
                // A loop's index has the type of its range.
                None => search.inside([OLD, NEW].map(|side| Some(self.versions[side].lines(sites[side]?)))),
            };
            wider.or_else(|| search.among_definitions())
        };
        match (search(), texts) {
            (found, [old, new]) if old == new => found,
            // The edit is to the text around the declaration, such as the `forall` of its block.
            (None, _) if !self.is_donor => Some(Cause::Edit(spelled)),
            // In `int a, b;` the text up to `b` would seem to be about `a` too, and a loop's index has no written type.
            (Some(Cause::Edit(written)), _)
                if written.each_ref().map(|it| it.as_ref().map(|it| it.site)) == sites
                    && decls.iter().flatten().all(|decl| !decl.ty.is_function())
                    && written.iter().flatten().any(|it| it.text.contains(',') || !it.text.contains(' ')) =>
            {
                Some(Cause::Edit(spelled))
            }
            (found, _) => found,
        }
    }

    /// If one version has no declaration, finds the one that it makes from the other's text. Their types differ.
    fn with_twin(&self, scopes: &Scopes, mut decls: [Option<Decl>; 2]) -> [Option<Decl>; 2] {
        let side = usize::from(decls[OLD].is_none());
        if let (Some(decl), None) = (decls[side], decls[1 - side])
            && let Some(twin) = self.declaration(side, scopes.scopes[side], decl).and_then(|it| self.twin(side, it))
        {
            let (version, mut links) = (self.versions[1 - side], scopes.scopes[1 - side].chain(Key::of(decl)));
            let is_twin = |site: FileRange| site.file == twin.file && twin.range.contains_range(site.range);
            let link = links.find(|link| link.place.and_then(|it| version.view.site_of(it)).is_some_and(is_twin));
            decls[1 - side] = link.and_then(|it| it.entry.decl()).filter(|&it| !scopes.has(side, Overload::new(it)));
        }
        decls
    }

    /// What is generated for a type depends on the constructors that are written for it, and on its members.
    fn of_generated(&self, scopes: &Scopes, decl: Decl) -> Option<Cause> {
        let (Origin::Automatic(tag) | Origin::Generated(tag)) = decl.origin else { return None };
        if let Some(written) =
            scopes.other_overload(Key::of(decl)).filter(|it| it.iter().flatten().any(|it| it.origin == Origin::Written))
        {
            return self.of_declarations(scopes, written);
        }
        let search = &mut Search::new(self, scopes);
        let sites = search.definitions(|_| Some(Key::Definition(tag)));
        search.edit(sites).or_else(|| search.among_definitions()).or_else(|| {
            // The edit is to the `forall` of the block around the type.
            let texts = scopes
                .scopes
                .map(|scope| Some(format!("{} {} {tag}", *scope.aggregate(tag)?.binder?, tag.kind.keyword())));
            let excerpts = [OLD, NEW].map(|side| Some(Excerpt { site: sites[side]?, text: texts[side].clone()? }));
            (texts[OLD] != texts[NEW]).then_some(Cause::Edit(excerpts))
        })
    }

    pub fn declarations(&self, scopes: &Scopes, decls: [Option<Decl>; 2]) -> Sites {
        [OLD, NEW].map(|side| self.declaration(side, scopes.scopes[side], decls[side]?))
    }

    fn declaration(&self, side: usize, scope: &Scope, decl: Decl) -> Option<FileRange> {
        let (version, place) = (self.versions[side], scope.places(decl).next()?);
        let is_deleted = || {
            scope.link_of(decl).is_some_and(|it| matches!(&it.entry, Entry::Value(it) if it.status == Status::Deleted))
        };
        match decl.kind {
            DeclKind::Enumerator { .. } => version.view.site_of(place),
            _ if is_deleted() => version.definition(place),
            _ => version.head(place),
        }
    }

    /// The cause of a constructor's or destructor's being called in one version alone.
    pub fn of_lifecycle(&self, side: usize, expr: &FullExpr, pair: &Pair) -> Cause {
        // The other version resolves nothing here, so the scope at the end of its file stands in.
        let mut scopes = Scopes::of_files(self.versions);
        (scopes.scopes[side], scopes.lookups[side]) =
            (&expr.scope, expr.expression.lookups(self.versions[side].view.db));
        let search = &mut Search::new(self, &scopes);
        let of_object = || {
            let Node::Fixed(object) = expr.resolved.term.node(NodeId(0)) else { return None };
            self.of_declarations(&scopes, scopes.other_overload(Key::Lifecycle(lifecycle_object(object.ty)))?)
        };
        let found = search.inside(pair.uses.map(|it| it.target)).or_else(of_object);
        found.or_else(|| search.among_definitions()).unwrap_or_else(|| self.last_resort())
    }

    /// A cause in the text of a use, or in the declaration that gives it its type.
    pub fn in_use(&self, scopes: &Scopes, sites: Sites, pair: &Pair) -> Option<Cause> {
        let (search, targets) = (&mut Search::new(self, scopes), pair.uses.map(|it| it.target));
        let result =
            |side: usize| match pair.uses[side].expr.filter(|it| it.role == Role::Return)?.resolved.term.nodes[..] {
                [.., Node::Cast(_, ty, _)] if !ty.is_void() => Some(ty),
                [Node::Fixed(constructed), ..] => Some(constructed.ty),
                _ => None,
            };
        search.inside(sites).or_else(|| match result(OLD).zip(result(NEW)) {
            Some((old, new)) if scopes.same_types(old, new, Strictness::Exact) => None,
            Some(_) => search.edit(targets),
            None => search.inside(targets),
        })
    }

    /// A type that is named around a use and has changed, such as the struct whose member it initializes.
    pub fn near_use(&self, scopes: &Scopes, sites: Sites, pair: &Pair) -> Option<Cause> {
        let search = &mut Search::new(self, scopes);
        let lines = [OLD, NEW].map(|side| Some(self.versions[side].lines(sites[side]?)));
        search
            .inside(pair.uses.map(|it| it.target))
            .or_else(|| search.inside(lines))
            .or_else(|| search.among_definitions())
    }

    /// The cause of an error on a line that both versions have. `rival` is the declaration that the line repeats.
    pub fn of_fault(&self, lines: Sites, side: usize, rival: Option<FileRange>) -> Cause {
        let scopes = &Scopes::of_files(self.versions);
        let search = &mut Search::new(self, scopes);
        let rival = rival.map(|site| self.versions[side].lines(site)).filter(|&it| self.twin(side, it).is_none());
        let found = search.other_header(lines).or_else(|| search.edit(only(side, rival?)));
        let found = found
            .or_else(|| search.condition(1 - side, lines[1 - side]?, lines[side]?))
            .or_else(|| search.inside(lines));
        found.or_else(|| search.among_definitions()).unwrap_or_else(|| self.last_resort())
    }

    pub fn moved_function(&self, pair: &Pair) -> Option<Cause> {
        let head = |side: usize| Some(self.excerpt(side, self.versions[side].view.site_of(pair.items[side])?));
        if self.is_donor { Some(Cause::Moved([head(OLD)?, head(NEW)?])) } else { None }
    }

    pub fn last_resort(&self) -> Cause {
        if self.versions[OLD].has_flags_of(self.versions[NEW]) { Cause::Unknown } else { Cause::Flags(None) }
    }
}
