//! The queries that run the walk: once for each header, once for a file's items, and once for each function's body.
//!
//! Typing in a body leaves the item tree equal, so only that body is checked again. An edit at file scope walks every
//! body again, but resolves only the expressions whose lookups have changed.

use std::sync::Arc;

use cfa_base::{Config, Db, Prelude, SourceFile};
use cfa_hir::{
    Body, Header, HeaderRole, ItemId, ItemKind, Linkage, Part, Place, Span, header_unit, item_tree, prelude_headers,
    unit,
};
use cfa_types::scope::{CurrentScope, Environment, Operators, Scope};
use cfa_types::{Decl, Origin};

use crate::bodies::{self, FunctionHead};
use crate::context::Context;
use crate::declarations::{self, ItemContext};
use crate::{Report, checks};

/// A header, with the declarations before it. Files that start with the same includes share these.
#[salsa::interned(revisions = 64)]
pub(crate) struct HeaderInScope<'db> {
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

#[derive(salsa::SalsaValue)]
pub(crate) struct HeaderScope<'db> {
    after: Environment<'db>,
    /// The report of the project's own items, outside function bodies.
    pub report: Report<'db>,
    pub functions: Vec<FunctionId<'db>>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn header_scope<'db>(db: &'db dyn Db, inclusion: HeaderInScope<'db>) -> HeaderScope<'db> {
    let (header, part) = (inclusion.header(db), inclusion.part(db));
    let _span = tracing::debug_span!("header_scope", file = ?header.file(db)).entered();
    let unit = header_unit(db, header);
    let items = &unit.lowered.item_tree();
    let mut cx = Context::new(db, CurrentScope::new(db, inclusion.before(db)), part, None);
    cx.items = ItemContext::new(items, inclusion.origin(db), header.role(db) == HeaderRole::Prelude);
    let mut functions = Vec::new();
    for (id, item) in items.iter() {
        cx.items.is_in_library = !unit.is_own(id);
        if let Some(head) = declarations::item(&mut cx, item, id, inclusion.linkage(db)) {
            functions.push(function_id(&mut cx, Owner::Header(header, part), head));
        }
    }
    HeaderScope { after: cx.scope.whole_environment(db), report: cx.finish(), functions }
}

/// The environment after a header, and the steps that the header counts against each includer's limit. An edit to a
/// header's comments or bodies leaves these equal.
#[salsa::tracked(returns(copy))]
fn header_effect<'db>(db: &'db dyn Db, inclusion: HeaderInScope<'db>) -> (Environment<'db>, usize) {
    let scope = header_scope(db, inclusion);
    (scope.after, scope.report.excess_steps)
}

/// The environment that a file starts in. Adds the prelude's headers to `headers`.
fn after_prelude<'db>(
    db: &'db dyn Db,
    config: &Arc<Config>,
    headers: &mut Vec<HeaderInScope<'db>>,
) -> Environment<'db> {
    let is_installed = matches!(config.prelude, Prelude::Installed { .. });
    let operators = if is_installed { Operators::Declared } else { Operators::BuiltIn };
    let mut environment = Environment::empty(db, operators, config.rules, config.data_model);
    for (&header, position) in prelude_headers(db, config).iter().zip(0..) {
        let (linkage, origin) = match position {
            0 if is_installed => (Linkage::Cforall, Origin::BuiltIn),
            1 if is_installed => (Linkage::C, Origin::Written),
            2 if is_installed => (Linkage::Cforall, Origin::Intrinsic),
            _ => (Linkage::Cforall, Origin::Written),
        };
        let inclusion = HeaderInScope::new(db, header, environment, Part::Header(position), linkage, origin);
        (environment, _) = header_effect(db, inclusion);
        headers.push(inclusion);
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
    /// The headers that the prelude and the file itself include.
    pub(crate) headers: Vec<HeaderInScope<'db>>,
}

/// The text that a function is defined in.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(crate) enum Owner<'db> {
    File(SourceFile),
    Header(Header<'db>, Part),
}

