//! Indexes a heavily overloaded name by a parameter's type, much as constructors are indexed by their object.
//!
//! Nothing but an `S` converts to a struct `S`, so `draw( circle )` need not look at `draw( Square & )`. Without this,
//! a program that overloads one name for each of its types would take time in the square of its length.

use cfa_syntax::Symbol;

use super::{Key, Scope};
use crate::{Decl, Ty};

/// A name with fewer declarations has no buckets.
pub const LEAST_DECLARATIONS: usize = 64;
/// The number of leading parameters that can decide a function's bucket.
const POSITIONS: u8 = 4;

/// A part of a name's overloads. A declaration and all that it can hide are in the same buckets.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Bucket {
    /// The functions whose last struct or enumeration parameter is at this position, and has this type.
    Taking(u8, Ty),
    /// The union of the `Taking` buckets at this position.
    Position(u8),
    /// Every other declaration.
    Rest,
}

impl Bucket {
    fn of(decl: Decl) -> Bucket {
        let Some(signature) = decl.ty.signature().filter(|_| !decl.ty.is_unknown()) else { return Bucket::Rest };
        let fixed = (0..POSITIONS).zip(&signature.parameters).take_while(|(_, ty)| !is_spread(**ty));
        let taking = fixed.filter_map(|(position, &ty)| Some(Bucket::Taking(position, nominal_type(ty)?)));
        taking.last().unwrap_or(Bucket::Rest)
    }

    /// The buckets that a call can choose from, given the types of each argument's readings. `None` if a tuple
    /// shifts the positions.
    pub(super) fn for_call(arguments: &[Vec<Ty>], converts_to_others: impl Fn(Ty) -> bool) -> Option<Vec<Bucket>> {
        if arguments.iter().flatten().any(|&ty| is_spread(ty)) {
            return None;
        }
        let mut buckets = vec![Bucket::Rest];
        for position in 0..POSITIONS {
            let taking = |&ty: &Ty| nominal_type(ty).filter(|&ty| !converts_to_others(ty));
            // A missing argument may have a default.
            let readings = arguments.get(usize::from(position));
            match readings.and_then(|types| types.iter().map(taking).collect::<Option<indexmap::IndexSet<Ty>>>()) {
                Some(types) => buckets.extend(types.into_iter().map(|ty| Bucket::Taking(position, ty))),
                None => buckets.push(Bucket::Position(position)),
            }
        }
        Some(buckets)
    }
}

impl Scope {
    pub(super) fn has_buckets(&self, name: Symbol) -> bool {
        self.chain_length(Key::Value(name)) >= LEAST_DECLARATIONS
    }

    /// Puts a name's newest declaration in its buckets, or all its declarations if they just reached the threshold.
    pub(super) fn fill_buckets(&mut self, name: Symbol) {
        let unfiled = match self.chain_length(Key::Value(name)) {
            ..LEAST_DECLARATIONS => return,
            LEAST_DECLARATIONS => LEAST_DECLARATIONS,
            _ => 1,
        };
        let links = self.chain(Key::Value(name)).take(unfiled);
        let newest_first: Vec<_> = links.map(|link| (link.entry.clone(), link.depth, link.place)).collect();
        for (entry, depth, place) in newest_first.into_iter().rev() {
            let bucket = entry.decl().map_or(Bucket::Rest, Bucket::of);
            if let Bucket::Taking(position, _) = bucket {
                self.add(Key::Bucket(name, Bucket::Position(position)), entry.clone(), depth, place);
            }
            self.add(Key::Bucket(name, bucket), entry, depth, place);
        }
    }

    /// The key of the shortest chain that holds every declaration of this overload.
    pub fn narrowest_key(&self, decl: Decl) -> Key {
        match Key::of(decl) {
            Key::Value(name) if self.has_buckets(name) => Key::Bucket(name, Bucket::of(decl)),
            key => key,
        }
    }
}

/// The struct or enumeration behind any pointers and references, if no other type can unify with it.
fn nominal_type(ty: Ty) -> Option<Ty> {
    if let Some(inner) = ty.referent().or(ty.pointee()).or(ty.element()) {
        return nominal_type(inner);
    }
    let contents = ty.contents();
    let is_closed = !contents.loose && !contents.variable && !contents.unknown;
    (ty.tag().is_some() && is_closed).then(|| ty.erased().unqualified())
}

fn is_spread(ty: Ty) -> bool {
    ty.without_references().is_pack() || ty.without_references().as_tuple().is_some()
}
