//! A set with one bit for each symbol. It rules out most words of a file before any hash table is searched.

use super::Symbol;

#[derive(Clone, Debug, Default)]
pub(crate) struct SymbolSet(Vec<u64>);

impl SymbolSet {
    pub fn with<'a>(mut self, symbols: impl Iterator<Item = &'a Symbol>) -> SymbolSet {
        for &symbol in symbols {
            self.insert(symbol);
        }
        self
    }

    #[inline]
    pub fn insert(&mut self, symbol: Symbol) {
        let word = symbol.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (symbol.index() % 64);
    }

    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.0.get(symbol.index() / 64).is_some_and(|word| word >> (symbol.index() % 64) & 1 == 1)
    }
}
