//! The queries that run the walk: once for each header, once for a file's items, and once for each function's body.
//!
//! Typing in a body leaves the item tree equal, so only that body is checked again. An edit at file scope walks every
//! body again, but resolves only the expressions whose lookups have changed.

use std::sync::Arc;

use cfa_base::{Config, Db, Prelude, SourceFile};
use cfa_hir::{
    Body, FileItems, Header, HeaderRole, ItemId, ItemKind, Linkage, Part, header_unit, item_tree, prelude_headers, unit,
};
use cfa_types::scope::{CurrentScope, Environment, Operators, Scope};
use cfa_types::{Decl, Origin};

use crate::bodies::{self, FunctionHead};
use crate::context::Context;
use crate::declarations::{self, ItemContext};
use crate::{Report, checks};

/// A header, with the declarations before it. Files that start with the same includes share these.
#[salsa::interned(revisions = 64)]
struct HeaderInScope<'db> {
    #[returns(copy)]
    header: Header<'db>,
    #[returns(copy)]
    before: Environment<'db>,
    #[returns(copy)]
    part: Part,
    #[returns(copy)]
    linkage: Linkage,
    #[returns(copy)]
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
struct HeaderScope<'db> {
    after: Environment<'db>,
    /// The steps that count against the limit of each file that includes the header.
    excess_steps: usize,
}

#[salsa::tracked(returns(copy))]
fn header_scope<'db>(db: &'db dyn Db, inclusion: HeaderInScope<'db>) -> HeaderScope<'db> {
    let header = inclusion.header(db);
    let _span = tracing::debug_span!("header_scope", file = ?header.file(db)).entered();
    let items = &header_unit(db, header).lowered.item_tree();
    let mut cx = Context::new(db, CurrentScope::new(db, inclusion.before(db)), inclusion.part(db), None);
    cx.items = ItemContext::new(items, inclusion.origin(db), header.role(db) == HeaderRole::Prelude);
    for (id, item) in items.iter() {
        declarations::item(&mut cx, item, id, inclusion.linkage(db));
    }
    HeaderScope { after: cx.scope.whole_environment(db), excess_steps: cx.effort.excess_steps() }
}

/// The environment that a file starts in.
fn after_prelude<'db>(db: &'db dyn Db, config: &Arc<Config>) -> Environment<'db> {
    let is_installed = matches!(config.prelude, Prelude::Installed { .. });
    let operators = if is_installed { Operators::Declared } else { Operators::BuiltIn };
    let mut environment = Environment::empty(db, operators, config.rules);
    for (&header, position) in prelude_headers(db, config).iter().zip(0..) {
        let (linkage, origin) = match position {
            0 if is_installed => (Linkage::Cforall, Origin::BuiltIn),
            1 if is_installed => (Linkage::C, Origin::Written),
            2 if is_installed => (Linkage::Cforall, Origin::Intrinsic),
            _ => (Linkage::Cforall, Origin::Written),
        };
        let inclusion = HeaderInScope::new(db, header, environment, Part::Header(position), linkage, origin);
        environment = header_scope(db, inclusion).after;
    }
    environment
}

#[derive(salsa::SalsaValue)]
pub struct FileScope<'db> {
    /// The report of everything outside function bodies.
    pub(crate) report: Report<'db>,
    /// The scope at the end of the file.
    pub scope: Scope,
    pub environment: Environment<'db>,
    /// The function definitions in order, each paired with its item.
    pub(crate) functions: Vec<(ItemId, FunctionId<'db>)>,
}

/// A function definition at file scope. It is known by its name and type, so a new one above it leaves it the same.
#[salsa::tracked]
pub(crate) struct FunctionId<'db> {
    #[returns(copy)]
    file: SourceFile,
    #[returns(copy)]
    decl: Decl,
    #[tracked]
    #[returns(copy)]
    item: ItemId,
    #[tracked]
    #[no_eq]
    head: FunctionHead,
    /// The scope just after the function is declared.
    #[tracked]
    #[no_eq]
    scope: CurrentScope<'db>,
}

#[salsa::tracked(no_eq)]
pub fn file_scope<'db>(db: &'db dyn Db, file: SourceFile) -> FileScope<'db> {
    let _span = tracing::debug_span!("file_scope", file = ?file.name(db)).entered();
    let config = file.config(db);
    let first_header = prelude_headers(db, config).len() as u32;
    let mut cx = Context::new(db, CurrentScope::new(db, after_prelude(db, config)), Part::Main, None);
    let FileItems { items, headers } = item_tree(db, file);
    cx.items = ItemContext::new(items, Origin::Written, false);
    let mut functions = Vec::new();
    for (id, item) in items.iter() {
        let (head, mut header_steps) = (declarations::item(&mut cx, item, id, Linkage::Cforall), 0);
        if let ItemKind::Header(nth) = item.kind
            && let Some(&header) = headers.get(nth as usize)
        {
            let (before, part) = (cx.scope.whole_environment(db), Part::Header(first_header + nth));
            let linkage = item.linkage.unwrap_or(Linkage::Cforall);
            let included = header_scope(db, HeaderInScope::new(db, header, before, part, linkage, Origin::Written));
            (cx.scope, header_steps) = (CurrentScope::new(db, included.after), included.excess_steps);
        }
        if !cx.afford(header_steps) {
            break;
        }
        if let Some(head) = head {
            // The bodies that follow share an environment only if it is made here.
            cx.scope.environment(db);
            functions.push((id, FunctionId::new(db, file, head.decl, id, head, cx.scope.clone())));
        }
    }
    checks::warnings::warn_of_items(items, &mut cx.report.diagnostics);
    FileScope {
        scope: Scope::clone(&cx.scope),
        environment: cx.scope.whole_environment(db),
        report: cx.finish(),
        functions,
    }
}

/// A body's spans count from its own statements, so it stays equal while other code is edited.
#[salsa::tracked]
fn body<'db>(db: &'db dyn Db, function: FunctionId<'db>) -> Option<Arc<Body>> {
    unit(db, function.file(db)).lowered.body(function.item(db)).cloned()
}

#[salsa::tracked(no_eq)]
pub(crate) fn check_body<'db>(db: &'db dyn Db, function: FunctionId<'db>) -> Report<'db> {
    let _span = tracing::debug_span!("check_body", function = %function.decl(db).name).entered();
    let mut cx = Context::new(db, function.scope(db).clone(), Part::Main, Some(function.item(db)));
    if let Some(body) = body(db, function) {
        bodies::function_body(&mut cx, function.head(db), body);
    }
    // A walk that was given up has not seen the whole body.
    if !cx.effort.is_spent() {
        checks::run(&mut cx.report);
    }
    cx.finish()
}
