//! Interned spellings. They live as long as the process, so a symbol is a plain number.

use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

static SPELLINGS: boxcar::Vec<&'static str> = boxcar::Vec::new();
// The headers of an ordinary program fit without its growing.
static SYMBOLS: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> =
    LazyLock::new(|| Mutex::new(FxHashMap::with_capacity_and_hasher(14_000, FxBuildHasher)));

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        let mut symbols = SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = symbols.get(text) {
            return symbol;
        }
        let text: &'static str = Box::leak(text.into());
        let symbol = Symbol(SPELLINGS.push(text) as u32);
        symbols.insert(text, symbol);
        symbol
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
