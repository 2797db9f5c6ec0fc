//! Asks the resolver about the finished parts of an unfinished expression.

use cfa_check::{FullExpr, report_at};
use cfa_resolve::{Cost, FailureKind, Node, NodeId, Trace, Value};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::{Key, Overload, lifecycle_object};
use cfa_types::{Binder, BinderData, Decl, DeclKind, Lifecycle, Origin, Signature, Ty};

use super::members::members;
use crate::explain::words;
use crate::navigation::Names;

#[derive(Clone, Copy)]
pub(super) struct Unfinished<'db> {
    pub names: Names<'db>,
    pub expr: &'db FullExpr<'db>,
}

/// A call as its writer thinks of it: the arguments of `new` are those of a constructor.
pub(super) struct Call<'db> {
    unfinished: Unfinished<'db>,
    pub functions: Vec<Decl>,
    /// The type of a first argument that is not among the written ones, such as a constructor's object.
    object: Option<Ty>,
    /// The arguments up to the first that is missing or has no reading, as a half-typed name has none.
    pub finished: Vec<NodeId>,
    /// The position of the argument at the caret, among the written ones.
    pub position: usize,
}

/// The expressions of the item that holds a token, and the token's index in that item.
pub(super) fn exprs_near<'db>(names: Names<'db>, token: u32) -> impl Iterator<Item = (Unfinished<'db>, u32)> {
    names.view.unit.lowered.item_at(token).into_iter().flat_map(move |(item, token)| {
        let exprs = report_at(names.view.db, names.view.file, item).flat_map(|report| &report.exprs);
        exprs.filter(move |expr| expr.item == item).map(move |expr| (Unfinished { names, expr }, token))
    })
}

/// The overloads that a program can call.
pub(super) fn callable(overloads: &[Overload]) -> Vec<Decl> {
    let decls = overloads.iter().filter(|it| it.deleted.is_none()).map(|it| it.decl);
    decls.filter(|&decl| decl.ty.signature().is_some() && !words::is_internal(decl)).collect()
}

impl<'db> Unfinished<'db> {
    pub fn nodes(self) -> impl Iterator<Item = (NodeId, &'db Node)> {
        (0..).map(NodeId).zip(&self.expr.resolved.term.nodes)
    }

    pub fn node(self, id: NodeId) -> &'db Node {
        self.expr.resolved.term.node(id)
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

