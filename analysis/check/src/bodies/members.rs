//! The members of the object in a constructor or a destructor.
//!
//! The compiler constructs or destroys each member that the body does not. It goes by the order of the text alone, so a
//! member that the body does construct may not be named before that:
//!
//! ```cfa
//! void ?{}( point & p ) { p.x = 1; (p.x){ 2 }; }  // `p.x` is used before it is constructed
//! ```

use cfa_hir::{Place, Span};
use cfa_resolve::{Node, NodeId, Resolved};
use cfa_syntax::Symbol;
use cfa_types::scope::Operation;
use cfa_types::{Decl, DeclKind, Lifecycle, Tag, TagKind, TyKind};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::FunctionHead;
use crate::context::Context;
use crate::expressions::lifecycle::{is_copy, missing_operation};
use crate::{DiagnosticKind, FullExpr, MemberFault, Role};

/// Checks a function whose body gave the report's expressions from `first_expr` on.
pub(super) fn check(cx: &mut Context, head: &FunctionHead, first_expr: usize) -> Option<()> {
    let signature = head.decl.ty.signature()?;
    let operation = match Lifecycle::of(head.decl.name)? {
        Lifecycle::Constructor if is_copy(signature) => Operation::Copy,
        Lifecycle::Constructor => Operation::DefaultConstruct,
        Lifecycle::Destructor => Operation::Destroy,
        Lifecycle::Assignment => return None,
    };
    let object = signature.parameters.first()?.referent()?;
    let definition = cx.scope.aggregate(object.tag().filter(|tag| tag.kind == TagKind::Struct)?)?.clone();
    let this = head.locals.iter().map(|it| it.decl).find(|it| Some(it.name) == head.decl.parameter_name(0));
    let mut scan = Scan::new(head.decl.name, this, definition.tag);
    for expr in cx.report.exprs.get(first_expr..)? {
        scan.expression(expr)?;
    }
    for (&name, &span) in &scan.early_uses {
        let mut namesakes = definition.fields_named(Some(name));
        if let (Some(field), None) = (namesakes.next(), namesakes.next())
            && operation != Operation::Destroy
            && scan.is_handled(Some(name))
        {
            let kind = DiagnosticKind::UnconstructedMember(MemberFault::UsedBeforeConstruction(name));
            cx.error_in_item(span, kind, field.place);
        }
    }
    for field in definition.fields().iter().filter(|field| !scan.is_handled(field.name)) {
        let ty = definition.field_ty(field, object).innermost_element();
        if missing_operation(cx, ty, operation).is_some() {
            let kind = DiagnosticKind::UnconstructedMember(MemberFault::Lacks { name: field.name, ty, operation });
            let Place { span, .. } = cx.scope.link_of(head.decl)?.place?;
            cx.error_in_item(span, kind, field.place);
            break;
        }
    }
    Some(())
}

/// What a body does with the members of its object.
struct Scan {
    /// The name of the function, which is also what it calls for a member.
    function: Symbol,
    /// The parameter that refers to the object, if it has a name.
    this: Option<Decl>,
    tag: Tag,
    /// The members that the body has constructed or destroyed so far. `None` stands for all the `inline` ones.
    handled: FxHashSet<Option<Symbol>>,
    /// The body has handed the whole object to another constructor or destructor.
    has_delegated: bool,
    /// The first use of each member that was not yet handled.
    early_uses: IndexMap<Symbol, Span>,
}

impl Scan {
    fn new(function: Symbol, this: Option<Decl>, tag: Tag) -> Scan {
        Scan { function, this, tag, handled: FxHashSet::default(), has_delegated: false, early_uses: IndexMap::new() }
    }

    fn is_handled(&self, member: Option<Symbol>) -> bool {
        self.has_delegated || self.handled.contains(&member)
    }

    /// Returns `None` if it is no longer sure what the body does.
    fn expression(&mut self, expr: &FullExpr) -> Option<()> {
        let resolved = &expr.resolved;
        let (root, ty) = (resolved.term.root(), resolved.expr_type.ty.without_references());
        let opens_namesake = expr.role == Role::With && ty.tag() == Some(self.tag) && !self.is_this(resolved, root);
        if expr.is_damaged || resolved.expr_type.has_failure || ty.is_unknown() || opens_namesake {
            return None;
        }
        // Users come before their operands, so `(p.x){ p.x }` is no early use.
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(node) = pending.pop().filter(|_| expr.role != Role::Unevaluated) {
            if let Node::Call { callee, arguments } = resolved.term.node(node)
                && resolved.term.node(*callee).name() == Some(self.function)
            {
                self.handle(resolved, *arguments.first()?)?;
            } else if let Some(name) = self.member(resolved, node).filter(|&name| !self.is_handled(Some(name))) {
                self.early_uses.entry(name).or_insert(expr.source(node).span);
            }
            pending.extend(resolved.term.node(node).operands().into_iter().rev().filter(|&it| seen.insert(it)));
        }
        Some(())
    }

    fn handle(&mut self, resolved: &Resolved, target: NodeId) -> Option<()> {
        let (ty, target) = (resolved.value(target)?.ty.without_references(), without_casts(resolved, target));
        if matches!(ty.kind(), TyKind::Tuple(_)) {
            return None;
        } else if self.is_this(resolved, target) {
            self.has_delegated |= ty.tag() == Some(self.tag);
            self.handled.insert(None);
        } else if let Some(name) = self.member(resolved, target) {
            self.handled.insert(Some(name));
        }
        Some(())
    }

    fn is_this(&self, resolved: &Resolved, node: NodeId) -> bool {
        let node = without_casts(resolved, node);
        resolved.pick(node).is_some_and(|pick| Some(pick.decl) == self.this)
    }

    /// The member of the object that a node names, directly or through `with`.
    fn member(&self, resolved: &Resolved, node: NodeId) -> Option<Symbol> {
        let decl = resolved.pick(node)?.decl;
        let is_of_this = match *resolved.term.node(node) {
            Node::Member(base, _) => self.is_this(resolved, base),
            _ => true,
        };
        matches!(decl.kind, DeclKind::Member { owner, .. } if owner == self.tag && is_of_this).then_some(decl.name)
    }
}

fn without_casts(resolved: &Resolved, mut node: NodeId) -> NodeId {
    while let Node::Cast(_, _, operand) = *resolved.term.node(node) {
        node = operand;
    }
    node
}
