//! A generator has no stack: `suspend` returns from its `main`, and the locals are gone when it is resumed.

use cfa_hir::{AggregateKind, Quals, Span};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::sym;
use cfa_types::{Lifecycle, Ty};
use rustc_hash::FxHashMap;

use super::flow::{Event, Flow, Local};
use super::graph::Point;
use super::{Body, Warnings, local_name, nodes, picked};
use crate::library::concurrency::keyword_of;
use crate::{FullExpr, Warning};

/// The most locals that are followed in one generator. Each takes a search of the function.
const MAX_LOCALS: usize = 64;

#[derive(Clone, Copy)]
enum Access {
    Read(Span),
    Write,
}

pub(super) fn locals_lost_across_suspend(body: &Body, warnings: &mut Warnings) {
    for flow in body.flows.iter().filter(|flow| is_generator(flow)) {
        let suspends = flow.events.iter().filter_map(|&(point, event)| match event {
            Event::Suspend(keyword) => Some((point, keyword)),
            _ => None,
        });
        let suspends: Vec<(Point, Span)> = suspends.collect();
        let accesses: FxHashMap<_, _> =
            flow.events.iter().filter_map(|&(point, event)| Some((point, access(body, event)?))).collect();
        for local in flow.locals().filter(Local::is_automatic).take(MAX_LOCALS) {
            let mut reads = Vec::new();
            flow.graph.search(suspends.iter().map(|&(point, _)| point), |point, suspend| {
                let Some(&(_, access)) = accesses.get(&point).filter(|it| it.0 == local.span) else { return true };
                if let Access::Read(span) = access {
                    reads.push((span, suspend));
                }
                false
            });
            if let Some((read, point)) = reads.into_iter().min_by_key(|(read, _)| read.start)
                && let Some(&(_, suspend)) = suspends.iter().find(|it| it.0 == point)
            {
                let declared = (read != local.span).then(|| warnings.place(local.span));
                warnings.add(read, Warning::LostAcrossSuspend { name: local.name, suspend }, declared);
            }
        }
    }
}

fn is_generator(flow: &Flow) -> bool {
    let function = flow.block.function;
    let object = function.ty.signature().and_then(|signature| signature.parameters.first());
    function.name == sym!("main")
        && object.and_then(|&object| keyword_of(&flow.block.scope_before, object)) == Some(AggregateKind::Generator)
}

/// The local that an event touches, and what it does to it.
fn access(body: &Body, event: Event) -> Option<(Span, Access)> {
    match event {
        Event::Declare(local) => Some((local.span, Access::Write)),
        Event::Count(index) => Some((index, Access::Read(index))),
        Event::Name(span) => {
            let (expr, node) = body.name_at(span)?;
            let decl = picked(expr, node)?;
            let local = local_name(expr, decl)?;
            // To assign through a reference is to read it.
            let depth = decl.ty.reference_depth();
            Some((local, if may_be_written(expr, node, depth) { Access::Write } else { Access::Read(span) }))
        }
        _ => None,
    }
}

/// Whether an object, or a part of it, is assigned or is handed to code that may set it. It is reached through
/// `references`, each of which takes an `&` to get at.
fn may_be_written(expr: &FullExpr, object: NodeId, references: usize) -> bool {
    let mut users = nodes(expr).skip(object.index() + 1);
    let Some((id, user)) = users.find(|(_, user)| user.operands().contains(&object)) else { return false };
    let is_array = expr.resolved.value(object).is_some_and(|value| value.ty.element().is_some())
        || picked(expr, object).is_some_and(|decl| decl.ty.element().is_some());
    match user {
        Node::Address(_) => references == 0 || may_be_written(expr, id, references - 1),
        _ if references > 0 => false,
        Node::Member(..) | Node::Element(..) | Node::Tuple(_) => may_be_written(expr, id, 0),
        Node::Cast(_, ty, _) => is_array || is_writable(*ty),
        Node::Initialize(types, _) => is_array || types.iter().copied().any(is_writable),
        Node::Call { callee, arguments } => {
            let Some(function) = picked(expr, *callee) else { return true };
            let position = arguments.iter().position(|&argument| argument == object);
            if function.is_intrinsic() && is_array {
                return may_be_written(expr, id, 0);
            }
            if function.is_intrinsic() {
                return position == Some(0) && Lifecycle::of(function.name).is_some();
            }
            let parameters = function.ty.signature().map_or(&[][..], |signature| &signature.parameters);
            let parameter = position.and_then(|position| parameters.get(position)).copied();
            let only_reads = |ty: Ty| ty.pointee().is_some_and(|pointee| pointee.quals().contains(Quals::CONST));
            parameter.is_some_and(is_writable) || is_array && !parameter.is_some_and(only_reads)
        }
        _ => false,
    }
}

fn is_writable(ty: Ty) -> bool {
    ty.is_reference() && !ty.without_references().quals().contains(Quals::CONST)
}
