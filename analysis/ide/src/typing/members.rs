//! What can follow `.` and `->`, in an expression or in a designator.

use cfa_check::report_at;
use cfa_resolve::Node;
use cfa_syntax::SyntaxKind::*;
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Scope;
use cfa_types::{Decl, DeclKind, Origin, Tag, Ty};

use super::caret::{Caret, Written, before_group};
use super::suggestions::{Nearness, Offer, Suggestion, in_order};

/// One step of a path such as `a.b[ i ]->c()`.
#[derive(Clone, Copy)]
enum Step {
    Member(Symbol),
    Index,
    Call,
}

/// A list in braces that initializes an object member by member.
pub(super) struct List<'db> {
    pub ty: Ty,
    node: cfa_syntax::Node<'db>,
}

/// The index of the `.` or `->` whose member stands at the caret. In `s.[ a, b ]`, it has several.
pub(super) fn operator_before(caret: &Caret) -> Option<usize> {
    let end = match caret.written.last()?.kind {
        LBracket | Comma => caret.open_brackets().first().filter(|it| caret.written[it.at].kind == LBracket)?.at,
        _ => caret.written.len(),
    };
    end.checked_sub(1).filter(|&at| matches!(caret.written[at].kind, Dot | Arrow))
}

/// Suggests what follows the operator at this index.
pub(super) fn after<'db>(caret: &Caret<'db>, at: usize) -> Vec<Suggestion<'db>> {
    let (before, steps) = path(&caret.written[..at]);
    let (scope, operator) = (&caret.scope, caret.written[at]);
    let operands = match (caret.hole.map(|(unfinished, hole)| (unfinished, unfinished.node(hole))), before) {
        (_, [.., Written { kind: LBrace | Comma, .. }]) if let Some(found) = designators(caret, &steps) => {
            return found;
        }
        (Some((_, &Node::Enumerator(tag, _))), _) => return enumerators(scope, tag),
        (Some((unfinished, &Node::Member(base, _))), _) => match unfinished.node(base) {
            Node::Call { arguments, .. } if operator.kind == Arrow => {
                let pointees = members(scope, unfinished.types_of(base));
                if !pointees.is_empty() {
                    return grouped(pointees, "");
                }
                arguments.first().map(|&pointer| unfinished.types_of(pointer)).unwrap_or_default()
            }
            _ => unfinished.types_of(base),
        },
        // The parser has not read this, perhaps since it is in a macro's body or in an unfinished call of one.
        (_, [.., Written { kind: Identifier, text, .. }]) => match caret.type_named(*text).and_then(Ty::tag) {
            Some(tag) if steps.is_empty() && tag.kind.is_enum() => return enumerators(scope, tag),
            _ => follow(scope, scope.overloads(*text).iter().map(|it| it.decl.ty).collect(), &steps),
        },
        _ => Vec::new(),
    };
    let pointees = members(scope, operands.iter().filter_map(|&ty| pointee(ty)).collect());
    // The wrong operator is mended, if one edit can replace it and the word.
    let gap = &caret.names.source(caret.names.view.unit.file)[operator.range.end().into()..caret.offset.into()];
    match (operator.kind, members(scope, operands)) {
        (Dot, own) if !own.is_empty() => grouped(own, ""),
        (Arrow, _) if !pointees.is_empty() => grouped(pointees, ""),
        _ if !gap.trim_matches([' ', '\t']).is_empty() => Vec::new(),
        (Dot, _) => grouped(pointees, "->"),
        (_, own) => grouped(own, "."),
    }
}

/// The members of some types, including those of their `inline` and anonymous members.
pub(super) fn members(scope: &Scope, mut objects: Vec<Ty>) -> Vec<Decl> {
    let (mut members, mut opened, mut next) = (Vec::new(), rustc_hash::FxHashSet::default(), 0);
    while let Some(object) = objects.get(next).map(|ty| ty.without_references()) {
        next += 1;
        let Some(tag) = object.tag().filter(|&tag| opened.insert(tag)) else { continue };
        let Some(definition) = scope.aggregate(tag) else { continue };
        for field in definition.fields().iter().filter(|field| !field.is_padding()) {
            let (ty, kind) = (definition.field_ty(field, object), DeclKind::Member { owner: tag, references: 0 });
            match field.name {
                Some(name) => members.push(Decl::new(name, ty, kind, Origin::Written)),
                None => objects.push(ty),
            }
        }
    }
    members
}

fn pointee(ty: Ty) -> Option<Ty> {
    ty.without_references().decayed().pointee()
}

