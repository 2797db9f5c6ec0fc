//! The directives in the strings that are given to `printf`, `scanf` and their like as a format.

use cfa_check::{Callee, Dialect, FullExpr, format_directives, reports, standard_dialect};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Origin, TextRange, TextSize, TokenKind};
use cfa_types::Decl;

use crate::view::View;
use crate::warnings::takes_format;

pub(super) fn directives(view: View) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    for expr in reports(view.db, view.file).flat_map(|report| &report.exprs) {
        let term = &expr.resolved.term;
        for node in &term.nodes {
            let Node::Call { callee, arguments } = node else { continue };
            if term.node(*callee).name().is_none_or(|name| name.is_operator()) {
                continue;
            }
            for (position, &argument) in arguments.iter().enumerate() {
                ranges.extend(
                    in_argument(view, expr, *callee, position, expr.source(argument).span).into_iter().flatten(),
                );
            }
        }
    }
    ranges
}

fn in_argument(view: View, expr: &FullExpr, callee: NodeId, position: usize, span: Span) -> Option<Vec<TextRange>> {
    let literals = view.unit.source.slice(view.unit.lowered.tokens(expr.item, span)?);
    if !literals.iter().all(|it| it.kind == TokenKind::String)
        || !literals.iter().any(|it| it.text.as_str().contains('%'))
    {
        return None;
    }
    // A call that is being typed does not resolve, and must keep its colours.
    let functions = match expr.resolved.pick(callee) {
        Some(pick) => vec![pick.decl],
        None => expr
            .expression
            .overloads(view.db, expr.resolved.term.node(callee).name()?)
            .iter()
            .map(|it| it.decl)
            .collect(),
    };
    let dialect = functions.into_iter().find_map(|function| dialect_of(view, expr, function, position))?;
    let parts = Vec::from_iter(literals.iter().map(|it| it.text));
    let ranges = format_directives(&parts, span, dialect).into_iter().filter_map(|directive| {
        let literal = literals.get((directive.token.start - span.start) as usize)?;
        let (site, spelling) = (literal.site, literal.text.as_str());
        // A line splice would shift the offsets.
        let is_as_written = literal.origin != Origin::MacroBody && site.range.len() == TextSize::of(spelling);
        // A directive may go on in the next literal, as in `"%" PRIu64`.
        let end = (directive.offset + directive.text.len()).min(spelling.len() - 1);
        let [start, end] = [directive.offset, end].map(|at| site.range.start() + TextSize::new(at as u32));
        (site.file == view.unit.file && is_as_written).then(|| TextRange::new(start, end))
    });
    Some(ranges.collect())
}

/// The kind of format that a function takes at a position, if it takes one there.
fn dialect_of(view: View, expr: &FullExpr, function: Decl, position: usize) -> Option<Dialect> {
    function.ty.signature().filter(|it| it.variadic && it.parameters.len() == position + 1)?;
    standard_dialect(function).or_else(|| {
        let callee = Callee { decl: function, places: expr.scope.places(function).collect() };
        [Dialect::Printf, Dialect::Scanf].into_iter().find(|&dialect| takes_format(view, &callee, dialect))
    })
}
