//! `textDocument/signatureHelp`.

use cfa_ide::{Cancelled, SignatureLabel};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::Snapshot;

pub const TRIGGERS: [&str; 3] = ["(", ",", "{"];

pub fn signature_help(snapshot: &Snapshot, position: Position) -> Result<Option<SignatureHelp>, Cancelled> {
    let Some(help) = snapshot.analysis.signature_help(snapshot.file, snapshot.offset(position))? else {
        return Ok(None);
    };
    let abilities = snapshot.abilities;
    let active = |label: &SignatureLabel| Some(label.active.unwrap_or(help.argument) as u32);
    let signature = |label: &SignatureLabel| {
        let parameter = |range: &std::ops::Range<usize>| {
            // The protocol counts these in UTF-16, whatever the encoding of positions.
            let offsets = [range.start, range.end].map(|end| label.text[..end].encode_utf16().count() as u32);
            let label = match abilities.parameter_offsets {
                true => ParameterLabel::LabelOffsets(offsets),
                false => ParameterLabel::Simple(label.text[range.clone()].to_owned()),
            };
            ParameterInformation { label, documentation: None }
        };
        SignatureInformation {
            label: label.text.clone(),
            documentation: label.documentation.clone().map(Documentation::String),
            parameters: Some(label.parameters.iter().map(parameter).collect()),
            active_parameter: active(label).filter(|_| abilities.active_parameters),
        }
    };
    Ok(Some(SignatureHelp {
        signatures: help.signatures.iter().map(signature).collect(),
        active_signature: Some(0),
        active_parameter: help.signatures.first().and_then(active),
    }))
}
