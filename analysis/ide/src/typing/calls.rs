//! Asks the resolver about the finished parts of an unfinished expression.

use cfa_check::{FullExpr, report_at};
use cfa_resolve::{Cost, FailureKind, Node, NodeId, Trace, Value};
use cfa_types::{Binder, BinderData, Decl, Signature, Ty};

use crate::navigation::Names;

#[derive(Clone, Copy)]
pub(super) struct Unfinished<'db> {
    names: Names<'db>,
    pub expr: &'db FullExpr<'db>,
}

/// The expressions of the item that holds a token, and the token's index in that item.
pub(crate) fn exprs_near<'db>(names: Names<'db>, token: u32) -> impl Iterator<Item = (Unfinished<'db>, u32)> {
    names.view.unit.lowered.item_at(token).into_iter().flat_map(move |(item, token)| {
        let exprs = report_at(names.view.db, names.view.file, item).flat_map(|report| &report.exprs);
        exprs.filter(move |expr| expr.item == item).map(move |expr| (Unfinished { names, expr }, token))
    })
}

impl<'db> Unfinished<'db> {
    pub fn nodes(self) -> impl Iterator<Item = (NodeId, &'db Node)> {
        (0..).map(NodeId).zip(&self.expr.resolved.term.nodes)
    }

    fn trace(self, nodes: Vec<Node>) -> Trace {
        self.expr.expression.trace_variant(self.names.view.db, nodes.into())
    }

    /// The type of each reading that a node has on its own, cheapest first.
    pub fn types_of(self, node: NodeId) -> Vec<Ty> {
        let trace = self.trace(self.expr.resolved.term.nodes[..=node.index()].to_vec());
        let mut readings: Vec<_> =
            trace.survivors.last().into_iter().flatten().map(|&id| &trace.readings[id]).collect();
        readings.sort_by_key(|reading| reading.cost);
        readings.iter().map(|reading| reading.env.apply(reading.value.ty)).collect()
    }

    /// The functions that a callee may be.
    pub fn functions(self, callee: NodeId) -> Vec<Decl> {
        let decls: Vec<Decl> = match self.expr.resolved.term.node(callee) {
            Node::Name(name) => {
                self.expr.scope.overloads(*name).iter().filter(|it| it.deleted.is_none()).map(|it| it.decl).collect()
            }
            Node::Member(base, name) => self.members(*base).into_iter().filter(|it| it.name == *name).collect(),
            _ => Vec::new(),
        };
        decls.into_iter().filter(|decl| decl.ty.signature().is_some()).collect()
    }

    /// The arguments up to the first that is missing or has no reading, as a half-typed name has none.
    pub fn finished(self, arguments: &[NodeId]) -> Vec<NodeId> {
        let has_reading = |node: &NodeId| self.types_of(*node).iter().any(|ty| !ty.is_unknown());
        arguments.iter().copied().take_while(has_reading).collect()
    }

    /// The cost of passing `arguments` as a function's first ones, or `None` if they do not fit.
    pub fn fit(self, signature: &Signature, arguments: &[NodeId]) -> Option<Cost> {
        let Some(last) = arguments.iter().max() else { return Some(Cost::ZERO) };
        let is_whole = arguments.len() >= signature.parameters.len();
        // The assertions may be about type variables that only the later arguments bind.
        let unconstrained = |it: Binder| Binder::intern(BinderData { params: it.params.clone(), ..Default::default() });
        let start = Signature {
            binder: signature.binder.map(unconstrained),
            parameters: signature.parameters.iter().copied().take(arguments.len()).collect(),
            result: Ty::void(),
            variadic: signature.variadic && is_whole,
        };
        let mut nodes = self.expr.resolved.term.nodes[..=last.index()].to_vec();
        let callee = NodeId(nodes.len() as u32);
        nodes.extend([Node::Fixed(Value::lvalue(start.into_ty())), Node::Call { callee, arguments: arguments.into() }]);
        let trace = self.trace(nodes);
        let best = match trace.failure.as_ref().map(|failure| &failure.kind) {
            Some(FailureKind::Ambiguous(tied)) => tied.first().copied(),
            _ => trace.winner,
        };
        best.map(|reading| trace.readings[reading].cost)
    }
}
