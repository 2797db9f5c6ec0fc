//! One declaration in the chain of a key.

use std::sync::{Arc, OnceLock};

use super::catalogue::Catalogue;
use super::overloads::Rank;
use super::shelves::Shelf;
use super::trie::Numbered;
use super::{Entry, Key, Overloads};
use crate::decl::Place;
use crate::intern::fingerprint;

pub(crate) struct Link {
    pub(super) key: Key,
    /// The key's, which every lookup compares.
    number: u64,
    pub entry: Entry,
    pub depth: u32,
    pub place: Option<Place>,
    pub(super) previous: Option<Arc<Link>>,
    /// An earlier link, chosen as in a skew-binary list, so that any is reached in logarithmic time.
    shortcut: Option<Arc<Link>>,
    /// Of this entry and all before it.
    pub(super) fingerprint: u64,
    /// Its position in the chain, from 1.
    pub(super) ordinal: u32,
    /// How many links of all chains file scope had once it was added.
    moment: u32,
    pub(super) visible: OnceLock<Overloads>,
    pub(super) top_shelf: OnceLock<Box<Shelf>>,
    pub(super) catalogue: OnceLock<Box<Catalogue>>,
}

/// What a new link declares, where, and when.
pub(super) struct Addition {
    pub key: Key,
    pub entry: Entry,
    pub depth: u32,
    pub place: Option<Place>,
    pub moment: u32,
    /// Of the key, the entry and the depth.
    pub digest: u64,
}

impl Link {
    pub(super) fn new(addition: Addition, previous: Option<Arc<Link>>) -> Link {
        let Addition { key, entry, depth, place, moment, digest } = addition;
        Link {
            key,
            number: key.number(),
            entry,
            depth,
            place,
            shortcut: previous.as_ref().map(|previous| Arc::clone(previous.shortcut_of_next())),
            fingerprint: fingerprint(&(previous.as_ref().map(|link| link.fingerprint), digest)),
            ordinal: previous.as_ref().map_or(0, |link| link.ordinal) + 1,
            moment,
            previous,
            visible: OnceLock::new(),
            top_shelf: OnceLock::new(),
            catalogue: OnceLock::new(),
        }
    }

    pub(super) fn rank(&self) -> Rank {
        Rank { depth: self.depth, ordinal: self.ordinal }
    }

    /// Two shortcuts of one length join into one.
    fn shortcut_of_next(self: &Arc<Link>) -> &Arc<Link> {
        let joined = self.shortcut.as_ref().and_then(|near| {
            near.shortcut.as_ref().filter(|far| self.ordinal - near.ordinal == near.ordinal - far.ordinal)
        });
        joined.unwrap_or(self)
    }

    /// The newest link that this chain had at a moment.
    pub(super) fn as_of(self: &Arc<Link>, moment: u32) -> Option<&Arc<Link>> {
        let mut link = self;
        while link.moment > moment {
            link = link.shortcut.as_ref().filter(|far| far.moment > moment).or(link.previous.as_ref())?;
        }
        Some(link)
    }
}

pub(super) fn links_from(newest: Option<&Link>) -> impl Iterator<Item = &Link> {
    std::iter::successors(newest, |link| link.previous.as_deref())
}

impl Numbered for Link {
    fn number(&self) -> u64 {
        self.number
    }
}

impl Drop for Link {
    // A chain can be longer than the stack is deep. A shortcut goes first, while the chain still holds its target.
    fn drop(&mut self) {
        self.shortcut = None;
        let mut next = self.previous.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            link.shortcut = None;
            next = link.previous.take();
        }
    }
}
