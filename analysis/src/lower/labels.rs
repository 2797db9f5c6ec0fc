//! Where a body may not be cut, because a label is named on both sides.
//!
//! A passage knows the labels of the statements around it, so a cut inside a labelled statement parts none of its uses
//! from it.

use std::ops::Range;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Node, Symbol, SyntaxKind, sym};
use rustc_hash::FxHashMap;

/// Runs of tokens that no passage may begin at, in order and apart.
#[derive(Default)]
pub(super) struct Ties(Vec<Range<u32>>);

struct Label {
    /// The tokens of its statement, unless there are several.
    statement: Option<Range<u32>>,
    /// The first token and the last that spell its name.
    spelled: Option<(u32, u32)>,
}

impl Ties {
    pub fn of(body: ast::BlockStmt<'_>) -> Ties {
        let mut labels = labels_in(body);
        if labels.is_empty() {
            return Ties::default();
        }
        for leaf in body.node().all_leaves() {
            if let Some(label) = labels.get_mut(&leaf.text) {
                label.spelled.get_or_insert((leaf.start, leaf.start)).1 = leaf.start;
            }
        }
        let mut runs: Vec<Range<u32>> = labels.into_values().flat_map(Label::ties).flatten().collect();
        runs.retain(|run| !run.is_empty());
        runs.sort_unstable_by_key(|run| run.start);
        runs.dedup_by(|later, earlier| {
            let overlaps = later.start <= earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        Ties(runs)
    }

    pub fn allow_cut_before(&self, token: u32) -> bool {
        self.0.get(self.0.partition_point(|run| run.end <= token)).is_none_or(|run| token < run.start)
    }
}

impl Label {
    fn ties(self) -> Option<[Range<u32>; 2]> {
        let (first, last) = self.spelled?;
        let known = self.statement.map_or(last + 1..last + 1, |statement| statement.start + 1..statement.end);
        Some([first + 1..known.start, known.end..last + 1])
    }
}

fn labels_in(body: ast::BlockStmt<'_>) -> FxHashMap<Symbol, Label> {
    let mut labels = FxHashMap::default();
    let may_name_label = |node: &Node| matches!(node.kind(), SyntaxKind::LabelledStmt | SyntaxKind::JumpStmt);
    for node in body.node().descendants().filter(may_name_label) {
        let (name, statement) = match node.kind() {
            SyntaxKind::LabelledStmt if let Some(label) = ast::LabelledStmt::cast(node).and_then(|it| it.label()) => {
                (label.leaf().text, Some(node.tokens()))
            }
            SyntaxKind::JumpStmt if node.has(SyntaxKind::DefaultKw) => (sym!("default"), None),
            _ => continue,
        };
        let label = Label { statement, spelled: None };
        labels.entry(name).and_modify(|repeated: &mut Label| repeated.statement = None).or_insert(label);
    }
    labels
}
