//! The table of methods: each hands its message to the state or to a function in `requests`.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::background;
use super::capabilities::Abilities;
use super::documents::file_path;
use super::requests::explain::{self, ExplainParams};
use super::requests::status::{self, StatusParams};
use super::requests::{code_action, definition, diagnostics, hover, inlay_hint};
use super::server::{OnEdit, Server};
use crate::settings::SECTION;

pub struct Backend(pub Arc<Server>);

impl Backend {
    pub async fn explain(&self, params: ExplainParams) -> Result<Vec<Value>> {
        self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| explain::accounts(it, params.range)).await
    }

    pub async fn status(&self, params: StatusParams) -> Result<Value> {
        self.0.settings_known().await;
        Ok(status::status(&mut self.0.state(), &params.text_document.uri))
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        #[expect(deprecated, reason = "older clients give only `rootUri`")]
        let root = params.root_uri;
        let listed: Vec<Uri> = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        let uris = if listed.is_empty() { root.into_iter().collect() } else { listed };
        let mut state = self.0.state();
        state.abilities = Abilities::of(params.capabilities);
        state.change_folders(|folders| {
            folders.initial = params.initialization_options.unwrap_or_default();
            uris.into_iter().for_each(|uri| folders.add(uri));
        });
        let (name, version) = (env!("CARGO_PKG_NAME").to_owned(), env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: state.abilities.offer(),
            server_info: Some(ServerInfo { name, version: Some(version) }),
            ..InitializeResult::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.change(|_| false);
        self.0.started.call_once(|| background::start(&self.0));
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.change(|state| {
            state.refresh_all();
            state.open(params.text_document);
            state.documents.len() > 1
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(|state| {
            state.edit(params);
            state.documents.len() > 1
        });
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.0.change(|state| state.refresh_all());
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.change(|state| {
            state.close(&params.text_document.uri);
            true
        });
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths: Vec<_> = params.changes.iter().filter_map(|change| file_path(&change.uri)).collect();
        self.0.change(|state| state.refresh(&paths));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) if !self.0.state().abilities.tells_configuration => self.0.change(|state| {
                state.change_folders(|folders| folders.section = section.clone());
                true
            }),
            _ => background::fetch_settings(&self.0),
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let WorkspaceFoldersChangeEvent { added, removed } = params.event;
        self.0.change(|state| {
            state.change_folders(|folders| {
                folders.list.retain(|folder| removed.iter().all(|gone| gone.uri != folder.uri));
                added.into_iter().for_each(|folder| folders.add(folder.uri));
            });
            true
        });
        background::fetch_settings(&self.0);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, OnEdit::Fail, move |it| hover::hover(it, position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, OnEdit::Fail, move |it| definition::definition(it, position)).await
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        self.0.ask(&params.text_document.uri, OnEdit::AskAgain, diagnostics::diagnostics).await.map(diagnostics::report)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.0.ask(&uri, OnEdit::Fail, move |it| code_action::code_actions(it, &params).map(Some)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.0
            .ask(&params.text_document.uri, OnEdit::Fail, move |it| inlay_hint::inlay_hints(it, range).map(Some))
            .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        explain::open_account(&self.0, params).await
    }
}
