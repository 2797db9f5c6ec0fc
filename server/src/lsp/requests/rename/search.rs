//! Finds the project's tokens that have the old spelling, and the files that can say what they mean.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use cfa_ide::{ColumnUnit, FilePath, LineIndex, Reach, Renamed, Spelling, Spot, Summary, Usage};
use rustc_hash::FxHashSet;
use tower_lsp_server::jsonrpc::Result;

use super::refusal;
use crate::cache;
use crate::lsp::index::{Inputs, Reader, Workspace};
use crate::lsp::requests::implementation;
use crate::project::{Toolchain, is_cforall};

pub struct Search {
    pub renamed: Renamed,
    pub home: FilePath,
    pub declarations: FxHashSet<Spot>,
    /// The files that spell the name and may be edited.
    pub files: BTreeMap<&'static Path, File>,
    pub inputs: Inputs,
    /// The toolchain whose files must stay as they are.
    library: Option<Toolchain>,
}

pub struct File {
    pub path: FilePath,
    pub lines: Arc<LineIndex>,
    pub spellings: Vec<Spelling>,
}

/// A file to analyse as a main file.
#[derive(Clone)]
pub struct Unit {
    pub path: FilePath,
    /// The files that it reads and that spell the name.
    pub reads: Vec<FilePath>,
    /// The headers whose bodies must be seen in its context.
    pub in_line: Vec<FilePath>,
}

impl Search {
    pub fn new(workspace: &Workspace, home: &Summary, renamed: Renamed) -> Result<(Search, Vec<Unit>)> {
        let linked = workspace.link(home, renamed.key).ok_or_else(|| refusal("no name stands here".to_owned()))?;
        let mut declarations = linked.references();
        declarations.retain(|it| it.usage == Usage::Declaration);
        let inputs = workspace.inputs.clone();
        // What a checkout in the workspace declares is the user's to rename. It cannot use what the user declares.
        let is_worked_on = |toolchain: &Toolchain| {
            let is_declared = |path: FilePath| toolchain.owns(path.get()) && inputs.folders.contains(path.get());
            matches!(toolchain, Toolchain::Checkout { .. }) && declarations.iter().any(|it| is_declared(it.spot.path))
        };
        let library = Reader::new(inputs.clone()).setup(home.path).toolchain.filter(|it| !is_worked_on(it));
        let declarations = declarations.iter().map(|it| it.spot).collect();
        let mut search = Search { renamed, home: home.path, declarations, files: BTreeMap::new(), inputs, library };
        search.declarations.iter().try_for_each(|&spot| search.check_editable(spot))?;
        let has_witnesses = search.add_witnesses(workspace, home)?;

        let (entity, is_header) = (linked.entity(), !home.path.is_source());
        let is_shared = entity.is_shared(is_header) || has_witnesses;
        let is_concerned = |it: &&Summary| it.path != home.path && (is_shared || it.reads.contains(&home.path));
        let others = workspace.summaries.iter().map(|it| &**it).filter(is_concerned);
        let summaries: Vec<&Summary> = others.chain([home]).filter(|it| search.is_editable(it.path)).collect();
        let mut paths: FxHashSet<FilePath> = summaries.iter().flat_map(|it| it.reads.iter().copied()).collect();
        if entity.reach == Reach::File {
            // Only a fragment, included in the middle of a declaration, can name a local.
            let is_fragment = |path: &Path| !is_cforall(path) && path.extension().is_none_or(|ending| ending != "h");
            paths.retain(|&path| path == home.path || is_fragment(path.get()));
        }
        if is_shared {
            let has_c_linkage = search.may_have_c_linkage(workspace);
            let can_use = |path: &&FilePath| has_c_linkage || path.get().extension().is_none_or(|it| it != "c");
            paths.extend(search.inputs.project.listed.iter().filter(can_use));
        }
        paths.into_iter().for_each(|path| search.add_file(workspace, path));
        let units = search.units(&summaries);
        Ok((search, units))
    }

    /// A trait's member is renamed together with the functions that satisfy it. Returns whether there are any.
    fn add_witnesses(&mut self, workspace: &Workspace, home: &Summary) -> Result<bool> {
        let Some(member) = &self.renamed.member else { return Ok(false) };
        let witnesses = implementation::search(workspace, home, member).witnesses;
        for witness in &witnesses {
            let linked = implementation::link(workspace, witness).map(|it| it.references()).unwrap_or_default();
            let linked = linked.iter().filter(|it| it.usage == Usage::Declaration).map(|it| it.spot);
            let spots: Vec<Spot> = witness.declarations.iter().copied().chain(linked).collect();
            let whose = match spots.iter().find(|spot| !self.is_editable(spot.path)) {
                Some(&spot) => format!("is declared outside the project, at {}", self.place(spot)),
                None if spots.is_empty() => "the compiler supplies".to_owned(),
                None => {
                    self.declarations.extend(spots);
                    continue;
                }
            };
            return Err(refusal(format!("this member is satisfied by `{}`, which {whose}", witness.signature)));
        }
        Ok(!witnesses.is_empty())
    }

