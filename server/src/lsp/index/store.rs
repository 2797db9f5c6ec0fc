//! The summaries of the closed files, and which of them are out of date.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::Arc;

use cfa_analysis::{Config, FilePath, Stamp, Summary};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Inputs, Reader};
use crate::project::{is_cforall, real_path, walk_folder};

#[derive(Default)]
pub struct Index {
    pub reader: Reader,
    entries: FxHashMap<FilePath, (Arc<Summary>, Arc<Config>)>,
    /// Of each file that some summary rests on.
    versions: FxHashMap<FilePath, Version>,
    /// The Cforall files and C headers in the folders. A C header is indexed once something includes it.
    listed: FxHashSet<FilePath>,
    /// What the open documents included when last asked.
    pub open_reads: Vec<FilePath>,
    pending: VecDeque<FilePath>,
}

/// The text decides, so that opening or saving a header repeats no work. The stamp spares reading it.
struct Version {
    digest: u64,
    stamp: Option<Stamp>,
}

fn digest(text: Option<Arc<str>>) -> u64 {
    FxBuildHasher.hash_one(text)
}

impl Index {
    /// Drops the summaries that no longer hold, and queues the files that lack one.
    pub fn survey(&mut self, inputs: Inputs) {
        let listed = walk(&inputs);
        let changed = self.changed_files(&inputs);
        let new_names: FxHashSet<_> = listed.difference(&self.listed).map(|path| path.get().file_name()).collect();
        self.reader.update(inputs);
        self.entries.retain(|&path, (summary, config)| {
            // A new file may be the header that was missing, or come before its namesake in the search.
            let may_find_more = !new_names.is_empty()
                && (summary.is_incomplete || summary.reads.iter().any(|it| new_names.contains(&it.get().file_name())));
            listed.contains(&path)
                && !may_find_more
                && !summary.reads.iter().any(|read| changed.contains(read))
                && self.reader.setup(path).config == *config
        });
        self.listed = listed;
        let included = self.entries.values().flat_map(|(summary, _)| &summary.reads).chain(&self.open_reads);
        let own = self.listed.iter().filter(|path| is_cforall(path.get()));
        let wanted: FxHashSet<FilePath> = own.chain(included).copied().collect();
        let mut pending: Vec<FilePath> = wanted.into_iter().filter(|&path| self.lacks(path)).collect();
        pending.sort_by_key(|path| path.get());
        self.pending = pending.into();
    }

    fn lacks(&self, path: FilePath) -> bool {
        self.listed.contains(&path) && !self.entries.contains_key(&path) && !self.reader.inputs.open.contains_key(&path)
    }

    fn changed_files(&mut self, inputs: &Inputs) -> FxHashSet<FilePath> {
        let has_changed = |path: &FilePath, version: &mut Version| {
            let stamp = Stamp::of(path.get()).filter(|_| !inputs.open.contains_key(path));
            let is_untouched = stamp.is_some() && stamp == version.stamp;
            version.stamp = stamp;
            !is_untouched && digest(inputs.text(*path)) != version.digest
        };
        self.versions.extract_if(has_changed).map(|(path, _)| path).collect()
    }

    pub fn pending(&self) -> &VecDeque<FilePath> {
        &self.pending
    }

    /// `None` for a file whose analysis failed. It is tried again after the next survey.
    pub fn finish(&mut self, path: FilePath, found: Option<(Summary, Arc<Config>)>) {
        self.pending.retain(|&other| other != path);
        if let Some((summary, config)) = found {
            let summary = Arc::new(summary.for_other_files());
            self.entries.insert(path, (Arc::clone(&summary), config));
            for &read in &summary.reads {
                let version = || Version { digest: digest(self.reader.text(read.get())), stamp: None };
                self.versions.entry(read).or_insert_with(version);
                if !is_cforall(read.get()) && self.lacks(read) && !self.pending.contains(&read) {
                    self.pending.push_back(read);
                }
            }
        }
        if self.pending.is_empty() {
            self.reader.free_memory();
        }
    }

    pub fn summaries(&self) -> impl Iterator<Item = &Arc<Summary>> {
        self.entries.values().map(|(summary, _)| summary)
    }
}

fn walk(inputs: &Inputs) -> FxHashSet<FilePath> {
    let walks = inputs.folders.list.iter().flat_map(|it| walk_folder(&it.real));
    let is_source =
        |it: &ignore::DirEntry| is_cforall(it.path()) || it.path().extension().is_some_and(|end| end == "h");
    let file = |entry: ignore::DirEntry| match entry.file_type()? {
        kind if kind.is_symlink() => entry.path().is_file().then(|| FilePath::new(&real_path(entry.path()))),
        kind => kind.is_file().then(|| FilePath::new(entry.path())),
    };
    walks.flatten().filter(is_source).filter_map(file).collect()
}
