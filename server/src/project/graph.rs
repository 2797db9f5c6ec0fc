//! Which files of a project include which, by their directives as they are written.
//!
//! Each file is read once, with the include folders of the first source that leads to it, and in every branch of its
//! conditions. So the graph is built in linear time, and only proposes includers.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{AnalysisHost, Config, IncludeOutline, SourceTree, Stamp};
use rustc_hash::{FxHashMap, FxHashSet};

use super::is_header;

/// A database keeps the texts that it has read, so a new one takes over after this many.
const FILES_PER_DATABASE: usize = 500;

/// A file is no includer of the headers past this many of its includes. Each header's analysis reads all those before
/// it, so a file that lists thousands would take quadratic time.
const MAX_INCLUDES: usize = 200;

pub struct IncludeGraph {
    tree: SourceTree,
    /// The files in the order in which they were reached: the sources, what those include, and so on, and last the
    /// headers that no source leads to.
    nodes: Vec<Node>,
    positions: FxHashMap<PathBuf, usize>,
}

struct Node {
    /// The file's real path.
    path: PathBuf,
    /// The folder in which its quoted includes are sought.
    folder: PathBuf,
    config: Arc<Config>,
    /// How many includes away the nearest source is. It is greater for every header that no source leads to.
    distance: usize,
    stamp: Option<Stamp>,
    outline: IncludeOutline,
    /// The files that include this one, best first, each with whether it does so under a condition.
    includers: Vec<(usize, bool)>,
}

pub struct Candidate {
    /// The includer's path, which may be a symbolic link.
    pub path: PathBuf,
    /// Every way from it to the header passes an `#if`.
    pub is_conditional: bool,
}

impl IncludeGraph {
    /// `locate` gives a file's real path and its configuration as a main file.
    pub fn new(
        tree: SourceTree,
        new_host: impl Fn() -> AnalysisHost,
        mut locate: impl FnMut(&Path) -> (PathBuf, Arc<Config>),
    ) -> IncludeGraph {
        let listed = tree.files.clone();
        let mut graph = IncludeGraph { tree, nodes: Vec::new(), positions: FxHashMap::default() };
        let mut host = new_host();
        for ending in ["cfa", "hfa"] {
            let mut next = graph.nodes.len();
            let distance = next;
            for path in listed.iter().filter(|path| path.extension().is_some_and(|it| it == ending)) {
                if !graph.positions.contains_key(path) {
                    let (real, config) = locate(path);
                    graph.add(&real, path.parent().unwrap_or(path), &config, distance);
                }
            }
            while next < graph.nodes.len() {
                if (next + 1).is_multiple_of(FILES_PER_DATABASE) {
                    host = new_host();
                }
                graph.read(next, &host);
                next += 1;
            }
        }
        graph.rank_includers();
        graph
    }

    fn add(&mut self, path: &Path, folder: &Path, config: &Arc<Config>, distance: usize) -> usize {
        *self.positions.entry(path.to_owned()).or_insert_with(|| {
            let (path, folder, config) = (path.to_owned(), folder.to_owned(), Arc::clone(config));
            let (stamp, outline, includers) = Default::default();
            self.nodes.push(Node { path, folder, config, distance, stamp, outline, includers });
            self.nodes.len() - 1
        })
    }

    fn read(&mut self, position: usize, host: &AnalysisHost) {
        let node = &mut self.nodes[position];
        // The system's headers lead to none of Cforall's, and there are hundreds.
        let is_library = node.config.library_folders.iter().any(|folder| node.path.starts_with(folder));
        if is_library && !node.path.starts_with(self.tree.root()) && node.path.extension().is_some_and(|it| it == "h") {
            return;
        }
        node.stamp = Stamp::of(&node.path);
        let (outline, config, distance) = (node.outline_in(host), Arc::clone(&node.config), node.distance + 1);
        for include in outline.includes.iter().take(MAX_INCLUDES) {
            let included = self.add(&include.path, &include.folder, &config, distance);
            if included != position {
                self.nodes[included].includers.push((position, include.is_conditional));
            }
        }
        self.nodes[position].outline = outline;
    }

    /// Puts first the includer that is closest to a source, then a namesake, then the nearest by folder, then by path.
    fn rank_includers(&mut self) {
        for position in 0..self.nodes.len() {
            let mut includers = std::mem::take(&mut self.nodes[position].includers);
            let header = &self.nodes[position].path;
            includers.sort_by_cached_key(|&(includer, _)| {
                let Node { path, distance, .. } = &self.nodes[includer];
                let shared = path.components().zip(header.components()).take_while(|(a, b)| a == b).count();
                (*distance, path.file_stem() != header.file_stem(), Reverse(shared), path)
            });
            self.nodes[position].includers = includers;
        }
    }

    /// The best `limit` files that may lead to a header: sources, and headers that nothing includes. Those that lead
    /// there whatever the macros are come first.
    pub fn candidates(&self, header: &Path, limit: usize) -> Vec<Candidate> {
        let Some(&start) = self.positions.get(header) else { return Vec::new() };
        let (mut found, mut taken) = (Vec::new(), FxHashSet::default());
        for is_conditional in [false, true] {
            let (mut seen, mut trail) = (FxHashSet::from_iter([start]), vec![self.nodes[start].includers.iter()]);
            while let Some(includers) = trail.last_mut().filter(|_| found.len() < limit) {
                match includers.find(|&&(it, has_condition)| (is_conditional || !has_condition) && seen.insert(it)) {
                    None => _ = trail.pop(),
                    Some(&(position, _)) => match &self.nodes[position] {
                        node if is_header(&node.path) && !node.includers.is_empty() => {
                            trail.push(node.includers.iter())
                        }
                        node if taken.insert(position) => {
                            found.push(Candidate { path: node.spelling(), is_conditional })
                        }
                        _ => {}
                    },
                }
            }
        }
        found
    }

    /// Whether a file has come or gone, or its includes have changed. With `minds_macros`, any directive counts.
    pub fn is_stale(&mut self, minds_macros: bool) -> bool {
        let host = AnalysisHost::default();
        self.tree.update()
            || self.nodes.iter_mut().filter(|node| node.stamp.is_some()).any(|node| {
                let stamp = Stamp::of(&node.path);
                if std::mem::replace(&mut node.stamp, stamp) == stamp {
                    return false;
                }
                let old = std::mem::take(&mut node.outline);
                node.outline = node.outline_in(&host);
                stamp.is_none()
                    || node.outline.includes != old.includes
                    || minds_macros && node.outline.words != old.words
            })
    }
}

impl Node {
    fn outline_in(&self, host: &AnalysisHost) -> IncludeOutline {
        let file = host.file(&self.path);
        host.snapshot().include_outline(file, &self.folder, &self.config, !is_header(&self.path)).unwrap_or_default()
    }

    /// The path by which the file was reached, unless a link gave it another name.
    fn spelling(&self) -> PathBuf {
        let beside = self.folder.join(self.path.file_name().unwrap_or_default());
        if beside.is_symlink() { beside } else { self.path.clone() }
    }
}
