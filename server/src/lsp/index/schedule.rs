//! When files are indexed: in the editor's pauses, or at once for a question that needs them.

use std::pin::pin;
use std::sync::Arc;

use cfa_ide::{FilePath, Summary};
use futures::future::{Either, select};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::NumberOrString;

use super::{Index, Inputs, ProjectFiles};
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

pub async fn index_in_pauses(server: Arc<Server>) {
    for round in 0_u64.. {
        server.index_wanted.notified().await;
        server.pause().await;
        let inputs = Inputs::of(&server.state());
        let count = with_index(&server, move |index| {
            index.survey(inputs);
            index.pending().len()
        });
        if let Ok(count @ 1..) = count.await {
            work_through(&server, count, NumberOrString::String(format!("cfa-analyzer/index/{round}"))).await;
        }
    }
}

async fn work_through(server: &Server, mut total: usize, token: NumberOrString) {
    let shows_progress = server.state().abilities.shows_progress;
    let mut progress = None;
    if shows_progress && server.client.create_work_done_progress(token.clone()).await.is_ok() {
        progress = Some(server.client.progress(token, "Indexing").with_percentage(0).with_message("").begin().await);
    }
    let mut shown = 0;
    loop {
        server.pause().await;
        let mut activity = server.activity.subscribe();
        let left = match select(pin!(step(server, None)), pin!(activity.changed())).await {
            Either::Left((Ok(left @ 1..), _)) => left,
            Either::Left(_) => break,
            // The file is abandoned for now. What was finished of it is still in the database.
            Either::Right(_) => continue,
        };
        total = total.max(left);
        let percentage = (100 * (total - left) / total) as u32;
        if let Some(progress) = progress.as_ref().filter(|_| percentage > shown) {
            shown = percentage;
            progress.report_with_message(format!("{} of {total} files", total - left), percentage).await;
        }
    }
    if let Some(progress) = progress {
        progress.finish().await;
    }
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
        let mut files: Vec<FilePath> = index.pending().iter().copied().collect();
        files.sort_by_key(|path| path.get().file_stem() != header.get().file_stem());
        let spells = |path: &FilePath| {
            index.reader.inputs.text(*path).is_some_and(|text| names.iter().any(|it| text.contains(it)))
        };
        Some(files.into_iter().filter(spells).take(MAX_GUESSES).collect::<Vec<_>>())
    });
    let guesses = guesses.await?;
    // The background task shows the progress, and does what this question leaves.
    if !server.index.lock().await.pending().is_empty() {
        server.index_wanted.notify_one();
    }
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
async fn step(server: &Server, file: Option<FilePath>) -> Result<usize> {
    let mut index = Arc::clone(&server.index).lock_owned().await;
    let Some(path) = index.pending().iter().copied().find(|&path| file.is_none_or(|file| file == path)) else {
        return Ok(index.pending().len());
    };
    let ((analysis, file, config), mut index) = workers::apart(move || (index.reader.open(path, &[]), index)).await?;
    let indexed = workers::run(analysis.canceller(), move || {
        let summary = analysis.summary(file)?;
        drop(analysis);
        index.finish(path, summary.map(|summary| (summary, config)));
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

async fn with_index<T: Send + 'static>(
    server: &Server,
    work: impl FnOnce(&mut Index) -> T + Send + 'static,
) -> Result<T> {
    let mut index = Arc::clone(&server.index).lock_owned().await;
    workers::apart(move || work(&mut index)).await
}
