//! Compares the two resolutions of a use. Their summaries show that most are the same, and only the rest are traced.

use cfa_check::{FullExpr, Role};

use cfa_resolve::{Cost, Node, NodeId, Pick, Reading, Record, Trace, Witness};

use cfa_types::{Decl, Origin, Ty, argument_text};
use rustc_hash::FxHashSet;

use super::causes::Tracer;
use super::leads::Leads;
use super::pairing::Pair;
use super::scopes::{Relation, Scopes, Strictness};
use super::side::{Side, chooser_under};
use super::{Change, ChangeKind, Meaning, NEW, OLD};
use crate::explain::{Explainer, choice, words};
use crate::rules::error_verdict;
use crate::view::View;
use crate::{CostParts, Verdict};

pub(super) fn changes(tracer: &Tracer, pair: &Pair) -> Vec<Change> {
    let exprs = match pair.uses.map(|it| it.expr) {
        [Some(old), Some(new)] => [old, new],
        [None, None] => return Vec::new(),
        [old, _] => return Vec::from_iter(lifecycle_change(tracer, pair, usize::from(old.is_none()))),
    };
    let scopes = &Scopes {
        scopes: exprs.map(|it| &it.scope),
        lookups: [OLD, NEW].map(|side| exprs[side].expression.lookups(tracer.versions[side].view.db)),
    };
    let [failed, fails] = exprs.map(|it| it.resolved.expr_type.has_failure);
    let has_failure = failed || fails;
    let is_worth_tracing =
        if has_failure { failed != fails && !pair.is_edited } else { may_differ(scopes, exprs, &pair.nodes) };
    if !is_worth_tracing {
        return Vec::new();
    }
    let views = [OLD, NEW].map(|side| View { part: exprs[side].part, ..tracer.versions[side].view });
    if exprs.iter().any(|it| it.resolved.is_too_complex) {
        return Vec::new();
    }
    let [Some(old_error), Some(new_error)] = [OLD, NEW].map(|side| error_verdict(views[side], exprs[side])) else {
        return Vec::new();
    };
    let traces = [OLD, NEW].map(|side| trace(views[side], exprs[side]));
    let sides = [OLD, NEW].map(|side| Side::new(Explainer::new(views[side], exprs[side], &traces[side])));
    let leads = Leads::new(tracer, scopes, pair, sides.each_ref().map(|side| &side.cx));
    let comparison = Comparison { tracer, scopes, sides: &sides, leads };
    if has_failure {
        return Vec::from_iter(comparison.error_change(pair, [old_error, new_error]));
    }
    let mut changed = FxHashSet::default();
    pair.nodes.iter().filter_map(|&nodes| comparison.change(nodes, &mut changed)).collect()
}

fn trace(view: View, expr: &FullExpr) -> Trace {
    expr.expression.trace(view.db, Record { is_brief: true, ..Record::default() })
}

fn may_differ(scopes: &Scopes, exprs: [&FullExpr; 2], nodes: &[[NodeId; 2]]) -> bool {
    let [old, new] = exprs.map(|it| &*it.resolved);
    let differs = |&[a, b]: &[NodeId; 2]| {
        let values = old.value(a).zip(new.value(b));
        values.is_some_and(|(a, b)| !scopes.same_types(a.ty, b.ty, Strictness::Exact))
            || old.pick(a).zip(new.pick(b)).is_some_and(|(a, b)| {
                scopes.relation([a.decl, b.decl]) != Relation::Same
                    || other_witness(scopes, [a, b].map(witnesses)).is_some()
            })
    };
    nodes.len() != new.term.nodes.len() || old.routes != new.routes || nodes.iter().any(differs)
}

fn witnesses(pick: &Pick) -> &[Witness] {
    pick.solution.as_ref().map_or(&[], |solution| &solution.witnesses)
}

/// The first assertion that both versions have, and satisfy with different declarations.
fn other_witness(scopes: &Scopes, [old, new]: [&[Witness]; 2]) -> Option<[Witness; 2]> {
    let is_same = |a: &Witness, b: &Witness| {
        a.assertion.name == b.assertion.name && scopes.same_types(a.assertion.ty, b.assertion.ty, Strictness::Exact)
    };
    let partner = |(at, b): (usize, &Witness)| Some([*old.get(at).into_iter().chain(old).find(|a| is_same(a, b))?, *b]);
    let mut pairs = new.iter().enumerate().filter_map(partner);
    pairs.find(|pair| scopes.relation(pair.map(|it| it.overload.decl)) == Relation::Other)
}

