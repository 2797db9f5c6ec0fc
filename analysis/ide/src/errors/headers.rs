//! Which header on the include path declares a name.
//!
//! Analysing every header would take seconds, so only tokens are scanned. C's headers are known from our stand-ins for
//! them, since the real ones spread their names over many private files.

use std::sync::LazyLock;

use cfa_base::stand_ins::STAND_INS;
use cfa_base::{Db, Listing, SourceFile};
use cfa_syntax::{Lexed, Punct, Symbol, SyntaxKind, TokenKind, sym};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::SymbolKind;

/// A name that a header declares.
pub(crate) struct Export {
    pub name: Symbol,
    pub kind: ExportKind,
    pub header: String,

    pub preference: Preference,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ExportKind {
    Function,
    Postfix,
    Variable,
    Type,
    Exception,
    Trait,
    Macro,
}

/// The order of the headers that declare one name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Preference {
    NamedAfterIt,
    /// Cforall's version of a C header that declares the name, as math.hfa is of math.h.
    Successor,
    Standard,
    Other,
}

impl ExportKind {
    pub fn symbol_kind(self) -> SymbolKind {
        match self {
            ExportKind::Function | ExportKind::Postfix => SymbolKind::Function,
            ExportKind::Variable => SymbolKind::Variable,
            ExportKind::Type | ExportKind::Exception => SymbolKind::Aggregate,
            ExportKind::Trait => SymbolKind::Trait,
            ExportKind::Macro => SymbolKind::Macro,
        }
    }
}

type Index = FxHashMap<Symbol, Vec<Export>>;

static STANDARD_INDEX: LazyLock<Index> = LazyLock::new(|| {
    // Programs do not include these themselves.
    let is_private =
        |header: &str| ["bits/", "linux/", "features", "unwind", "iso646"].iter().any(|it| header.starts_with(it));
    let mut headers = Vec::from_iter(STAND_INS.iter().filter(|(header, _)| !is_private(header)));
    headers.sort_by_key(|&(header, _)| header);
    let mut index = Index::default();
    for (header, stand_in) in headers {
        for (name, kind) in declared_names(&Lexed::new(stand_in.text.into())) {
            let export = Export { name, kind, header: header.to_string(), preference: Preference::Standard };
            index.entry(name).or_default().push(export);
        }
    }
    index
});

/// Lists the headers that declare a name, best first. Those that suit the use push out the others.
pub(super) fn declaring_headers(db: &dyn Db, file: SourceFile, name: Symbol, is_call: bool) -> Vec<String> {
    let mut found = Vec::from_iter(indexes(db, file).filter_map(|index| index.get(&name)).flatten());
    let unsuited = if is_call { ExportKind::Variable } else { ExportKind::Function };
    if found.iter().any(|it| it.kind != unsuited) {
        found.retain(|it| it.kind != unsuited);
    }
    found.sort_by_key(|it| it.preference);
    let mut seen = FxHashSet::default();
    found.into_iter().filter(|it| seen.insert(&it.header)).map(|it| it.header.clone()).collect()
}

/// Every name of every header. Those of one name are in path order.
pub(crate) fn exports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Export> {
    indexes(db, file).flat_map(Index::values).flatten()
}

pub(crate) fn index_library(db: &dyn Db, file: SourceFile) {
    indexes(db, file).for_each(drop);
}

