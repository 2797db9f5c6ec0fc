//! Each place in a file that declares or uses something.

use cfa_base::lexed;
use cfa_check::{FullExpr, NameRef, reports};
use cfa_hir::{Part, Place};
use cfa_resolve::Node;
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{FileId, FileRange, TextRange, TextSize};
use cfa_types::{Origin, changes_its_object};
use rustc_hash::{FxHashMap, FxHashSet};

use super::meaning::macro_name;
use super::{Meaning, Names, directives};
use crate::cursor::Pointed;
use crate::navigation::candidates;
use crate::{Analysis, Cancelled};

/// How an entity is used. Where several usages fall on one token, the earliest variant counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Usage {
    Declaration,
    Write,
    Call,
    Read,
    /// The name does not resolve, and this is one of the things that it may mean.
    Candidate,
    /// A call that the language adds, such as a destructor's or a user-defined conversion's.
    Implicit,
    /// The entity satisfies an assertion of the call here.
    Witness,
}

impl Usage {
    /// Whether the entity's name or operator stands there, or else a macro that expands to it.
    pub fn is_named(self) -> bool {
        self < Usage::Implicit
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence<'db> {
    pub file: FileId,
    pub range: TextRange,
    pub usage: Usage,
    pub meaning: Meaning<'db>,
}

impl Analysis {
    /// The occurrences in this file of what stands at an offset.
    pub fn highlights(&self, file: FileId, offset: TextSize) -> Result<Vec<(TextRange, Usage)>, Cancelled> {
        self.with_file(file, |db, file| {
            let names = Names::new(db, file);
            let Some((_, meanings)) = names.at(offset) else { return Vec::new() };
            let is_wanted = |it: &Occurrence| meanings.iter().any(|meaning| meaning.key == it.meaning.key);
            let named = names.occurrences().into_iter().filter(|it| it.usage.is_named() && is_wanted(it));
            let mut found: Vec<_> = named.map(|it| (it.range, it.usage)).collect();
            found.dedup_by_key(|&mut (range, _)| range);
            found
        })
    }
}

impl<'db> Names<'db> {
    /// The name at an offset, with its meaning or, if it does not resolve, its candidates, best first. A name in a
    /// macro's body has the meanings of all its expansions.
    pub fn at(self, offset: TextSize) -> Option<(TextRange, Vec<Meaning<'db>>)> {
        let written = self.view.pointed(offset).and_then(|pointed| self.meanings_of(pointed));
        let of_macro = || {
            let found = self.macros().into_iter().filter(|it| it.range.contains_inclusive(offset));
            let found = found.max_by_key(|it| it.range.start())?;
            Some((found.range, vec![self.behind_macro(found).unwrap_or(found.meaning)]))
        };
        written.or_else(of_macro).or_else(|| self.implied_at(offset)).or_else(|| self.in_macro_body(offset))
    }

    pub(super) fn meanings_of(self, pointed: Pointed<'db>) -> Option<(TextRange, Vec<Meaning<'db>>)> {
        match pointed {
            Pointed::Use(expr, node) => {
                let decls = match expr.resolved.pick(node) {
                    Some(pick) => vec![pick.decl],
                    None => {
                        candidates::unresolved_names(self.view, expr).into_iter().find(|&(open, _)| open == node)?.1
                    }
                };
                let meanings = decls.into_iter().map(|decl| self.used(&expr.scope, decl)).collect();
                Some((self.view.range(expr.item, expr.source(node).focus?)?, meanings))
            }
            Pointed::NameRef(name_ref) => self.name_ref(name_ref).map(|it| (it.range, vec![it.meaning])),
        }
    }

    /// What a macro stands for if it only expands to its own name, as in C's `#define stdout stdout`.
    fn behind_macro(self, used: Occurrence<'db>) -> Option<Meaning<'db>> {
        let (source, name) = (&self.view.unit.source, used.meaning.name);
        let call = source.records.calls.iter().find(|it| it.site.file == used.file && it.site.range == used.range)?;
        if call.tokens.len() != 1 || source.tokens.get(call.tokens.start as usize)?.text != name {
            return None;
        }
        let meanings = self.occurrences().into_iter().filter(|it| it.range == used.range).map(|it| it.meaning);
        { meanings }.find(|meaning| meaning.name == name && meaning.key != used.meaning.key)
    }

    /// The occurrences in the main file, in the order of the text.
    pub fn occurrences(self) -> Vec<Occurrence<'db>> {
        let mut all = self.occurrences_with_included();
        all.retain(|it| it.file == self.view.unit.file);
        all
    }

    /// The occurrences in the main file and in the text that an `#include` brings in line.
    pub fn occurrences_with_included(self) -> Vec<Occurrence<'db>> {
        let mut all = Vec::new();
        self.for_each_occurrence(|it| all.push(it));
        all.sort_by_cached_key(|it| (it.file, it.range.start(), it.range.end(), it.usage));
        let mut seen = FxHashSet::default();
        all.retain(|it| seen.insert((it.file, it.range, it.meaning.key)));
        all
    }

