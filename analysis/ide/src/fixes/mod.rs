//! Quick fixes. Each [`ProposedFix`] is spelled out as a few rewrites, and the first that is found to work, by
//! resolving the edited text, is offered.

mod declare;
mod include;
mod select;
mod skeleton;
mod trial;

use cfa_check::FullExpr;
use cfa_syntax::{TextRange, TextSize};
use cfa_types::Decl;

pub(crate) use self::include::IncludeSlot;
pub(crate) use self::trial::verified;
use crate::errors::{DiagnosticWithFixes, ProposedFix, Speller};
use crate::explain::Explainer;
use crate::view::View;
use crate::{Diagnostic, Edit, errors};

/// The most diagnostics that get fixes at once: a selection may be the whole file.
const MAX_DIAGNOSTICS: usize = 8;

/// The rewrites that might carry out one proposed fix, and the result that they must have.
pub(crate) struct FixPlan {
    diagnostic: Diagnostic,
    /// The rewrites to try, best first.
    rewrites: Vec<Rewrite>,
    /// What the names at these offsets must mean afterwards.
    meanings: Vec<(TextSize, Decl)>,
    /// Whether the fix may uncover an error in a larger expression, such as at a stream's next operand.
    is_one_step: bool,
}

struct Rewrite {
    title: String,
    /// The edits, in the order of the text.
    edits: Vec<Edit>,
}

/// The diagnostics of the checks and of resolution that touch a range, each with the expression that it is about.
fn diagnostics_in<'db>(
    view: View<'db>,
    range: TextRange,
) -> impl Iterator<Item = (DiagnosticWithFixes, Option<&'db FullExpr<'db>>)> {
    let checks = view.reports_touching(range).into_iter().flat_map(|report| &report.diagnostics);
    let [mut of_checks, mut of_exprs] = <[Speller; 2]>::default();
    let checks = checks.filter_map(move |found| Some((errors::check_error(view, found, &mut of_checks)?, None)));
    let of_expr = move |expr: &'db FullExpr<'db>| {
        errors::expr_diagnostics(view, expr, &mut of_exprs).into_iter().map(move |reported| (reported, Some(expr)))
    };
    let all = checks.chain(view.exprs_touching(range).into_iter().flat_map(of_expr));
    all.filter(move |(reported, _)| reported.diagnostic.range.intersect(range).is_some())
}

pub(crate) fn plans(view: View, range: TextRange) -> Vec<FixPlan> {
    let mut plans = Vec::new();
    for (DiagnosticWithFixes { diagnostic, fixes }, expr) in diagnostics_in(view, range).take(MAX_DIAGNOSTICS) {
        let cx = expr.map(|expr| Explainer::new(view, expr, view.kept_trace(expr)));
        for proposed in fixes {
            let is_one_step = matches!(proposed, ProposedFix::Declare(_) | ProposedFix::Supply { .. });
            let (rewrites, meanings) = match (proposed, &cx) {
                (ProposedFix::Include(header), _) => {
                    (vec![declare::include(view, &header, diagnostic.range)], Vec::new())
                }
                (ProposedFix::Replace { range, text }, _) => (
                    vec![Rewrite { title: format!("Change to `{text}`"), edits: vec![Edit { range, text }] }],
                    Vec::new(),
                ),
                (ProposedFix::Rewrite { title, edits }, _) => (vec![Rewrite { title, edits }], Vec::new()),
                (ProposedFix::RewriteUsing { header, title, edits }, _) => {
                    (declare::with_include(view, header, Rewrite { title, edits }), Vec::new())
                }
                (ProposedFix::Select { reading, choosers }, Some(cx)) => select::selections(cx, reading, &choosers),
                (ProposedFix::Cast(values), Some(cx)) => (Vec::from_iter(select::casts(cx, &values)), Vec::new()),
                (ProposedFix::Declare(wanted), Some(cx)) => (declare::declarations(cx, &wanted), Vec::new()),
                (ProposedFix::Supply { definitions, clauses }, Some(cx)) => {
                    (declare::supplies(cx, &definitions, &clauses), Vec::new())
                }
                (_, None) => continue,
            };
            plans.push(FixPlan { diagnostic: diagnostic.clone(), rewrites, meanings, is_one_step });
        }
    }
    plans
}
