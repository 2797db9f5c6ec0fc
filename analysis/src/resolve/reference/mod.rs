//! Holds the resolver, with its indexes, caches and bounds, to a plain reading of the rules on random programs.

mod plain;
mod program;

use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use self::plain::{Cost, Use, Verdict};
use self::program::{Declaration, Program, Statement};
use crate::{AnalysisHost, HoverSubject, Severity, TextSize};

/// What the analysis says of each statement, when the declarations stand in this order.
fn analysed(declarations: &[Declaration], statements: &[Statement]) -> Vec<Verdict> {
    let mut text = format!("{}\n", program::PREAMBLE);
    declarations.iter().for_each(|declaration| text += &format!("{declaration}\n"));
    text += "void run() {\n";
    let mut lines = Vec::new();
    for statement in statements {
        let start = text.len();
        let names = statement.write(&mut text);
        lines.push((start..text.len(), names));
        text.push('\n');
    }
    text += "}\n";

    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/reference/program.cfa"), Arc::from(text.as_str()));
    let analysis = host.snapshot();
    let errors = analysis.diagnostics(file).unwrap();
    let used = |offset: usize| {
        let offset = TextSize::new(offset as u32);
        let site = analysis.definitions(file, offset).unwrap()[0].site;
        let line = (site.file == file).then(|| text[..site.range.start().into()].matches('\n').count());
        let cost = match analysis.hover(file, offset).unwrap().unwrap().subject {
            HoverSubject::Choice(choice) => Cost(std::array::from_fn(|part| choice.cost.0[part].1)),
            _ => Cost::default(),
        };
        Use { declaration: line.map(|line| declarations[line - 1].clone()), cost }
    };
    let verdict = |(range, names): (std::ops::Range<usize>, Vec<usize>)| {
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
        for (statement, verdict) in statements.iter().zip(analysed(&declarations, &statements)) {
            prop_assert_eq!(verdict, plain::verdict(&declarations, statement), "{:?}", statement);
        }
    }

    #[test]
    fn the_order_of_declarations_changes_no_verdict(
        (program, shuffled) in program::programs().prop_flat_map(|it| (Just(it.clone()), Just(it.declarations).prop_shuffle()))
    ) {
        prop_assert_eq!(analysed(&program.declarations, &program.statements), analysed(&shuffled, &program.statements));
    }
}

/// Agreement would mean little if the programs were all accepted, or all rejected in one way.
#[test]
fn the_programs_reach_every_verdict() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(settings());
    let mut counts = std::collections::BTreeMap::<&str, usize>::new();
    for _ in 0..settings().cases {
        let Program { declarations, statements } = program::programs().new_tree(&mut runner).unwrap().current();
        for statement in &statements {
            *counts.entry(plain::verdict(&declarations, statement).err().unwrap_or("accepted")).or_default() += 1;
        }
    }
    for verdict in ["accepted", "ambiguous", "deleted", "no-match", "unsatisfied-assertion"] {
        assert!(counts.get(verdict).is_some_and(|&count| count >= 10), "{counts:?}");
    }
}
