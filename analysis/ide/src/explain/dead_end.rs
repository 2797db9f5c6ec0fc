//! What a failed search for witnesses lacked, as the user would declare it.

use cfa_resolve::{DeadEnd, DeadEndKind, Witness};
use cfa_types::{Assertion, Decl, Lifecycle};

use super::words;

/// The traits that every Cforall enumeration has.
const ENUMERATION_TRAITS: [&str; 4] = ["Bounded", "Serial", "CfaEnum", "TypedEnum"];

/// Whether `decl` is a library operator that takes any type, and asks only later whether that is an enumeration or
/// a tuple. It is tried for `s < s` on a plain struct, and what it lacks is of no interest.
pub fn is_catch_all(decl: Decl) -> bool {
    if !decl.name.is_operator() {
        return false;
    }
    let Some(signature) = decl.ty.signature() else { return false };
    let traits = signature.binder.iter().flat_map(|binder| binder.get().traits.iter());
    signature.has_pack() && Lifecycle::of(decl.name).is_none()
        || traits.into_iter().any(|(name, _)| ENUMERATION_TRAITS.contains(&name.as_str()))
}

pub struct Shortfall<'a> {
    pub kind: DeadEndKind,
    /// The witnesses that lead to the missing assertion, outermost first.
    pub path: &'a [Witness],
    pub missing: Assertion,
}

impl<'a> Shortfall<'a> {
    pub fn new(dead_end: &'a DeadEnd) -> Shortfall<'a> {
        let DeadEnd { kind, assertion, path } = dead_end;
        match path.iter().position(|it| is_catch_all(it.overload.decl)) {
            Some(at) if *kind != DeadEndKind::Recursion => {
                Shortfall { kind: DeadEndKind::Missing, path: &path[..at], missing: path[at].assertion }
            }
            _ => Shortfall { kind: *kind, path, missing: *assertion },
        }
    }

    /// Says what is missing, worded to follow the callee's signature.
    pub fn reason(&self) -> String {
        let first = words::assertion(self.path.first().map_or(self.missing, |witness| witness.assertion));
        let missing = words::assertion(self.missing);
        match self.kind {
            DeadEndKind::Missing if self.path.is_empty() => format!("needs `{missing}`, which is not declared"),
            DeadEndKind::Missing => format!("needs `{first}` and so `{missing}`, which is not declared"),
            DeadEndKind::TooManyChoices => format!("has too many assertions with several matches, such as `{missing}`"),
            DeadEndKind::Incompatible => {
                format!("needs `{missing}` and others, and no one choice of types suits them all")
            }
            DeadEndKind::Recursion => format!("needs `{first}`, whose own assertions go on without end"),
        }
    }
}
