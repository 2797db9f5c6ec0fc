//! Finds where a file's code came from, by the lines that it has gained and other files have lost.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use cfa_ide::impact::FileSystem;
use cfa_ide::read_text;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Revision;
use crate::project::real_path;

/// How many other files are searched for the functions of one.
const MAX_DONORS: usize = 3;
/// A line that more files have lost says nothing about where code went.
const MAX_LOSERS: usize = 64;

pub(super) struct LostLines {
    files: Vec<Loser>,
    /// The positions in `files` of those that have lost each line.
    losers: FxHashMap<Box<str>, Vec<usize>>,
}

struct Loser {
    path: PathBuf,
    lost: usize,
    is_deleted: bool,
}

fn lines(text: &str) -> FxHashSet<&str> {
    let is_code = |line: &&str| line.contains(char::is_alphabetic) && !line.starts_with(['#', '/', '*']);
    text.split(['\n', '\r']).map(str::trim).filter(is_code).collect()
}

impl LostLines {
    pub fn new(revision: &Revision, files: &[PathBuf]) -> LostLines {
        let mut paths = Vec::from_iter(revision.deleted_files().cloned().chain(files.iter().map(|it| real_path(it))));
        paths.sort();
        let mut all = LostLines { files: Vec::new(), losers: FxHashMap::default() };
        for path in paths {
            let (old, new) = (revision.read(&path).unwrap_or_default(), read_text(&path).ok());
            if new.as_deref() == Some(&old) {
                continue;
            }
            let lost = &lines(&old) - &lines(new.as_deref().unwrap_or_default());
            lost.iter().for_each(|&line| all.losers.entry(line.into()).or_default().push(all.files.len()));
            all.files.push(Loser { path, lost: lost.len(), is_deleted: new.is_none() });
        }
        all
    }

    /// The name that a new file had, and the other files that it has taken lines from.
    pub fn origins(&self, path: &Path, old: Option<&str>, new: &str) -> (Option<PathBuf>, Vec<PathBuf>) {
        if old == Some(new) {
            return (None, Vec::new());
        }
        let gained = &lines(new) - &lines(old.unwrap_or_default());
        let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
        for losers in gained.iter().filter_map(|&line| self.losers.get(line)).filter(|it| it.len() <= MAX_LOSERS) {
            losers.iter().for_each(|&at| *counts.entry(at).or_default() += 1);
        }
        let mut ranked = Vec::from_iter(counts.into_iter().map(|(at, count)| (&self.files[at], count)));
        ranked.sort_by_key(|&(it, count)| (Reverse(count), it.path.file_name() != path.file_name(), it.lost, &it.path));
        // As in git, a file that has kept half of a deleted one's lines is that file.
        let is_renamed = |&(it, count): &(&Loser, usize)| {
            old.is_none()
                && it.is_deleted
                && (2 * count >= it.lost.max(gained.len()) || it.path.file_name() == path.file_name())
        };
        let renamed = ranked.iter().position(is_renamed).map(|at| ranked.remove(at).0.path.clone());
        (renamed, ranked.into_iter().take(MAX_DONORS).map(|(it, _)| it.path.clone()).collect())
    }
}
