//! What the client can take, and what we offer it.

use cfa_ide::ColumnUnit;
use tower_lsp_server::ls_types::*;

use super::kinds::{CompletionKinds, SymbolKinds};
use super::requests::code_lens::LIST_USES;
use super::requests::explain::OPEN_ACCOUNT;
use super::requests::semantic_tokens::Legend;
use super::requests::{completion, signature_help};
use crate::render::markup::Markup;

#[derive(Clone, Copy)]
pub struct Abilities {
    pub unit: ColumnUnit,
    pub markup: Markup,
    /// A client that cannot be asked to pull again would keep a file's errors after its header changed.
    pub pulls_diagnostics: bool,
    pub refreshes_inlay_hints: bool,
    pub related_information: bool,
    pub diagnostic_versions: bool,
    /// Whether unnecessary code gets its tag. Only a client that lists other tags alone goes without.
    pub fades: bool,
    pub code_action_literals: bool,
    pub versioned_edits: bool,
    pub annotated_edits: bool,
    /// The client tells us of every file that it has open, whatever its language.
    pub synchronizes_all_files: bool,
    /// The client has the command `cfa-analyzer.selectToolchain`.
    pub selects_toolchain: bool,
    /// The client has the command `cfa-analyzer.showLocations`.
    pub shows_locations: bool,
    pub creates_files: bool,
    pub refreshes_lenses: bool,
    pub shows_documents: bool,
    pub tells_configuration: bool,
    pub registers_configuration: bool,
    pub watches_files: bool,
    pub shows_progress: bool,
    pub prepares_rename: bool,
    pub nested_symbols: bool,
    pub document_symbol_kinds: SymbolKinds,
    pub workspace_symbol_kinds: SymbolKinds,
    pub completion_kinds: CompletionKinds,
    /// The client shows a completion's `labelDetails` beside its label.
    pub label_details: bool,
    pub parameter_offsets: bool,
    pub active_parameters: bool,
    pub token_legend: Option<Legend>,
    pub refreshes_tokens: bool,
    pub fold_limit: usize,
}

const ENCODINGS: [(PositionEncodingKind, ColumnUnit); 3] = [
    (PositionEncodingKind::UTF8, ColumnUnit::Utf8),
    (PositionEncodingKind::UTF16, ColumnUnit::Utf16),
    (PositionEncodingKind::UTF32, ColumnUnit::Utf32),
];

impl Abilities {
    pub fn of(client: ClientCapabilities) -> Abilities {
        let (document, workspace) = (client.text_document.unwrap_or_default(), client.workspace.unwrap_or_default());
        let published = document.publish_diagnostics.unwrap_or_default();
        let offered = client.general.and_then(|it| it.position_encodings).unwrap_or_default();
        let unit = offered.iter().find_map(|kind| ENCODINGS.into_iter().find(|(known, _)| known == kind));
        let format = document.hover.and_then(|it| it.content_format?.into_iter().next());
        let (window, symbols) = (client.window.unwrap_or_default(), document.document_symbol.unwrap_or_default());
        let symbol_kinds =
            |it: Option<SymbolKindCapability>| SymbolKinds { takes_any: it.is_some_and(|it| it.value_set.is_some()) };
        let completion = document.completion.unwrap_or_default();
        let completion_kinds = completion.completion_item_kind.and_then(|it| it.value_set);
        let signatures = document.signature_help.and_then(|it| it.signature_information).unwrap_or_default();
        let edits = workspace.workspace_edit.unwrap_or_default();
        let ours = client.experimental.unwrap_or_default();
        let yes = |declared: Option<bool>| declared == Some(true);
        Abilities {
            unit: unit.map_or(ColumnUnit::Utf16, |(_, unit)| unit),
            markup: if format == Some(MarkupKind::Markdown) { Markup::Markdown } else { Markup::Plain },
            pulls_diagnostics: document.diagnostic.is_some()
                && yes(workspace.diagnostics.and_then(|it| it.refresh_support)),
            refreshes_inlay_hints: yes(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            related_information: yes(published.related_information),
            diagnostic_versions: yes(published.version_support),
            fades: published.tag_support.is_none_or(|it| it.value_set.contains(&DiagnosticTag::UNNECESSARY)),
            code_action_literals: document.code_action.is_some_and(|it| it.code_action_literal_support.is_some()),
            versioned_edits: yes(edits.document_changes),
            annotated_edits: yes(edits.document_changes) && edits.change_annotation_support.is_some(),
            synchronizes_all_files: ours["synchronizesAllFiles"] == true,
            selects_toolchain: ours["selectsToolchain"] == true,
            shows_locations: ours["showsLocations"] == true,
            creates_files: yes(edits.document_changes)
                && edits.resource_operations.is_some_and(|it| it.contains(&ResourceOperationKind::Create)),
            refreshes_lenses: yes(workspace.code_lens.and_then(|it| it.refresh_support)),
            shows_documents: window.show_document.is_some_and(|it| it.support),
            tells_configuration: yes(workspace.configuration),
            registers_configuration: yes(workspace.did_change_configuration.and_then(|it| it.dynamic_registration)),
            watches_files: yes(workspace.did_change_watched_files.and_then(|it| it.dynamic_registration)),
            shows_progress: yes(window.work_done_progress),
            prepares_rename: yes(document.rename.and_then(|it| it.prepare_support)),
            nested_symbols: yes(symbols.hierarchical_document_symbol_support),
            document_symbol_kinds: symbol_kinds(symbols.symbol_kind),
            workspace_symbol_kinds: symbol_kinds(workspace.symbol.and_then(|it| it.symbol_kind)),
            completion_kinds: CompletionKinds { takes_any: completion_kinds.is_some() },
            label_details: yes(completion.completion_item.and_then(|it| it.label_details_support)),
            parameter_offsets: yes(signatures.parameter_information.and_then(|it| it.label_offset_support)),
            active_parameters: yes(signatures.active_parameter_support),
            token_legend: document.semantic_tokens.as_ref().map(Legend::of),
            refreshes_tokens: yes(workspace.semantic_tokens.and_then(|it| it.refresh_support)),
            fold_limit: document.folding_range.and_then(|it| it.range_limit).map_or(usize::MAX, |limit| limit as usize),
        }
    }

    pub fn offer(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let diagnostics =
            DiagnosticOptions { inter_file_dependencies: true, workspace_diagnostics: true, ..Default::default() };
        let folders =
            WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
        let triggers = |all: &[&str]| Some(all.iter().map(|&it| it.to_owned()).collect());
        let prepared = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        ServerCapabilities {
            position_encoding: ENCODINGS.into_iter().find(|&(_, unit)| unit == self.unit).map(|(kind, _)| kind),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            declaration_provider: Some(DeclarationCapability::Simple(true)),
            type_definition_provider: Some(true.into()),
            implementation_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_rename { OneOf::Right(prepared) } else { OneOf::Left(true) }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: triggers(&completion::TRIGGERS),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: triggers(&signature_help::TRIGGERS),
                ..Default::default()
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            semantic_tokens_provider: self.token_legend.map(Legend::offer),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            code_action_provider: Some(true.into()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            diagnostic_provider: self.pulls_diagnostics.then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![OPEN_ACCOUNT.to_owned(), LIST_USES.to_owned()],
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
            ..Default::default()
        }
    }
}
