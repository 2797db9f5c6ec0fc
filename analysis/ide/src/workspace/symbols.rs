//! A file's outline, indexed for the call hierarchy.

use cfa_syntax::TextRange;
use rustc_hash::FxHashMap;

use crate::{EntityKey, OutlineSymbol, SymbolKind};

/// A file's symbols, in the order of the text.
pub struct Symbols {
    all: Box<[OutlineSymbol]>,
    /// The positions of each entity's declarations.
    by_key: FxHashMap<EntityKey, Vec<u32>>,
    /// The positions of the functions and variables that lie in no other.
    owners: Box<[u32]>,
}

impl std::ops::Deref for Symbols {
    type Target = [OutlineSymbol];

    fn deref(&self) -> &[OutlineSymbol] {
        &self.all
    }
}

impl Symbols {
    pub(super) fn new(all: Vec<OutlineSymbol>) -> Symbols {
        let symbol = |at: u32| &all[at as usize];
        let mut by_key: FxHashMap<EntityKey, Vec<u32>> = FxHashMap::default();
        (0..all.len() as u32).for_each(|at| by_key.entry(symbol(at).key).or_default().push(at));
        let can_own = |&at: &u32| symbol(at).kind.is_callable() || symbol(at).kind == SymbolKind::Variable;
        let mut owners: Vec<u32> = (0..all.len() as u32).filter(can_own).collect();
        owners.dedup_by(|&mut next, &mut kept| symbol(kept).range.contains_range(symbol(next).range));
        Symbols { by_key, owners: owners.into(), all: all.into() }
    }

    /// The function or variable whose declaration holds a range.
    pub fn owner_of(&self, range: TextRange) -> Option<&OutlineSymbol> {
        self.holder(&self.owners, range)
    }

    /// The declaration of one entity that holds a range.
    pub fn declaration_around(&self, key: EntityKey, range: TextRange) -> Option<&OutlineSymbol> {
        self.holder(self.by_key.get(&key)?, range)
    }

    fn holder(&self, positions: &[u32], range: TextRange) -> Option<&OutlineSymbol> {
        let first = positions.partition_point(|&at| self.all[at as usize].range.end() < range.end());
        Some(&self.all[*positions.get(first)? as usize]).filter(|symbol| symbol.range.contains_range(range))
    }
}
