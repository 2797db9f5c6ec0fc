//! The full account: an expression as a tree of its calls, operators and overloaded names.

use cfa_syntax::{TextRange, sym};

use super::Study;
use crate::Account;
use crate::check::{Role, Site};

use crate::hir::Span;
use crate::ide::view::View;
use crate::resolve::{Node, NodeId};

impl View<'_> {
    pub fn explain(self, range: TextRange) -> Vec<Account> {
        let sites = self.sites_touching(range).into_iter().filter(|site| !matches!(site.role, Role::Destruction(_)));
        if !range.is_empty() {
            let mut accounts: Vec<Account> = sites.flat_map(|site| self.accounts(site, |it| it.term.root())).collect();
            accounts.sort_by_key(|account| account.range.start());
            return accounts;
        }
        let mut around: Vec<(bool, TextRange, &Site, NodeId)> = Vec::new();
        for site in sites {
            for (chooser, expression) in choosers(site) {
                let within = |span| self.range(site.item, span).filter(|it| it.contains_range(range));
                let is_pointed = site.source(chooser).focus.and_then(within).is_some_and(|it| it.end() > range.end());
                around.extend(within(site.source(expression).span).map(|it| (!is_pointed, it, site, expression)));
            }
        }
        around.sort_by_key(|&(is_beside, range, ..)| (is_beside, range.len()));
        let found = around.into_iter().map(|(_, _, site, expression)| self.accounts(site, |_| expression));
        found.into_iter().find(|accounts| !accounts.is_empty()).unwrap_or_default()
    }

    fn accounts(self, site: &Site, top: impl Fn(&Study) -> NodeId) -> Vec<Account> {
        if choosers(site).next().is_none() {
            return Vec::new();
        }
        let trace = self.trace(site);
        let study = Study::new(self, site, &trace);
        let mut accounts = Vec::new();
        study.add_accounts(top(&study), &mut vec![false; study.term.nodes.len()], &mut accounts);
        accounts
    }
}

/// The callee of the constructor that a declaration runs, and the name that it declares.
pub fn constructor(site: &Site) -> Option<(NodeId, Span)> {
    let (Role::Construction(_), term) = (site.role, &site.resolved.term) else { return None };
    let Node::Cast(_, _, call) = term.node(term.root()) else { return None };
    let Node::Call { callee, arguments } = term.node(*call) else { return None };
    Some((*callee, site.source(*arguments.first()?).span))
}

/// The chooser that gives a node an account of its own, if it has one.
fn chooser_of(site: &Site, node: NodeId) -> Option<NodeId> {
    let term = &site.resolved.term;
    let is_written = |chooser: NodeId| site.source(chooser).focus.is_some();
    match term.node(node) {
        Node::Call { .. } if site.resolved.pick(node).is_some_and(|it| it.decl.name == sym!("?()")) => Some(node),
        Node::Call { callee, .. } => {
            (is_written(*callee) || constructor(site).is_some_and(|it| it.0 == *callee)).then_some(*callee)
        }
        // A callee's own account is that of its call, and comes first.
        Node::Name(name) => (is_written(node) && site.scope.overloads(*name).len() > 1).then_some(node),
        Node::Member(_, name) => {
            let crate::decl::DeclKind::Member { owner, .. } = site.resolved.pick(node)?.decl.kind else { return None };
            let namesakes = site.scope.aggregate(owner)?.fields().iter().filter(|field| field.name == Some(*name));
            (namesakes.count() > 1).then_some(node)
        }
        _ => None,
    }
}

/// Each with the expression that it chooses for, outermost first.
fn choosers(site: &Site) -> impl Iterator<Item = (NodeId, NodeId)> {
    let mut seen = rustc_hash::FxHashSet::default();
    let nodes = (0..site.resolved.term.nodes.len() as u32).rev().map(NodeId);
    nodes.filter_map(move |node| Some((chooser_of(site, node).filter(|&it| seen.insert(it))?, node)))
}

impl Study<'_> {
    fn add_accounts(&self, node: NodeId, seen: &mut [bool], accounts: &mut Vec<Account>) {
        if std::mem::replace(&mut seen[node.index()], true) {
            return;
        }
        let chooser = chooser_of(self.site, node);
        let mut operands = Vec::new();
        for operand in self.term.node(node).operands() {
            match Some(operand) == chooser {
                true => self
                    .term
                    .node(operand)
                    .operands()
                    .into_iter()
                    .for_each(|it| self.add_accounts(it, seen, &mut operands)),
                false => self.add_accounts(operand, seen, &mut operands),
            }
        }
        match chooser.and_then(|chooser| self.account(chooser, node)) {
            Some(account) => accounts.push(Account { operands, ..account }),
            None => accounts.append(&mut operands),
        }
    }

    fn is_resolved(&self, call: NodeId) -> bool {
        let mut verdict =
            self.trace.roots(self.term).into_iter().flat_map(|root| self.trace.readings.descendants(root));
        let is_call = |node: NodeId| node == call || *self.term.node(node) == Node::Construct(call);
        verdict.any(|reading| is_call(reading.node) && reading.choice.is_none())
    }

    fn account(&self, chooser: NodeId, expression: NodeId) -> Option<Account> {
        // An assignment to a tuple is one to each element, and has no overload of its own.
        if self.chosen(chooser).is_none() && self.is_resolved(expression) {
            return None;
        }
        let range = self.range(expression)?;

        let contenders = self.contenders(chooser);
        let (candidates, folded) = self.candidates(chooser, &contenders);
        Some(Account {
            range,
            focus: self.focus(chooser).unwrap_or(range),
            text: self.abridged(expression),
            ty: self.chosen(chooser).map(|reading| reading.value.ty.to_string()),
            choice: self.choice(chooser, &contenders),
            candidates,
            folded,
            operands: Vec::new(),
        })
    }
}
