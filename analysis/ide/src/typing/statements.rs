//! The names that particular statements take: labels, the enumerators of a `switch`, and what `waitfor` accepts.

use cfa_check::Role;
use cfa_hir::Quals;
use cfa_syntax::SyntaxKind::{self, *};
use cfa_syntax::ast::{self, View as _};
use cfa_syntax::{Node, Symbol};
use cfa_types::scope::Key;
use cfa_types::{Decl, DeclKind, Lifecycle, Tag, Ty};
use rustc_hash::FxHashSet;

use super::calls::{callable, exprs_near};
use super::caret::{Caret, Written};
use super::names;
use super::suggestions::{Nearness, Offer, Suggestion, in_order};
use crate::SymbolKind;

/// The nodes around a token, innermost first, as far as its function's body.
fn ancestors<'db>(caret: &Caret<'db>, token: u32) -> Vec<Node<'db>> {
    caret.names.view.path_to(token).into_iter().rev().take_while(|node| node.kind() != FunctionBody).collect()
}

/// The nodes under one, in the order of the text. Nothing under a node of the kind `barrier` is included.
fn descendants(root: Node<'_>, barrier: SyntaxKind) -> impl Iterator<Item = Node<'_>> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        let first = pending.len();
        pending.extend(node.children().filter(|child| child.kind() != barrier));
        pending[first..].reverse();
        Some(node)
    })
}

fn label_of(node: Node) -> Option<Symbol> {
    Some(ast::LabelledStmt::cast(node)?.label()?.leaf().text)
}

/// A statement and what its labels and `case`s stand before, in turn.
fn prefixed(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), |node| {
        node.children().last().filter(|_| matches!(node.kind(), LabelledStmt | CaseStmt))
    })
}

/// Suggests the labels that a jump can name, nearest first.
pub(super) fn labels<'db>(caret: &Caret<'db>, jump: Written) -> Vec<Suggestion<'db>> {
    let token = caret.expanded(jump).unwrap_or(caret.token);
    let around = ancestors(caret, token);
    let can_leave = |node: &Node| match prefixed(*node).last().map(Node::kind) {
        Some(WhileStmt | DoStmt | ForStmt) => true,
        Some(SwitchStmt | BlockStmt | IfStmt | TryStmt) => jump.kind == BreakKw,
        _ => false,
    };
    let mut keywords = Vec::new();
    let labels: Vec<Symbol> = match jump.kind {
        GotoKw => {
            // A label that stands right after an unfinished `goto` is taken for its target.
            let tokens = caret.names.view.unit.source.slice(caret.token..caret.token + 2);
            let next = match tokens {
                [label, colon] if colon.text.as_str() == ":" => Some(label.text),
                _ => None,
            };
            let all = around.last().into_iter().flat_map(|&body| descendants(body, FunctionBody));
            next.into_iter().chain(all.filter_map(label_of)).collect()
        }
        FallthroughKw => {
            let switches = around.into_iter().filter_map(|node| ast::SwitchStmt::cast(node)?.body());
            let later = switches.flat_map(|body| body.node().children()).flat_map(prefixed);
            let later = Vec::from_iter(later.filter(|node| node.tokens().start > token));
            if later.iter().any(|node| node.first_leaf().kind == DefaultKw) {
                keywords = names::keywords("default");
            }
            later.into_iter().filter_map(label_of).collect()
        }
        _ => around.into_iter().filter(can_leave).filter_map(label_of).collect(),
    };
    let labels = labels
        .into_iter()
        .map(|label| Suggestion::new(label.as_str(), Offer::Name(SymbolKind::Label), Nearness::Local));
    in_order(labels.chain(keywords))
}

/// The `switch` or `choose` that a `case` is being added to.
pub(super) struct Switch {
    /// The enumeration that it switches on, if it is one.
    enumeration: Option<Tag>,
    /// The names that its other cases cover.
    covered: FxHashSet<&'static str>,
}

