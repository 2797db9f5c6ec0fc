//! Items, and the declarations of typedefs, functions and objects.

mod cursor;
mod functions;
mod initializers;
mod objects;
mod redeclarations;
pub(crate) mod special;
mod statics;
pub(crate) mod storage;
mod variables;

use std::sync::Arc;

use cfa_hir::{
    Declaration, Declarator, Definition, Expr, Forall, Group, Item, ItemId, ItemKind, ItemTree, Linkage, Name, Quals,
    Storage, TypeRefKind,
};
use cfa_resolve::Goal;
use cfa_types::scope::{DeclaredValue, Entry, Key, Status};
use cfa_types::{Decl, DeclKind, Origin, Ty};

pub(crate) use self::initializers::{initialize_plainly, initialize_statically};
pub(crate) use self::objects::{Object, compound_literal, initialize};
use crate::bodies::{FunctionHead, nested_function};
use crate::context::Context;
use crate::expressions::{Constant, evaluate};
use crate::library::actors::Receiver;
use crate::types::{self, Clause, FirstName, lower_clauses, with_clause};
use crate::{ConstantNeed, DeclarationFault, DiagnosticKind, Role, Subject, expressions};

/// What a file or a header puts around its items.
#[derive(Default)]
pub(crate) struct ItemContext {
    /// The origin of the functions and variables that are declared.
    pub origin: Origin,
    /// The prelude's structs get no generated functions.
    pub is_prelude: bool,
    /// The current item is written in a library's header.
    pub is_in_library: bool,
    pub receivers: Vec<Receiver>,
    linkage: Linkage,
    /// The open blocks, innermost last.
    blocks: Vec<ItemBlock>,
    later: variables::LaterTags,
}

/// A `forall( ... ) { ... }` or a `static { ... }`, which applies to each declaration inside it.
#[derive(Clone)]
struct ItemBlock {
    forall: Arc<Forall>,
    item: ItemId,
    /// The storage and the clause of this block together with those around it.
    storage: Storage,
    clause: Option<Arc<Clause>>,
}

impl ItemContext {
    pub fn new(items: &ItemTree, origin: Origin, is_prelude: bool) -> ItemContext {
        let receivers = items.iter().filter_map(|(_, item)| Receiver::defined_by(item)).collect();
        ItemContext { origin, is_prelude, receivers, later: variables::LaterTags::new(items), ..ItemContext::default() }
    }

    /// A declaration's storage, with what the blocks around it add.
    fn storage(&self, own: Storage) -> Storage {
        let added = self.blocks.last().map(|block| block.storage).unwrap_or_default();
        Storage { is_extern: own.is_extern | added.is_extern, is_static: own.is_static | added.is_static, ..own }
    }
}

/// Declares an item. For a function definition, returns what its body needs.
pub(crate) fn item(cx: &mut Context, item: &Item, id: ItemId, inherited: Linkage) -> Option<FunctionHead> {
    (cx.position.item, cx.items.linkage) = (id, item.linkage.unwrap_or(inherited));
    match &item.kind {
        _ if cx.effort.is_spent() => {}
        ItemKind::Declaration(written) => return declaration(cx, written),
        ItemKind::EnterBlock { forall, storage } => {
            // Reading the clause now reports its faults once, and even if the block is empty.
            let (clause, storage) = (distributed_clause(cx, forall), cx.items.storage(*storage));
            cx.items.blocks.push(ItemBlock { forall: Arc::new(forall.clone()), item: id, storage, clause });
        }
        ItemKind::LeaveBlock => drop(cx.items.blocks.pop()),
        ItemKind::Header(_) => {}
    }
    None
}

/// A declaration's own `forall`, after those of the blocks around it.
fn distributed_clause(cx: &mut Context, own: &Forall) -> Option<Arc<Clause>> {
    if own.is_empty() {
        return cx.items.blocks.last()?.clause.clone();
    }
    let blocks = cx.items.blocks.clone();
    let parts = blocks.iter().map(|block| (&*block.forall, block.item)).chain([(own, cx.position.item)]);
    lower_clauses(cx, &Vec::from_iter(parts))
}

pub(crate) fn declaration(cx: &mut Context, declaration: &Declaration) -> Option<FunctionHead> {
    match declaration {
        Declaration::Group(written) => {
            return cx.with_damage(cx.is_damaged || written.damaged, |cx| {
                types::with_site(cx, written, |cx| group(cx, written))
            });
        }
        Declaration::Trait(definition) => {
            let clause = distributed_clause(cx, &definition.forall);
            types::define_trait(cx, definition, clause.as_deref());
        }
        Declaration::StaticAssert(condition) if cx.is_reporting() => {
            static_assertion(cx, condition);
        }
        Declaration::StaticAssert(_) => {}
    }
    None
}

fn static_assertion(cx: &mut Context, condition: &Expr) {
    let resolved = expressions::resolve(cx, Role::Operand, Goal::Integral, |term| term.expr(condition));
    let fault = match evaluate(cx, condition) {
        _ if resolved.expr_type.has_failure => return,
        Constant::Value(0) => DeclarationFault::FailedAssertion,
        Constant::NotConstant => DeclarationFault::NotConstant(ConstantNeed::Assertion),
        Constant::Value(_) | Constant::Unknown => return,
    };
    cx.error(condition.span, DiagnosticKind::InvalidDeclaration(fault));
}

