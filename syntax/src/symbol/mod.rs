//! Interned spellings, so that a symbol is a plain number. They live as long as the process.

mod set;

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub(crate) use self::set::SymbolSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

// The top bits of a symbol answer two frequent questions without a look at its spelling.
const IS_OPERATOR: u32 = 1 << 31;
const IS_RESERVED: u32 = 1 << 30;

static SPELLINGS: boxcar::Vec<&'static str> = boxcar::Vec::new();

/// The table starts with room for the headers of an ordinary program.
static SYMBOLS: LazyLock<Mutex<HashTable<Symbol>>> = LazyLock::new(|| Mutex::new(HashTable::with_capacity(14_000)));

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        let mut symbols = SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = symbols.entry(hash(text), |known| known.as_str() == text, |known| hash(known.as_str()));
        *entry.or_insert_with(|| Symbol::add(text)).get()
    }

    fn add(text: &str) -> Symbol {
        let index = SPELLINGS.push(Box::leak(text.into())) as u32;
        let bit = |bit, is_set| if is_set { bit } else { 0 };
        Symbol(index | bit(IS_OPERATOR, text.contains('?')) | bit(IS_RESERVED, text.starts_with("__")))
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.index()]
    }

    /// A small number for indexing tables. The order of these numbers differs from run to run.
    pub fn index(self) -> usize {
        (self.0 & !(IS_OPERATOR | IS_RESERVED)) as usize
    }

    /// Whether the spelling has a `?`, as the name of an operator, a constructor or a suffix does.
    pub fn is_operator(self) -> bool {
        self.0 & IS_OPERATOR != 0
    }

    /// Whether the spelling starts with `__`.
    pub fn is_reserved(self) -> bool {
        self.0 & IS_RESERVED != 0
    }
}

/// Interns many spellings. Most tokens are short and recur, and those are found without taking the lock.
pub(crate) struct Interner {
    /// Each spelling of up to seven bytes is packed, whole, into a number.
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
