//! Values that exist once and live as long as the process, so that equality is a comparison of addresses.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Mutex;

use hashbrown::HashTable;
use once_cell::race::OnceRef;
use rustc_hash::FxBuildHasher;

use crate::lock::lock;

/// A value, with room beside it for what is worked out from it. That must not depend on how an identifier in it is
/// spelled, since the number of a leased symbol passes to another spelling.
pub(crate) trait Intern: Hash + Eq + Sized + 'static {
    type Cache: Default;

    fn table() -> &'static Table<Self>;
}

pub(crate) struct Interned<T: Intern>(&'static Slot<T>);

struct Slot<T: Intern> {
    value: T,
    cache: T::Cache,
}

const SHARDS: usize = 16;

pub(crate) struct Table<T: Intern>([Mutex<HashTable<&'static Slot<T>>>; SHARDS]);

impl<T: Intern> Table<T> {
    pub const fn new() -> Table<T> {
        Table([const { Mutex::new(HashTable::new()) }; SHARDS])
    }
}

impl<T: Intern> Interned<T> {
    pub fn intern(value: T) -> Interned<T> {
        let hash = FxBuildHasher.hash_one(&value);
        let shard = &T::table().0[(hash >> 40) as usize % SHARDS];
        let mut shard = lock(shard);
        if let Some(slot) = shard.find(hash, |slot| slot.value == value) {
            return Interned(slot);
        }
        let slot: &'static Slot<T> = Box::leak(Box::new(Slot { value, cache: T::Cache::default() }));
        shard.insert_unique(hash, slot, |slot| FxBuildHasher.hash_one(&slot.value));
        Interned(slot)
    }

    pub fn get(self) -> &'static T {
        &self.0.value
    }

    pub fn cache(self) -> &'static T::Cache {
        &self.0.cache
    }
}

impl<T: Intern> Deref for Interned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: Intern> Clone for Interned<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Intern> Copy for Interned<T> {}

impl<T: Intern> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T: Intern> Eq for Interned<T> {}

impl<T: Intern> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl<T: Intern + fmt::Debug> fmt::Debug for Interned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.value.fmt(f)
    }
}

/// For a cache. It is half the size of a `OnceLock`, and threads that race to fill it arrive at the same value.
pub(crate) struct OnceInterned<T: Intern>(OnceRef<'static, Slot<T>>);

impl<T: Intern> OnceInterned<T> {
    pub fn get_or_init(&self, work_out: impl FnOnce() -> Interned<T>) -> Interned<T> {
        Interned(self.0.get_or_init(|| work_out().0))
    }
}

impl<T: Intern> Default for OnceInterned<T> {
    fn default() -> Self {
        OnceInterned(OnceRef::new())
    }
}

macro_rules! internable {
    ($value:ty, $cache:ty) => {
        impl $crate::intern::Intern for $value {
            type Cache = $cache;

            fn table() -> &'static $crate::intern::Table<Self> {
                static TABLE: $crate::intern::Table<$value> = $crate::intern::Table::new();
                &TABLE
            }
        }
    };
}
pub(crate) use internable;