    /// Reads a call whose argument at `position` is being typed. Only those between its brackets count.
    pub fn call(self, id: NodeId, position: usize) -> Option<Call<'db>> {
        let Node::Call { callee, arguments } = self.node(id) else { return None };
        let call = |functions, object, arguments: &[NodeId], position| {
            let has_reading = |node: &NodeId| self.types_of(*node).iter().any(|ty| !ty.is_unknown());
            let finished = arguments.iter().copied().take_while(has_reading).collect();
            Some(Call { unfinished: self, functions, object, finished, position })
        };
        let first_type = |node| Some(self.types_of(node).first()?.without_references());
        if self.names.view.is_braced(self.expr, *callee) {
            let (&object, arguments) = arguments.split_first()?;
            let object = first_type(object)?;
            return call(self.constructors(object), Some(object), arguments, position);
        }
        let functions = self.functions(*callee);
        if functions.is_empty() {
            return call(self.overloads(sym!("?()")), Some(first_type(*callee)?), arguments, position);
        }
        match functions.iter().find_map(|function| self.constructed_by(id, function.ty.signature()?)) {
            Some((object, own)) if position >= own => {
                call(self.constructors(object), Some(object), arguments.get(own..).unwrap_or_default(), position - own)
            }
            _ => call(functions, None, arguments, position),
        }
    }

    fn overloads(self, name: Symbol) -> Vec<Decl> {
        callable(&self.expr.scope.overloads(name))
    }

    /// The functions that a callee may be.
    fn functions(self, callee: NodeId) -> Vec<Decl> {
        let values = match self.node(callee) {
            Node::Name(name) => return self.overloads(*name),
            Node::Member(base, name) => {
                members(&self.expr.scope, self.types_of(*base)).into_iter().filter(|it| it.name == *name).collect()
            }
            _ => Vec::from_iter(
                self.types_of(callee)
                    .into_iter()
                    .map(|ty| Decl::new(sym!(""), ty.without_references(), DeclKind::Variable, Origin::Written)),
            ),
        };
        values.into_iter().filter(|decl| decl.ty.signature().is_some()).collect()
    }

    fn constructors(self, object: Ty) -> Vec<Decl> {
        let lookups = self.expr.expression.lookups(self.names.view.db);
        let mut functions = callable(lookups.visible(Key::Lifecycle(lifecycle_object(object))));
        functions.retain(|decl| decl.name == Lifecycle::Constructor.name());
        functions
    }

    /// If a function hands its pack to a constructor, as `new` does, returns the type that this call constructs and
    /// the number of parameters before the pack.
    fn constructed_by(self, call: NodeId, function: &Signature) -> Option<(Ty, usize)> {
        let (pack, own) = function.parameters.split_last().filter(|(last, _)| last.is_pack())?;
        let constructors = function.assertions().iter().filter(|it| it.name == Lifecycle::Constructor.name());
        let object = { constructors }.find_map(|it| match *it.ty.signature()?.parameters {
            [object, rest] if rest.param() == pack.param() => object.referent(),
            _ => None,
        })?;
        if object.param().is_none() {
            return Some((object, own.len()));
        }
        let target = |ty: Ty| ty.without_references().pointee().unwrap_or(ty.without_references());
        let wanted = target(*self.expected(call).first()?);
        (target(function.result).param() == object.param() && !wanted.is_void()).then_some((wanted, own.len()))
    }

    /// The cost of passing an object, if any, and `arguments` as a function's first ones. `None` if they do not fit.
    pub fn fit(self, signature: &Signature, object: Option<Ty>, arguments: &[NodeId]) -> Option<Cost> {
        let count = arguments.len() + usize::from(object.is_some());
        if count == 0 {
            return Some(Cost::ZERO);
        }
        // The assertions may be about type variables that only the later arguments bind.
        let unconstrained = |it: Binder| Binder::intern(BinderData { params: it.params.clone(), ..Default::default() });
        let start = Signature {
            binder: signature.binder.map(unconstrained),
            parameters: signature.parameters.iter().copied().take(count).collect(),
            result: Ty::void(),
            variadic: signature.variadic && count >= signature.parameters.len(),
        };
        let mut nodes = self.expr.resolved.term.nodes[..arguments.iter().max().map_or(0, |it| it.index() + 1)].to_vec();
        let mut add = |ty| {
            nodes.push(Node::Fixed(Value::lvalue(ty)));
            NodeId(nodes.len() as u32 - 1)
        };
        let arguments = object.map(|ty| add(ty.unqualified())).into_iter().chain(arguments.iter().copied()).collect();
        let callee = add(start.into_ty());
        nodes.push(Node::Call { callee, arguments });
        let trace = self.trace(nodes);
        let best = match trace.failure.as_ref().map(|failure| &failure.kind) {
            Some(FailureKind::Ambiguous(tied)) => tied.first().copied(),
            _ => trace.winner,
        };
        best.map(|reading| trace.readings[reading].cost)
    }
}

impl Call<'_> {
    /// The position of the parameter at the caret.
    pub fn parameter(&self) -> usize {
        self.position + usize::from(self.object.is_some())
    }

    /// The cost of a function's taking the first `count` arguments, as far as they are finished.
    pub fn fit(&self, function: Decl, count: usize) -> Option<Cost> {
        self.unfinished.fit(function.ty.signature()?, self.object, &self.finished[..count.min(self.finished.len())])
    }

    /// Whether a function is worth listing. Every type has constructors, and only those of the object's are of use.
    pub fn suits_object(&self, function: Decl) -> bool {
        let is_method = self.object.is_some() || Lifecycle::of(function.name).is_some();
        !is_method || self.fit(function, usize::from(self.object.is_none())).is_some()
    }
}
