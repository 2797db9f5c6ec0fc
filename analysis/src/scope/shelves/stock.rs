//! The declarations on one shelf. Adding one copies nothing, and their list is made when a call first looks there.

use std::sync::{Arc, OnceLock};

use crate::decl::Decl;
use crate::scope::overloads::Rank;
use crate::scope::{Entry, Key, Link, Overloads};

pub(super) struct Stock {
    /// `None` for what is built in.
    newest: Option<(Entry, Rank)>,
    older: Option<Arc<Stock>>,
    visible: OnceLock<Overloads>,
}

impl Stock {
    pub fn built_in(overloads: Overloads) -> Arc<Stock> {
        Arc::new(Stock { newest: None, older: None, visible: overloads.into() })
    }

    pub fn after(older: Option<Arc<Stock>>, link: &Link) -> Arc<Stock> {
        Arc::new(Stock { newest: Some((link.entry.clone(), link.rank())), older, visible: OnceLock::new() })
    }

    /// Newest first, hidden ones too.
    pub fn decls(&self) -> impl Iterator<Item = Decl> {
        self.history().filter_map(|stock| stock.newest.as_ref()?.0.decl())
    }

    pub fn overloads(&self, key: Key) -> &Overloads {
        self.visible.get_or_init(|| {
            let pending: Vec<&Stock> = self.history().take_while(|stock| stock.visible.get().is_none()).collect();
            let known = pending.last().and_then(|stock| stock.older.as_ref()?.visible.get());
            let entries = pending.iter().rev().flat_map(|stock| &stock.newest).map(|(entry, rank)| (entry, *rank));
            known.cloned().unwrap_or_default().extended(entries, key)
        })
    }

    fn history(&self) -> impl Iterator<Item = &Stock> {
        std::iter::successors(Some(self), |stock| stock.older.as_deref())
    }
}

impl Drop for Stock {
    // Its history can be longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.older.take();
        while let Some(mut stock) = next.and_then(Arc::into_inner) {
            next = stock.older.take();
        }
    }
}
