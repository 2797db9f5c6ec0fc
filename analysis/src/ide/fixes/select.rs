//! Fixes that make an expression take one reading: a `(return T)` selection, or casts on its arguments.

use cfa_syntax::{Punct, TextSize, TokenKind};

use super::{Way, insertion};
use crate::Edit;
use crate::decl::Decl;
use crate::ide::explain::{Side, Study, words};
use crate::resolve::{NodeId, Reading, ReadingId};
use crate::types::Ty;

/// How many of a call's arguments are each tried with a cast of their own.
const MAX_SINGLE_CASTS: usize = 4;

/// A cast's parenthesized part, and the expression that it goes before.
type Cast = (String, NodeId);

impl Study<'_> {
    /// The ways, and what they must make each chooser mean.
    pub(super) fn selections(&self, reading: ReadingId, choosers: &[NodeId]) -> (Vec<Way>, Vec<(TextSize, Decl)>) {
        let side = Side::new(self.trace, reading);
        let choosers: Vec<NodeId> =
            choosers.iter().copied().filter(|&it| self.is_written(it) && side.decl(it).is_some()).collect();

        let meanings = choosers.iter().filter_map(|&it| Some((self.focus(it)?.start(), side.decl(it)?))).collect();
        let Some((&outermost, decl)) = choosers.first().and_then(|it| Some((it, side.decl(*it)?))) else {
            return (Vec::new(), meanings);
        };

        let by_type = |chooser: &NodeId| {
            let reading = side.readings[chooser];
            let ty = reading.env.apply(reading.value.ty);
            (!ty.is_void()).then(|| (format!("(return {ty})"), self.expression(*chooser)))
        };
        let mut attempts: Vec<Vec<Cast>> = choosers.iter().rev().filter_map(by_type).map(|cast| vec![cast]).collect();
        let casts = self.argument_casts(side.readings[&outermost]);
        attempts.extend(casts.iter().take(MAX_SINGLE_CASTS).map(|cast| vec![cast.clone()]));
        attempts.extend((casts.len() > 1).then_some(casts));

        let is_kept =
            self.chosen(outermost).and_then(|it| self.overload(it, outermost)).is_some_and(|it| it.decl == decl);
        let way = |casts: Vec<Cast>| {
            let written =
                casts.iter().map(|(cast, node)| words::excerpt(&format!("{cast}{}", self.operand_text(*node))));
            let verb = if is_kept { "Keep" } else { "Use" };
            let title = format!("{verb} {}: write {}", words::signature(decl), words::list(written, "and"));
            let edits: Option<Vec<Vec<Edit>>> = casts.iter().map(|cast| self.cast_edits(cast)).collect();
            Some(Way { title, edits: edits?.concat() })
        };
        (attempts.into_iter().filter_map(way).collect(), meanings)
    }

    pub(super) fn cast(&self, node: NodeId, ty: Ty) -> Option<Way> {
        let title =
            format!("Convert to `{ty}`: write {}", words::excerpt(&format!("({ty}){}", self.operand_text(node))));
        Some(Way { title, edits: self.cast_edits(&(format!("({ty})"), node))? })
    }

    /// One for each argument that the call converts.
    fn argument_casts(&self, call: &Reading) -> Vec<Cast> {
        let converted = call.passes.iter().filter_map(|pass| {
            let to = call.env.apply(pass.to?).unqualified();
            let is_converted = !to.is_reference() && to.bare() != pass.from.without_references().bare();
            is_converted.then_some((format!("({to})"), self.trace.readings[pass.operand?].node))
        });
        converted.collect()
    }

    fn operand_text(&self, node: NodeId) -> String {
        if self.is_primary(node) { self.text(node) } else { format!("({})", self.text(node)) }
    }

    /// With the parentheses that make the cast apply to the expression, to all of it, and to no more.
    fn cast_edits(&self, (cast, node): &Cast) -> Option<Vec<Edit>> {
        use Punct::*;
        let range = self.range(*node)?;
        let end = self.view.unit.lowered.starts.get(self.site.item as usize)? + self.site.source(*node).span.end;
        let next = self.view.unit.source.tokens.get(end as usize).map(|token| token.kind);
        let has_postfix = matches!(
            next,
            Some(TokenKind::Punct(Dot | Arrow | LBracket | LParen | LBrace | PlusPlus | MinusMinus | Backquote))
        );
        let (outer, inner) = (usize::from(has_postfix), usize::from(!self.is_primary(*node)));
        let opening = insertion(range.start(), format!("{}{cast}{}", "(".repeat(outer), "(".repeat(inner)));
        let closing = (outer + inner > 0).then(|| insertion(range.end(), ")".repeat(outer + inner)));
        Some([opening].into_iter().chain(closing).collect())
    }
}
