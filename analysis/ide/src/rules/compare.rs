//! The expressions of one file that the two rule sets resolve differently.

use cfa_check::{FullExpr, reports};
use cfa_resolve::{NodeId, Pick, Resolved, Witness};
use cfa_syntax::{FileId, TextRange};
use cfa_types::argument_text;
use rustc_hash::FxHashMap;

use super::blame::{Sides, is_polymorphic, witnesses};
use crate::errors::Speller;
use crate::explain::{Explainer, choice, words};
use crate::view::View;
use crate::{Analysis, Cancelled, CostParts, Declared, Severity, errors};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Difference {
    pub range: TextRange,
    pub text: String,
    pub rule: Rule,
    pub compiler: Verdict,
    pub proposal: Verdict,
}

/// The part of the proposal that a difference comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Rule {
    UserConversion,
    Increment,
    ExactBinding,
    AssertionMatch,
    Initializer,
    TieBreak,
    Cost,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Verdict {
    Resolved {
        /// The chosen declaration, or `None` where only a conversion differs.
        chosen: Option<Declared>,
        cost: CostParts,
        /// The reading's bindings, its user-defined conversions, and a witness that the other rule set does not take.
        details: Vec<String>,
    },
    Error {
        code: &'static str,
        message: String,
    },
}

impl Analysis {
    /// This snapshot has the file under the compiler's rules, and `other` has it under the proposal's. The sites in
    /// each verdict are those of its own snapshot.
    pub fn compare(&self, file: FileId, other: &Analysis, other_file: FileId) -> Result<Vec<Difference>, Cancelled> {
        let found = self.with_file(file, |db, file| {
            let compare = |other_db: &_, other_file| differences(View::new(db, file), View::new(other_db, other_file));
            Some(other.with_file(other_file, compare))
        });
        found?.unwrap_or(Ok(Vec::new()))
    }
}

/// Each full expression, under a key that does not depend on the rules.
fn keyed_exprs(view: View<'_>) -> impl Iterator<Item = (impl std::hash::Hash + Eq + use<>, &FullExpr<'_>)> {
    let mut seen = FxHashMap::default();
    reports(view.db, view.file).flat_map(|report| &report.exprs).filter_map(move |expr| {
        let place = (view.range(expr.item, expr.span())?, std::mem::discriminant(&expr.role));
        // A macro can put several expressions at one place.
        Some(((place, *seen.entry(place).and_modify(|nth| *nth += 1).or_insert(0usize)), expr))
    })
}

fn differences(compiler: View, proposal: View) -> Vec<Difference> {
    let others: FxHashMap<_, _> = keyed_exprs(proposal).collect();
    let difference = |(key, old): (_, &FullExpr)| {
        let new = others.get(&key).filter(|new| may_differ(&old.resolved, &new.resolved))?;
        let (old_error, new_error) = (error_verdict(compiler, old)?, error_verdict(proposal, new)?);
        if let (Some(Verdict::Error { code: a, .. }), Some(Verdict::Error { code: b, .. })) = (&old_error, &new_error)
            && a == b
        {
            return None;
        }
        let (old_trace, new_trace) = (compiler.trace(old), proposal.trace(new));
        let (old, new) = (&Explainer::new(compiler, old, &old_trace), &Explainer::new(proposal, new, &new_trace));
        let (node, rule) = Sides { old, new }.blame()?;
        Some(Difference {
            range: new.source.range(new.expression(node))?,
            text: new.source.text(new.expression(node)),
            rule,
            compiler: old_error.unwrap_or_else(|| verdict(old, new, node)),
            proposal: new_error.unwrap_or_else(|| verdict(new, old, node)),
        })
    };
    let mut all: Vec<Difference> = keyed_exprs(compiler).filter_map(difference).collect();
    all.sort_by_key(|difference| (difference.range.start(), difference.range.end()));
    all.dedup();
    all
}

/// A quick test that spares most expressions their traces.
fn may_differ(old: &Resolved, new: &Resolved) -> bool {
    let is_same = |(a, b): (&Pick, &Pick)| (a.node, a.decl) == (b.node, b.decl) && !is_polymorphic(a.decl);
    old.term.nodes.len() == new.term.nodes.len()
        && (old.expr_type.has_failure
            || new.expr_type.has_failure
            || !new.routes.is_empty()
            || old.picks.len() != new.picks.len()
            || !old.picks.iter().zip(&new.picks).all(is_same))
}

/// Returns an expression's error, if it has one. The outer `None` means that an error elsewhere left it no verdict.
pub(crate) fn error_verdict(view: View, expr: &FullExpr) -> Option<Option<Verdict>> {
    if !expr.resolved.expr_type.has_failure {
        return (!expr.is_damaged && !expr.resolved.expr_type.ty.is_unknown()).then_some(None);
    }
    let reported = errors::expr_diagnostics(view, expr, &mut Speller::default());
    let found = reported.into_iter().map(|it| it.diagnostic).find(|it| it.severity == Severity::Error)?;
    Some(Some(Verdict::Error { code: found.code, message: found.message.lines().next()?.to_owned() }))
}

fn verdict(own: &Explainer, other: &Explainer, node: NodeId) -> Verdict {
    let reading = own.chosen(node);
    let choice = reading.and_then(|reading| own.trace.choice(own.term, reading));
    let bindings = reading.into_iter().flat_map(|reading| choice::bindings(own, reading));
    let bindings = bindings.map(|(name, ty)| format!("`{name} = {}`", argument_text(ty)));
    let routes: Vec<String> = match reading {
        Some(reading) => reading.routes.iter().map(|routed| routed.route.to_string()).collect(),
        None => own.expr.resolved.routes.iter().filter(|it| it.0 == node).map(|it| it.1.to_string()).collect(),
    };
    let others = other.chosen(node).map_or(&[][..], witnesses);
    let is_own = |it: &&Witness| others.iter().all(|other| other.overload.decl != it.overload.decl);
    let is_contested = |it: &&Witness| others.iter().any(|other| other.assertion == it.assertion);
    let converts = |it: &&Witness| {
        let ty = it.overload.decl.ty;
        ty.signature().is_some_and(|signature| signature.binder.is_none()) && ty.erased() != it.assertion.ty.erased()
    };
    let witness = reading.into_iter().flat_map(witnesses).filter(is_own).find(|it| is_contested(it) || converts(it));
    let witness =
        witness.map(|it| format!("`{}` by {}", words::assertion(it.assertion), words::signature(it.overload.decl)));
    let whole = own.trace.winner.map(|winner| own.trace.readings[winner].cost);
    Verdict::Resolved {
        chosen: choice.map(|choice| own.declared(choice.overload.decl)),
        cost: own.cost_parts(choice.map(|choice| choice.cost).or(whole).unwrap_or_default()),
        details: bindings.chain(routes).chain(witness).collect(),
    }
}