    fn may_have_c_linkage(&self, workspace: &Workspace) -> bool {
        let files: FxHashSet<FilePath> = self.declarations.iter().map(|spot| spot.path).collect();
        files.into_iter().any(|path| !is_cforall(path.get()) || workspace.lines(path).text().contains("\"C\""))
    }

    fn add_file(&mut self, workspace: &Workspace, path: FilePath) {
        let text = self.is_editable(path).then(|| workspace.inputs.text(path)).flatten();
        let Some(text) = text.filter(|text| text.contains(self.renamed.word)) else { return };
        let mut spellings = self.renamed.spellings(Arc::clone(&text));
        if let Some(function) = self.renamed.function.filter(|_| path == self.home) {
            spellings.retain(|it| function.contains_range(it.range));
        }
        if !spellings.is_empty() {
            self.files.insert(path.get(), File { path, lines: Arc::new(LineIndex::new(text)), spellings });
        }
    }

    fn units(&self, summaries: &[&Summary]) -> Vec<Unit> {
        let mut declared = self.declarations.clone();
        for summary in summaries {
            let uses = summary.entities().filter(|it| it.name.ends_with(self.renamed.word)).flat_map(|it| &it.uses);
            let declarations = uses.filter(|it| it.usage == Usage::Declaration);
            declared.extend(declarations.map(|it| Spot { path: summary.path, range: it.range }));
        }
        // What a use in a header means depends on what its includer has declared by then.
        let has_use = |file: &&File| {
            file.spellings.iter().any(|it| !declared.contains(&Spot { path: file.path, range: it.range }))
        };
        let with_uses: FxHashSet<FilePath> = self.files.values().filter(has_use).map(|file| file.path).collect();
        let unit = |summary: &&Summary| {
            let headers = summary.reads.iter().copied().filter(|&read| read != summary.path);
            let needs_context = headers.clone().any(|read| with_uses.contains(&read));
            Unit {
                path: summary.path,
                reads: summary.reads.iter().copied().filter(|read| self.files.contains_key(read.get())).collect(),
                in_line: headers.filter(|&read| needs_context && self.is_editable(read)).collect(),
            }
        };
        let mut units: Vec<Unit> = summaries.iter().map(unit).filter(|unit| !unit.reads.is_empty()).collect();
        // An includer comes before the headers that it has read in line.
        units.sort_by_key(|unit| (unit.in_line.is_empty(), !unit.path.is_source()));
        units
    }

    fn is_library(&self, path: FilePath) -> bool {
        self.library.as_ref().is_some_and(|it| it.owns(path.get())) || cache::contains(path.get())
    }

    fn is_editable(&self, path: FilePath) -> bool {
        let is_near = self.home.get().parent().is_some_and(|folder| path.get().starts_with(folder));
        !self.is_library(path)
            && (is_near || self.inputs.folders.contains(path.get()) || self.inputs.project.contains(path))
    }

    pub fn check_editable(&self, spot: Spot) -> Result<()> {
        if self.is_editable(spot.path) {
            return Ok(());
        }
        let what =
            if self.is_library(spot.path) { "a header of the toolchain" } else { "a file outside the workspace" };
        Err(refusal(format!("that would edit {what}, at {}", self.place(spot))))
    }

    /// The texts that a unit's spellings were found in, for an analysis to read in place of the disk's.
    pub fn texts(&self, unit: &Unit) -> impl Iterator<Item = (FilePath, Arc<str>)> {
        unit.reads.iter().map(|&path| (path, Arc::clone(self.lines(path).text())))
    }

    pub fn lines(&self, path: FilePath) -> Arc<LineIndex> {
        let read = || Arc::new(LineIndex::new(self.inputs.text(path).unwrap_or_default()));
        self.files.get(path.get()).map_or_else(read, |file| Arc::clone(&file.lines))
    }

    /// The path within its workspace folder, or else the last part of it.
    pub fn name(&self, path: FilePath) -> String {
        let spelled = self.inputs.spelling(path);
        let within = self.inputs.folders.list.iter().find_map(|folder| spelled.strip_prefix(&folder.path).ok());
        within.or(spelled.file_name().map(Path::new)).unwrap_or(&spelled).display().to_string()
    }

    /// As `file:line`.
    pub fn place(&self, spot: Spot) -> String {
        let line = self.lines(spot.path).position(spot.range.start(), ColumnUnit::Utf8).line + 1;
        format!("{}:{line}", self.name(spot.path))
    }
}
