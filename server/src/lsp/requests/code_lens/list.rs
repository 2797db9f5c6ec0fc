//! The click on a lens, for editors that have no command of their own to show locations.

use std::time::Duration;

use cfa_ide::{FilePath, LineColumn};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{ExecuteCommandParams, Location, MessageType, Position, Uri};

use crate::cache;
use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::Server;
use crate::lsp::workers;
use crate::project::real_path;
use crate::render::words::{self, MAX_SENTENCE, clip};
use crate::uri::{file_path, file_uri};

pub const LIST_USES: &str = "cfa-analyzer.listUses";

const FOLDER: &str = "uses";
const KEPT_FOR: Duration = Duration::from_secs(24 * 60 * 60);

/// Opens the only use, or else a list in the form of a compiler's messages, which editors can jump from.
pub async fn list_uses(server: &Server, command: ExecuteCommandParams) -> Result<Option<Value>> {
    let (_, _, locations): (Uri, Position, Vec<Location>) =
        serde_json::from_value(command.arguments.into()).map_err(|error| Error::invalid_params(error.to_string()))?;
    let workspace = Workspace::gather(server, Extent::OwnFile).await?;
    let shows_documents = workspace.abilities.shows_documents;
    let only = if let [only] = &locations[..] { Some((only.uri.clone(), Some(only.range))) } else { None };
    let list: String = workers::apart(move || locations.iter().filter_map(|it| line(&workspace, it)).collect()).await?;
    let written = || {
        cache::prune(FOLDER, KEPT_FOR);
        Some((file_uri(cache::write(&format!("{FOLDER}/uses-{}.txt", cache::digest(&list)), &list)?)?, None))
    };
    let Some((uri, selection)) = shows_documents.then(|| only.or_else(written)).flatten() else {
        server.client.show_message(MessageType::INFO, words::unlinked(&words::message(&list))).await;
        return Ok(None);
    };
    server.show_document(uri.clone(), selection);
    Ok(Some(json!({ "uri": uri })))
}

fn line(workspace: &Workspace, Location { uri, range }: &Location) -> Option<String> {
    let path = file_path(uri)?;
    let (index, Position { line, character }) = (workspace.lines(FilePath::new(&real_path(&path))), range.start);
    let offset = index.offset(LineColumn { line, column: character }, workspace.abilities.unit);
    let (text, place) = (index.text()[index.line(line)?].trim(), index.position(offset, cfa_ide::ColumnUnit::Utf32));
    let path = clip(&path.display().to_string(), usize::MAX);
    Some(format!("{path}:{}:{}: {}\n", place.line + 1, place.column + 1, clip(text, MAX_SENTENCE)))
}
