//! The differences between the rule sets. The resolver asks a policy four kinds of question: what a conversion costs,
//! how a type variable binds, what satisfies an assertion, and which of two equally cheap readings wins.

mod compiler;
mod order;
mod proposal;
mod stand_in;

use std::cmp::Ordering;
use std::sync::Arc;

use cfa_base::Rules;
use cfa_syntax::Symbol;
use cfa_types::scope::{Key, Lookups, Overloads};
use cfa_types::{Assertion, Decl, Signature, Ty};
use smallvec::SmallVec;

use crate::assertions::DEPTH_LIMIT;
use crate::budget::{Budget, Exhausted};
use crate::conversion::Manner;
use crate::matching::Match;
use crate::unify::{Unifier, Widen};
use crate::{Cost, CostPart, PendingAssertions, Reading, ReadingId, Readings, Route, TypeEnv, Value};

pub(crate) trait Policy {
    // Conversion cost

    fn cost_parts(&self) -> &'static [CostPart];

    /// Restates the cost of one built-in step, given in the compiler's eight parts, in this policy's parts.
    fn restate(&self, cost: Cost) -> Cost;

    /// The price of a conversion. Callers replace bound variables by their bindings first.
    fn convert(&self, inquiry: Inquiry, from: Value, to: Ty, manner: Manner) -> Option<Price>;

    /// Whether a value of this type may have conversions that are not built in.
    fn may_convert_freely(&self, scope: &Lookups, from: Ty) -> bool;

    /// The cost that type variables add to passing a value.
    fn binding_cost(&self, env: &TypeEnv, argument: Ty, parameter: Ty) -> Cost;

    /// The cost of a call, apart from its arguments.
    fn function_cost(&self, name: Option<Symbol>, signature: &Signature) -> Cost;

    // Binding

    /// Binds a parameter's variables to an argument's type. False if the argument cannot suit it, whatever it costs.
    fn admits(&self, inquiry: Inquiry, env: &mut TypeEnv, parameter: Ty, argument: Ty) -> bool;

    /// The binding of a variable that is bound to `first` and meets `second`.
    fn meet(&self, unifier: &mut Unifier, first: Ty, second: Ty, widen: Widen) -> Option<Ty>;

    /// Binds a function's result to the type that its context would like. False if the function is to be passed over.
    fn aim(&self, scope: &Lookups, env: &mut TypeEnv, signature: &Signature, wanted: Ty) -> bool;

    /// The types that `c ? a : b` may have.
    fn common_types(&self, inquiry: Inquiry, env: &mut TypeEnv, first: Ty, second: Ty) -> SmallVec<[Ty; 2]>;

    // Assertion match

    /// The declarations that may satisfy an assertion. Their own variables are numbered from `first_variable`.
    fn matches(
        &self,
        inquiry: Inquiry,
        assertion: Assertion,
        env: &TypeEnv,
        first_variable: u32,
    ) -> Result<Vec<Match>, Exhausted>;

    /// The cost that decides among several matches. It adds nothing to the cost of the call.
    fn match_cost(&self, inquiry: Inquiry, assertion: Assertion, matched: &Match, env: &TypeEnv) -> Cost;

    /// Whether the value of a call's typed enumerator competes even if the call's assertions fail.
    fn value_forgets_assertions(&self) -> bool;

    // Tie-break

    /// Orders two readings of equal cost, and the lesser wins. Returns `None` if the rules cannot compare them.
    fn break_tie(&self, inquiry: Inquiry, readings: &Readings, first: &Reading, second: &Reading) -> Option<Ordering>;

    /// Like [`Policy::break_tie`], for readings of the whole expression that differ in type. Gives the unbeaten ones.
    fn break_last_tie(
        &self,
        inquiry: Inquiry,
        readings: &Readings,
        tied: Vec<ReadingId>,
    ) -> Result<Vec<ReadingId>, Exhausted>;

    /// The rank of an initializer's reading. Only the readings of the least rank are kept.
    fn initializer_rank(&self, expression: Cost, total: Cost) -> (Cost, Cost);

    /// The operator that is called with `1` added when no overload of this one fits, as `?+=?` for `++?`.
    fn fallback(&self, name: Symbol) -> Option<Symbol>;
}

pub(crate) fn policy(rules: Rules) -> &'static dyn Policy {
    match rules {
        Rules::Compiler => &compiler::Compiler,
        Rules::Proposal => &proposal::Proposal,
    }
}

/// The parts that a cost has under some rules, most significant first.
pub fn cost_parts(rules: Rules) -> &'static [CostPart] {
    policy(rules).cost_parts()
}

#[derive(Default)]
pub struct Price {
    pub cost: Cost,
    /// The user-defined conversions that are used. Only a tuple has several.
    pub routes: Vec<Arc<Route>>,
}

impl From<Cost> for Price {
    fn from(cost: Cost) -> Price {
        Price { cost, routes: Vec::new() }
    }
}

/// The context in which a policy answers a question.
#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub scope: &'a Lookups<'a>,
    pub budget: &'a Budget<'a>,
    /// The depth of nested searches: a conversion can have assertions, and an assertion can need a conversion.
    pub nesting: usize,
}

impl<'a> Inquiry<'a> {
    pub fn new(scope: &'a Lookups<'a>, budget: &'a Budget<'a>) -> Inquiry<'a> {
        Inquiry { scope, budget, nesting: 0 }
    }

    pub fn visible(self, key: Key) -> &'a Overloads {
        let overloads = self.scope.visible(key);
        self.budget.note_lookup(overloads);
        overloads
    }

    pub fn policy(self) -> &'static dyn Policy {
        policy(self.scope.rules())
    }

    pub fn admits(self, env: &mut TypeEnv, parameter: Ty, argument: Ty) -> bool {
        self.policy().admits(self, env, parameter, argument)
    }

    pub fn convert(self, from: Value, to: Ty, manner: Manner) -> Option<Price> {
        self.policy().convert(self, from, to, manner)
    }

    /// The price of giving a value to a parameter.
    pub fn pass(self, env: &TypeEnv, argument: Value, parameter: Ty) -> Option<Price> {
        let from = argument.with_ty(env.apply(argument.ty));
        let mut price = self.convert(from, env.apply(parameter), Manner::Implicit)?;
        price.cost += self.policy().binding_cost(env, argument.ty, parameter);
        Some(price)
    }

    /// Whether there is a way to satisfy these assertions.
    pub fn holds(self, needs: &[PendingAssertions], env: &TypeEnv) -> Result<bool, Exhausted> {
        if needs.is_empty() || self.nesting >= DEPTH_LIMIT {
            return Ok(needs.is_empty());
        }
        self.budget.spend(1)?;
        let nested = Inquiry { nesting: self.nesting + 1, ..self };
        Ok(!nested.satisfy(needs, env, Ty::void())?.solutions.is_empty())
    }
}

/// Whether a function does no more than derive an operator from its [`Policy::fallback`], as the prelude's
/// `forall( T | { T ?+=?( T &, one_t ); } ) T ++?( T & )` does.
pub(crate) fn derives_from(decl: Decl, fallback: Symbol) -> bool {
    decl.ty.signature().is_some_and(|signature| {
        matches!(*signature.parameters, [object] if object.without_references().param().is_some())
            && signature.assertions().iter().any(|assertion| assertion.name == fallback)
    })
}
