//! A bit for each symbol. It is asked about every word of a file, and seldom has one.

use super::Symbol;

#[derive(Clone, Debug, Default)]
pub(crate) struct SymbolSet(Vec<u64>);

impl SymbolSet {
    pub fn with<'a>(mut self, symbols: impl Iterator<Item = &'a Symbol>) -> SymbolSet {
        symbols.for_each(|&symbol| self.insert(symbol));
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
