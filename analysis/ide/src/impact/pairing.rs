//! Finds the code that two versions share: first the functions, then the expressions in each.
//!
//! Both are paired in rounds, from the surest likeness to the loosest. No round looks at positions, so moved code finds
//! its partner.

use std::collections::VecDeque;
use std::hash::Hash;
use std::mem::{Discriminant, discriminant};

use cfa_check::{FullExpr, Report, Role, Subject, header_reports, reports};
use cfa_hir::{Declaration, ItemId, ItemKind, Part, Place, Span};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{FileRange, Origin, Symbol};
use cfa_types::DeclKind;
use rustc_hash::FxHashMap;

use super::version::Version;
use super::{NEW, OLD};

/// A longer call is not looked for in an edited statement.
const MAX_TOKENS_OF_CALL: u32 = 100;

/// A function or another declaration at file scope, with its expressions.
struct Item<'a> {
    version: &'a Version<'a>,
    place: Place,
    name: Option<Symbol>,
    /// The item up to its body, with its macros expanded.
    expanded_head: String,
    head: &'a str,
    body: &'a str,
    exprs: Vec<&'a FullExpr<'a>>,
    /// The places of its variables' names, in order.
    variables: Vec<Place>,
}

pub(super) struct Items<'a>(Vec<Item<'a>>);

/// A full expression, or the construction or destruction of a variable.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    /// `None` if a variable's type needs no constructor or destructor.
    pub expr: Option<&'a FullExpr<'a>>,
    /// The declaration that says what the expression is converted to: its variable's, its loop index's, or its function's for `return`.
    pub target: Option<FileRange>,
    key: (Discriminant<Role>, &'a str, &'a str),
}

pub(super) struct Pair<'a> {
    pub uses: [Use<'a>; 2],
    /// The nodes that correspond, operands first.
    pub nodes: Vec<[NodeId; 2]>,
    /// The statement was edited, and only these nodes are left of it.
    pub is_edited: bool,
    /// The heads of the two functions.
    pub items: [Place; 2],
}

/// Takes the things with equal keys out of two lists, and pairs them in order. If `is_sure` is false, only keys that
/// both lists have equally often count.
fn take_pairs<T, K: Hash + Eq>(lists: [&mut Vec<T>; 2], is_sure: bool, key: impl Fn(&T) -> K) -> Vec<[T; 2]> {
    if lists.iter().any(|list| list.is_empty()) {
        return Vec::new();
    }
    let mut positions: FxHashMap<K, [VecDeque<usize>; 2]> = FxHashMap::default();
    for side in [OLD, NEW] {
        lists[side].iter().enumerate().for_each(|(at, it)| positions.entry(key(it)).or_default()[side].push_back(at));
    }
    let matched = positions.into_values().filter(|[old, new]| is_sure || old.len() == new.len());
    let mut matched: Vec<(usize, usize)> = matched.flat_map(|[old, new]| new.into_iter().zip(old)).collect();
    matched.sort_unstable();
    let [old, new] = lists;
    let [mut olds, mut news] = [&mut *old, &mut *new].map(|list| Vec::from_iter(list.drain(..).map(Some)));
    let pairs = matched.into_iter().filter_map(|(new, old)| Some([olds[old].take()?, news[new].take()?])).collect();
    old.extend(olds.into_iter().flatten());
    new.extend(news.into_iter().flatten());
    pairs
}

