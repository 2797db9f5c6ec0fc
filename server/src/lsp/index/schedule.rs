//! Indexes files one at a time: for the background's rounds, or at once for a question that needs them.

use std::sync::Arc;

use cfa_ide::{FilePath, Summary};

use tower_lsp_server::jsonrpc::Result;

use super::{Checked, Index, Inputs, ProjectFiles, Reason};
use crate::lsp::requests::diagnostics;
use crate::lsp::server::Server;
use crate::lsp::workers;

/// How many files are analysed for one definition while the index is unfinished.
const MAX_GUESSES: usize = 16;

/// How much of the workspace a question needs.
#[derive(Clone)]
pub enum Extent {
    OwnFile,
    /// The files that may define these names, of which those named like `header` are likeliest.
    Defining {
        names: Vec<&'static str>,
        header: FilePath,
    },
    Everything,
}

/// The summaries of the closed files, as of `inputs`, and the project that they were found in.
pub async fn catch_up(
    server: &Server,
    inputs: Inputs,
    open_reads: Vec<FilePath>,
    extent: Extent,
) -> Result<(Vec<Arc<Summary>>, Arc<ProjectFiles>)> {
    let guesses = with_index(server, move |index| {
        index.open_reads = open_reads;
        index.covers_siblings |= matches!(extent, Extent::Everything);
        index.survey(inputs);
        let Extent::Defining { names, header } = extent else { return None };
        let mut files: Vec<FilePath> = index.pending().values().copied().collect();
        files.sort_by_key(|path| path.get().file_stem() != header.get().file_stem());
        let spells = |path: &FilePath| {
            index.reader.inputs.text(*path).is_some_and(|text| names.iter().any(|it| text.contains(it)))
        };
        Some(files.into_iter().filter(spells).take(MAX_GUESSES).collect::<Vec<_>>())
    });
    let guesses = guesses.await?;
    // The background task shows the progress, and does what this question leaves.
    server.rounds.want(Reason::Edit);
    match guesses {
        Some(files) => {
            for file in files {
                step(server, Some(file)).await?;
            }
        }
        None => while step(server, None).await? > 0 {},
    }
    let index = server.index.lock().await;
    Ok((index.summaries().cloned().collect(), Arc::clone(&index.reader.inputs.project)))
}

/// Indexes this file, or else the next. Returns how many are left.
pub(super) async fn step(server: &Server, file: Option<FilePath>) -> Result<usize> {
    let mut index = Arc::clone(&server.index).lock_owned().await;
    let next = file.map_or(index.pending().values().next(), |file| index.pending().get(file.get()));
    let Some(&path) = next else {
        return Ok(index.pending().len());
    };
    let ((analysis, file, config), mut index) = workers::apart(move || (index.reader.open(path, &[]), index)).await?;
    let (inputs, canceller) = (&index.reader.inputs, analysis.canceller());
    let is_checked = inputs.project.is_checked(path);
    let snapshot = inputs.uri(path).map(|uri| server.state().snapshot_in(analysis, file, uri, inputs.spelling(path)));
    let indexed = workers::run(canceller, move || {
        let mut found = None;
        if let Some(snapshot) = snapshot {
            let shown = if is_checked { diagnostics::before_linking(&snapshot)? } else { Vec::new() };
            let checked = Checked::of(&snapshot, shown)?;
            found = snapshot.analysis.summary(file)?.map(|summary| (summary, checked, config));
        }
        index.finish(path, found);
        Ok(index.pending().len())
    });
    match indexed.await {
        Ok(Some(left)) => Ok(left),
        _ => {
            with_index(server, move |index| {
                index.finish(path, None);
                index.pending().len()
            })
            .await
        }
    }
}

pub(super) async fn with_index<T: Send + 'static>(
    server: &Server,
    work: impl FnOnce(&mut Index) -> T + Send + 'static,
) -> Result<T> {
    let mut index = Arc::clone(&server.index).lock_owned().await;
    workers::apart(move || work(&mut index)).await
}
