//! Each place in a file that declares or uses something.

use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{FileId, FileRange, TextRange, TextSize, sym};
use rustc_hash::{FxHashMap, FxHashSet};

use super::meaning::macro_name;
use super::{Meaning, Names, directives};
use crate::check::{Mention, Site, reports};
use crate::decl::{Decl, Origin};
use crate::ide::cursor::Pointed;
use crate::resolve::{FailureKind, Node, NodeId};
use crate::unit::lexed;
use crate::{Analysis, Cancelled};

/// Where several fall on one token, the first of these counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Usage {
    Declaration,
    Write,
    Call,
    Read,
    /// A call that the language adds, such as a destructor's or a user-defined conversion's.
    Implicit,
    /// It satisfies an assertion of the call here.
    Witness,
}

impl Usage {
    /// Whether the entity's name or operator stands there, or else a macro that expands to it.
    pub fn is_named(self) -> bool {
        self < Usage::Implicit
    }
}

#[derive(Clone, Copy)]
pub(in crate::ide) struct Occurrence<'db> {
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
            named.map(|it| (it.range, it.usage)).collect()
        })
    }
}

impl<'db> Names<'db> {
    /// The name at an offset, with its meaning or, if it is ambiguous, each of those that tie.
    pub fn at(self, offset: TextSize) -> Option<(TextRange, Vec<Meaning<'db>>)> {
        let written = self.view.pointed(offset).and_then(|pointed| match pointed {
            Pointed::Use(site, node) => {
                let decls = site.resolved.pick(node).map_or_else(|| self.tied(site, node), |pick| vec![pick.decl]);
                let meanings = decls.into_iter().map(|decl| self.used(&site.scope, decl)).collect();
                Some((self.view.range(site.item, site.source(node).focus?)?, meanings))
            }
            Pointed::Mention(mention) => self.mention(mention).map(|it| (it.range, vec![it.meaning])),
        });
        written.or_else(|| {
            let found = self.macros().into_iter().filter(|it| it.range.contains_inclusive(offset));
            found.max_by_key(|it| it.range.start()).map(|it| (it.range, vec![it.meaning]))
        })
    }

    fn tied(self, site: &Site, node: NodeId) -> Vec<Decl> {
        let trace = self.view.trace(site);
        let Some(FailureKind::Ambiguous(tied)) = trace.failure.as_ref().map(|failure| &failure.kind) else {
            return Vec::new();
        };
        let choices = tied.iter().flat_map(|&reading| trace.readings.descendants(reading)).filter_map(|it| it.choice);
        let mut seen = FxHashSet::default();
        let decls = choices.filter(|choice| choice.node == node).map(|choice| choice.overload.decl);
        decls.filter(|&decl| seen.insert(decl)).collect()
    }

    /// In the order of the text.
    pub fn occurrences(self) -> Vec<Occurrence<'db>> {
        let mut all = self.macros();
        for report in reports(self.view.db, self.view.file) {
            all.extend(report.mentions.iter().filter_map(|mention| self.mention(mention)));
            report.sites.iter().for_each(|site| self.add_uses(site, &mut all));
        }
        all.sort_by_key(|it| (it.range.start(), it.range.end(), it.meaning.key, it.usage));
        all.dedup_by_key(|it| (it.range, it.meaning.key));
        all
    }

    pub fn mention(self, mention: &Mention) -> Option<Occurrence<'db>> {
        let usage = if mention.declared == Some(mention.place) { Usage::Declaration } else { Usage::Read };
        let range = self.view.range(mention.place.item, mention.place.span)?;
        Some(Occurrence { range, usage, meaning: self.mentioned(mention)? })
    }

    fn add_uses(self, site: &Site, all: &mut Vec<Occurrence<'db>>) {
        self.view.db.unwind_if_revision_cancelled();
        let usages = usages(site);
        for pick in &site.resolved.picks {
            let source = site.source(pick.node);
            let Some(range) = self.view.range(site.item, source.focus.unwrap_or(source.span)) else { continue };
            let usage = if source.focus.is_some() { usages[pick.node.index()] } else { Usage::Implicit };
            if usage.is_named() || pick.decl.origin == Origin::Written && pick.decl.ty.as_function().is_some() {
                all.push(Occurrence { range, usage, meaning: self.used(&site.scope, pick.decl) });
            }
            let witnesses = pick.solution.iter().flat_map(|solution| &solution.witnesses).map(|it| it.overload.decl);
            for decl in witnesses.filter(|decl| decl.origin == Origin::Written) {
                all.push(Occurrence { range, usage: Usage::Witness, meaning: self.used(&site.scope, decl) });
            }
        }
        for (node, route) in &site.resolved.routes {
            let Some(range) = self.view.range(site.item, site.source(*node).span) else { continue };
            let meanings = route.conversions().map(|conversion| self.used(&site.scope, conversion.decl));
            all.extend(meanings.map(|meaning| Occurrence { range, usage: Usage::Implicit, meaning }));
        }
    }

    /// The preprocessor records the names that it looked up. The rest, in the bodies of other macros and in tests
    /// that come before the definition, are found by their spelling.
    pub fn macros(self) -> Vec<Occurrence<'db>> {
        let unit = self.view.unit;
        let records = &unit.source.records;
        let occurrence = |site: FileRange, usage, definition| {
            (site.file == unit.file).then(|| Occurrence {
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

/// For each node, what its user does with it.
fn usages(site: &Site) -> Vec<Usage> {
    let term = &site.resolved.term;
    let mut usages = vec![Usage::Read; term.nodes.len()];
    for node in &term.nodes {
        let Node::Call { callee, arguments } = node else { continue };
        usages[callee.index()] = Usage::Call;
        if let (Node::Name(operator), Some(target)) = (term.node(*callee), arguments.first()) {
            let compares = [sym!("?==?"), sym!("?!=?"), sym!("?<=?"), sym!("?>=?")].contains(operator);
            if !compares && ["=?", "++", "--"].iter().any(|mark| operator.as_str().contains(mark)) {
                usages[target.index()] = Usage::Write;
            }
        }
    }
    usages
}
