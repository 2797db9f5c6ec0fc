//! The declarations outside function bodies.

use cfa_check::{NameRef, file_scope_report};
use cfa_syntax::ast::View as _;
use cfa_syntax::{Element, FileId, Node, SyntaxKind, TextRange};
use cfa_types::Decl;
use rustc_hash::FxHashMap;

use crate::navigation::{Meaning, Meant, Names};
use crate::{Analysis, Cancelled, EntityKey, SymbolKind, Usage};

#[derive(Clone, Debug)]
pub struct OutlineSymbol {
    pub key: EntityKey,
    pub name: &'static str,
    pub kind: SymbolKind,
    /// The whole declaration, which holds `focus`.
    pub range: TextRange,
    pub focus: TextRange,
    /// The index, in the same list, of the type or trait that holds this symbol.
    pub parent: Option<u32>,
    decl: Option<Decl>,
}

impl OutlineSymbol {
    /// The declaration as text, which tells overloads apart.
    pub fn signature(&self) -> Option<String> {
        self.decl.map(|decl| decl.to_string())
    }

    fn new(meaning: &Meaning, range: TextRange, focus: TextRange) -> OutlineSymbol {
        let (key, name, decl) = (meaning.key, meaning.name.as_str(), meaning.decl());
        // No parameter is listed, but an assertion of a variable looks like one.
        let kind = if meaning.kind == SymbolKind::Parameter { SymbolKind::Variable } else { meaning.kind };
        OutlineSymbol { key, name, kind, range: range.cover(focus), focus, parent: None, decl }
    }

    fn can_hold(&self, inner: &OutlineSymbol) -> bool {
        use SymbolKind::*;
        matches!(self.kind, Aggregate | Enumeration | Typedef | Trait)
            && self.range.contains_range(inner.range)
            && (self.range != inner.range || matches!(inner.kind, Member | Enumerator))
    }
}

impl Analysis {
    /// Returns a file's symbols in the order of the text, each after its parent.
    pub fn outline(&self, file: FileId) -> Result<Vec<OutlineSymbol>, Cancelled> {
        self.with_file(file, |db, file| outline(Names::new(db, file)))
    }
}

struct Walk<'db> {
    names: Names<'db>,
    /// The declared names, by their first token.
    declared: FxHashMap<u32, &'db NameRef>,
    symbols: Vec<OutlineSymbol>,
}

pub(crate) fn outline(names: Names) -> Vec<OutlineSymbol> {
    let unit = names.view.unit;
    let name_refs = file_scope_report(names.view.db, names.view.file).name_refs.iter();
    let declared = name_refs.filter(|it| it.declared == Some(it.place));
    let token = |it: &NameRef| Some(unit.lowered.tokens(it.place.item, it.place.span)?.start);
    let declared = declared.filter_map(|it| Some((token(it)?, it))).collect();
    let mut walk = Walk { names, declared, symbols: Vec::new() };
    walk.node(unit.parse.root().node(), unit.parse.root().node());

    let mut symbols = walk.symbols;
    for occurrence in names.macros().into_iter().filter(|it| it.usage == Usage::Declaration) {
        let Meant::Macro(definition) = occurrence.meaning.meant else { continue };
        let range = definition.site.map_or(occurrence.range, |site| site.range);
        symbols.push(OutlineSymbol::new(&occurrence.meaning, range, occurrence.range));
    }
    symbols.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.range.end())));
    let mut open: Vec<usize> = Vec::new();
    for at in 0..symbols.len() {
        while open.pop_if(|&mut outer| !symbols[outer].range.contains_range(symbols[at].range)).is_some() {}
        let holds = |&&outer: &&usize| symbols[outer].can_hold(&symbols[at]);
        symbols[at].parent = open.iter().rev().take(8).find(holds).map(|&outer| outer as u32);
        open.push(at);
    }
    symbols
}

impl Walk<'_> {
    /// `extent` is the declaration that the names directly in `node` belong to.
    fn node(&mut self, node: Node<'_>, extent: Node<'_>) {
        use SyntaxKind::*;
        let has_several = node.children().filter(|child| child.kind() == InitDeclarator).nth(1).is_some();
        for element in node.elements() {
            match element {
                Element::Leaf(leaf) => self.symbol(leaf.start, extent),
                Element::Node(child) => match child.kind() {
                    FunctionBody | ParameterList | OldStyleParameters | Forall | Initialization | TypeParameter => {}
                    Declaration | TraitDefinition | AggregateType | EnumType | Enumerator => self.node(child, child),
                    InitDeclarator if has_several => self.node(child, child),
                    _ => self.node(child, extent),
                },
            }
        }
    }

    fn symbol(&mut self, token: u32, extent: Node<'_>) {
        let Some(name_ref) = self.declared.remove(&token) else { return };
        let unit = self.names.view.unit;
        let range = unit.source.range(extent.tokens()).filter(|site| site.file == unit.file);
        if let Some((occurrence, site)) = self.names.name_ref(name_ref).zip(range) {
            self.symbols.push(OutlineSymbol::new(&occurrence.meaning, site.range, occurrence.range));
        }
    }
}
