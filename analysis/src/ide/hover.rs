//! Hover.

use cfa_syntax::TextSize;

use super::cursor::Pointed;
use super::view::View;
use super::{Argument, Choice, ConversionStep, Hover, HoverSubject};
use crate::check::Site;
use crate::resolve::{Node, NodeId, Reading, Trace};

impl View<'_> {
    pub fn hover(self, offset: TextSize) -> Option<Hover> {
        self.use_hover(offset).or_else(|| self.declaration_hover(offset))
    }

    fn use_hover(self, offset: TextSize) -> Option<Hover> {
        let Pointed::Use(site, node) = self.pointed(offset)? else { return None };
        let trace = self.trace(site);
        let mut readings =
            trace.roots(&site.resolved.term).into_iter().flat_map(|root| trace.readings.descendants(root));
        let reading = readings.find(|reading| reading.choice.is_some_and(|choice| choice.node == node))?;
        let subject = HoverSubject::Choice(Box::new(self.choice(site, &trace, node, reading)?));
        Some(Hover { range: self.range(site.item, site.source(node).focus?)?, subject })
    }

    fn choice(self, site: &Site, trace: &Trace, node: NodeId, reading: &Reading) -> Option<Choice> {
        let choice = reading.choice?;
        let argument = |pass: &crate::resolve::Pass| {
            let text = self.text(site.item, site.source(trace.readings[pass.operand?].node).span);
            let types = [pass.from].into_iter().chain(pass.to.map(|to| reading.env.apply(to)));
            let conversion = types.map(|ty| ConversionStep { ty: ty.to_string(), site: None }).collect();
            Some(Argument { text, conversion, cost: pass.cost.into() })
        };
        let overloads =
            if let Node::Name(name) = site.resolved.term.node(node) { site.scope.overloads(*name).len() } else { 1 };
        Some(Choice {
            chosen: self.declared(&site.scope, choice.overload.decl),
            overloads,
            cost: choice.cost.into(),
            arguments: reading.passes.iter().filter_map(argument).collect(),
            bindings: Vec::new(),
            witnesses: Vec::new(),
            runner_up: None,
        })
    }
}
