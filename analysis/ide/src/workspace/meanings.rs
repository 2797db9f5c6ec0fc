//! How to tell that a rename changed nothing else.
//!
//! No rule here predicts what a new name would hide or overload. The renamed files are analysed again, and their
//! [`Meanings`] compared. Places count tokens, so a harmless rename leaves every one of them as it was.

use cfa_check::{DiagnosticKind, FullExpr, reports};
use cfa_hir::{Part, Place};
use cfa_resolve::NodeId;
use cfa_syntax::{FileId, TextRange};
use cfa_types::Decl;

use super::Spot;
use crate::errors::{code_of, unit_diagnostics};
use crate::navigation::Names;
use crate::{Analysis, Cancelled};

/// What each expression and each other name in a file refers to.
#[derive(Default)]
pub struct Meanings {
    all: Vec<(Place, Referent, Option<Spot>)>,
    token_count: usize,
    syntax_errors: Vec<Spot>,
    start: Option<Spot>,
}

#[derive(PartialEq)]
enum Referent {
    /// For each node that chooses a declaration: that declaration, and then its witnesses.
    Expression {
        picks: Vec<(NodeId, Vec<Declaration>)>,
        resolves: bool,
    },
    Name(Option<Place>),
    Error(&'static str),
}

/// A declaration, told apart without a name or type that the rename may change.
#[derive(PartialEq)]
enum Declaration {
    /// A type's generated functions all have the type's place, so the number of parameters counts too.
    At(Place, Option<usize>),
    BuiltIn(Decl),
}

impl Analysis {
    pub fn meanings(&self, file: FileId) -> Result<Meanings, Cancelled> {
        self.with_file(file, |db, source| {
            let names = Names::new(db, source);
            let spot = |file, range| Some(Spot { path: names.path_of(file)?, range });
            let mut all = Vec::new();
            for report in reports(db, source) {
                let place = |expr: &FullExpr| Place { part: Part::Main, item: expr.item, span: expr.span() };
                all.extend(report.exprs.iter().map(|it| (place(it), referent_of(it))));
                all.extend(report.name_refs.iter().map(|it| (it.place, Referent::Name(it.declared))));
                let errors = report.diagnostics.iter().filter(|it| !matches!(it.kind, DiagnosticKind::Warning(_)));
                all.extend(errors.map(|it| (it.place, Referent::Error(code_of(&it.kind)))));
            }
            all.sort_by_key(|(place, _)| (place.item, place.span.start, place.span.end));

            Meanings {
                all: all.into_iter().map(|(place, referent)| (place, referent, names.spot_of(place))).collect(),
                token_count: names.view.unit.source.tokens.len(),
                syntax_errors: unit_diagnostics(db, source).iter().filter_map(|it| spot(file, it.range)).collect(),
                start: spot(file, TextRange::default()),
            }
        })
    }
}

fn referent_of(expr: &FullExpr) -> Referent {
    let declaration = |decl: Decl| match expr.scope.places(decl).next() {
        Some(place) => Declaration::At(place, decl.ty.signature().map(|it| it.parameters.len())),
        None => Declaration::BuiltIn(decl),
    };
    let picks = expr.resolved.picks.iter().map(|pick| {
        let witnesses = pick.solution.iter().flat_map(|solution| &solution.witnesses).map(|it| it.overload.decl);
        (pick.node, [pick.decl].into_iter().chain(witnesses).map(declaration).collect())
    });
    let expr_type = expr.resolved.expr_type;
    Referent::Expression { picks: picks.collect(), resolves: !expr_type.has_failure && !expr_type.ty.is_unknown() }
}

impl Referent {
    /// An expression that did not resolve may come to fail elsewhere, or not at all, but what it chose must stay.
    fn preserves(&self, original: &Referent) -> bool {
        let (Referent::Expression { picks, .. }, Referent::Expression { picks: earlier, resolves: false }) =
            (self, original)
        else {
            return self == original;
        };
        let chosen = |node| earlier.binary_search_by_key(node, |&(node, _)| node).ok().map(|at| &earlier[at].1);
        picks.iter().all(|(node, now)| chosen(node).is_none_or(|before| before == now))
    }
}

impl Meanings {
    /// Where the renamed file, which gave `self`, first departs from the original.
    pub fn first_change(&self, original: &Meanings) -> Option<Spot> {
        if self.syntax_errors.len() > original.syntax_errors.len() {
            return self.syntax_errors.first().copied();
        }
        let pairs = self.all.iter().zip(&original.all);
        let same = pairs.take_while(|(new, old)| new.0 == old.0 && new.1.preserves(&old.1)).count();
        if same == self.all.len().max(original.all.len()) && self.token_count == original.token_count {
            return None;
        }
        self.all.get(same).or(self.all.last()).and_then(|&(.., spot)| spot).or(self.start)
    }
}
