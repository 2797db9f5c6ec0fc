//! The order of completions: by what is typed, by the type that the context expects, then by nearness.

use cfa_resolve::{Node, NodeId};
use cfa_syntax::{Symbol, sym};
use cfa_types::{Decl, Ty};
use rustc_hash::FxHashSet;

use super::calls::Unfinished;
use super::completion::{Nearness, Offer, Suggestion};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suitability {
    Exact,
    Arithmetic,
    Other,
}

impl Unfinished<'_> {
    /// The types that a node's context asks for.
    pub fn expected(self, mut hole: NodeId) -> Vec<Ty> {
        for (id, node) in self.nodes() {
            match node {
                Node::Cast(_, ty, operand) if *operand == hole && ty.is_unknown() => hole = id,
                Node::Cast(_, ty, operand) if *operand == hole => return vec![*ty],
                Node::Initialize(types, operand) if *operand == hole => return types.to_vec(),
                Node::Call { callee, .. } if *callee == hole => hole = id,
                Node::Call { callee, arguments } if let Some(at) = arguments.iter().position(|&it| it == hole) => {
                    // What follows the cursor is often the next statement, taken for the rest of this operand.
                    if at == 0 && self.operator(*callee).is_some() {
                        hole = id;
                        continue;
                    }
                    return self.expected_argument(*callee, &arguments[..at]);
                }
                _ => {}
            }
        }
        Vec::new()
    }

    fn operator(self, callee: NodeId) -> Option<Symbol> {
        let Node::Name(name) = self.expr.resolved.term.node(callee) else { return None };
        name.is_operator().then_some(*name)
    }

    fn expected_argument(self, callee: NodeId, earlier: &[NodeId]) -> Vec<Ty> {
        if let Some(name) = self.operator(callee) {
            // Operators have too many overloads to try. All but subscripts and streams mostly take two of a kind.
            let is_alike = earlier.len() == 1 && ![sym!("?[?]"), sym!("?|?")].contains(&name);
            return if is_alike { self.types_of(earlier[0]) } else { Vec::new() };
        }
        let finished = self.finished(earlier);
        let signatures = self.functions(callee).into_iter().filter_map(|decl| decl.ty.signature());
        let fitting = signatures.filter(|it| self.fit(it, &finished).is_some());
        fitting.filter_map(|signature| signature.parameters.get(earlier.len()).copied()).collect()
    }
}

fn suitability(decl: Decl, expected: &[Ty]) -> Suitability {
    let plain = |ty: Ty| ty.without_references().decayed().bare();
    let given = [Some(decl.ty), decl.ty.as_function().map(|it| it.result)].into_iter().flatten().map(plain);
    let pairs = given.flat_map(|given| expected.iter().map(move |&wanted| (given, plain(wanted))));
    let judge = |(given, wanted): (Ty, Ty)| match (given.pointee(), wanted.pointee()) {
        _ if wanted.is_void() => Suitability::Other,
        (Some(given), Some(wanted)) if given.bare() == wanted.bare() => Suitability::Exact,
        _ if given == wanted || given.tag().is_some() && given.tag() == wanted.tag() => Suitability::Exact,
        _ if given.as_basic().is_some() && wanted.as_basic().is_some() => Suitability::Arithmetic,
        _ => Suitability::Other,
    };
    pairs.map(judge).min().unwrap_or(Suitability::Other)
}

/// Ranks the words that hold the typed letters in order, each once. A reserved name needs its `_` to be typed.
pub(super) fn ranked<'db>(mut candidates: Vec<Suggestion<'db>>, typed: &str, expected: &[Ty]) -> Vec<Suggestion<'db>> {
    candidates.retain(|it| {
        let mut letters = it.word.chars();
        let is_reserved = it.word.starts_with("__") || it.word.starts_with('_') && it.nearness > Nearness::File;
        typed.chars().all(|typed| letters.any(|letter| letter.eq_ignore_ascii_case(&typed)))
            && (!is_reserved || typed.starts_with('_'))
    });
    for candidate in &mut candidates {
        if let Offer::Overloads(decls) = &mut candidate.offer {
            decls.sort_by_key(|&decl| suitability(decl, expected));
        }
    }
    candidates.sort_by_cached_key(|it| {
        let suits =
            if let Offer::Overloads(decls) = &it.offer { suitability(decls[0], expected) } else { Suitability::Other };
        // A header has hundreds of functions that return `int`, and they must not bury the file's own names.
        let is_far = it.nearness == Nearness::Header
            && !matches!(&it.offer, Offer::Overloads(decls) if suits == Suitability::Exact && is_specific(decls[0]));
        (!it.word.starts_with(typed), is_far, suits, it.nearness, it.word, it.offer.precedence())
    });
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| seen.insert(candidate.word));
    candidates
}

/// Whether a declaration's value or result is a struct, a union or an enumeration, or points to one.
fn is_specific(decl: Decl) -> bool {
    let ty = decl.ty.as_function().map_or(decl.ty, |signature| signature.result).without_references();
    ty.pointee().unwrap_or(ty).tag().is_some()
}
