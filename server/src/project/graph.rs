//! Which files of a project include which, by their directives as they are written.
//!
//! Each file is read once, with the include folders of the first source that leads to it, and in every branch of its
//! conditions. So the graph is built in linear time, and only proposes includers.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{AnalysisHost, Config, IncludeOutline, SourceTree, Stamp};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{is_header, shared_depth};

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
    /// The includes that lead to this file, best first.
    includers: Vec<Edge>,
}

struct Edge {
    from: usize,
    is_conditional: bool,
    /// The included file was read with other include folders, so its own includes may lead elsewhere from here.
    has_other_folders: bool,
}

pub struct Candidate {
    /// The includer's path, which may be a symbolic link.
    pub path: PathBuf,
    /// Only preprocessing can tell whether it comes to the header, as when an `#if` is on the way.
    pub is_in_doubt: bool,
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
                let Node { config: other, includers, .. } = &mut self.nodes[included];
                let has_other_folders =
                    other.include_folders != config.include_folders || other.quote_folders != config.quote_folders;
                includers.push(Edge { from: position, is_conditional: include.is_conditional, has_other_folders });
            }
        }
        self.nodes[position].outline = outline;
    }

    /// Puts first the includer that is closest to a source, then a namesake, then the nearest by folder, then by path.
    fn rank_includers(&mut self) {
        for position in 0..self.nodes.len() {
            let mut includers = std::mem::take(&mut self.nodes[position].includers);
            let header = &self.nodes[position].path;
            includers.sort_by_cached_key(|edge| {
                let Node { path, distance, .. } = &self.nodes[edge.from];
                let shared = shared_depth(path, header);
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
        for is_in_doubt in [false, true] {
            let (mut seen, mut trail) = (FxHashSet::from_iter([start]), vec![self.nodes[start].includers.iter()]);
            while found.len() < limit
                && let [earlier @ .., edges] = &mut trail[..]
            {
                let is_sure = |edge: &Edge| !edge.is_conditional && (earlier.is_empty() || !edge.has_other_folders);
                let Some(edge) = edges.find(|edge| (is_in_doubt || is_sure(edge)) && seen.insert(edge.from)) else {
                    trail.pop();
                    continue;
                };
                let node = &self.nodes[edge.from];
                if is_header(&node.path) && !node.includers.is_empty() {
                    trail.push(node.includers.iter());
                } else if taken.insert(edge.from) {
                    found.push(Candidate { path: node.spelling(), is_in_doubt });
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
