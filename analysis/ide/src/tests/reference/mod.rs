//! Holds the resolver, with its indexes, caches and bounds, to a plain reading of the rules on random programs.

mod plain;
mod program;
mod proposal;
mod shortcuts;

use std::path::Path;
use std::sync::Arc;

use cfa_base::Rules;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use self::plain::{Cost, Use, Verdict};
use self::program::{Declaration, Program, Statement};
use crate::{AnalysisHost, FileId, HoverSubject, Severity, TextSize};

fn least<T, K: Ord>(mut all: Vec<T>, rank: impl Fn(&T) -> K) -> Vec<T> {
    let best = all.iter().map(&rank).min();
    all.retain(|it| Some(rank(it)) == best);
    all
}

/// Writes the preamble on the first line, and then one declaration on each line.
fn declared(declarations: &[Declaration]) -> String {
    declarations.iter().fold(format!("{}\n", program::PREAMBLE), |text, declaration| format!("{text}{declaration}\n"))
}

fn opened(rules: Rules, text: &str) -> (AnalysisHost, FileId) {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/reference/program.cfa"), Arc::from(text));
    host.set_config(file, Arc::new(cfa_base::Config { rules, ..cfa_base::Config::default() }));
    (host, file)
}

/// Where a statement is, and where its names are.
type Line = (std::ops::Range<usize>, Vec<usize>);

fn written(declarations: &[Declaration], statements: &[Statement]) -> (String, Vec<Line>) {
    let mut text = declared(declarations);
    text += "void run() {\n";
    let mut lines = Vec::new();
    for statement in statements {
        let start = text.len();
        let names = statement.write(&mut text);
        lines.push((start..text.len(), names));
        text.push('\n');
    }
    (text + "}\n", lines)
}

/// What the analysis says of each statement, when the declarations stand in this order.
fn analysed(rules: Rules, declarations: &[Declaration], statements: &[Statement]) -> Vec<Verdict> {
    let (text, lines) = written(declarations, statements);
    let (host, file) = opened(rules, &text);
    let analysis = host.snapshot();
    let errors = analysis.diagnostics(file).unwrap();
    let used = |offset: usize| {
        let offset = TextSize::new(offset as u32);
        let site = analysis.definitions(file, offset).unwrap()[0].site;
        let line = (site.file == file).then(|| text[..site.range.start().into()].matches('\n').count());
        let cost = match analysis.hover(file, offset).unwrap().unwrap().subject {
            HoverSubject::Choice(choice) => {
                Cost(std::array::from_fn(|part| choice.cost.0.get(part).map_or(0, |it| it.1)))
            }
            _ => Cost::default(),
        };
        Use { declaration: line.map(|line| declarations[line - 1].clone()), cost }
    };
    let verdict = |(range, names): Line| {
        let error = errors.iter().find(|it| it.severity == Severity::Error && range.contains(&it.range.start().into()));
        error.map_or_else(|| Ok(names.into_iter().map(used).collect()), |error| Err(error.code))
    };
    lines.into_iter().map(verdict).collect()
}

fn settings() -> Config {
    Config { cases: 150, rng_seed: RngSeed::Fixed(0x0CFA), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(settings())]

    #[test]
    fn the_resolver_agrees_with_the_plain_rules(Program { declarations, statements } in program::programs()) {
        for (statement, verdict) in statements.iter().zip(analysed(Rules::Compiler, &declarations, &statements)) {
            prop_assert_eq!(verdict, plain::verdict(&declarations, statement), "{:?}", statement);
        }
    }



    #[test]
    fn the_order_of_declarations_changes_no_verdict(
        (program, shuffled) in program::programs().prop_flat_map(|it| (Just(it.clone()), Just(it.declarations).prop_shuffle()))
    ) {
        let verdicts = |declarations| analysed(Rules::Compiler, declarations, &program.statements);
        prop_assert_eq!(verdicts(&program.declarations), verdicts(&shuffled));
    }

    #[test]
    fn the_resolver_agrees_with_the_plain_proposal(Program { declarations, statements } in program::programs_with_conversions()) {
        for (statement, verdict) in statements.iter().zip(analysed(Rules::Proposal, &declarations, &statements)) {
            prop_assert_eq!(verdict, proposal::verdict(&declarations, statement), "{:?}", statement);
        }
    }

    #[test]
    fn a_cycle_is_an_error_where_it_closes(Program { declarations, .. } in program::programs_with_conversions()) {
        let text = declared(&declarations);
        let (host, file) = opened(Rules::Proposal, &text);
        let errors = host.snapshot().diagnostics(file).unwrap();
        let found = errors.iter().map(|error| (text[..error.range.start().into()].matches('\n').count(), error.code));
        let closing = proposal::closes_cycle(&declarations).into_iter().zip(1..).filter(|&(closes, _)| closes);
        prop_assert_eq!(Vec::from_iter(found), Vec::from_iter(closing.map(|(_, line)| (line, "conversion-cycle"))));
    }
}

/// Agreement would mean little if the programs were all accepted, or all rejected in one way.
#[test]
fn the_programs_reach_every_verdict() {
    reach_every_verdict(program::programs(), plain::verdict);
    reach_every_verdict(program::programs_with_conversions(), proposal::verdict);
}

fn reach_every_verdict(programs: impl Strategy<Value = Program>, verdict: fn(&[Declaration], &Statement) -> Verdict) {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(settings());
    let mut counts = std::collections::BTreeMap::<&str, usize>::new();
    for _ in 0..settings().cases {
        let Program { declarations, statements } = programs.new_tree(&mut runner).unwrap().current();
        for statement in &statements {
            *counts.entry(verdict(&declarations, statement).err().unwrap_or("accepted")).or_default() += 1;
        }
    }
    for verdict in ["accepted", "ambiguous", "deleted", "no-match", "unsatisfied-assertion"] {
        assert!(counts.get(verdict).is_some_and(|&count| count >= 10), "{counts:?}");
    }
}
