//! The Cforall headers in a folder of the include path, as a salsa input. It changes when one of them does on disk.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::db::{Database, Db};
use crate::disk::Stamp;
use crate::lock::lock;

/// The most that are listed in one folder.
const MAX_HEADERS: usize = 500;

#[salsa::input]
pub(crate) struct Listing {
    #[returns(ref)]
    pub folder: PathBuf,
    /// The shortest names first.
    #[returns(ref)]
    pub headers: Vec<(String, Option<Stamp>)>,
}

#[derive(Default)]
pub(crate) struct Listings(Mutex<FxHashMap<PathBuf, Listing>>);

impl Listing {
    pub fn of(db: &dyn Db, folder: &Path) -> Listing {
        let new = || Listing::builder(folder.to_owned(), headers_in(folder)).durability(Durability::HIGH).new(db);
        *lock(&db.listings().0).entry(folder.to_owned()).or_insert_with(new)
    }

    pub fn all_stale(db: &dyn Db) -> Vec<Listing> {
        let known: Vec<Listing> = lock(&db.listings().0).values().copied().collect();
        known.into_iter().filter(|listing| *listing.headers(db) != headers_in(listing.folder(db))).collect()
    }

    /// Returns whether any had changed.
    pub fn refresh_all(db: &mut Database) -> bool {
        let stale = Listing::all_stale(db);
        for listing in &stale {
            let headers = headers_in(listing.folder(db));
            listing.set_headers(db).with_durability(Durability::HIGH).to(headers);
        }
        !stale.is_empty()
    }
}

fn headers_in(folder: &Path) -> Vec<(String, Option<Stamp>)> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(".hfa")).take(MAX_HEADERS).collect();
    names.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    names.iter().map(|name| (name.clone(), Stamp::of(&folder.join(name)))).collect()
}
