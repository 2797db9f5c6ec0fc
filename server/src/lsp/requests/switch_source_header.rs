//! clangd's `textDocument/switchSourceHeader`: from a source file to its header, and back.

use std::cmp::Reverse;

use cfa_ide::{FilePath, Summary};
use rustc_hash::FxHashMap;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::Uri;

use crate::lsp::index::{Extent, Inputs, ProjectFiles, Workspace};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::workers;
use crate::project::{is_cforall, shared_depth};

/// The file of the same name, or else the one that shares the most functions with this one.
pub async fn switch(server: &Server, uri: &Uri) -> Result<Option<Uri>> {
    let Some(home) = server.ask(uri, OnEdit::AskAgain, |it| it.analysis.summary(it.file)).await? else {
        return Ok(None);
    };
    let (path, mut inputs) = (home.path, Inputs::of(&server.state()));
    let found = workers::apart(move || {
        inputs.project = ProjectFiles::find(&inputs, true).into();
        inputs.uri(namesake(&home, &inputs.project)?)
    });
    if let Some(found) = found.await? {
        return Ok(Some(found));
    }
    let workspace = Workspace::gather(server, Extent::Everything).await?;
    Ok(partner(&workspace, path).and_then(|path| workspace.uri(path)))
}

fn is_source(path: FilePath) -> bool {
    path.get().extension().is_some_and(|ending| ending == "cfa" || ending == "c")
}

/// A header that the file includes comes first, then the nearest file, then one in Cforall.
fn namesake(home: &Summary, project: &ProjectFiles) -> Option<FilePath> {
    let own = home.path.get();
    let is_counterpart = |path: &FilePath| {
        let endings = if is_source(home.path) { ["hfa", "h"] } else { ["cfa", "c"] };
        path.get().file_stem() == own.file_stem()
            && path.get().extension().is_some_and(|it| endings.iter().any(|e| it == *e))
    };
    let beside = ["hfa", "h", "cfa", "c"].map(|ending| own.with_extension(ending));
    let beside = beside.iter().filter(|path| path.is_file()).map(|path| FilePath::new(path));
    project.listed.iter().copied().chain(beside).filter(is_counterpart).min_by_key(|path| {
        let is_c = !is_cforall(path.get());
        (!home.reads.contains(path), Reverse(shared_depth(path.get(), own)), is_c, path.get())
    })
}

fn partner(workspace: &Workspace, own: FilePath) -> Option<FilePath> {
    let mut shared: FxHashMap<FilePath, usize> = FxHashMap::default();
    for source in workspace.summaries.iter().filter(|it| is_source(it.path)) {
        for header in source.implemented_headers().filter(|&header| own == header || own == source.path) {
            *shared.entry(if own == header { source.path } else { header }).or_default() += 1;
        }
    }
    let own_files = shared.into_iter().filter(|&(path, _)| workspace.inputs.project.contains(path));
    own_files.min_by_key(|&(path, count)| (Reverse(count), path.get())).map(|(path, _)| path)
}