fn group(cx: &mut Context, group: &Group) -> Option<FunctionHead> {
    let shared_clause = distributed_clause(cx, &group.forall);
    let (base, clause) = specifier(cx, group, shared_clause.as_deref());
    storage::check_restrict(cx, group, base);
    let mut head = None;
    for declarator in &group.declarators {
        let Some(name) = declarator.name else { continue };
        if group.storage.has_layout_attribute || group.storage.is_typedef && types::is_attributed(&cx.scope, base) {
            cx.scope.add(Key::Attributed(name.text), Entry::Type(base), None);
        }
        if group.storage.is_typedef {
            typedef(cx, name, declarator, base, clause);
            continue;
        }
        let typed = types::lower_declarator(cx, name, declarator, base, clause);
        special::check_name(cx, name, typed.decl.ty);
        if typed.decl.kind != DeclKind::Function {
            storage::check_variable(cx, group.storage, name.span);
            variables::declare_variable(cx, name, typed.decl, group, declarator);
            continue;
        }
        functions::declare_function(cx, name, &typed, group.storage, declarator);
        if let Definition::Function(body) = &declarator.definition
            && cx.is_reporting()
        {
            let own = FunctionHead::new(typed, clause.and(shared_clause.clone()));
            match body {
                Some(body) => nested_function(cx, &own, body),
                None => head = Some(own),
            }
        }
    }
    head
}

/// The type that a group's declarators share, and the `forall` that is left for them. An aggregate that is being
/// declared takes the `forall`, unless it is a function's result.
pub(crate) fn specifier<'c>(cx: &mut Context, group: &Group, clause: Option<&'c Clause>) -> (Ty, Option<&'c Clause>) {
    let first_name = group.declarators.first().and_then(|declarator| declarator.name);
    let first_name = first_name.map(|name| FirstName { name: name.text, is_typedef: group.storage.is_typedef });
    let quals = group.base.quals.without(Quals::RESTRICT);
    let declares_function = group.declarators.iter().any(|it| matches!(it.ty.kind, TypeRefKind::Function(_)));
    match &group.base.kind {
        TypeRefKind::Aggregate(aggregate)
            if !declares_function && (aggregate.members.is_some() || group.declarators.is_empty()) =>
        {
            let ty = match aggregate.members {
                None if cx.types.enclosing.is_empty() => types::forward_declaration(cx, aggregate, clause),
                _ => types::lower_aggregate(cx, aggregate, clause, first_name),
            };
            (ty.qualified(quals), None)
        }
        TypeRefKind::Enum(enumeration) => (types::lower_enum(cx, enumeration, first_name).qualified(quals), clause),
        _ => (with_clause(cx, clause, |cx| types::lower_type(cx, &group.base)), clause),
    }
}

pub(crate) fn typedef(cx: &mut Context, name: Name, declarator: &Declarator, base: Ty, clause: Option<&Clause>) {
    let ty = with_clause(cx, clause, |cx| types::lower_over(cx, &declarator.ty, base));
    let ty = types::within_limits(cx, name, types::with_binder(ty, clause.map(|clause| clause.binder)));
    let key = cx.types.enclosing.last().map_or(Key::Type(name.text), |&outer| Key::Nested(outer, name.text));
    let place = Some(cx.place(name.span));
    // A tag's own name needs no second spelling.
    let named = if ty.tag().is_some_and(|tag| tag.name == Some(name.text)) { ty } else { ty.named(name.text) };
    cx.name_ref(name.span, Subject::Type(named), place);
    if !cx.is_reporting() || redeclarations::check_typedef(cx, name, key, ty) {
        cx.scope.add(key, Entry::Type(named), place);
    }
}

/// Declares a value that can have no storage class, such as an enumerator.
pub(crate) fn declare(cx: &mut Context, name: Name, decl: Decl, status: Status) {
    declare_value(cx, name, DeclaredValue { status, ..DeclaredValue::new(decl) });
}

/// Declares a function, a variable or an enumerator that the user wrote, with the linkage that is in force.
fn declare_value(cx: &mut Context, name: Name, declared: DeclaredValue) {
    // The compiler looks at a local's linkage only to name it.
    let linkage = if cx.function.is_some() { Linkage::Cforall } else { cx.items.linkage };
    let (declared, decl, place) = (DeclaredValue { linkage, ..declared }, declared.decl, Some(cx.place(name.span)));
    if cx.is_reporting() {
        special::check_conversion_cycle(cx, name, decl);
        redeclarations::check_value(cx, name, declared);
        if cx.effort.is_spent() {
            return;
        }
        cx.name_ref(name.span, Subject::Value(decl), place);
    }
    cx.scope.declare(declared, place);
}

/// Defines a variable that a statement brings, such as a loop's index.
pub(crate) fn define_variable(cx: &mut Context, name: Name, ty: Ty) {
    declare(cx, name, Decl::new(name.text, ty, DeclKind::Variable, Origin::Written), Status::Defined);
}
