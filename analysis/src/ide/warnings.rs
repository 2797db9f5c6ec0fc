//! Warnings for code that compiles but misleads.

use super::Severity;
use super::errors::{Complaint, Remedy, Reported};
use super::explain::{Side, Study, Tie, deciding_part, words};
use super::view::View;
use crate::check::Site;
use crate::decl::{Decl, DeclKind, Origin};
use crate::resolve::{CostPart, Fate, NodeId, Reading, ReadingId, Surprise, SurpriseKind};

/// How many tied readings a warning lists.
const MAX_TIED: usize = 3;

impl View<'_> {
    pub(super) fn warnings(self, site: &Site) -> Vec<Reported> {
        let surprises = site.expression.lints(self.db);
        // A header that is missing could have declared a better overload.
        if surprises.is_empty() || self.unit.is_incomplete_at(site.item) {
            return Vec::new();
        }
        let study = Study::new(self, site, self.kept_trace(site));
        surprises.iter().filter_map(|&surprise| study.warning(surprise)).collect()
    }
}

/// The two readings that a warning is about.
struct Pair<'a> {
    chooser: NodeId,
    winner: &'a Reading,
    chosen: Decl,
    rival: &'a Reading,
    other: Decl,
}

impl Study<'_> {
    fn warning(&self, Surprise { kind, chooser, rival: rival_id }: Surprise) -> Option<Reported> {
        let is_own =
            self.is_written(chooser) || super::explain::constructor(self.site).is_some_and(|it| it.0 == chooser);
        let (winner, rival) = (self.chosen(chooser).filter(|_| is_own)?, &self.trace.readings[rival_id]);
        let (chosen, other) = (winner.choice?.overload.decl, rival.choice?.overload.decl);
        let pair = Pair { chooser, winner, chosen, rival, other };
        let (code, severity, mut complaint) = match kind {
            SurpriseKind::ConvertedOverExact => {
                ("converted-over-exact", Severity::Hint, self.converted_over_exact(&pair))
            }
            SurpriseKind::Incomparable => ("incomparable", Severity::Hint, self.incomparable(&pair)),
            SurpriseKind::LessSpecific => ("less-specific", Severity::Warning, self.less_specific(&pair)),
            SurpriseKind::HiddenTie => ("hidden-tie", Severity::Warning, self.hidden_tie(&pair)),
            SurpriseKind::LossyOverload => ("lossy-overload", Severity::Warning, self.lossy_overload(&pair)),
        };
        let select = |reading| Remedy::Select { reading, choosers: vec![chooser] };
        if kind != SurpriseKind::HiddenTie {
            complaint.related.extend(self.related(other, "this one fits too"));
            complaint.remedies.push(select(rival_id));
        }
        complaint.related.extend(self.related(chosen, "this one is chosen"));
        complaint.remedies.extend(self.id_of(winner).map(select));
        if let Some(choice) = rival.choice.filter(|_| other.ty.signature().is_some_and(|it| it.binder.is_some())) {
            let exact = Decl::new(other.name, rival.env.apply(choice.ty), DeclKind::Function, Origin::Written);
            complaint.remedies.push(Remedy::Declare(vec![exact]));
        }
        Some(complaint.at(self.range(self.expression(chooser))?, code, severity))
    }

    fn id_of(&self, reading: &Reading) -> Option<ReadingId> {
        self.trace.record.fates.iter().map(|&(id, _)| id).find(|&id| std::ptr::eq(&self.trace.readings[id], reading))
    }

    fn converted_over_exact(&self, pair: &Pair) -> Complaint {
        let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
        let mut complaint = Complaint::new(format!(
            "{chosen}{}, although another overload needs no conversion",
            self.conversions(pair.winner)
        ));
        complaint.say(format!("{other} takes the arguments as they are, but {}.", handicap(pair)));
        complaint
    }

    fn incomparable(&self, pair: &Pair) -> Complaint {
        let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
        let mut complaint =
            Complaint::new(format!("two overloads of `{}` fit, and neither is more specific", pair.chosen.name));
        complaint.say(format!("{chosen} wins only by a count."));
        complaint.say(format!("{other} loses because {}.", handicap(pair)));
        complaint
    }

    fn less_specific(&self, pair: &Pair) -> Complaint {
        let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
        let mut complaint = Complaint::new(format!("this calls {chosen}, although a more specific overload fits"));
        complaint.say(format!("{other} loses because {}.", handicap(pair)));
        complaint
    }

    fn hidden_tie(&self, pair: &Pair) -> Complaint {
        let ty = |reading: &Reading| reading.env.apply(reading.value.ty).erased();
        let dropped = self.trace.record.fates.iter().filter(|(id, fate)| {
            let reading = &self.trace.readings[*id];
            matches!(fate, Fate::Tied) && reading.node == pair.rival.node && ty(reading) == ty(pair.rival)
        });
        let tied: Vec<ReadingId> = dropped.map(|&(id, _)| id).collect();
        let tie = Tie::new(self.trace, &tied);
        let mut complaint = Complaint::new(format!(
            "this calls {} only because {} cheaper readings tie, and a tie is dropped",
            words::signature(pair.chosen),
            tied.len()
        ));
        for (side, &reading) in tie.sides.iter().zip(&tied).take(MAX_TIED) {
            complaint.say(format!("• {}", self.difference(&tie, side, &tie.choosers)));
            complaint
                .related
                .extend(side.decl(pair.chooser).and_then(|decl| self.related(decl, "this one is in the tie")));
            complaint.remedies.push(Remedy::Select { reading, choosers: own_choosers(side, &tie, pair.chooser) });
        }
        complaint.related.dedup();
        complaint.say(format!(
            "Each costs {}; the winner costs {}.",
            words::cost(pair.rival.cost),
            words::cost(pair.winner.cost)
        ));
        complaint
    }

    fn lossy_overload(&self, pair: &Pair) -> Complaint {
        let (result, wanted) = (pair.winner.value.ty, pair.rival.env.apply(pair.rival.value.ty));
        let call = self.quote(self.expression(pair.chooser));
        let mut complaint =
            Complaint::new(format!("{call} is worked out as `{result}`, and only then converted to `{wanted}`"));
        complaint.say(format!("It calls {}, so the result has no fraction.", words::signature(pair.chosen)));
        complaint.say(format!("{} returns `{wanted}` itself.", words::signature(pair.other)));
        complaint
    }
}

/// Where a side differs from the others, and the call itself.
fn own_choosers(side: &Side, tie: &Tie, call: NodeId) -> Vec<NodeId> {
    let inner = tie.choosers.iter().copied().filter(|&chooser| chooser != call && side.decl(chooser).is_some());
    [call].into_iter().chain(inner).collect()
}

/// Why the rival lost, as a clause.
fn handicap(pair: &Pair) -> String {
    let (lost, won) = (pair.rival.cost, pair.winner.cost);
    let Some(part) = deciding_part(lost, won) else { return "it costs the same".to_owned() };
    let counts = format!("{} {} against {}", lost.part(part), part.name(), won.part(part));
    match part {
        CostPart::Poly if won.part(CostPart::Safe) > lost.part(CostPart::Safe) => {
            format!("polymorphism costs more than any safe conversion ({counts})")
        }
        CostPart::Poly => format!("it has more polymorphic parameters ({counts})"),
        CostPart::Vars => format!("it has more type variables ({counts})"),
        _ => format!("it has fewer assertions, or less structure in its parameters ({counts})"),
    }
}