fn enumerators<'db>(scope: &Scope, tag: Tag) -> Vec<Suggestion<'db>> {
    grouped(scope.enumeration(tag).iter().flat_map(|it| &it.enumerators).map(|&(decl, _)| decl).collect(), "")
}

/// Makes one suggestion for each name. `operator` replaces the written one, unless it is empty.
fn grouped<'db>(mut decls: Vec<Decl>, operator: &str) -> Vec<Suggestion<'db>> {
    decls.sort_by_key(|decl| decl.name.as_str());
    let suggestion = |set: &[Decl]| Suggestion {
        text: (!operator.is_empty()).then(|| format!("{operator}{}", set[0].name)),
        ..Suggestion::new(set[0].name.as_str(), Offer::Overloads(set.into()), Nearness::Local)
    };
    decls.chunk_by(|a, b| a.name == b.name).map(suggestion).collect()
}

/// Splits the steps of a path from the end of some tokens. What is left ends with the name that it starts from, if any.
fn path(mut tokens: &[Written]) -> (&[Written], Vec<Step>) {
    let mut steps = Vec::new();
    loop {
        let (rest, step) = match tokens {
            [rest @ .., Written { kind: Dot | Arrow, .. }, name @ Written { kind: Identifier, .. }] => {
                (rest, Step::Member(name.text))
            }
            [.., Written { kind: RBracket, .. }] => (before_group(tokens), Step::Index),
            [.., Written { kind: RParen, .. }] => (before_group(tokens), Step::Call),
            _ => break,
        };
        tokens = rest;
        steps.push(step);
    }
    steps.reverse();
    (tokens, steps)
}

/// The types that a path can lead to, by the declared types alone.
fn follow(scope: &Scope, types: Vec<Ty>, steps: &[Step]) -> Vec<Ty> {
    steps.iter().fold(types, |types, step| match *step {
        Step::Member(name) => {
            let objects = types.into_iter().map(|ty| pointee(ty).unwrap_or(ty)).collect();
            members(scope, objects).into_iter().filter(|it| it.name == name).map(|it| it.ty).collect()
        }
        Step::Index => types.into_iter().filter_map(pointee).collect(),
        Step::Call => types.into_iter().filter_map(|ty| Some(ty.without_references().signature()?.result)).collect(),
    })
}

/// Suggests the members that a list has not designated yet, in their order. Returns `None` outside a list.
fn designators<'db>(caret: &Caret<'db>, steps: &[Step]) -> Option<Vec<Suggestion<'db>>> {
    if let [Step::Call, ..] = steps {
        return None;
    }
    let list = List::opened_by(caret, caret.written[caret.open_brackets().first()?.at])?;
    let given =
        list.designations().filter(|(_, node, _)| steps.is_empty() && !node.tokens().contains(&(caret.token - 1)));
    let is_whole = |node: cfa_syntax::Node| node.spellings().nth(2) == Some(sym!("="));
    let given: rustc_hash::FxHashSet<Symbol> =
        given.filter(|&(_, node, _)| is_whole(node)).map(|(.., name)| name).collect();
    let object = *follow(&caret.scope, vec![list.ty], steps).first()?;
    let fields = own_members(&caret.scope, object).into_iter().filter(|it| !given.contains(&it.name));
    Some(in_order(fields.map(Suggestion::of_value)))
}

/// The named members of a type itself. The compiler lets a designator name no others.
pub(super) fn own_members(scope: &Scope, object: Ty) -> Vec<Decl> {
    let is_own = |it: &Decl| matches!(it.kind, DeclKind::Member { owner, .. } if Some(owner) == object.tag());
    members(scope, vec![object]).into_iter().filter(is_own).collect()
}

impl<'db> List<'db> {
    pub fn opened_by(caret: &Caret<'db>, brace: Written) -> Option<List<'db>> {
        let (view, token) = (caret.names.view, caret.expanded(brace)?);
        let node = view.path_to(token).pop().filter(|node| node.kind() == InitializerList)?;
        let (item, start) = view.unit.lowered.item_at(token)?;
        let mut lists = report_at(view.db, view.file, item).flat_map(|report| &report.initializer_lists);
        let &(_, ty) = lists.find(|(place, _)| place.item == item && place.span.start == start)?;
        Some(List { ty, node })
    }

    /// Each element that starts with `.name`: its position in the list, its node, and that name.
    pub fn designations(&self) -> impl Iterator<Item = (usize, cfa_syntax::Node<'db>, Symbol)> + use<'db> {
        let designated = self.node.children().enumerate().filter(|(_, node)| node.first_leaf().kind == Dot);
        designated.filter_map(|(position, node)| Some((position, node, node.spellings().nth(1)?)))
    }
}
