//! Compares the two resolutions of a use. Their summaries show that most are the same, and only the rest are traced.

use cfa_check::{FullExpr, Role};
use cfa_hir::{Place, Span};
use cfa_resolve::{Cost, FailureKind, Node, NodeId, Pass, Pick, Reading, Record, Trace, Witness};
use cfa_syntax::FileRange;
use cfa_types::{Decl, Lifecycle, Origin, Ty, argument_text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::Tracer;
use super::leads::Leads;
use super::pairing::Pair;
use super::scopes::{Relation, Scopes, Strictness};
use super::{Cause, Change, ChangeKind, Meaning, NEW, OLD};
use crate::explain::{Explainer, choice, words};
use crate::rules::error_verdict;
use crate::view::View;
use crate::{CostParts, Verdict};

/// How many of the declarations that tie are named.
const MAX_TIED: usize = 4;
/// A longer left operand is not shown with its operator.
const MAX_TOKENS_BEFORE: u32 = 6;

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
    let has_failure = exprs.iter().any(|it| it.resolved.expr_type.has_failure);
    if if has_failure { pair.is_edited } else { !may_differ(scopes, exprs, &pair.nodes) } {
        return Vec::new();
    }
    let views = [OLD, NEW].map(|side| View { part: exprs[side].part, ..tracer.versions[side].view });
    if exprs.iter().any(|it| it.resolved.is_too_complex) || has_same_failure(views, exprs) {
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
    let mut changes = Vec::from_iter(pair.nodes.iter().filter_map(|&nodes| comparison.change(nodes, &mut changed)));
    // Whoever edits a statement means to change it, unless a declaration is the cause.
    changes.retain(|change| !pair.is_edited || change.cause != Cause::Unknown);
    changes
}

fn trace(view: View, expr: &FullExpr) -> Trace {
    expr.expression.trace(view.db, Record { is_brief: true, ..Record::default() })
}

/// Spares a program that has long been wrong the wording of its errors.
fn has_same_failure(views: [View; 2], exprs: [&FullExpr; 2]) -> bool {
    let code = |side: usize| Some(trace(views[side], exprs[side]).failure?.kind.code());
    exprs.iter().all(|it| it.resolved.expr_type.has_failure) && code(OLD) == code(NEW)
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

pub(super) fn witnesses(pick: &Pick) -> &[Witness] {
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

/// The callee of a call, looking through casts. Any other node stands for itself.
fn chooser_under(expr: &FullExpr, mut node: NodeId) -> NodeId {
    loop {
        match *expr.resolved.term.node(node) {
            Node::Cast(_, _, operand) | Node::Initialize(_, operand) | Node::Construct(operand) => node = operand,
            Node::Call { callee, .. } => return callee,
            _ => return node,
        }
    }
}

/// One version's resolution.
struct Side<'a> {
    cx: Explainer<'a>,
    /// The readings of the casts, of the initializer, and of the calls that choose nothing.
    plain: FxHashMap<NodeId, &'a Reading>,
}

impl<'a> Side<'a> {
    fn new(cx: Explainer<'a>) -> Side<'a> {
        let readings = cx.trace.winner.into_iter().flat_map(|winner| cx.trace.readings.descendants(winner));
        let plain = readings.filter(|it| cx.trace.choice(cx.term, it).is_none()).map(|it| (it.node, it)).collect();
        Side { cx, plain }
    }

    fn reading(&self, node: NodeId) -> Option<&'a Reading> {
        self.cx.chosen(node).or_else(|| self.plain.get(&node).copied())
    }

    fn decl(&self, node: NodeId) -> Option<Decl> {
        Some(self.cx.overload(self.cx.chosen(node)?, node)?.decl)
    }

    /// The place of a use, and whether its start is left out. Of a chain such as `sout | a | b`, only the last link counts.
    fn site(&self, node: NodeId) -> Option<(FileRange, bool)> {
        let Explainer { view, expr, .. } = self.cx;
        let whole = expr.source(self.cx.expression(node)).span;
        let focus =
            expr.source(node).focus.filter(|it| it.start > whole.start + MAX_TOKENS_BEFORE && it.end < whole.end);
        let span = Span { start: focus.unwrap_or(whole).start, ..whole };
        Some((view.site_of(Place { part: expr.part, item: expr.item, span })?, focus.is_some()))
    }

    /// Whether a node is one of C's own operators that the language adds, as for `return` or a condition. To the user
    /// that is a conversion, and not a call.
    fn is_implicit(&self, node: NodeId) -> bool {
        let is_construction = matches!(self.cx.expr.role, Role::Construction(_))
            && self.cx.name(node) == Some(Lifecycle::Constructor.name());
        (!self.cx.is_written(node) || is_construction) && self.decl(node).is_some_and(Decl::is_intrinsic)
    }

    /// The type of a value, and the type that it is converted to. `...` takes any as it is.
    fn conversion(&self, reading: &Reading, pass: &Pass) -> (Ty, Option<Ty>) {
        let plain = |ty: Ty| words::plain(reading.env.apply(ty)).decayed().canonical();
        (plain(pass.from), pass.to.map(plain))
    }

    /// The node at which the error is to be seen.
    fn culprit(&self) -> Option<NodeId> {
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

    fn meaning(&self, node: NodeId, error: Option<Verdict>) -> Meaning {
        let cx = &self.cx;
        if let Some(verdict) = error {
            let tied = cx.tie.iter().flat_map(|tie| tie.at(node)).take(MAX_TIED);
            return Meaning { verdict, brief: None, others: tied.map(|(decl, _)| cx.declared(decl)).collect() };
        }
        let (reading, decl) = (self.reading(node), self.decl(node).filter(|_| !self.is_implicit(node)));
        let cost = reading.map(|it| it.choice.map_or(it.cost, |choice| choice.cost)).unwrap_or_default();
        let bindings = reading.filter(|_| decl.is_some()).into_iter().flat_map(|it| choice::bindings(cx, it));
        let details = bindings.map(|(name, ty)| format!("`{name} = {}`", argument_text(ty.canonical()))).collect();
        let verdict = Verdict::Resolved { chosen: decl.map(|it| cx.declared(it)), cost: cx.cost_parts(cost), details };
        Meaning { verdict, brief: decl.map(brief), others: Vec::new() }
    }

    fn conversion_text(&self, node: NodeId, reading: &Reading, position: usize) -> Option<String> {
        let pass = reading.passes.get(position)?;
        let path = match (reading.route(pass), self.conversion(reading, pass)) {
            (Some(route), _) => route.to_string(),
            (None, (from, Some(to))) if from.bare() != to.bare() => format!("`{from}` → `{to}`"),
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

struct Comparison<'a> {
    tracer: &'a Tracer<'a>,
    scopes: &'a Scopes<'a>,
    sides: &'a [Side<'a>; 2],
    leads: Leads<'a>,
}

/// What differs at a node, beyond its kind.
enum Detail {
    None,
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
            let Verdict::Resolved { details, .. } = &mut meaning.verdict else { return meaning };
            match detail {
                Detail::None => {}
                Detail::Pass(position) => details.extend(side.conversion_text(nodes[at], reading, position)),
                Detail::Witnesses(witnesses) => {
                    details.push(format!("needs `{}`", words::assertion(witnesses[at].assertion)));
                    meaning.others.push(side.cx.declared(witnesses[at].overload.decl));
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
                return Some((ChangeKind::Binding, Detail::None));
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
            let is_added = is_implicit && [Ty::zero(), Ty::one()].contains(&b.from);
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
        let text = format!("{}{}", if is_cut { "… " } else { "" }, self.tracer.excerpt(NEW, site).text);
        let is_call = new.cx.expression(node) != node && new.cx.is_written(node) && !new.is_implicit(node);
        Some(Change { site, text, is_call, kind, meanings, cause: self.leads.cause(node) })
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
