//! Values that exist once and live as long as the process, so that equality is a comparison of addresses.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Mutex;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::lock::lock;

/// A value that can be interned. Use [`internable`] to implement it.
pub trait Intern: Hash + Eq + Sized + 'static {
    /// Data that is computed from the value once, when it is first interned.
    type Derived;

    fn derive(&self) -> Self::Derived;

    fn table() -> &'static InternTable<Self>;
}

pub struct Interned<T: Intern>(&'static Slot<T>);

struct Slot<T: Intern> {
    value: T,
    derived: T::Derived,
}

const SHARDS: usize = 16;

pub struct InternTable<T: Intern>([Mutex<HashTable<&'static Slot<T>>>; SHARDS]);

impl<T: Intern> InternTable<T> {
    pub const fn empty() -> InternTable<T> {
        InternTable([const { Mutex::new(HashTable::new()) }; SHARDS])
    }
}

impl<T: Intern> Interned<T> {
    pub fn intern(value: T) -> Interned<T> {
        let hash = FxBuildHasher.hash_one(&value);
        let shard = &T::table().0[(hash >> 40) as usize % SHARDS];
        if let Some(slot) = lock(shard).find(hash, |slot| slot.value == value) {
            return Interned(slot);
        }
        // Deriving interns other values, so the lock is not held meanwhile.
        let derived = value.derive();
        let mut shard = lock(shard);
        let entry = shard.entry(hash, |slot| slot.value == value, |slot| FxBuildHasher.hash_one(&slot.value));
        Interned(entry.or_insert_with(|| Box::leak(Box::new(Slot { value, derived }))).get())
    }

    pub fn get(self) -> &'static T {
        &self.0.value
    }

    pub fn derived(self) -> &'static T::Derived {
        &self.0.derived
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

impl<T: Intern + fmt::Display> fmt::Display for Interned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.value.fmt(f)
    }
}

/// Gives a type a table of its own. `$derive` makes a `$derived` from a reference to the value.
#[macro_export]
macro_rules! internable {
    ($value:ty) => {
        $crate::internable!($value, (), |_| ());
    };
    ($value:ty, $derived:ty, $derive:expr) => {
        impl $crate::Intern for $value {
            type Derived = $derived;

            fn derive(&self) -> $derived {
                $derive(self)
            }

            fn table() -> &'static $crate::InternTable<Self> {
                static TABLE: $crate::InternTable<$value> = $crate::InternTable::empty();
                &TABLE
            }
        }
    };
}

internable!(std::path::PathBuf);