/// A function definition at file scope. It is known by its name and type, so a new one above it leaves it the same.
#[salsa::tracked]
pub(crate) struct FunctionId<'db> {
    #[returns(copy)]
    owner: Owner<'db>,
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

impl FunctionId<'_> {
    /// The first token of the definition.
    pub fn place(self, db: &dyn Db) -> Place {
        let part = match self.owner(db) {
            Owner::File(_) => Part::Main,
            Owner::Header(_, part) => part,
        };
        Place { part, item: self.item(db), span: Span::FIRST_TOKEN }
    }
}

/// Identifies the function that the walk has just declared.
fn function_id<'db>(cx: &mut Context<'db>, owner: Owner<'db>, head: FunctionHead) -> FunctionId<'db> {
    // The bodies that follow share an environment only if it is made here.
    cx.scope.environment(cx.db);
    FunctionId::new(cx.db, owner, head.decl, cx.position.item, head, cx.scope.clone())
}

#[salsa::tracked(no_eq)]
pub fn file_scope<'db>(db: &'db dyn Db, file: SourceFile) -> FileScope<'db> {
    let _span = tracing::debug_span!("file_scope", file = ?file.name(db)).entered();
    let mut read_headers = Vec::new();
    let start = after_prelude(db, file.config(db), &mut read_headers);
    let first_header = read_headers.len() as u32;
    let mut cx = Context::new(db, CurrentScope::new(db, start), Part::Main, None);
    let file_items = item_tree(db, file);
    let (items, headers) = (&file_items.items, &file_items.headers);
    cx.items = ItemContext::new(items, Origin::Written, false);
    let mut functions = Vec::new();
    for (position, (id, item)) in items.iter().enumerate() {
        // The text of a header's includer is read as a library's is, only for what it declares.
        cx.items.is_in_library = !file_items.is_own(position);
        let (head, mut header_steps) = (declarations::item(&mut cx, item, id, Linkage::Cforall), 0);
        if let ItemKind::Header(nth) = item.kind
            && let Some(&header) = headers.get(nth as usize)
        {
            let (before, part) = (cx.scope.whole_environment(db), Part::Header(first_header + nth));
            let linkage = item.linkage.unwrap_or(Linkage::Cforall);
            let inclusion = HeaderInScope::new(db, header, before, part, linkage, Origin::Written);
            let (after, steps) = header_effect(db, inclusion);
            (cx.scope, header_steps) = (CurrentScope::new(db, after), steps);
            read_headers.extend(cx.is_reporting().then_some(inclusion));
        }
        if !cx.afford(header_steps) {
            break;
        }
        if let Some(head) = head {
            functions.push((id, function_id(&mut cx, Owner::File(file), head)));
        }
    }
    checks::warnings::warn_of_items(items, &mut cx.report.diagnostics);
    FileScope {
        scope: Scope::clone(&cx.scope),
        environment: cx.scope.whole_environment(db),
        report: cx.finish(),
        functions,
        headers: read_headers,
    }
}

/// A body's spans count from its own statements, so it stays equal while other code is edited.
#[salsa::tracked]
fn body<'db>(db: &'db dyn Db, function: FunctionId<'db>) -> Option<Arc<Body>> {
    let lowered = match function.owner(db) {
        Owner::File(file) => &unit(db, file).lowered,
        Owner::Header(header, _) => &header_unit(db, header).lowered,
    };
    lowered.body(function.item(db)).cloned()
}

#[salsa::tracked(no_eq)]
pub(crate) fn check_body<'db>(db: &'db dyn Db, function: FunctionId<'db>) -> Report<'db> {
    let _span = tracing::debug_span!("check_body", function = %function.decl(db).name).entered();
    let Place { part, item, .. } = function.place(db);
    let mut cx = Context::new(db, function.scope(db).clone(), part, Some(item));
    if let Some(body) = body(db, function) {
        bodies::function_body(&mut cx, function.head(db), body);
    }
    // A walk that was given up has not seen the whole body.
    if !cx.effort.is_spent() {
        checks::run(&mut cx.report);
    }
    cx.finish()
}