impl<'a> Items<'a> {
    pub fn of(version: &'a Version<'a>) -> Items<'a> {
        let (mut items, mut positions) = (Vec::<Item>::new(), FxHashMap::default());
        let mut position = |items: &mut Vec<Item<'a>>, part, item| {
            *positions.entry((part, item)).or_insert_with(|| {
                items.push(Item::new(version, part, item));
                items.len() - 1
            })
        };
        let (db, file) = (version.view.db, version.view.file);
        for Report { exprs, name_refs, .. } in reports(db, file).chain(header_reports(db, file)) {
            for expr in exprs {
                let at = position(&mut items, expr.part, expr.item);
                items[at].exprs.push(expr);
            }
            for name in name_refs.iter().filter(|name| name.declared == Some(name.place)) {
                if matches!(name.subject, Subject::Value(decl) if decl.kind == DeclKind::Variable) {
                    let at = position(&mut items, name.place.part, name.place.item);
                    items[at].variables.push(name.place);
                }
            }
        }
        items.iter_mut().for_each(|item| item.variables.sort_by_key(|place| place.span.start));
        Items(items)
    }

    /// Pairs the uses of the items that `old` has too, and forgets those items. Of a donor's, only whole ones count.
    pub fn pair_with(&mut self, Items(mut old): Items<'a>, is_donor: bool) -> impl Iterator<Item = Pair<'a>> + use<'a> {
        let new = &mut self.0;
        let mut pairs = take_pairs([&mut old, new], true, |it| (it.expanded_head.clone(), it.head, it.body));
        pairs.extend(take_pairs([&mut old, new], false, |it| (it.name, it.head, it.body)));
        if !is_donor {
            pairs.extend(take_pairs([&mut old, new], false, |it| it.expanded_head.clone()));
            pairs.extend(take_pairs([&mut old, new], false, |it| (it.name, it.head)));
            pairs.extend(take_pairs([&mut old, new], false, |it| (it.name, it.body)));
            pairs.extend(take_pairs([&mut old, new], false, |it| it.name.ok_or(it.head)));
            pairs.extend(take_pairs([&mut old, new], false, |it| if it.body.is_empty() { it.head } else { it.body }));
        }
        pairs.into_iter().filter(|[old, new]| !old.resolves_like(new)).flat_map(|items| pair_uses(&items))
    }
}

