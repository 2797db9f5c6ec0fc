//! Small changes that give an argument the type that its parameter wants: a `&`, a `*` or a member.

use cfa_resolve::{Node, NodeId};
use cfa_syntax::TextRange;
use cfa_types::Ty;

use super::{ProposedFix, members};
use crate::Edit;
use crate::explain::{Explainer, words};

/// How many of a struct's members are searched for the one that is meant.
const MAX_MEMBERS: usize = 64;

pub(super) fn repair(cx: &Explainer, argument: NodeId, parameter: Ty) -> Option<ProposedFix> {
    let (value, wanted) = (words::plain(cx.ty(argument)), parameter.without_references());
    let points_to = |pointer: Ty, object: Ty| pointer.pointee().is_some_and(|it| it.bare() == object.bare());
    let range = cx.source.range(argument).filter(|_| cx.source.is_primary(argument))?;
    let edit = match cx.term.node(argument) {
        Node::Fixed(_) => return None,
        Node::Address(_) if points_to(value, wanted) => Edit::replacement(TextRange::at(range.start(), 1.into()), ""),
        _ if points_to(value, wanted) => Edit::insertion(range.start(), "*"),
        _ if points_to(wanted, value) => Edit::insertion(range.start(), "&"),
        Node::Name(_) | Node::Member(..) if wanted.tag().is_some() => {
            let fields = members::definition(cx, value)?.fields().iter().take(MAX_MEMBERS);
            let names = fields.filter(|field| field.ty.bare() == wanted.bare()).filter_map(|field| field.name);
            let [member] = Vec::from_iter(names.filter(|&name| !words::is_internal_name(name)))[..] else {
                return None;
            };
            Edit::insertion(range.end(), format!(".{member}"))
        }
        _ => return None,
    };
    let edits = vec![edit];
    Some(ProposedFix::Rewrite { title: format!("Pass {}", cx.source.quote_edited(argument, &edits)?), edits })
}
