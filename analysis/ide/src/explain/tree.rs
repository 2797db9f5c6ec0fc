//! The full account: an expression as a tree of its calls, operators and overloaded names.

use cfa_check::{FullExpr, Role};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{TextRange, sym};

use super::Explainer;
use crate::Account;
use crate::explain::{choice, contest};
use crate::view::View;

pub(crate) fn explain(view: View, range: TextRange) -> Vec<Account> {
    let exprs = view.exprs_touching(range).into_iter().filter(|expr| !matches!(expr.role, Role::Destruction(_)));
    if !range.is_empty() {
        let mut accounts: Vec<Account> = exprs.flat_map(|expr| accounts(view, expr, |it| it.term.root())).collect();
        accounts.sort_by_key(|account| account.range.start());
        return accounts;
    }
    let mut around: Vec<(bool, TextRange, &FullExpr, NodeId)> = Vec::new();
    for expr in exprs {
        for (chooser, expression) in choosers(expr) {
            let within = |span| view.range(expr.item, span).filter(|it| it.contains_range(range));
            let is_pointed = expr.source(chooser).focus.and_then(within).is_some_and(|it| it.end() > range.end());
            around.extend(within(expr.source(expression).span).map(|it| (!is_pointed, it, expr, expression)));
        }
    }
    around.sort_by_key(|&(is_beside, range, ..)| (is_beside, range.len()));
    let found = around.into_iter().map(|(_, _, expr, expression)| accounts(view, expr, |_| expression));
    found.into_iter().find(|accounts| !accounts.is_empty()).unwrap_or_default()
}

fn accounts(view: View, expr: &FullExpr, top: impl Fn(&Explainer) -> NodeId) -> Vec<Account> {
    if choosers(expr).next().is_none() {
        return Vec::new();
    }
    let trace = view.trace(expr);
    let cx = &Explainer::new(view, expr, &trace);
    let mut accounts = Vec::new();
    add_accounts(cx, top(cx), &mut vec![false; cx.term.nodes.len()], &mut accounts);
    accounts
}

/// The callee of the constructor that a declaration runs, and the name that it declares.
pub fn constructor(expr: &FullExpr) -> Option<(NodeId, Span)> {
    let (Role::Construction(_), term) = (expr.role, &expr.resolved.term) else { return None };
    let Node::Cast(_, _, call) = term.node(term.root()) else { return None };
    let Node::Call { callee, arguments } = term.node(*call) else { return None };
    Some((*callee, expr.source(*arguments.first()?).span))
}

/// The chooser that gives a node an account of its own, if it has one.
fn chooser_of(expr: &FullExpr, node: NodeId) -> Option<NodeId> {
    let term = &expr.resolved.term;
    let is_written = |chooser: NodeId| expr.source(chooser).focus.is_some();
    match term.node(node) {
        Node::Call { .. } if expr.resolved.pick(node).is_some_and(|it| it.decl.name == sym!("?()")) => Some(node),
        Node::Call { callee, .. } => {
            (is_written(*callee) || constructor(expr).is_some_and(|it| it.0 == *callee)).then_some(*callee)
        }
        // A callee's own account is that of its call, and comes first.
        Node::Name(name) => (is_written(node) && expr.scope.overloads(*name).len() > 1).then_some(node),
        Node::Member(_, name) => {
            let cfa_types::DeclKind::Member { owner, .. } = expr.resolved.pick(node)?.decl.kind else { return None };
            let namesakes = expr.scope.aggregate(owner)?.fields().iter().filter(|field| field.name == Some(*name));
            (namesakes.count() > 1).then_some(node)
        }
        _ => None,
    }
}

/// The choosers that get an account, each with the expression that it chooses for, outermost first.
fn choosers(expr: &FullExpr) -> impl Iterator<Item = (NodeId, NodeId)> {
    let mut seen = rustc_hash::FxHashSet::default();
    let nodes = (0..expr.resolved.term.nodes.len() as u32).rev().map(NodeId);
    nodes.filter_map(move |node| Some((chooser_of(expr, node).filter(|&it| seen.insert(it))?, node)))
}

fn add_accounts(cx: &Explainer, node: NodeId, seen: &mut [bool], accounts: &mut Vec<Account>) {
    if std::mem::replace(&mut seen[node.index()], true) {
        return;
    }
    let chooser = chooser_of(cx.expr, node);
    let mut operands = Vec::new();
    for operand in cx.term.node(node).operands() {
        if Some(operand) == chooser {
            for inner in cx.term.node(operand).operands() {
                add_accounts(cx, inner, seen, &mut operands);
            }
        } else {
            add_accounts(cx, operand, seen, &mut operands);
        }
    }
    match chooser.and_then(|chooser| account(cx, chooser, node)) {
        Some(account) => accounts.push(Account { operands, ..account }),
        None => accounts.append(&mut operands),
    }
}

fn is_resolved(cx: &Explainer, call: NodeId) -> bool {
    let mut verdict = cx.trace.roots(cx.term).into_iter().flat_map(|root| cx.trace.readings.descendants(root));
    let is_call = |node: NodeId| node == call || *cx.term.node(node) == Node::Construct(call);
    verdict.any(|reading| is_call(reading.node) && reading.choice.is_none())
}

fn account(cx: &Explainer, chooser: NodeId, expression: NodeId) -> Option<Account> {
    // An assignment to a tuple is one to each element, and has no overload of its own.
    if cx.chosen(chooser).is_none() && is_resolved(cx, expression) {
        return None;
    }
    let range = cx.source.range(expression)?;

    let contenders = contest::contenders(cx, chooser);
    let (candidates, folded) = contest::candidates(cx, chooser, &contenders);
    Some(Account {
        range,
        focus: cx.source.focus(chooser).unwrap_or(range),
        text: cx.source.abridged(expression),
        ty: cx.chosen(chooser).map(|reading| reading.value.ty.to_string()),
        choice: choice::choice(cx, chooser, &contenders),
        candidates,
        folded,
        operands: Vec::new(),
    })
}