    /// Visits what [`Names::occurrences_with_included`] returns, in no order and with repeats.
    pub fn for_each_occurrence(self, mut visit: impl FnMut(Occurrence<'db>)) {
        self.macros().into_iter().for_each(&mut visit);
        for report in reports(self.view.db, self.view.file) {
            report.name_refs.iter().filter_map(|name_ref| self.occurrence_of(name_ref)).for_each(&mut visit);
            report.exprs.iter().for_each(|expr| self.for_each_use(expr, &mut visit));
        }
    }

    /// The occurrence that a [`NameRef`] is, or `None` outside the main file.
    pub fn name_ref(self, name_ref: &NameRef) -> Option<Occurrence<'db>> {
        self.occurrence_of(name_ref).filter(|it| it.file == self.view.unit.file)
    }

    fn occurrence_of(self, name_ref: &NameRef) -> Option<Occurrence<'db>> {
        let usage = if name_ref.declared == Some(name_ref.place) { Usage::Declaration } else { Usage::Read };
        let FileRange { file, range } = self.view.site_of(name_ref.place)?;
        Some(Occurrence { file, range, usage, meaning: self.meaning_of(name_ref)? })
    }

    fn for_each_use(self, expr: &FullExpr, visit: &mut impl FnMut(Occurrence<'db>)) {
        self.view.db.unwind_if_revision_cancelled();
        let mut add = |span, usage, decl| {
            if let Some(FileRange { file, range }) =
                self.view.site_of(Place { part: Part::Main, item: expr.item, span })
            {
                visit(Occurrence { file, range, usage, meaning: self.used(&expr.scope, decl) });
            }
        };
        let usages = usages(expr);
        for pick in &expr.resolved.picks {
            let source = expr.source(pick.node);
            let span = source.focus.unwrap_or(source.span);
            let usage = if source.focus.is_some() { usages[pick.node.index()] } else { Usage::Implicit };
            if usage.is_named() || pick.decl.origin == Origin::Written && pick.decl.ty.as_function().is_some() {
                add(span, usage, pick.decl);
            }
            let witnesses = pick.solution.iter().flat_map(|solution| &solution.witnesses).map(|it| it.overload.decl);
            witnesses.filter(|decl| decl.origin == Origin::Written).for_each(|decl| add(span, Usage::Witness, decl));
        }
        for (node, route) in &expr.resolved.routes {
            route.conversions().for_each(|conversion| add(expr.source(*node).span, Usage::Implicit, conversion.decl));
        }
        for (node, candidates) in candidates::unresolved_names(self.view, expr) {
            let source = expr.source(node);
            candidates.into_iter().for_each(|decl| add(source.focus.unwrap_or(source.span), Usage::Candidate, decl));
        }
    }

    /// The occurrences of macros. The preprocessor records those that it looked up. The rest, in the bodies of other
    /// macros and in tests that come before the definition, are found by their spelling.
    pub fn macros(self) -> Vec<Occurrence<'db>> {
        let unit = self.view.unit;
        let records = &unit.source.records;
        let occurrence = |site: FileRange, usage, definition| {
            (site.file == unit.file).then(|| Occurrence {
                file: site.file,
                range: site.range,
                usage,
                meaning: self.of_macro(definition),
            })
        };
        let defined = records.definitions.iter().filter_map(|it| occurrence(macro_name(it)?, Usage::Declaration, it));
        let used = records.uses.iter().filter_map(|it| occurrence(it.site, Usage::Read, &it.definition));
        let mut all: Vec<Occurrence> = defined.chain(used).collect();

        let lexed = lexed(self.view.db, self.view.file);
        let known = unit.header_macros.macros().chain(&records.definitions);
        let known: FxHashMap<&str, &Macro> = known.map(|it| (it.name.as_str(), &**it)).collect();
        for directive in directives(lexed) {
            if !matches!(directive.keyword, "define" | "undef" | "if" | "ifdef" | "ifndef" | "elif") {
                continue;
            }
            for range in directive.words {
                let site = FileRange { file: unit.file, range };
                all.extend(known.get(&lexed.text()[range]).and_then(|it| occurrence(site, Usage::Read, it)));
            }
        }
        all.sort_by_key(|it| it.range.start());
        all.dedup_by_key(|it| it.range);
        all
    }
}

/// Whether each node of an expression is read, written or called.
fn usages(expr: &FullExpr) -> Vec<Usage> {
    let term = &expr.resolved.term;
    let mut usages = vec![Usage::Read; term.nodes.len()];
    for node in &term.nodes {
        let Node::Call { callee, arguments } = node else { continue };
        usages[callee.index()] = Usage::Call;
        if let (Node::Name(operator), Some(target)) = (term.node(*callee), arguments.first())
            && changes_its_object(*operator)
            && !operator.as_str().ends_with("{}")
        {
            usages[target.index()] = Usage::Write;
        }
    }
    usages
}
