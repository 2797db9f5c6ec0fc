//! Chooses the file in whose context a header is analysed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{AnalysisHost, Config, SourceTree};
use rustc_hash::FxHashMap;

use super::graph::{Candidate, IncludeGraph};
use super::root::{is_too_wide, marked_folder};
use super::{Projects, Setup};
use crate::settings::Settings;

/// The most includers that are listed for the user to choose from.
const MAX_LISTED: usize = 100;
/// The most includers of one header that are preprocessed to see whether they really reach it.
const MAX_TRIALS: usize = 16;
/// Trials share a database, and so their library's headers. A new one takes over after this many.
const TRIALS_PER_DATABASE: usize = 64;

#[derive(Default)]
pub struct Includers {
    /// The graph of each project folder, with the settings that it was built under.
    graphs: FxHashMap<PathBuf, (IncludeGraph, Settings)>,
    /// Whether a header is really read, for each configuration that has been tried.
    trials: FxHashMap<Arc<Config>, bool>,
    trial_host: Option<AnalysisHost>,
}

impl Includers {
    pub fn is_stale(&mut self) -> bool {
        // The database of the trials has its own view of the disk.
        self.trial_host = None;
        let minds_macros = !self.trials.is_empty();
        self.graphs.values_mut().any(|(graph, _)| graph.is_stale(minds_macros))
    }
}

/// A header, and what it is being set up under.
#[derive(Clone, Copy)]
pub(super) struct Header<'a> {
    /// The path as the user wrote it.
    pub written: &'a Path,
    pub real: &'a Path,
    pub settings: &'a Settings,
    pub base: &'a Path,
}

impl Projects {
    /// The files to choose a header's includer from, best first.
    pub fn includers(&mut self, header: &Path, settings: &Settings, base: &Path) -> Vec<PathBuf> {
        let header = Header { written: header, real: &self.probe.follow(header), settings, base };
        self.real_includers(header, MAX_LISTED, MAX_LISTED)
    }

    pub(super) fn setup_of_header(&mut self, header: Header) -> Setup {
        let includer = match self.chosen_by_user(header) {
            Some(chosen) => chosen,
            // The first candidate nearly always serves, and costs least to find.
            None => [1, MAX_TRIALS].into_iter().find_map(|limit| self.real_includers(header, limit, 1).pop()),
        };
        self.in_context(header, includer)
    }

    /// What the setting `includers` says of a header, if anything: an includer, or `None` to stand alone.
    fn chosen_by_user(&mut self, header: Header) -> Option<Option<PathBuf>> {
        let Header { real, settings, base, .. } = header;
        let (_, chosen) = settings.includers.iter().find(|(path, _)| self.probe.real_path(&base.join(path)) == real)?;
        if chosen.as_os_str().is_empty() {
            return Some(None);
        }
        let includer = base.join(chosen);
        self.probe.stamp(&includer);
        // The graph watches the headers between the two.
        self.candidates(header, 0);
        if self.is_reached(header, &includer) {
            return Some(Some(includer));
        }
        let (header, includer) = (real.strip_prefix(base).unwrap_or(real).display(), chosen.display());
        self.probe.notice(format!("The setting `includers` is ignored for {header}: {includer} does not include it."));
        None
    }

    /// Returns the first `wanted` of the best `limit` candidates that do lead to the header.
    fn real_includers(&mut self, header: Header, limit: usize, wanted: usize) -> Vec<PathBuf> {
        let mut trials = 0..MAX_TRIALS;
        let candidates = self.candidates(header, limit).into_iter();
        let real =
            candidates.filter(|it| !it.is_in_doubt || trials.next().is_some() && self.is_reached(header, &it.path));
        real.map(|candidate| candidate.path).take(wanted).collect()
    }

    fn candidates(&mut self, header: Header, limit: usize) -> Vec<Candidate> {
        let Header { written, real, settings, base } = header;
        let is_library = |config: &Config| config.library_folders.iter().any(|folder| real.starts_with(folder));
        // A library's header may be in a checkout, which is a project. Otherwise the user's own files include it.
        let roots = if !real.starts_with(base) && is_library(&self.setup_alone(written, real, settings, base).config) {
            let own = real.parent().and_then(|folder| marked_folder(folder, &mut self.probe));
            [own, (!is_too_wide(base)).then(|| base.to_owned())]
        } else {
            [Some(self.project_folder(real, base)), None]
        };
        let mut lists =
            roots.into_iter().flatten().map(|root| self.graph(root, settings, base).candidates(real, limit));
        lists.find(|candidates| !candidates.is_empty()).unwrap_or_default()
    }

    fn graph(&mut self, root: PathBuf, settings: &Settings, base: &Path) -> &IncludeGraph {
        let is_current = |(_, old): &(_, Settings)| old.toolchain == settings.toolchain && old.flags == settings.flags;
        if !self.includers.graphs.get(&root).is_some_and(is_current) {
            let system = self.probe.system.clone();
            let tree = SourceTree::read(&root, system.as_deref());
            let locate = |path: &Path| {
                let real = self.probe.follow(path);
                let config = self.setup_alone(path, &real, settings, base).config;
                (real, config)
            };
            let graph = IncludeGraph::new(tree, || system.clone().map(AnalysisHost::over).unwrap_or_default(), locate);
            self.includers.graphs.insert(root.clone(), (graph, settings.clone()));
        }
        &self.includers.graphs[&root].0
    }

    /// Preprocesses an includer to see whether it comes to the header.
    fn is_reached(&mut self, header: Header, includer: &Path) -> bool {
        let config = self.in_context(header, Some(includer.to_owned())).config;
        let Includers { trials, trial_host, .. } = &mut self.includers;
        if trials.len().is_multiple_of(TRIALS_PER_DATABASE) {
            *trial_host = None;
        }
        *trials.entry(config).or_insert_with_key(|config| {
            let host =
                trial_host.get_or_insert_with(|| self.probe.system.clone().map(AnalysisHost::over).unwrap_or_default());
            let file = host.file(header.real);
            host.set_config(file, Arc::clone(config));
            host.snapshot().is_included(file).unwrap_or_default()
        })
    }

    /// The includer's setup, made over to the header.
    fn in_context(&mut self, header: Header, includer: Option<PathBuf>) -> Setup {
        let Header { written, real, settings, base } = header;
        let mut setup = match &includer {
            Some(includer) => self.setup_alone(includer, &self.probe.follow(includer), settings, base),
            None => self.setup_alone(written, real, settings, base),
        };
        let config = Arc::make_mut(&mut setup.config);
        (config.header, config.includer) = (Some(real.to_owned()), includer);
        setup
    }
}
