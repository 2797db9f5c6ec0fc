//! What is known of the closed files, and which of them are out of date.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{Cancelled, Config, FilePath, ObjectFile, Stamp, Summary};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp_server::ls_types::Diagnostic;

use super::{Inputs, ProjectFiles, Reader};
use crate::lsp::snapshot::Snapshot;
use crate::project::{is_cforall, real_path};
use crate::settings::Settings;

#[derive(Default)]
pub struct Index {
    pub reader: Reader,
    entries: FxHashMap<FilePath, Entry>,
    /// The version of each file that some summary rests on.
    versions: FxHashMap<FilePath, Version>,
    /// Each path that a search for a header has tried, with the real path of what was there.
    lookups: FxHashMap<PathBuf, Option<PathBuf>>,
    /// What the open documents included when last asked.
    pub open_reads: Vec<FilePath>,
    /// Set by the first question about every file. Until then, opening a file outside the workspace indexes nothing.
    pub covers_siblings: bool,
    pending: BTreeMap<&'static Path, FilePath>,
}

struct Entry {
    summary: Arc<Summary>,
    checked: Arc<Checked>,
    config: Arc<Config>,
    /// The settings that graded the diagnostics.
    settings: Arc<Settings>,
}

/// What one file adds to the workspace's diagnostics.
#[derive(Default)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    pub object: Option<Arc<ObjectFile>>,
}

impl Checked {
    pub fn of(snapshot: &Snapshot, diagnostics: Vec<Diagnostic>) -> Result<Checked, Cancelled> {
        Ok(Checked { diagnostics, object: snapshot.analysis.object_file(snapshot.file)? })
    }
}

/// The text decides, so that opening or saving a header repeats no work. The stamp spares reading it.
struct Version {
    text: Option<Arc<str>>,
    stamp: Option<Stamp>,
}

impl Index {
    /// Drops the summaries that no longer hold, and queues the files that lack one.
    pub fn survey(&mut self, mut inputs: Inputs) {
        let project = Arc::new(ProjectFiles::find(&inputs, self.covers_siblings));
        inputs.project = Arc::clone(&project);
        let mut changed = self.changed_files(&inputs);
        // A missing header may be found by its name anywhere in the project.
        let come_or_gone = project.listed.symmetric_difference(&self.reader.inputs.project.listed);
        let headers = come_or_gone.filter(|path| !path.is_source()).map(|path| path.get());
        let mut new_names: FxHashSet<OsString> = headers.filter_map(Path::file_name).map(OsString::from).collect();
        // A header that is open need not have been saved yet.
        let open_names: FxHashSet<_> = inputs.open.keys().map(|path| path.get().file_name()).collect();
        self.lookups.retain(|path, found| {
            let is_open = || inputs.open.contains_key(&FilePath::new(&real_path(path)));
            let is_there = path.exists() || open_names.contains(&path.file_name()) && is_open();
            let is_same = is_there.then(|| real_path(path)) == *found;
            if !is_same {
                changed.extend(found.as_deref().map(FilePath::new));
                new_names.extend(path.file_name().map(OsString::from));
            }
            is_same
        });
        self.reader.update(inputs);
        self.reader.refresh_setups();
        self.entries.retain(|&path, Entry { summary, config, settings, .. }| {
            // A new file may be the header that was missing, or come before its namesake in the search.
            let is_namesake = |read: &FilePath| read.get().file_name().is_some_and(|name| new_names.contains(name));
            let may_find_more =
                !new_names.is_empty() && (summary.is_incomplete || summary.reads.iter().any(is_namesake));
            project.contains(path)
                && !may_find_more
                && !summary.reads.iter().any(|read| changed.contains(read))
                && self.reader.setup(path).config == *config
                && self.reader.inputs.settings(path) == settings
        });
        self.queue();
    }

    /// A survey for when only the text of open documents has changed.
    pub fn take_in_edits(&mut self, mut inputs: Inputs) {
        inputs.project = Arc::clone(&self.reader.inputs.project);
        let is_edited = |path: &FilePath| self.versions.get(path).is_some_and(|it| it.text != inputs.text(*path));
        let edited: Vec<FilePath> = inputs.open.keys().copied().filter(is_edited).collect();
        self.reader.update(inputs);
        if !edited.is_empty() {
            self.versions.retain(|path, _| !edited.contains(path));
            self.entries.retain(|_, entry| !entry.summary.reads.iter().any(|read| edited.contains(read)));
            self.queue();
        }
    }

    fn queue(&mut self) {
        let project = &self.reader.inputs.project;
        let included = self.summaries().flat_map(|it| it.reads.iter().filter(|&&read| read != it.path));
        let own = project.listed.iter().filter(|path| is_cforall(path.get()));
        let wanted: FxHashSet<FilePath> = own.chain(included).chain(&self.open_reads).copied().collect();
        self.entries.retain(|path, _| wanted.contains(path));
        self.pending = wanted.into_iter().filter(|&path| self.lacks(path)).map(|path| (path.get(), path)).collect();
    }

    /// Any other included file may be a fragment, which means nothing by itself.
    fn lacks(&self, path: FilePath) -> bool {
        let inputs = &self.reader.inputs;
        (is_cforall(path.get()) || path.get().extension().is_some_and(|ending| ending == "h" || ending == "ifa"))
            && inputs.project.contains(path)
            && !inputs.is_served(path)
            && !self.entries.contains_key(&path)
    }

    fn changed_files(&mut self, inputs: &Inputs) -> FxHashSet<FilePath> {
        let has_changed = |path: &FilePath, version: &mut Version| {
            let stamp = Stamp::of(path.get()).filter(|_| !inputs.open.contains_key(path));
            let is_untouched = stamp.is_some() && stamp == version.stamp;
            version.stamp = stamp;
            !is_untouched && inputs.text(*path) != version.text
        };
        self.versions.extract_if(has_changed).map(|(path, _)| path).collect()
    }

    pub fn pending(&self) -> &BTreeMap<&'static Path, FilePath> {
        &self.pending
    }

    /// `None` for a file whose analysis failed. It is tried again after the next survey.
    pub fn finish(&mut self, path: FilePath, found: Option<(Summary, Checked, Arc<Config>)>) {
        self.pending.remove(path.get());
        if let Some((summary, checked, config)) = found {
            let summary = Arc::new(summary.for_other_files());
            let (checked, settings) = (Arc::new(checked), Arc::clone(self.reader.inputs.settings(path)));
            self.entries.insert(path, Entry { summary: Arc::clone(&summary), checked, config, settings });
            for (tried, found) in self.reader.lookups() {
                self.lookups.entry(tried).or_insert(found);
            }
            for &read in &summary.reads {
                let version = || Version { text: self.reader.text(read.get()), stamp: None };
                self.versions.entry(read).or_insert_with(version);
                if self.lacks(read) {
                    self.pending.insert(read.get(), read);
                }
            }
        }
        if self.pending.is_empty() {
            self.reader.free_memory();
        }
    }

    pub fn summaries(&self) -> impl Iterator<Item = &Arc<Summary>> {
        self.entries.values().map(|entry| &entry.summary)
    }

    pub fn checked(&self) -> impl Iterator<Item = (FilePath, Arc<Checked>)> {
        self.entries.iter().map(|(&path, entry)| (path, Arc::clone(&entry.checked)))
    }
}
