//! Reads one version's resolution of a use.

use cfa_check::{FullExpr, Role};
use cfa_hir::{Place, Span};
use cfa_resolve::{FailureKind, Node, NodeId, Pass, Reading};
use cfa_syntax::FileRange;
use cfa_types::{Decl, Lifecycle, Origin, Ty};
use rustc_hash::FxHashMap;

use super::Meaning;
use crate::explain::{Explainer, words};
use crate::{Author, Declared, Verdict};

/// How many of the declarations that tie are named.
const MAX_TIED: usize = 4;
/// A longer left operand is not shown with its operator.
const MAX_TOKENS_BEFORE: u32 = 6;

/// The callee of a call, looking through casts. Any other node stands for itself.
pub(super) fn chooser_under(expr: &FullExpr, mut node: NodeId) -> NodeId {
    loop {
        match *expr.resolved.term.node(node) {
            Node::Cast(_, _, operand) | Node::Initialize(_, operand) | Node::Construct(operand) => node = operand,
            Node::Call { callee, .. } => return callee,
            _ => return node,
        }
    }
}

pub(super) struct Side<'a> {
    pub cx: Explainer<'a>,
    /// The readings of the casts, of the initializer, and of the calls that choose nothing.
    plain: FxHashMap<NodeId, &'a Reading>,
}

impl<'a> Side<'a> {
    pub fn new(cx: Explainer<'a>) -> Side<'a> {
        let readings = cx.trace.winner.into_iter().flat_map(|winner| cx.trace.readings.descendants(winner));
        let plain = readings.filter(|it| cx.trace.choice(cx.term, it).is_none()).map(|it| (it.node, it)).collect();
        Side { cx, plain }
    }

    pub fn reading(&self, node: NodeId) -> Option<&'a Reading> {
        self.cx.chosen(node).or_else(|| self.plain.get(&node).copied())
    }

    pub fn decl(&self, node: NodeId) -> Option<Decl> {
        Some(self.cx.overload(self.cx.chosen(node)?, node)?.decl)
    }

    /// The place of a use, and whether its start is left out. Of a chain such as `sout | a | b`, only the last link counts.
    pub fn site(&self, node: NodeId) -> Option<(FileRange, bool)> {
        let Explainer { view, expr, .. } = self.cx;
        let whole = expr.source(self.cx.expression(node)).span;
        let focus =
            expr.source(node).focus.filter(|it| it.start > whole.start + MAX_TOKENS_BEFORE && it.end < whole.end);
        let span = Span { start: focus.unwrap_or(whole).start, ..whole };
        Some((view.site_of(Place { part: expr.part, item: expr.item, span })?, focus.is_some()))
    }

    /// Whether a node is one of C's own operators that the language adds, as for `return` or a condition. To the user
    /// that is a conversion, and not a call.
    pub fn is_implicit(&self, node: NodeId) -> bool {
        let is_construction = matches!(self.cx.expr.role, Role::Construction(_))
            && self.cx.name(node) == Some(Lifecycle::Constructor.name());
        (!self.cx.is_written(node) || is_construction) && self.decl(node).is_some_and(Decl::is_intrinsic)
    }

    /// The type of a value, and the type that it is converted to. `...` takes any as it is.
    pub fn conversion(&self, reading: &Reading, pass: &Pass) -> (Ty, Option<Ty>) {
        let plain = |ty: Ty| match words::plain(reading.env.apply(ty)).decayed().canonical() {
            // This is C's way to name a constant.
            ty if ty.is_c_enum() && ty.tag().is_some_and(|tag| tag.name.is_none()) => Ty::int(),
            ty => ty.unqualified(),
        };
        (plain(pass.from), pass.to.map(plain))
    }

    /// The node at which the error is to be seen.
    pub fn culprit(&self) -> Option<NodeId> {
        let failure = self.cx.trace.failure.as_ref()?;
        let deleted = match failure.kind {
            FailureKind::Deleted(reading) => self
                .cx
                .trace
                .readings
                .descendants(reading)
                .filter_map(|it| it.choice)
                .find(|it| it.overload.deleted.is_some()),
            _ => None,
        };
        let tied = self.cx.tie.as_ref().and_then(|tie| tie.choosers.first().copied());
        Some(tied.or(deleted.map(|it| it.node)).unwrap_or_else(|| chooser_under(self.cx.expr, failure.node)))
    }

    /// A declaration without its comment, which is slow to find and is not shown.
    pub fn declared(&self, decl: Decl) -> Declared {
        if decl.origin != Origin::Written {
            return self.cx.declared(decl);
        }
        let site = self.cx.view.declaration_site(&self.cx.expr.scope, decl);
        Declared { signature: decl.to_string(), documentation: None, site, author: Author::Written }
    }

    pub fn meaning(&self, node: NodeId, error: Option<Verdict>) -> Meaning {
        let cx = &self.cx;
        if let Some(verdict) = error {
            let tied = cx.tie.iter().flat_map(|tie| tie.at(node)).take(MAX_TIED);
            return Meaning { verdict, brief: None, others: tied.map(|(decl, _)| self.declared(decl)).collect() };
        }
        let (reading, decl) = (self.reading(node), self.decl(node));
        let cost = reading.map(|it| it.choice.map_or(it.cost, |choice| choice.cost)).unwrap_or_default();
        let (chosen, cost) = (decl.map(|it| self.declared(it)), cx.cost_parts(cost));
        let verdict = Verdict::Resolved { chosen, cost, details: Vec::new() };
        Meaning { verdict, brief: decl.map(brief), others: Vec::new() }
    }

    pub fn conversion_text(&self, node: NodeId, reading: &Reading, position: usize) -> Option<String> {
        let pass = reading.passes.get(position)?;
        let path = match (reading.route(pass), self.conversion(reading, pass)) {
            (Some(route), _) => route.to_string(),
            (None, (from, Some(to))) if from != to => format!("`{from}` → `{to}`"),
            (None, (from, _)) => format!("`{from}` as it is"),
        };
        let is_alone = reading.passes.len() == 1 || self.is_implicit(node);
        Some(if is_alone { path } else { format!("argument {}: {path}", position + 1) })
    }
}

fn brief(decl: Decl) -> String {
    match decl.ty.as_function().map(|it| Vec::from_iter(it.parameters.iter().map(Ty::to_string))) {
        Some(parameters) if parameters.is_empty() => format!("{} {}()", decl.result(), decl.name),
        Some(parameters) => format!("{}( {} )", decl.name, parameters.join(", ")),
        None => decl.to_string(),
    }
}