impl Switch {
    /// Returns `None` unless the caret is among the values of a `case`.
    pub fn around_case(caret: &Caret) -> Option<Switch> {
        let is_value =
            |it: &&Written| matches!(it.kind, Identifier | Number | Character | Dot | Comma | Tilde | Ellipsis);
        let case = caret.written.iter().rev().find(|it| !is_value(it)).filter(|it| it.kind == CaseKw)?;
        let switch = ancestors(caret, caret.expanded(*case)?).into_iter().find_map(ast::SwitchStmt::cast)?;
        let subject = switch.subject()?.node().tokens();
        let enumeration = exprs_near(caret.names, subject.start).find_map(|(unfinished, start)| {
            let (expr, end) = (unfinished.expr, start + subject.len() as u32);
            let is_subject = expr.role == Role::Switch && (start..end).contains(&expr.span().start);
            let types = is_subject.then(|| unfinished.types_of(expr.resolved.term.root()))?;
            types.into_iter().find_map(|ty| ty.without_references().tag().filter(|tag| tag.kind.is_enum()))
        });
        let all = enumeration.and_then(|tag| caret.scope.enumeration(tag)).map_or(&[][..], |it| &it.enumerators);
        let name_of = |value: Option<ast::Expr>| match value? {
            value if value.node().tokens().contains(&caret.token) => None,
            value @ (ast::Expr::Name(_) | ast::Expr::Qualified(_)) => value.node().spellings().last(),
            _ => None,
        };
        let position = |name| all.iter().position(|(decl, _)| decl.name == name);
        let mut covered = FxHashSet::default();
        for case in descendants(switch.node(), SwitchStmt).filter_map(ast::CaseValue::cast) {
            let (first, last) = (name_of(case.value()), name_of(case.last()));
            let between = last.and_then(|last| all.get(position(first?)?..position(last)?)).unwrap_or_default();
            covered.extend(between.iter().map(|(decl, _)| decl.name).chain(first).chain(last).map(Symbol::as_str));
        }
        Some(Switch { enumeration, covered })
    }

    pub fn has_case(&self, name: &str) -> bool {
        self.covered.contains(name)
    }

    /// Suggests the subject's enumerators in their order, and its type once that is being typed.
    pub fn enumerators<'db>(&self, caret: &Caret<'db>, typed: &str) -> Option<Vec<Suggestion<'db>>> {
        let tag = self.enumeration?;
        let suggestion = |&(decl, _): &(Decl, _)| {
            let is_hidden = matches!(decl.kind, DeclKind::Enumerator { hidden: true, .. });
            Suggestion { text: is_hidden.then(|| format!("{tag}.{}", decl.name)), ..Suggestion::of_value(decl) }
        };
        let mut all = in_order(caret.scope.enumeration(tag)?.enumerators.iter().map(suggestion));
        if let Some(name) = tag.name.filter(|name| !typed.is_empty() && name.as_str().starts_with(typed)) {
            let offer = Offer::Type { kind: SymbolKind::Enumeration, is_exception: false };
            all.push(Suggestion::new(name.as_str(), offer, Nearness::File));
        }
        Some(all)
    }
}

/// Suggests the functions that lock a monitor which the function around the caret holds.
pub(super) fn mutex_functions<'db>(caret: &Caret<'db>) -> Vec<Suggestion<'db>> {
    let scope = &caret.scope;
    let locked = |ty: Ty| ty.quals().contains(Quals::MUTEX).then(|| object_tag(ty));
    let locks =
        |decl: &Decl| decl.ty.signature().into_iter().flat_map(|it| &it.parameters).filter_map(|&ty| locked(ty));

    let names =
        Vec::from_iter(scope.keys().filter_map(|key| if let Key::Value(name) = key { Some(name) } else { None }));
    let links = names.iter().flat_map(|&name| scope.chain(Key::Value(name)).take_while(|link| link.depth > 0));
    let locals = Vec::from_iter(links.filter_map(|link| Some(link.entry.decl()?.ty)));
    let mut held = FxHashSet::from_iter(locals.iter().filter_map(|&ty| locked(ty)).flatten());
    // The `main` of a thread holds its object without saying `mutex`.
    if held.is_empty() {
        let is_monitor = |tag: &Tag| {
            use cfa_hir::AggregateKind::{Monitor, Thread};
            scope.aggregate(*tag).is_some_and(|it| matches!(it.keyword, Monitor | Thread))
        };
        held.extend(locals.iter().filter_map(|&ty| object_tag(ty)).filter(is_monitor));
    }

    let suggestion = |name: Symbol| {
        let mut decls = callable(&scope.overloads(name));
        decls.retain(|decl| locks(decl).any(|tag| held.is_empty() || tag.is_some_and(|tag| held.contains(&tag))));
        let order = u32::from(name.is_operator());
        let is_offered = !decls.is_empty();
        is_offered
            .then(|| Suggestion { order, ..Suggestion::new(name.as_str(), Offer::Overloads(decls), Nearness::File) })
    };
    names.into_iter().chain([Lifecycle::Destructor.name()]).filter_map(suggestion).collect()
}

fn object_tag(ty: Ty) -> Option<Tag> {
    let object = ty.without_references();
    object.pointee().unwrap_or(object).tag()
}
