//! Interned spellings. They live as long as the process, so a symbol is a plain number.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

static SPELLINGS: boxcar::Vec<&'static str> = boxcar::Vec::new();
// The headers of an ordinary program fit without its growing.
static SYMBOLS: LazyLock<Mutex<HashTable<Symbol>>> = LazyLock::new(|| Mutex::new(HashTable::with_capacity(14_000)));

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        let hash = |text: &str| FxBuildHasher.hash_one(text);
        let mut symbols = SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = symbols.entry(hash(text), |known| known.as_str() == text, |known| hash(known.as_str()));
        *entry.or_insert_with(|| Symbol(SPELLINGS.push(Box::leak(text.into())) as u32)).get()
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.0 as usize]
    }

    /// Dense and small, for tables. The order differs from run to run.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Interns many spellings. Most tokens are short and recur, and those are found without taking the lock.
pub(crate) struct Interner {
    recent: [Option<(u64, Symbol)>; 256],
}

impl Interner {
    pub fn new() -> Interner {
        Interner { recent: [None; 256] }
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Symbol {
        if text.len() > 7 {
            return Symbol::new(text);
        }
        let packed = text.bytes().fold(1, |packed, byte| packed << 8 | u64::from(byte));
        match &mut self.recent[(packed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize] {
            Some((known, symbol)) if *known == packed => *symbol,
            slot => slot.insert((packed, Symbol::new(text))).1,
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The symbol of a string literal, interned on first use.
#[macro_export]
macro_rules! sym {
    ($text:literal) => {{
        static SYMBOL: ::std::sync::LazyLock<$crate::Symbol> =
            ::std::sync::LazyLock::new(|| $crate::Symbol::new($text));
        *SYMBOL
    }};
}