/// A variable that only one version constructs or destroys, because its type has gained or lost a constructor.
fn lifecycle_change(tracer: &Tracer, pair: &Pair, side: usize) -> Option<Change> {
    let expr = pair.uses[side].expr?;
    let view = View { part: expr.part, ..tracer.versions[side].view };
    let error = error_verdict(view, expr)?;
    let callee = chooser_under(expr, expr.resolved.term.root());
    if error.is_none() && expr.resolved.pick(callee)?.decl.origin != Origin::Written {
        return None;
    }
    let trace = trace(view, expr);
    let own = Side::new(Explainer::new(view, expr, &trace));
    let kind = match error {
        Some(_) => [ChangeKind::NoError, ChangeKind::NewError][side],
        None => ChangeKind::Overload,
    };
    let lack = if matches!(expr.role, Role::Construction(_)) { "no constructor" } else { "no destructor" };
    let cost = CostParts::of(Cost::ZERO, expr.scope.rules());
    let plain = Verdict::Resolved { chosen: None, cost, details: vec![lack.to_owned()] };
    let mut meanings = [Meaning { verdict: plain, brief: None, others: Vec::new() }, own.meaning(callee, error)];
    meanings.rotate_left(1 - side);
    let site = pair.uses[NEW].target?;
    let text = tracer.excerpt(NEW, site).text;
    Some(Change { site, text, is_call: false, kind, meanings, cause: tracer.of_lifecycle(side, expr, pair) })
}

struct Comparison<'a> {
    tracer: &'a Tracer<'a>,
    scopes: &'a Scopes<'a>,
    sides: &'a [Side<'a>; 2],
    leads: Leads<'a>,
}

/// What differs at a node, beyond its kind.
enum Detail {
    None,
    Bindings,
    Witnesses([Witness; 2]),
    /// The position of the value that is converted differently.
    Pass(usize),
}

