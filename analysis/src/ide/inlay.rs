//! Inlay hints: implicit conversions, bound type variables, and the types of overloaded variables.

use cfa_syntax::{TextRange, sym};

use super::explain::Study;
use super::view::View;
use super::{InlayHint, InlayKind};
use crate::check::{Role, Site};
use crate::resolve::{CastManner, CostPart, Node, NodeId, Pass, Reading, Record};
use crate::types::argument_text;

/// An inlay hint, without its position.
struct Note {
    node: NodeId,
    kind: InlayKind,
    label: String,
}

impl View<'_> {
    pub fn inlay_hints(self, range: TextRange) -> Vec<InlayHint> {
        let sites = self
            .sites_touching(range)
            .into_iter()
            .filter(|site| !matches!(site.role, Role::Range | Role::Destruction(_)));
        let mut hints: Vec<InlayHint> = sites.flat_map(|site| self.hints_of(site)).collect();
        hints.retain(|hint| range.contains_inclusive(hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints.dedup();
        hints
    }

    fn hints_of(self, site: &Site) -> impl Iterator<Item = InlayHint> {
        let trace = site.expression.trace(self.db, Record { is_brief: true, ..Record::default() });
        let notes = Study::new(self, site, &trace).notes();
        notes.into_iter().filter_map(move |note| {
            let source = site.source(note.node);
            let span = match note.kind {
                InlayKind::NarrowingConversion | InlayKind::WideningConversion => source.span,
                InlayKind::TypeVariables | InlayKind::VariableType => source.focus?,
            };
            // What a macro's body does is none of its caller's business.
            let start = self.unit.lowered.starts.get(site.item as usize)?;
            let tokens = self.unit.source.tokens.get((start + span.start) as usize..(start + span.end) as usize)?;
            let is_written = tokens.iter().any(|token| token.origin != cfa_syntax::Origin::MacroBody);
            let offset = self.range(site.item, span).filter(|_| is_written)?.end();
            Some(InlayHint { offset, kind: note.kind, label: note.label })
        })
    }
}

impl Study<'_> {
    /// Inner ones first, which is their order where several end together.
    fn notes(&self) -> Vec<Note> {
        let roots = self.trace.roots(self.term);
        let readings: Vec<&Reading> =
            roots.into_iter().flat_map(|root| self.trace.readings.descendants(root)).collect();
        let mut notes = Vec::new();
        for &reading in readings.iter().rev() {
            notes.extend(self.choice_note(reading));
            notes.extend(reading.passes.iter().filter_map(|pass| self.conversion_note(reading, pass)));
        }
        notes
    }

    fn choice_note(&self, reading: &Reading) -> Option<Note> {
        let choice = reading.choice?;
        let (node, decl) = (choice.node, choice.overload.decl);
        if self.expression(node) != node {
            let bindings =
                self.bindings(reading).into_iter().map(|(name, ty)| format!("{name} = {}", argument_text(ty)));
            let bindings = Some(Vec::from_iter(bindings)).filter(|it| !it.is_empty() && !decl.name.is_operator())?;
            return Some(Note {
                node, kind: InlayKind::TypeVariables, label: format!("‹{}›", bindings.join(", "))
            });
        }
        let is_name = matches!(self.term.node(node), Node::Name(_)) && !decl.ty.is_function();
        let is_overloaded = is_name
            && self
                .site
                .expression
                .overloads(self.view.db, decl.name)
                .iter()
                .filter(|it| !it.decl.ty.is_function())
                .count()
                > 1;
        is_overloaded.then(|| Note { node, kind: InlayKind::VariableType, label: format!(": {}", decl.ty) })
    }

    /// Only of a number to another type, or a user-defined one. An integer literal is taken to be written for its place.
    fn conversion_note(&self, user: &Reading, pass: &Pass) -> Option<Note> {
        let node = self.trace.readings[pass.operand?].node;
        let (from, to) =
            (user.env.apply(pass.from).without_references(), user.env.apply(pass.to?).without_references());
        let is_literal = matches!(self.term.node(node), Node::Fixed(_)) && from.is_integer() && to.is_integer();
        let is_implicit = match self.term.node(user.node) {
            Node::Cast(manner, _, operand) => *manner == CastManner::Implicit && !self.is_test(*operand),
            _ => !self.is_test(user.node),
        };
        let kind = match pass.cost.part(CostPart::Unsafe) {
            _ if !is_implicit => return None,
            _ if user.route(pass).is_none() && (is_literal || from.as_basic()? == to.as_basic()?) => return None,
            0 => InlayKind::WideningConversion,
            _ => InlayKind::NarrowingConversion,
        };
        Some(Note { node, kind, label: format!(" → {}", to.unqualified()) })
    }

    /// A comparison with zero, as every condition makes.
    fn is_test(&self, node: NodeId) -> bool {
        let Node::Call { callee, arguments } = self.term.node(node) else { return false };
        let is_zero =
            |it: &NodeId| matches!(self.term.node(*it), Node::Fixed(value) if value.ty == crate::types::Ty::zero());
        self.name(*callee) == Some(sym!("?!=?")) && arguments.last().is_some_and(is_zero)
    }
}
