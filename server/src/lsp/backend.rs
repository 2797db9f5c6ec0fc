//! The table of methods: each hands its message to the state or to a function in `requests`.

use std::sync::Arc;

use cfa_ide::{Analysis, FilePath};
use serde_json::Value;
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::capabilities::Abilities;
use super::documents::file_path;
use super::index::Reason;
use super::requests::explain::{self, ExplainParams};
use super::requests::status::{self, StatusParams};
use super::requests::{
    call_hierarchy, code_action, code_lens, completion, definition, diagnostics, formatting, hover, implementation,
    inlay_hint, ranges, references, rename, semantic_tokens, signature_help, switch_source_header, symbols,
};
use super::server::{OnEdit, Server};
use super::{background, compilations};
use crate::settings::SECTION;

pub struct Backend(pub Arc<Server>);

impl Backend {
    pub async fn explain(&self, params: ExplainParams) -> Result<Vec<Value>> {
        self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| explain::accounts(it, params.range)).await
    }

    pub async fn switch_source_header(&self, document: TextDocumentIdentifier) -> Result<Option<Uri>> {
        switch_source_header::switch(&self.0, &document.uri).await
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.0.rounds.cancel(&params.token);
    }

    pub async fn status(&self, params: StatusParams) -> Result<Value> {
        status::status(&self.0, &params.text_document.uri).await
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
        self.0.opened.notify_one();
        self.0.rounds.want(Reason::Question);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(|state| {
            state.edit(params);
            state.documents.len() > 1
        });
        self.0.rounds.want(Reason::Edit);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.0.change(|state| state.refresh_all());
        self.0.rounds.want(Reason::Change);
        compilations::on_save(&self.0, params.text_document.uri).await;
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.0.compilations.cancel(&uri);
        let document = self.0.state().document(&uri);
        self.0.change(|state| {
            state.close(&uri);
            true
        });
        if let Some(document) = document.filter(|it| it.is_cforall) {
            self.0.board().close(FilePath::new(&document.overlay), uri);
        }
        self.0.rounds.want(Reason::Question);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths: Vec<_> = params.changes.iter().filter_map(|change| file_path(&change.uri)).collect();
        self.0.change(|state| state.refresh(&paths));
        self.0.rounds.want(Reason::Change);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) if !self.0.state().abilities.tells_configuration => self.0.change(|state| {
                state.change_folders(|folders| folders.section = section.clone());
                true
            }),
            _ => background::fetch_settings(&self.0),
        }
        self.0.rounds.want(Reason::Change);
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
        self.0.rounds.want(Reason::Change);
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        self.0.ask(&params.text_document.uri, OnEdit::AskAgain, diagnostics::diagnostics).await.map(diagnostics::report)
    }

    async fn workspace_diagnostic(&self, params: WorkspaceDiagnosticParams) -> Result<WorkspaceDiagnosticReportResult> {
        Ok(diagnostics::of_workspace(&self.0, params).await)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, OnEdit::Fail, move |it| hover::hover(it, position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        definition::go_to(&self.0, params.text_document_position_params, Analysis::definitions).await
    }

    async fn goto_declaration(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        definition::go_to(&self.0, params.text_document_position_params, Analysis::declarations).await
    }

    async fn goto_type_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        definition::go_to(&self.0, params.text_document_position_params, Analysis::type_definitions).await
    }

    async fn goto_implementation(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        implementation::go_to(&self.0, params.text_document_position_params).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        references::references(&self.0, params).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, OnEdit::Fail, move |it| references::highlights(it, position)).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        rename::prepare(&self.0, params).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(&self.0, params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.0.ask(&uri, OnEdit::Fail, move |it| completion::completion(it, &params)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, OnEdit::Fail, move |it| signature_help::signature_help(it, position)).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.ask(&params.text_document.uri, OnEdit::AskAgain, symbols::document_symbols).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<WorkspaceSymbolResponse>> {
        symbols::workspace_symbols(&self.0, params.query).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        call_hierarchy::prepare(&self.0, params.text_document_position_params).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        call_hierarchy::incoming(&self.0, params.item).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        call_hierarchy::outgoing(&self.0, params.item).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        let tokens = self.0.ask(&params.text_document.uri, OnEdit::AskAgain, |it| semantic_tokens::tokens(it, None));
        Ok(tokens.await?.map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        let tokens = self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| semantic_tokens::tokens(it, range));
        Ok(tokens.await?.map(Into::into))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.ask(&params.text_document.uri, OnEdit::AskAgain, ranges::folding_ranges).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions;
        self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| ranges::selection_ranges(it, &positions)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        code_action::code_actions(&self.0, params).await.map(Some)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.0
            .ask(&params.text_document.uri, OnEdit::Fail, move |it| inlay_hint::inlay_hints(it, range).map(Some))
            .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        code_lens::code_lenses(&self.0, params.text_document.uri).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let options = params.options;
        self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| formatting::edits(it, &options, None)).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let (options, range) = (params.options, Some(params.range));
        self.0.ask(&params.text_document.uri, OnEdit::Fail, move |it| formatting::edits(it, &options, range)).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        match params.command.as_str() {
            code_lens::LIST_USES => code_lens::list_uses(&self.0, params).await,
            _ => explain::open_account(&self.0, params).await,
        }
    }
}