impl Comparison<'_> {
    /// `changed` collects the new version's nodes that are reported. A conversion that only follows from one is not.
    fn change(&self, nodes: [NodeId; 2], changed: &mut FxHashSet<NodeId>) -> Option<Change> {
        let readings = [self.sides[OLD].reading(nodes[OLD])?, self.sides[NEW].reading(nodes[NEW])?];
        let (kind, detail) = self.difference(nodes, readings, changed)?;
        changed.insert(self.sides[NEW].cx.expression(nodes[NEW]));
        let meanings = [OLD, NEW].map(|at| {
            let (side, reading) = (&self.sides[at], readings[at]);
            let mut meaning = side.meaning(nodes[at], None);
            let Verdict::Resolved { chosen, details, .. } = &mut meaning.verdict else { return meaning };
            if kind == ChangeKind::Conversion && side.is_implicit(nodes[at]) {
                *chosen = None;
            }
            match detail {
                Detail::None => {}
                Detail::Bindings => {
                    let text = |(name, ty): (_, Ty)| format!("`{name} = {}`", argument_text(ty.canonical()));
                    details.extend(choice::bindings(&side.cx, reading).into_iter().map(text));
                }
                Detail::Pass(position) => details.extend(side.conversion_text(nodes[at], reading, position)),
                Detail::Witnesses(witnesses) => {
                    details.push(words::code(words::assertion(witnesses[at].assertion)));
                    meaning.others.push(side.declared(witnesses[at].overload.decl));
                }
            }
            meaning
        });
        self.finish(nodes[NEW], kind, meanings)
    }

    fn difference(
        &self,
        nodes: [NodeId; 2],
        readings: [&Reading; 2],
        changed: &FxHashSet<NodeId>,
    ) -> Option<(ChangeKind, Detail)> {
        let ([old, new], scopes) = (self.sides, self.scopes);
        let decls = old.decl(nodes[OLD]).zip(new.decl(nodes[NEW])).map(<[Decl; 2]>::from);
        let is_implicit = old.is_implicit(nodes[OLD]) && new.is_implicit(nodes[NEW]);
        let conversion = self.other_conversion(readings, is_implicit, changed);
        if let Some(decls) = decls.filter(|_| !is_implicit) {
            let is_function = decls[NEW].ty.is_function();
            match scopes.relation(decls) {
                Relation::Other if is_function => return Some((ChangeKind::Overload, Detail::None)),
                // A member of an object whose type has changed is that object's matter.
                Relation::Other
                    if !matches!(new.cx.term.node(nodes[NEW]), Node::Member(..)) || scopes.are_rivals(decls) =>
                {
                    return Some((ChangeKind::Variable, Detail::None));
                }
                Relation::Edited if is_function && (conversion.is_some() || passes_otherwise(decls)) => {
                    return Some((ChangeKind::Overload, conversion.map_or(Detail::None, Detail::Pass)));
                }
                _ => {}
            }
            let strictness = if decls[NEW].is_intrinsic() { Strictness::Unqualified } else { Strictness::Exact };
            let [a, b] = [OLD, NEW].map(|at| choice::bindings(&self.sides[at].cx, readings[at]));
            if a.len() == b.len() && a.iter().zip(&b).any(|(a, b)| !scopes.same_types(a.1, b.1, strictness)) {
                return Some((ChangeKind::Binding, Detail::Bindings));
            }
        }
        let witnesses = readings.map(|it| it.solution.as_ref().map_or(&[][..], |solution| &solution.witnesses));
        match other_witness(scopes, witnesses) {
            Some(witnesses) => Some((ChangeKind::Witness, Detail::Witnesses(witnesses))),
            None => conversion.map(|position| (ChangeKind::Conversion, Detail::Pass(position))),
        }
    }

    /// The position of the first value that either version converts, and the other does not convert in the same way.
    fn other_conversion(
        &self,
        readings: [&Reading; 2],
        is_implicit: bool,
        changed: &FxHashSet<NodeId>,
    ) -> Option<usize> {
        let ([old, new], same) = (self.sides, |a, b| self.scopes.same_types(a, b, Strictness::Unqualified));
        let converts = |(from, to): (Ty, Option<Ty>)| to.is_none_or(|to| !to.is_void() && !same(from, to));
        readings[OLD].passes.iter().zip(&readings[NEW].passes).position(|(a, b)| {
            let follows = b.operand.is_some_and(|it| changed.contains(&new.cx.trace.readings[it].node));
            // The language adds a `0` or a `1` to a condition or a loop, and gives it the span of all that.
            let is_token = b
                .operand
                .map(|it| new.cx.expr.source(new.cx.trace.readings[it].node).span)
                .is_some_and(|it| it.end == it.start + 1);
            let is_added = [Ty::zero(), Ty::one()].contains(&b.from) && (is_implicit || !is_token);
            let routes = [readings[OLD].route(a), readings[NEW].route(b)];
            let routes = routes.map(|it| {
                Vec::from_iter(it.iter().flat_map(|it| it.conversions()).map(|it| (it.decl.name, it.decl.ty.erased())))
            });
            let (a, b) = (old.conversion(readings[OLD], a), new.conversion(readings[NEW], b));
            let is_same = same(a.0, b.0) && a.1.zip(b.1).is_none_or(|(a, b)| same(a, b)) && routes[OLD] == routes[NEW];
            !follows && !is_added && !is_same && (converts(a) || converts(b))
        })
    }

    fn error_change(&self, pair: &Pair, errors: [Option<Verdict>; 2]) -> Option<Change> {
        let (kind, failed) =
            if errors[NEW].is_some() { (ChangeKind::NewError, NEW) } else { (ChangeKind::NoError, OLD) };
        let culprit = self.sides[failed].culprit()?;
        let roots = self.sides.each_ref().map(|side| chooser_under(side.cx.expr, side.cx.term.root()));
        let nodes = pair.nodes.iter().copied().find(|it| it[failed] == culprit).unwrap_or(roots);
        let [old, new] = errors;
        self.finish(
            nodes[NEW],
            kind,
            [self.sides[OLD].meaning(nodes[OLD], old), self.sides[NEW].meaning(nodes[NEW], new)],
        )
    }

    fn finish(&self, node: NodeId, kind: ChangeKind, meanings: [Meaning; 2]) -> Option<Change> {
        let new = &self.sides[NEW];
        let (site, is_cut) = new.site(node)?;
        // The calls that a loop makes have only its index for their text.
        let shown = if new.cx.expr.role == Role::Range && !new.cx.is_written(node) {
            self.tracer.versions[NEW].lines(site)
        } else {
            site
        };
        let text = format!("{}{}", if is_cut { "… " } else { "" }, self.tracer.excerpt(NEW, shown).text);
        let is_call = new.cx.expression(node) != node && new.cx.is_written(node) && !new.is_implicit(node);
        Some(Change { site, text, is_call, kind, meanings, cause: self.leads.cause(node)? })
    }
}

/// Whether a function's new form takes other arguments, or takes by reference what the old one copied.
fn passes_otherwise(decls: [Decl; 2]) -> bool {
    let [old, new] = decls.map(|decl| {
        let signature = decl.ty.as_function()?;
        Some((signature.params().len(), Vec::from_iter(signature.parameters.iter().map(|it| it.is_reference()))))
    });
    old != new
}
