//! Many variables and prototypes in a row at file scope are walked in runs, each with a report and a receipt of its own.
//! After an edit to one, the other runs only declare their names again.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::receipts::{Receipt, Receipts};
use super::{Checker, Report, file_declarations};
use crate::db::{Db, with_resolver};
use crate::decl::Part;
use crate::files::SourceFile;
use crate::hir::{Declaration, Item, ItemKind, Linkage, TypeRefKind};
use crate::intern::fingerprint;
use crate::scope::{Scope, watched};
use crate::unit::unit;

/// Fewer are not worth a receipt.
const LEAST_ITEMS: usize = 16;
const MOST_ITEMS: usize = 256;
/// One item in so many ends its run. It is drawn by its own digest, so that a new item moves no distant cut.
const ENDS_ONE_IN: u64 = 64;

pub(super) struct Run {
    pub items: Range<u32>,
    pub receipt: Option<Arc<Receipt>>,
    /// Before its first item.
    scope: Scope,
    unique_lengths: u64,
    /// Empty while a receipt stands in for the walk.
    report: OnceLock<Report>,
}

impl Run {
    pub fn report(&self, db: &dyn Db, file: SourceFile) -> &Report {
        // Queries are asked outside the lock, so that no thread waits for one while it holds the other.
        let (items, last_scope) = (&unit(db, file).lowered.items, &file_declarations(db, file).scope);
        self.report.get_or_init(|| {
            with_resolver(db, |context| {
                let mut checker = Checker::new(context, self.scope.clone(), Part::Main);
                (checker.unique_lengths, checker.detaches_sites) = (self.unique_lengths, true);
                let items = &items[self.items.start as usize..self.items.end as usize];
                checker.run_items(db.receipts(), items, self.items.start);
                checker.report.attach(last_scope);
                checker.report
            })
        })
    }

    pub fn attach(&mut self, last_scope: &Scope) {
        self.scope.attach(last_scope);
        self.report.get_mut().into_iter().for_each(|report| report.attach(last_scope));
    }
}

impl Checker<'_> {
    /// Walks the run that starts at an item, if one does. Its scopes are detached.
    pub(super) fn run(&mut self, receipts: &Receipts, all: &[Arc<Item>], first: u32) -> Option<Run> {
        let items = leading_run(&all[first as usize..]).filter(|_| self.blocks.is_empty())?;
        let (scope, unique_lengths) = (self.scope.detached(), self.unique_lengths);
        let setting = fingerprint(&(scope.setting(), unique_lengths));
        let digest = items.iter().fold(setting, |all, item| fingerprint(&(all, item.digest)));
        let range = first..first + items.len() as u32;
        let mut run = Run { items: range, receipt: None, scope, unique_lengths, report: OnceLock::new() };
        run.receipt = receipts.find(digest, &self.scope).filter(|receipt| receipt.is_quiet());
        if let Some(receipt) = &run.receipt {
            receipt.declare_in(&mut self.scope, first);
            return Some(run);
        }

        let (start, others) = (self.scope.clone(), std::mem::take(&mut self.report));
        self.resolutions = Some(Vec::new());
        let ((), keys) = watched(|| self.run_items(receipts, items, first));
        let resolutions = self.resolutions.take().unwrap_or_default();
        if self.report.excess_steps == 0 && self.unique_lengths == unique_lengths {
            run.receipt = Receipt::new(&start, Some(&self.scope), first, keys, resolutions, &[])
                .map(|receipt| receipts.add(digest, receipt));
        }
        run.report = std::mem::replace(&mut self.report, others).into();
        Some(run)
    }

    fn run_items(&mut self, receipts: &Receipts, items: &[Arc<Item>], first: u32) {
        receipts.count_walk();
        for (item, index) in items.iter().zip(first..) {
            self.file_item(item, index, Linkage::Cforall);
        }
    }
}

fn leading_run(items: &[Arc<Item>]) -> Option<&[Arc<Item>]> {
    let mut length = 0;
    for digest in items.iter().take(MOST_ITEMS).map_while(|item| item.digest.filter(|_| declares_values(item))) {
        length += 1;
        if length >= LEAST_ITEMS && digest.is_multiple_of(ENDS_ONE_IN) {
            break;
        }
    }
    (length >= LEAST_ITEMS).then(|| &items[..length])
}

/// A type's declaration would cost its run the receipt. One that hides in an expression still does.
fn declares_values(item: &Item) -> bool {
    let ItemKind::Declaration(Declaration::Group(group)) = &item.kind else { return false };
    let defines_type = match &group.base.kind {
        TypeRefKind::Aggregate(aggregate) => aggregate.members.is_some(),
        TypeRefKind::Enum(enumeration) => enumeration.enumerators.is_some(),
        _ => false,
    };
    !(defines_type || group.storage.is_typedef || group.declarators.is_empty())
}
