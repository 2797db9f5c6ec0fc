//! What the code around the caret asks for, and how well a suggestion suits that.

use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Scope;
use cfa_types::{Decl, Ty};

use super::calls::Unfinished;

pub(super) enum Expectation {
    /// A value of one of these types. With none, anything may stand there.
    Value(Vec<Ty>),
    Type,
    /// An exception, or the type of one.
    Exception,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Suitability {
    Exact,
    Arithmetic,
    Other,
}

impl Unfinished<'_> {
    /// The types that a node's context asks for.
    pub fn expected(self, mut hole: NodeId) -> Vec<Ty> {
        for (id, node) in self.nodes() {
            match node {
                Node::Cast(_, ty, operand) if *operand == hole && ty.is_unknown() => hole = id,
                Node::Cast(_, ty, operand) if *operand == hole => return vec![*ty],
                Node::Initialize(types, operand) if *operand == hole => return types.to_vec(),
                Node::Conditional { then, otherwise, .. } if [*then, *otherwise].contains(&hole) => hole = id,
                Node::Address(operand) if *operand == hole => {
                    return self.expected(id).into_iter().filter_map(Ty::pointee).collect();
                }
                Node::Call { callee, .. } if *callee == hole => hole = id,
                Node::Call { callee, arguments } if let Some(at) = arguments.iter().position(|&it| it == hole) => {
                    let is_braced = self.names.view.is_braced(self.expr, *callee);
                    match (self.operator(*callee), at) {
                        // What follows the cursor is often the next statement, taken for the rest of this operand.
                        (Some(_), 0) => hole = id,
                        _ if is_braced => return self.expected_argument(id, at - 1),
                        // Operators have too many overloads to try. All but subscripts and streams mostly take two of
                        // a kind.
                        (Some(name), _) if name == sym!("?[?]") => return vec![Ty::size()],
                        (Some(name), 1) if name != sym!("?|?") => return self.types_of(arguments[0]),
                        (Some(_), _) => break,
                        (None, _) => return self.expected_argument(id, at),
                    }
                }
                _ => {}
            }
        }
        Vec::new()
    }

    fn operator(self, callee: NodeId) -> Option<Symbol> {
        let Node::Name(name) = self.node(callee) else { return None };
        name.is_operator().then_some(*name)
    }

    fn expected_argument(self, call: NodeId, position: usize) -> Vec<Ty> {
        let Some(call) = self.call(call, position) else { return Vec::new() };
        let fitting = call.functions.iter().filter(|&&function| call.fit(function, call.position).is_some());
        fitting.filter_map(|function| function.ty.signature()?.parameters.get(call.parameter()).copied()).collect()
    }
}

impl Expectation {
    /// How well a variable, or a function or its result, suits.
    pub fn of_value(&self, scope: &Scope, decl: Decl) -> Suitability {
        let plain = |ty: Ty| ty.without_references().decayed().bare();
        let mut given = [Some(decl.ty), decl.ty.as_function().map(|it| it.result)].into_iter().flatten().map(plain);
        match self {
            Expectation::Value(expected) if !expected.is_empty() => {
                let judged = given.flat_map(|given| expected.iter().map(move |&wanted| judge(given, plain(wanted))));
                judged.min().unwrap_or(Suitability::Other)
            }
            Expectation::Exception if given.any(|ty| is_exception(scope, ty.pointee().unwrap_or(ty))) => {
                Suitability::Exact
            }
            _ => Suitability::Other,
        }
    }

    pub fn of_type(&self, is_exception: bool) -> Suitability {
        match self {
            Expectation::Type => Suitability::Exact,
            Expectation::Exception if is_exception => Suitability::Exact,
            _ => Suitability::Other,
        }
    }
}

fn judge(given: Ty, wanted: Ty) -> Suitability {
    match (given.pointee(), wanted.pointee()) {
        _ if wanted.is_void() || wanted.is_unknown() => Suitability::Other,
        (Some(given), Some(wanted)) if given.bare() == wanted.bare() => Suitability::Exact,
        _ if given == wanted || given.tag().is_some() && given.tag() == wanted.tag() => Suitability::Exact,
        _ if given.as_basic().is_some() && wanted.as_basic().is_some() => Suitability::Arithmetic,
        _ => Suitability::Other,
    }
}

/// Whether a type starts with a pointer to its virtual table, as `exception_t` and every `exception` do.
pub(super) fn is_exception(scope: &Scope, ty: Ty) -> bool {
    let first = ty.tag().and_then(|tag| scope.aggregate(tag)?.fields().first());
    first.is_some_and(|field| field.name == Some(sym!("virtual_table")))
}
