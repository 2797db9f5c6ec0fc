//! Our kinds of symbol as the protocol's. A client that lists none knows only those of its first version.

use cfa_ide::{CompletionKind, SymbolKind as Kind};
use tower_lsp_server::ls_types::{CompletionItemKind, SymbolKind};

/// A client that lists any kinds promises to cope with all.
#[derive(Clone, Copy)]
pub struct SymbolKinds {
    pub takes_any: bool,
}

impl SymbolKinds {
    pub fn of(self, kind: Kind) -> SymbolKind {
        let or = |newer, older| if self.takes_any { newer } else { older };
        match kind {
            Kind::Function => SymbolKind::FUNCTION,
            Kind::Operator => or(SymbolKind::OPERATOR, SymbolKind::FUNCTION),
            Kind::Variable | Kind::Parameter | Kind::Label => SymbolKind::VARIABLE,
            Kind::Member => SymbolKind::FIELD,
            Kind::Enumerator => or(SymbolKind::ENUM_MEMBER, SymbolKind::CONSTANT),
            Kind::Aggregate => or(SymbolKind::STRUCT, SymbolKind::CLASS),
            Kind::Enumeration => SymbolKind::ENUM,
            Kind::Typedef => SymbolKind::CLASS,
            Kind::TypeVariable => or(SymbolKind::TYPE_PARAMETER, SymbolKind::CLASS),
            Kind::Trait => SymbolKind::INTERFACE,
            Kind::Macro => SymbolKind::CONSTANT,
        }
    }
}

#[derive(Clone, Copy)]
pub struct CompletionKinds {
    pub takes_any: bool,
}

impl CompletionKinds {
    pub fn of(self, kind: CompletionKind) -> CompletionItemKind {
        use CompletionItemKind as Item;
        let or = |newer, older| if self.takes_any { newer } else { older };
        match kind {
            CompletionKind::Keyword => Item::KEYWORD,
            CompletionKind::File => Item::FILE,
            CompletionKind::Folder => or(Item::FOLDER, Item::FILE),
            CompletionKind::Symbol(Kind::Function | Kind::Operator) => Item::FUNCTION,
            CompletionKind::Symbol(Kind::Variable | Kind::Parameter | Kind::Label) => Item::VARIABLE,
            CompletionKind::Symbol(Kind::Member) => Item::FIELD,
            CompletionKind::Symbol(Kind::Enumerator) => or(Item::ENUM_MEMBER, Item::VALUE),
            CompletionKind::Symbol(Kind::Aggregate) => or(Item::STRUCT, Item::CLASS),
            CompletionKind::Symbol(Kind::Enumeration) => Item::ENUM,
            CompletionKind::Symbol(Kind::Typedef) => Item::CLASS,
            CompletionKind::Symbol(Kind::TypeVariable) => or(Item::TYPE_PARAMETER, Item::CLASS),
            CompletionKind::Symbol(Kind::Trait) => Item::INTERFACE,
            CompletionKind::Symbol(Kind::Macro) => or(Item::CONSTANT, Item::VALUE),
        }
    }
}
