//! What the client can take, and what we offer it.

use cfa_analysis::ColumnUnit;
use tower_lsp_server::ls_types::*;

use super::requests::explain::OPEN_ACCOUNT;
use crate::render::markup::Markup;

#[derive(Clone, Copy)]
pub struct Abilities {
    pub unit: ColumnUnit,
    pub markup: Markup,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_inlay_hints: bool,
    pub related_information: bool,
    pub diagnostic_versions: bool,
    pub code_action_literals: bool,
    pub versioned_edits: bool,
    pub shows_documents: bool,
    pub tells_configuration: bool,
    pub registers_configuration: bool,
    pub watches_files: bool,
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
        let yes = |declared: Option<bool>| declared == Some(true);
        Abilities {
            unit: unit.map_or(ColumnUnit::Utf16, |(_, unit)| unit),
            markup: if format == Some(MarkupKind::Markdown) { Markup::Markdown } else { Markup::Plain },
            pulls_diagnostics: document.diagnostic.is_some(),
            refreshes_diagnostics: yes(workspace.diagnostics.and_then(|it| it.refresh_support)),
            refreshes_inlay_hints: yes(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            related_information: yes(published.related_information),
            diagnostic_versions: yes(published.version_support),
            code_action_literals: document.code_action.is_some_and(|it| it.code_action_literal_support.is_some()),
            versioned_edits: yes(workspace.workspace_edit.and_then(|it| it.document_changes)),
            shows_documents: client.window.and_then(|it| it.show_document).is_some_and(|it| it.support),
            tells_configuration: yes(workspace.configuration),
            registers_configuration: yes(workspace.did_change_configuration.and_then(|it| it.dynamic_registration)),
            watches_files: yes(workspace.did_change_watched_files.and_then(|it| it.dynamic_registration)),
        }
    }

    pub fn offer(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let diagnostics = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
        let folders =
            WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
        ServerCapabilities {
            position_encoding: ENCODINGS.into_iter().find(|&(_, unit)| unit == self.unit).map(|(kind, _)| kind),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            diagnostic_provider: self.pulls_diagnostics.then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![OPEN_ACCOUNT.to_owned()],
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
            ..Default::default()
        }
    }
}