fn indexes(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Index> {
    let folders = file.config(db).include_folders.iter();
    folders.map(move |folder| index(db, Listing::of(db, folder))).chain([&*STANDARD_INDEX])
}

/// The names of the headers in one folder.
#[salsa::tracked(no_eq)]
fn index(db: &dyn Db, listing: Listing) -> Index {
    let mut index = Index::default();
    for header in listing.headers(db) {
        let stem = header.trim_end_matches(".hfa");
        for &(name, kind) in names_in_header(db, SourceFile::at(db, &listing.folder(db).join(header))) {
            let mut standard = STANDARD_INDEX.get(&name).into_iter().flatten();
            let preference = match stem == name.as_str() {
                true => Preference::NamedAfterIt,
                false if standard.any(|it| it.header.strip_suffix(".h") == Some(stem)) => Preference::Successor,
                false => Preference::Other,
            };
            index.entry(name).or_default().push(Export { name, kind, header: header.clone(), preference });
        }
    }
    index
}

/// The names that a header declares. This avoids the `lexed` query, which would keep the whole library's tokens.
#[salsa::tracked]
fn names_in_header(db: &dyn Db, header: SourceFile) -> Vec<(Symbol, ExportKind)> {
    declared_names(&Lexed::new(header.text(db).cloned().unwrap_or_default()))
}

/// Lists each name of a header once.
fn declared_names(lexed: &Lexed) -> Vec<(Symbol, ExportKind)> {
    let (mut names, mut seen) = (declarators(lexed), FxHashSet::default());
    let directive = |keyword| {
        let lines = lexed.tokens().windows(3).filter(move |it| it[0].starts_directive() && it[1].text == keyword);
        lines.map(|line| line[2].text)
    };
    let private = FxHashSet::from_iter(directive(sym!("undef")).chain(lexed.include_guard()));
    let macros = directive(sym!("define")).filter(|name| !private.contains(name));
    names.extend(macros.map(|name| (name, ExportKind::Macro)));
    names.retain(|&(name, _)| seen.insert(name));
    names
}

/// The names that stand where a declarator would: outside all brackets but those of a `forall` or `extern` block,
/// after a type, and before what may follow a declared name.
fn declarators(lexed: &Lexed) -> Vec<(Symbol, ExportKind)> {
    use Punct::*;
    let tokens: Vec<(TokenKind, Symbol)> = lexed.tokens_outside_directives().collect();
    let is_specifier =
        |word: Symbol| matches!(word.as_str(), "forall" | "static" | "inline" | "extern" | "__attribute__" | "const");
    let is_name =
        |&(kind, text): &(TokenKind, Symbol)| kind == TokenKind::Identifier && !SyntaxKind::of_word(text).is_keyword();
    let (mut names, mut depth, mut has_type, mut is_typedef) = (Vec::new(), 0usize, false, false);
    for (at, &(kind, text)) in tokens.iter().enumerate() {
        match kind {
            TokenKind::Punct(LBrace) if depth == 0 && !has_type => {}
            TokenKind::Punct(LParen | LBracket | LBrace) => depth += 1,
            TokenKind::Punct(RParen | RBracket) => depth = depth.saturating_sub(1),
            TokenKind::Punct(RBrace) => {
                depth = depth.saturating_sub(1);
                has_type &= depth > 0 || is_typedef || at > 0 && tokens[at - 1].0 == TokenKind::Punct(LBrace);
            }
            TokenKind::Punct(Semicolon) if depth == 0 => (has_type, is_typedef) = (false, false),
            TokenKind::Identifier if depth > 0 || is_specifier(text) => {}
            TokenKind::Identifier if text == sym!("typedef") => is_typedef = true,
            TokenKind::Identifier if let Some(kind) = declared_by_macro(text) => {
                names.extend(tokens[at + 1..].iter().take(6).find(|it| is_name(it)).map(|&(_, name)| (name, kind)));
            }
            TokenKind::Identifier => {
                if std::mem::replace(&mut has_type, true)
                    && is_name(&tokens[at])
                    && let Some(&(TokenKind::Punct(next), _)) = tokens.get(at + 1)
                {
                    names.extend(declarator(tokens[at - 1].1, text, next, is_typedef));
                }
            }
            _ => {}
        }
    }
    names
}

/// What a name declares, by the tokens on either side of it. A forward declaration is of no use to an includer.
fn declarator(previous: Symbol, name: Symbol, next: Punct, is_typedef: bool) -> Option<(Symbol, ExportKind)> {
    use Punct::*;
    let keyword = SyntaxKind::of_word(previous);
    let kind = match (keyword, next) {
        (_, LParen) if previous == sym!("`") => return Some((Symbol::new(&format!("?`{name}")), ExportKind::Postfix)),
        (SyntaxKind::TraitKw, _) => ExportKind::Trait,
        (SyntaxKind::ExceptionKw, LBrace) => ExportKind::Exception,
        _ if keyword.is_aggregate_keyword() || keyword == SyntaxKind::EnumKw => {
            (next == LBrace).then_some(ExportKind::Type)?
        }
        (_, LParen | LBracket | Semicolon | Comma) if is_typedef => ExportKind::Type,
        (_, LParen) => ExportKind::Function,
        (_, LBracket | LBrace | Semicolon | Comma | Eq) => ExportKind::Variable,
        _ => return None,
    };
    Some((name, kind))
}

/// What a macro of the library, or of our stand-ins, declares its first argument that is no keyword to be.
fn declared_by_macro(name: Symbol) -> Option<ExportKind> {
    match name.as_str() {
        "ExceptionDecl" => Some(ExportKind::Exception),
        "__MATH" | "__MATH_TO" | "__COMPLEX_FUNCTION" | "__COMPLEX_MEASURE" => Some(ExportKind::Function),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use cfa_base::Config;

    use crate::tests::{QueryLog, path};

    #[test]
    fn an_undeclared_name_indexes_the_library_unless_that_has_been_done() {
        let indexes_on_edit = |is_prepared: bool| {
            let (mut host, log) = QueryLog::with_host();
            let file = host.set_overlay(&path("main.cfa"), "int x;".into());
            host.set_config(file, Arc::new(Config { include_folders: vec![path("include")], ..Config::default() }));
            host.snapshot().diagnostics(file).unwrap();
            if is_prepared {
                host.snapshot().prepare_for_edits(file).unwrap();
            }
            log.take(&host);
            host.set_overlay(&path("main.cfa"), "int x = y;".into());
            assert_eq!(host.snapshot().diagnostics(file).unwrap()[0].code, "undeclared");
            log.take(&host).contains_key("index")
        };
        assert_eq!([false, true].map(indexes_on_edit), [true, false]);
    }
}
