//! The resolver's entry points.
//!
//! Three queries memoize its work, from the coarsest to the finest. With `resolve_expression`, a keystroke resolves
//! only the edited statement again. `viable_candidates` lets a new statement skip the overloads that cannot win.
//! `satisfy` lets it skip the search for witnesses. Each stores its steps with its result, and each use is charged
//! them, so that no limit depends on what was resolved before.

use std::sync::Arc;

use cfa_syntax::Symbol;
use cfa_types::Decl;
use cfa_types::scope::{CurrentScope, Environment, Key, Lookups, Overloads};
use salsa::Database;

use crate::lints::{self, Lint};
use crate::{Goal, Node, NodeId, Record, Resolved, Term, Trace};

/// A term in its environment: all that decides a resolution.
#[salsa::interned(revisions = 32)]
pub struct Expression<'db> {
    #[returns(copy)]
    environment: Environment<'db>,
    term: Arc<Term>,
}

#[salsa::tracked(no_eq)]
fn resolve_expression<'db>(db: &'db dyn Database, expression: Expression<'db>) -> Arc<Resolved> {
    let _span = tracing::trace_span!("resolve_expression").entered();
    let (term, scope) = (expression.term(db), expression.lookups(db));
    Arc::new(Resolved::new(Arc::clone(term), &Trace::run(term, &scope, None), &scope))
}

#[salsa::tracked(no_eq)]
fn kept_trace<'db>(db: &'db dyn Database, expression: Expression<'db>) -> Trace {
    let _span = tracing::trace_span!("kept_trace").entered();
    expression.trace(db, Record::default())
}

#[salsa::tracked(no_eq)]
fn find_lints<'db>(db: &'db dyn Database, expression: Expression<'db>) -> Vec<Lint> {
    let _span = tracing::trace_span!("find_lints").entered();
    lints::find(expression.term(db), &expression.lookups(db), &expression.trace(db, Record::default()))
}

impl<'db> Expression<'db> {
    /// Makes an expression in a scope, and binds the names that the scope's environment lacks.
    pub fn in_scope(db: &'db dyn Database, scope: &mut CurrentScope<'db>, nodes: Box<[Node]>, goal: Goal) -> Self {
        let bound = scope.bindings(db, nodes.iter().filter_map(Node::name).collect());
        Expression::new(db, scope.environment(db), Arc::new(Term { nodes, goal, bound }))
    }

    pub fn lookups(self, db: &'db dyn Database) -> Lookups<'db> {
        self.environment(db).lookups(db)
    }

    /// The overloads of a name that is in the expression.
    pub fn overloads(self, db: &'db dyn Database, name: Symbol) -> &'db Overloads {
        self.term(db).bound(name).unwrap_or_else(|| self.lookups(db).visible(Key::Value(name)))
    }

    pub fn resolve(self, db: &'db dyn Database) -> &'db Arc<Resolved> {
        resolve_expression(db, self)
    }

    /// Resolves the expression again, and records what became of its candidates.
    pub fn trace(self, db: &'db dyn Database, record: Record) -> Trace {
        Trace::run(self.term(db), &self.lookups(db), Some(record))
    }

    /// A memoized full trace, for diagnostics, which every keystroke needs again.
    pub fn kept_trace(self, db: &'db dyn Database) -> &'db Trace {
        kept_trace(db, self)
    }

    /// Traces the expression as if `node` could stand for only this declaration.
    pub fn trial(self, db: &'db dyn Database, node: NodeId, decl: Decl) -> Trace {
        self.trace(db, Record { pin: Some((node, decl)), ..Record::default() })
    }

    /// Traces other nodes that use only the names of this expression.
    pub fn trace_variant(self, db: &'db dyn Database, nodes: Box<[Node]>) -> Trace {
        let term = Term { nodes, goal: Goal::Any, bound: self.term(db).bound.clone() };
        Trace::run(&term, &self.lookups(db), Some(Record::default()))
    }

    /// The lints of an expression that has a reading. Their ids are those of [`Expression::kept_trace`].
    pub fn lints(self, db: &'db dyn Database) -> &'db [Lint] {
        if self.resolve(db).may_have_lints { find_lints(db, self) } else { &[] }
    }
}
