//! `textDocument/semanticTokens/full` and `range`.

use cfa_ide::{Cancelled, Colour, ColouredRange, SymbolKind};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::Snapshot;

const TYPE_COUNT: usize = 14;
const MODIFIER_COUNT: usize = 2;
const TYPES: [SemanticTokenType; TYPE_COUNT] = [
    SemanticTokenType::FUNCTION,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::STRUCT,
    SemanticTokenType::ENUM,
    SemanticTokenType::TYPE,
    SemanticTokenType::TYPE_PARAMETER,
    SemanticTokenType::INTERFACE,
    SemanticTokenType::MACRO,
    SemanticTokenType::COMMENT,
    SemanticTokenType::REGEXP,
];
const MODIFIERS: [SemanticTokenModifier; MODIFIER_COUNT] =
    [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::READONLY];

/// Which of our types and modifiers the client knows.
#[derive(Clone, Copy)]
pub struct Legend {
    types: [bool; TYPE_COUNT],
    modifiers: [bool; MODIFIER_COUNT],
}

impl Legend {
    pub fn of(client: &SemanticTokensClientCapabilities) -> Legend {
        Legend {
            types: TYPES.map(|it| client.token_types.contains(&it)),
            modifiers: MODIFIERS.map(|it| client.token_modifiers.contains(&it)),
        }
    }

    pub fn offer(self) -> SemanticTokensServerCapabilities {
        let legend = SemanticTokensLegend {
            token_types: known(TYPES, self.types).collect(),
            token_modifiers: known(MODIFIERS, self.modifiers).collect(),
        };
        let full = Some(SemanticTokensFullOptions::Bool(true));
        SemanticTokensOptions { legend, range: Some(true), full, ..Default::default() }.into()
    }

    /// The type's number and the modifiers' bits.
    fn encode(self, colour: Colour) -> Option<(u32, u32)> {
        let (token_type, modifiers) = match colour {
            Colour::Name { kind, is_declaration, is_constant } => (token_type(kind)?, [is_declaration, is_constant]),
            // Of the protocol's types, this is the one for a pattern within a string.
            Colour::Directive => (SemanticTokenType::REGEXP, [false; 2]),
            // Every theme dims comments.
            Colour::Inactive => (SemanticTokenType::COMMENT, [false; 2]),
        };
        let bits = known(modifiers, self.modifiers).zip(0..).map(|(is_set, bit)| u32::from(is_set) << bit).sum();
        Some((known(TYPES, self.types).position(|it| it == token_type)? as u32, bits))
    }
}

fn known<T, const N: usize>(all: [T; N], flags: [bool; N]) -> impl Iterator<Item = T> {
    all.into_iter().zip(flags).filter_map(|(it, is_known)| is_known.then_some(it))
}

fn token_type(kind: SymbolKind) -> Option<SemanticTokenType> {
    Some(match kind {
        SymbolKind::Function => SemanticTokenType::FUNCTION,
        SymbolKind::Operator => SemanticTokenType::OPERATOR,
        SymbolKind::Variable => SemanticTokenType::VARIABLE,
        SymbolKind::Parameter => SemanticTokenType::PARAMETER,
        SymbolKind::Member => SemanticTokenType::PROPERTY,
        SymbolKind::Enumerator => SemanticTokenType::ENUM_MEMBER,
        SymbolKind::Aggregate => SemanticTokenType::STRUCT,
        SymbolKind::Enumeration => SemanticTokenType::ENUM,
        SymbolKind::Typedef => SemanticTokenType::TYPE,
        SymbolKind::TypeVariable => SemanticTokenType::TYPE_PARAMETER,
        SymbolKind::Trait => SemanticTokenType::INTERFACE,
        SymbolKind::Macro => SemanticTokenType::MACRO,
        SymbolKind::Label => return None,
    })
}

pub fn tokens(snapshot: &Snapshot, within: Option<Range>) -> Result<Option<SemanticTokens>, Cancelled> {
    let Some(legend) = snapshot.abilities.token_legend else { return Ok(None) };
    let (lines, within) = (snapshot.sources().index(snapshot.file), within.map(|range| snapshot.text_range(range)));
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for ColouredRange { range, colour } in snapshot.analysis.colours(snapshot.file)? {
        let is_wanted = within.is_none_or(|within| within.intersect(range).is_some_and(|shared| !shared.is_empty()));
        let Some((token_type, token_modifiers_bitset)) = legend.encode(colour).filter(|_| is_wanted) else { continue };
        // Few clients take a token of several lines.
        let whole = snapshot.range(range);
        let parts = (whole.start.line..=whole.end.line).filter_map(|line| lines.line(line)?.intersect(range));
        let convert = |part| if part == range { whole } else { snapshot.range(part) };
        for Range { start, end } in parts.filter(|part| !part.is_empty()).map(convert) {
            let delta_line = start.line - previous.line;
            let delta_start = start.character - if delta_line == 0 { previous.character } else { 0 };
            let length = end.character - start.character;
            data.push(SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset });
            previous = start;
        }
    }
    Ok(Some(SemanticTokens { result_id: None, data }))
}