impl<'a> Item<'a> {
    fn new(version: &'a Version<'a>, part: Part, item: ItemId) -> Item<'a> {
        let place = Place { part, item, span: Span::FIRST_TOKEN };
        let (exprs, variables, expanded_head) = Default::default();
        let empty = Item { version, place, name: None, expanded_head, head: "", body: "", exprs, variables };
        let Some((source, lowered)) = version.view.text_of(part) else { return empty };
        let whole = lowered.extent(item, source.tokens.len() as u32).unwrap_or_default();
        let body = lowered.body(item).map(|body| body.span());
        let head = Span { end: body.map_or(whole.end, |body| body.start), ..whole };
        let bare = |span| version.view.site_of(Place { span, ..place }).map_or("", |site| version.bare(site));
        let name = match lowered.item(item).map(|it| &it.kind) {
            Some(ItemKind::Declaration(Declaration::Group(group))) => group.declarators.iter().find_map(|it| it.name),
            _ => None,
        };
        Item {
            place: Place { span: head, ..place },
            name: name.map(|name| name.text),
            expanded_head: source.spelling(lowered.tokens(item, head).unwrap_or_default()),
            head: bare(head),
            body: body.map_or("", bare),
            ..empty
        }
    }

    /// Whether two items have the same text and exactly the same resolutions, as most do.
    fn resolves_like(&self, other: &Item) -> bool {
        let is_like = |(a, b): (&&FullExpr, &&FullExpr)| {
            let (old, new) = (&*a.resolved, &*b.resolved);
            a.sources == b.sources
                && old.term.nodes == new.term.nodes
                && (old.expr_type, &old.routes, old.picks.len()) == (new.expr_type, &new.routes, new.picks.len())
                && old.picks.iter().zip(&new.picks).all(|(a, b)| (a.decl, &a.solution) == (b.decl, &b.solution))
                && (0..=new.term.root().0).all(|id| old.value(NodeId(id)) == new.value(NodeId(id)))
        };
        (self.head, self.body, self.exprs.len()) == (other.head, other.body, other.exprs.len())
            && self.exprs.iter().zip(&other.exprs).all(is_like)
    }

    fn site(&self, span: Span) -> Option<FileRange> {
        self.version.view.site_of(Place { span, ..self.place })
    }

    fn bare(&self, site: Option<FileRange>) -> &'a str {
        site.map_or("", |site| self.version.bare(site))
    }

    fn uses(&self) -> Vec<Use<'a>> {
        let (mut uses, mut managed) = (Vec::new(), rustc_hash::FxHashSet::default());
        let lifecycle = |role: Role, name: Span, expr| {
            let name = Place { span: name, ..self.place };
            let key = (discriminant(&role), self.bare(self.version.definition(name)), self.bare(self.site(name.span)));
            Use { expr, target: self.version.head(name), key }
        };
        // All the values of an array have one variable, whose head is found once.
        let mut heads = FxHashMap::default();
        for &expr in &self.exprs {
            let target = match expr.role {
                Role::Construction(name) | Role::Destruction(name) if name.start != name.end => {
                    // The first node is the object. Unlike the role's span, its own counts from the start of the item.
                    let name = expr.source(NodeId(0)).span;
                    managed.insert((discriminant(&expr.role), name));
                    uses.push(lifecycle(expr.role, name, Some(expr)));
                    continue;
                }
                Role::Initializer | Role::Range => {
                    let before = self.variables.partition_point(|it| it.span.start <= expr.span().start);
                    self.variables[..before]
                        .last()
                        .and_then(|&it| *heads.entry(it).or_insert_with(|| self.version.head(it)))
                }
                Role::Return => self.site(self.place.span),
                _ => None,
            };
            let declaration = match expr.role {
                Role::Return => "",
                // The keyword is not in the span, but it names the function that is called.
                Role::Throw => expr.resolved.term.nodes.iter().rev().find_map(Node::name).map_or("", Symbol::as_str),
                _ => self.bare(target),
            };
            let key = (discriminant(&expr.role), declaration, self.bare(self.site(expr.span())));
            uses.push(Use { expr: Some(expr), target, key });
        }
        for &Place { span, .. } in &self.variables {
            let roles = [Role::Construction(span), Role::Destruction(span)].into_iter();
            let unmanaged = roles.filter(|role| !managed.contains(&(discriminant(role), span)));
            uses.extend(unmanaged.map(|role| lifecycle(role, span, None)));
        }
        uses
    }

    /// The expansion of a span that is only a part of a macro's call, whose text would not tell it from the other parts.
    fn expansion(&self, span: Span) -> Option<String> {
        let (source, lowered) = self.version.view.text_of(self.place.part)?;
        let tokens = lowered.tokens(self.place.item, span)?;
        let call = source.call_of(tokens.start)?;
        let has_body = || source.slice(tokens.clone()).iter().any(|token| token.origin == Origin::MacroBody);
        (tokens.end <= call.tokens.end && call.tokens != tokens && has_body()).then(|| source.spelling(tokens))
    }

    /// The written calls of an expression, each with its callee and its text.
    fn calls(&self, of: Use<'a>) -> Vec<(Use<'a>, NodeId, String)> {
        let Some(expr) = of.expr else { return Vec::new() };
        let call = |(node, id): (&Node, u32)| {
            let (Node::Call { callee, .. }, span) = (node, expr.source(NodeId(id)).span) else { return None };
            expr.source(*callee).focus.filter(|_| span.end.saturating_sub(span.start) <= MAX_TOKENS_OF_CALL)?;
            Some((of, *callee, self.expansion(span).unwrap_or_else(|| self.bare(self.site(span)).to_owned())))
        };
        expr.resolved.term.nodes.iter().zip(0..).filter_map(call).collect()
    }
}

