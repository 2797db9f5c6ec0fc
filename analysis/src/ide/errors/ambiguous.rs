//! `ambiguous`: the readings that tie, their cost, and just where they differ.

use super::{Complaint, MAX_LISTED, Remedy};
use crate::decl::Decl;
use crate::ide::explain::{Side, Study, Tie, words};
use crate::resolve::{Cost, NodeId, Reading, ReadingId, Witness};
use crate::types::{Quals, argument_text};

impl Study<'_> {
    pub(super) fn ambiguous(&self, node: NodeId, tied: &[ReadingId]) -> (NodeId, Complaint) {
        let tie = Tie::new(self.trace, tied);
        let mut shown: Vec<NodeId> = tie.choosers.iter().copied().filter(|&it| self.is_shown(it)).collect();
        // A constructor or a test that only follows from the written choice is no news.
        if shown.iter().any(|&it| self.is_written(it)) {
            shown.retain(|&it| self.is_written(it));
        }
        let culprit = self.enclosing(&shown).unwrap_or(node);
        if let Some(cause) = shown.first().and_then(|&chooser| self.unchangeable(&tie, chooser)) {
            return (culprit, Complaint::new(cause));
        }
        let cost_at = |side: &Side| shown.first().and_then(|it| side.readings.get(it)).map(|reading| reading.cost);
        let is_local = shown.first().is_some_and(|&first| self.expression(first) == culprit)
            && tie.sides.iter().all(|side| cost_at(side) == cost_at(&tie.sides[0]));
        let cost = tie.sides.first().map(|side| cost_at(side).filter(|_| is_local).unwrap_or(side.root.cost));
        let mut complaint = Complaint::new(format!(
            "{} is ambiguous: {} readings tie, and each costs {}",
            self.quote(culprit),
            tied.len(),
            words::cost(cost.unwrap_or_default())
        ));
        let lines = tie.sides.iter().map(|side| self.difference(&tie, side, &shown));
        complaint.list(lines, tied.len());
        for (side, &reading) in tie.sides.iter().zip(tied).take(MAX_LISTED) {
            let witness = differing_witness(&tie, side).map(|witness| witness.overload.decl);
            for decl in shown.iter().filter_map(|&chooser| side.decl(chooser)).take(2).chain(witness) {
                let link = self.related(decl, format!("it could mean {}", words::signature(decl)));
                complaint.related.extend(link.filter(|link| !complaint.related.contains(link)));
            }
            complaint.remedies.push(Remedy::Select { reading, choosers: shown.clone() });
        }
        if let Some(&first) = shown.first().filter(|&&first| self.is_written(first)) {
            let types: Vec<_> = tie.at(first).iter().map(|(_, it)| it.env.apply(it.value.ty)).collect();
            complaint.say(match &types[..] {
                [first, second, ..] if first.bare() != second.bare() => {
                    format!("Choose by type, as in `(return {first}){}`.", self.text_or_dots(culprit))
                }
                _ => "A cast on an argument chooses between them.".to_owned(),
            });
        }
        (culprit, complaint)
    }

    /// C's own assignments tie when none of them can change its target, because each would bind a temporary.
    fn unchangeable(&self, tie: &Tie, chooser: NodeId) -> Option<String> {
        let binds_temporary = |&(decl, reading): &(Decl, &Reading)| {
            let target = reading.passes.first().filter(|pass| pass.to.is_some_and(|to| to.is_reference()));
            decl.is_intrinsic() && target.is_some_and(|pass| pass.cost >= Cost::UNSAFE)
        };
        let target = *self.arguments(chooser).first().filter(|_| tie.at(chooser).iter().all(binds_temporary))?;
        let is_constant = self.ty(target).without_references().quals().contains(Quals::CONST);
        let fault = if is_constant { "`const`" } else { "a temporary value" };
        Some(format!("{} is {fault}, so it cannot be changed", self.quote(target)))
    }

    fn text_or_dots(&self, node: NodeId) -> String {
        Some(self.text(node))
            .filter(|text| text.len() <= 40 && self.is_primary(node))
            .unwrap_or_else(|| "( … )".to_owned())
    }

    fn is_shown(&self, chooser: NodeId) -> bool {
        self.name(chooser).is_none_or(|name| self.is_written(chooser) || !words::is_internal_name(name))
    }

    /// The narrowest expression that holds all these choosers.
    fn enclosing(&self, choosers: &[NodeId]) -> Option<NodeId> {
        let spans = || choosers.iter().map(|&chooser| self.site.source(self.expression(chooser)).span);
        let (start, end) = (spans().map(|span| span.start).min()?, spans().map(|span| span.end).max()?);
        let nodes = (self.expression(*choosers.first()?).0..self.term.nodes.len() as u32).map(NodeId);
        nodes.into_iter().find(|&node| {
            let span = self.site.source(node).span;
            span.start <= start && end <= span.end
        })
    }

    /// What one side does that the others do not.
    pub fn difference(&self, tie: &Tie, side: &Side, choosers: &[NodeId]) -> String {
        let mut parts = Vec::new();
        for &chooser in choosers.iter().take(3) {
            let Some((decl, reading)) = side.decl(chooser).zip(side.readings.get(&chooser)) else { continue };
            let conversions = if choosers.len() == 1 { self.conversions(reading) } else { String::new() };
            parts.push(format!("{}{conversions}", words::signature(decl)));
        }
        if !parts.is_empty() {
            return parts.join(" with ");
        }
        if let Some(witness) = differing_witness(tie, side) {
            let (assertion, decl) = (words::assertion(witness.assertion), witness.overload.decl);
            return format!("its assertion `{assertion}` is met by {}", words::signature(decl));
        }
        let bindings =
            self.bindings(side.root).into_iter().map(|(name, ty)| format!("`{name} = {}`", argument_text(ty)));
        let bindings = words::list(bindings, "and");
        let mut below = side.root.operands.iter().flat_map(|&operand| self.trace.readings.descendants(operand));
        match below.find(|reading| reading.choice.is_some_and(|choice| choice.cost != reading.cost)) {
            Some(inner) => format!("{} stands for a `{}` inside it", self.quote(inner.node), inner.value.ty),
            None if bindings.is_empty() => format!("a reading of type `{}`", side.root.value.ty),
            None => format!("with {bindings}"),
        }
    }

    /// " converts `3` to `long`".
    pub fn conversions(&self, reading: &Reading) -> String {
        let converted = reading.passes.iter().filter_map(|pass| {
            let to = words::plain(reading.env.apply(pass.to?));
            let operand = self.trace.readings[pass.operand?].node;
            (to.bare() != words::plain(pass.from).bare()).then(|| format!("{} to `{to}`", self.quote(operand)))
        });
        let mut converted = Vec::from_iter(converted.take(3));
        converted.dedup();
        let converted = words::list(converted, "and");
        if converted.is_empty() { converted } else { format!(" converts {converted}") }
    }
}

/// For sides that choose the same declarations: the first of its witnesses that some other side lacks.
fn differing_witness<'a>(tie: &Tie<'a>, side: &Side<'a>) -> Option<&'a Witness> {
    let witnesses = |side: &Side<'a>| side.root.solution.as_ref().map_or(&[][..], |solution| &solution.witnesses[..]);
    let lacks = |other: &Side<'a>, witness: &Witness| witnesses(other).iter().all(|it| it.overload != witness.overload);
    let found = witnesses(side).iter().find(|witness| tie.sides.iter().any(|other| lacks(other, witness)));
    found.filter(|_| tie.choosers.is_empty())
}
