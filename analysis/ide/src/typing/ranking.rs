//! The order of completions: by how they match what is typed, by what the context expects, then by nearness.

use std::cmp::Reverse;

use cfa_types::Decl;
use cfa_types::scope::Scope;
use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use rustc_hash::FxHashSet;

use super::expectation::{Expectation, Suitability};
use super::suggestions::{Nearness, Offer, Suggestion};

/// A match abbreviates a word if it scores this percentage of what a prefix does.
const ABBREVIATION_PERCENT: u32 = 70;
/// The score of a much longer text would not fit the matcher's 16 bits.
const MAX_TYPED: usize = 256;

/// How a word holds the typed letters, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Equal,
    Prefix,
    /// The letters are in runs or at the starts of the word's parts, in either case.
    Abbreviation,
    Scattered,
}

pub(super) struct Fuzzy<'t> {
    typed: &'t str,
    pattern: Atom,
    matcher: Matcher,
    buffer: Vec<char>,
    prefix_score: u32,
}

impl<'t> Fuzzy<'t> {
    /// Returns `None` for a text that is too long to be a name.
    pub fn new(typed: &'t str) -> Option<Fuzzy<'t>> {
        if typed.len() > MAX_TYPED {
            return None;
        }
        let pattern = Atom::new(typed, CaseMatching::Ignore, Normalization::Never, AtomKind::Fuzzy, false);
        let matcher = Matcher::new(Config::DEFAULT);
        let mut fuzzy = Fuzzy { typed, pattern, matcher, buffer: Vec::new(), prefix_score: 0 };
        fuzzy.prefix_score = fuzzy.score(typed).unwrap_or_default();
        Some(fuzzy)
    }

    fn score(&mut self, word: &str) -> Option<u32> {
        self.pattern.score(Utf32Str::new(word, &mut self.buffer), &mut self.matcher).map(u32::from)
    }

    /// How a word matches and its score, or `None` if it lacks the typed letters.
    pub fn compare(&mut self, word: &str) -> Option<(Likeness, u32)> {
        if let Some(rest) = word.strip_prefix(self.typed) {
            return Some((if rest.is_empty() { Likeness::Equal } else { Likeness::Prefix }, self.prefix_score));
        }
        let score = self.score(word)?;
        let is_close = score * 100 >= self.prefix_score * ABBREVIATION_PERCENT;
        Some((if is_close { Likeness::Abbreviation } else { Likeness::Scattered }, score))
    }
}

/// The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_internal: bool,
    likeness: Likeness,
    /// A library has hundreds of functions that return `int`, and they must not bury the program's own names.
    library: Option<Nearness>,
    suitability: Suitability,
    nearness: Nearness,
    score: Reverse<u32>,
    order: u32,
    word: &'static str,
    precedence: u8,
}

/// Ranks the suggestions that match what is typed, and puts the most suitable of each one's overloads first.
pub(super) fn ranked<'db>(
    suggestions: Vec<Suggestion<'db>>,
    mut fuzzy: Fuzzy,
    expectation: &Expectation,
    scope: &Scope,
) -> impl Iterator<Item = Suggestion<'db>> + use<'db> {
    let typed = fuzzy.typed;
    let with_rank = |mut it: Suggestion<'db>| {
        let (likeness, score) = fuzzy.compare(it.word)?;
        let is_of_library = it.nearness >= Nearness::Library;
        if it.nearness >= Nearness::Keyword && likeness == Likeness::Scattered {
            return None;
        }
        let (suitability, is_specific) = match &mut it.offer {
            Offer::Overloads(decls) => {
                decls.sort_by_cached_key(|&decl| expectation.of_value(scope, decl));
                (expectation.of_value(scope, decls[0]), is_specific(decls[0]))
            }
            &mut Offer::Type { is_exception, .. } => {
                (expectation.of_type(is_exception), matches!(expectation, Expectation::Exception))
            }
            Offer::Keyword => (expectation.of_type(false), false),
            _ => (Suitability::Other, false),
        };
        let is_sought = it.nearness == Nearness::Library && suitability == Suitability::Exact && is_specific;
        let rank = Rank {
            is_internal: is_internal(&it, typed),
            likeness: if it.nearness == Nearness::Unincluded { likeness.max(Likeness::Prefix) } else { likeness },
            library: (is_of_library && !is_sought).then_some(it.nearness),
            suitability,
            nearness: it.nearness,
            score: Reverse(score),
            order: it.order,
            word: it.word,
            precedence: it.offer.precedence(),
        };
        Some((rank, it))
    };
    let mut ranked: Vec<_> = suggestions.into_iter().filter_map(with_rank).collect();
    ranked.sort_by(|(a, _), (b, _)| a.cmp(b));
    // A word is offered once, except that one which is not in scope is offered for each of its headers.
    let mut seen = FxHashSet::default();
    let is_new = move |it: &Suggestion| match it.nearness {
        Nearness::Unincluded => !seen.contains(it.word),
        _ => seen.insert(it.word),
    };
    ranked.into_iter().map(|(_, it)| it).filter(is_new)
}

/// Whether a declaration's value or result is a struct, a union or an enumeration, or points to one.
fn is_specific(decl: Decl) -> bool {
    let ty = decl.ty.as_function().map_or(decl.ty, |signature| signature.result).without_references();
    ty.pointee().unwrap_or(ty).tag().is_some()
}

/// Whether a name is reserved, or a library's or the compiler's own business, and the user has not asked for such.
fn is_internal(it: &Suggestion, typed: &str) -> bool {
    let is_foreign = it.nearness >= Nearness::Keyword;
    let is_reserved = it.word.starts_with("__") || it.word.starts_with('_') && is_foreign;
    // Each exception has such a type, which programs write as `vtable( Name )`.
    let is_table = matches!(it.offer, Offer::Type { .. }) && it.word.ends_with("_vtable");
    is_reserved && !typed.starts_with('_') || it.word.contains('$') && (is_foreign || it.is_member()) || is_table
}
