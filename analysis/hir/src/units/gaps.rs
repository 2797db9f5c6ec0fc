//! Finds the items that may depend on a gap: text that was left out because of a missing header or a limit.

use cfa_base::UnitSource;
use cfa_syntax::ast::View;
use cfa_syntax::{FileRange, Node, Parse, Problem, ProblemKind, Symbol, SyntaxKind};
use rustc_hash::FxHashSet;

use crate::{ItemId, Lowered};

/// The items that gaps may affect, or `None` if a gap may have declared anything.
pub(super) fn affected_items(source: &UnitSource, parse: &Parse, lowered: &Lowered) -> Option<FxHashSet<ItemId>> {
    let (mut items, mut lost_names) = (FxHashSet::default(), FxHashSet::default());
    for gap in source.problems.iter().chain(parse.problems()).filter(|problem| problem.kind.leaves_out_text()) {
        // The macros of a header would outlast the declaration that includes it.
        if gap.kind != ProblemKind::TooComplex || source.records.includes.iter().any(|it| holds(it.site, gap)) {
            return None;
        }
        match body_around(gap, source, lowered) {
            Some(item) => _ = items.insert(item),
            None => lost_names.extend(names_in(declaration_around(gap, source, parse)?)?),
        }
    }
    if !lost_names.is_empty() {
        let uses = source.tokens.iter().zip(0..).filter(|(token, _)| lost_names.contains(&token.text));
        items.extend(uses.filter_map(|(_, token)| Some(lowered.item_at(token)?.0)));
    }
    Some(items)
}

fn holds(site: FileRange, gap: &Problem) -> bool {
    site.file == gap.site.file && site.range.contains(gap.site.range.start())
}

/// The item whose body contains the gap. Such a gap declares nothing for the other items.
fn body_around(gap: &Problem, source: &UnitSource, lowered: &Lowered) -> Option<ItemId> {
    let body_site = |item| source.range(lowered.tokens(item, lowered.body(item)?.span())?);
    lowered.ids().find(|&item| body_site(item).is_some_and(|site| holds(site, gap)))
}

fn declaration_around<'t>(gap: &Problem, source: &UnitSource, parse: &'t Parse) -> Option<Node<'t>> {
    parse.root().node().children().find(|node| source.range(node.tokens()).is_some_and(|site| holds(site, gap)))
}

/// The names that a declaration may have declared, or `None` if one is an operator, which is used without its name.
fn names_in(declaration: Node<'_>) -> Option<FxHashSet<Symbol>> {
    let mut words: FxHashSet<Symbol> = declaration.spellings().collect();
    if words.iter().any(|word| word.as_str().len() > 1 && word.is_operator()) {
        return None;
    }
    let is_name = |word: &str| word.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '$'));
    words.retain(|&word| is_name(word.as_str()) && !SyntaxKind::of_word(word).is_keyword());
    Some(words)
}
