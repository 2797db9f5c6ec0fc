//! Interned spellings, so that a symbol is a plain number.
//!
//! Most live as long as the process. Those that only edits have spelled are held by a [`Lease`], and their numbers are
//! given out again after it. Whatever is interned by number, as types are, is then used again too.

mod set;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crossbeam_utils::atomic::AtomicCell;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::set::SymbolSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

// The top bits tell what the walk asks of every name, and spare it the spelling.
const IS_OPERATOR: u32 = 1 << 31;
const IS_RESERVED: u32 = 1 << 30;

static SPELLINGS: boxcar::Vec<AtomicCell<&'static str>> = boxcar::Vec::new();

struct Table {
    symbols: HashTable<Symbol>,
    /// The lease of each symbol that nothing else has asked for.
    holders: FxHashMap<Symbol, u64>,
    spare: Vec<usize>,
}

fn table() -> MutexGuard<'static, Table> {
    // The headers of an ordinary program fit without its growing.
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(|| {
        Mutex::new(Table {
            symbols: HashTable::with_capacity(14_000),
            holders: FxHashMap::default(),
            spare: Vec::new(),
        })
    });
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

impl Symbol {
    /// It lasts for good, even if a lease has held it so far.
    pub fn new(text: &str) -> Symbol {
        Symbol::intern(text, None)
    }

    fn intern(text: &str, lease: Option<&Lease>) -> Symbol {
        let (Table { symbols, holders, spare }, holder) = (&mut *table(), lease.map(|lease| lease.0));
        match symbols.entry(hash(text), |known| known.as_str() == text, |known| hash(known.as_str())) {
            Entry::Occupied(known) => {
                if holders.get(known.get()).is_some_and(|&other| Some(other) != holder) {
                    holders.remove(known.get());
                }
                *known.get()
            }
            Entry::Vacant(slot) => {
                let index = holder.and_then(|_| spare.pop()).unwrap_or_else(|| SPELLINGS.push("".into()));
                SPELLINGS[index].store(Box::leak(text.into()));
                let bit = |bit, is_set| if is_set { bit } else { 0 };
                let marks = bit(IS_OPERATOR, text.contains('?')) | bit(IS_RESERVED, text.starts_with("__"));
                let symbol = Symbol(index as u32 | marks);
                holders.extend(holder.map(|holder| (symbol, holder)));
                *slot.insert(symbol).get()
            }
        }
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.index()].load()
    }

    /// Dense and small, for tables. The order differs from run to run.
    pub fn index(self) -> usize {
        (self.0 & !(IS_OPERATOR | IS_RESERVED)) as usize
    }

    /// Whether it has a `?`, as the name of an operator, a constructor or a suffix does.
    pub fn is_operator(self) -> bool {
        self.0 & IS_OPERATOR != 0
    }

    /// Whether it starts with `__`.
    pub fn is_reserved(self) -> bool {
        self.0 & IS_RESERVED != 0
    }
}

/// Whoever keeps a symbol that was lexed under a lease must keep the lease too.
#[derive(Debug)]
pub struct Lease(u64);

impl Default for Lease {
    fn default() -> Lease {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Lease(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Table { symbols, holders, spare } = &mut *table();
        for (symbol, _) in holders.extract_if(|_, holder| *holder == self.0) {
            if let Ok(entry) = symbols.find_entry(hash(symbol.as_str()), |&known| known == symbol) {
                spare.push(entry.remove().0.index());
            }
        }
    }
}

/// Interns many spellings. Most tokens are short and recur, and those are found without taking the lock.
pub(crate) struct Interner<'a> {
    lease: Option<&'a Lease>,
    recent: [Option<(u64, Symbol)>; 256],
}

impl Interner<'_> {
    pub fn new(lease: Option<&Lease>) -> Interner<'_> {
        Interner { lease, recent: [None; 256] }
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Symbol {
        if text.len() > 7 {
            return Symbol::intern(text, self.lease);
        }
        let packed = text.bytes().fold(1, |packed, byte| packed << 8 | u64::from(byte));
        match &mut self.recent[(packed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize] {
            Some((known, symbol)) if *known == packed => *symbol,
            slot => slot.insert((packed, Symbol::intern(text, self.lease))).1,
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