fn pair_uses<'a>(items: &[Item<'a>; 2]) -> Vec<Pair<'a>> {
    // The key of the use before tells uses of the same text apart.
    let [mut old, mut new] = items.each_ref().map(|item| {
        let uses = item.uses();
        let previous = std::iter::once(None).chain(uses.iter().map(|it| Some(it.key)));
        let expansion = |it: &Use| item.expansion(it.expr?.span());
        Vec::from_iter(uses.iter().zip(previous).map(|(it, previous)| (*it, (previous, expansion(it)))))
    });
    let picks =
        |it: &Use| Vec::from_iter(it.expr.iter().flat_map(|it| &it.resolved.picks).map(|it| it.decl.ty.erased()));
    let names = |it: &Use| Vec::from_iter(it.expr.iter().flat_map(|it| &it.resolved.term.nodes).filter_map(Node::name));
    let mut same = take_pairs([&mut old, &mut new], true, |(it, more)| (it.key, more.clone(), picks(it)));
    same.extend(take_pairs([&mut old, &mut new], true, |(it, (_, expansion))| (it.key, expansion.clone(), picks(it))));
    same.extend(take_pairs([&mut old, &mut new], true, |(it, more)| (it.key, more.clone())));
    same.extend(take_pairs([&mut old, &mut new], true, |(it, (_, expansion))| (it.key, expansion.clone())));
    // A macro inside a macro's body may have changed, which leaves the names as they are.
    same.extend(take_pairs([&mut old, &mut new], false, |(it, _)| (it.key, names(it))));

    let places = items.each_ref().map(|item| item.place);
    let pair = |[(old, _), (new, _)]: [(Use<'a>, _); 2]| {
        let nodes = match (old.expr, new.expr) {
            (Some(a), Some(b)) if has_shape_of(a, b) => {
                (0..=b.resolved.term.root().0).map(|it| [NodeId(it); 2]).collect()
            }
            _ => Vec::from_iter(pair_calls(items, [vec![old], vec![new]]).into_iter().map(|(_, nodes)| nodes)),
        };
        Pair { uses: [old, new], nodes, is_edited: false, items: places }
    };
    let mut pairs: Vec<Pair> = same.into_iter().map(pair).collect();
    let calls = pair_calls(items, [old, new].map(|left| left.into_iter().map(|(it, _)| it).collect()));
    let addresses = |uses: &[Use; 2]| uses.map(|it| it.expr.map(|expr| std::ptr::from_ref(expr).addr()));
    pairs.extend(calls.chunk_by(|a, b| addresses(&a.0) == addresses(&b.0)).map(|calls| Pair {
        uses: calls[0].0,
        nodes: calls.iter().map(|call| call.1).collect(),
        is_edited: true,
        items: places,
    }));
    pairs
}

/// The callees of the calls that have the same text.
fn pair_calls<'a>(items: &[Item<'a>; 2], uses: [Vec<Use<'a>>; 2]) -> Vec<([Use<'a>; 2], [NodeId; 2])> {
    let [mut old, mut new] =
        [OLD, NEW].map(|side| Vec::from_iter(uses[side].iter().flat_map(|&it| items[side].calls(it))));
    let decl = |of: &Use, callee| Some(of.expr?.resolved.pick(callee)?.decl).map(|it| (it.name, it.ty.erased()));
    let mut pairs = take_pairs([&mut old, &mut new], true, |(of, callee, text)| (text.clone(), decl(of, *callee)));
    pairs.extend(take_pairs([&mut old, &mut new], true, |(.., text)| text.clone()));
    pairs.into_iter().map(|[old, new]| ([old.0, new.0], [old.1, new.1])).collect()
}

/// The same text has another shape if a macro in it has changed.
fn has_shape_of(a: &FullExpr, b: &FullExpr) -> bool {
    let (a, b) = (&a.resolved.term.nodes, &b.resolved.term.nodes);
    let is_like = |(a, b): (&Node, &Node)| a == b || discriminant(a) == discriminant(b) && a.operands() == b.operands();
    a.len() == b.len() && a.iter().zip(b).all(is_like)
}
