//! Which Cforall header on the include path declares a name.
//!
//! Analysing every header would take seconds, so only tokens are scanned. A fix that adds an include is tried in full.

use cfa_base::{Db, Listing, SourceFile};
use cfa_syntax::{Lexed, Punct, Symbol, TokenKind};
use rustc_hash::FxHashMap;

/// Lists the headers that declare a name. One that is named after it comes first, then the rest in path order.
pub(super) fn declaring_headers(db: &dyn Db, file: SourceFile, name: Symbol) -> Vec<String> {
    let mut headers: Vec<String> = indexes(db, file).filter_map(|index| index.get(&name)).flatten().cloned().collect();
    headers.sort_by_key(|header| header.strip_suffix(".hfa") != Some(name.as_str()));
    headers.dedup();
    headers
}

pub(crate) fn index_library(db: &dyn Db, file: SourceFile) {
    indexes(db, file).for_each(drop);
}

fn indexes(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &FxHashMap<Symbol, Vec<String>>> {
    file.config(db).include_folders.iter().map(move |folder| index(db, Listing::of(db, folder)))
}

/// The headers of one folder that declare each name.
#[salsa::tracked(no_eq)]
fn index(db: &dyn Db, listing: Listing) -> FxHashMap<Symbol, Vec<String>> {
    let mut index: FxHashMap<Symbol, Vec<String>> = FxHashMap::default();
    for header in listing.headers(db) {
        for &name in names_in_header(db, SourceFile::at(db, &listing.folder(db).join(header))) {
            let known = index.entry(name).or_default();
            if known.last() != Some(header) {
                known.push(header.clone());
            }
        }
    }
    index
}

/// The names that a header declares. This avoids the `lexed` query, which would keep the whole library's tokens.
#[salsa::tracked]
fn names_in_header(db: &dyn Db, header: SourceFile) -> Vec<Symbol> {
    declared_names(&Lexed::new(header.text(db).cloned().unwrap_or_default()))
}

/// The names that stand where a declarator would: outside all brackets but those of a `forall` or `extern` block,
/// after a type, and before what may follow a declared name.
fn declared_names(lexed: &Lexed) -> Vec<Symbol> {
    use Punct::*;
    let tokens: Vec<(TokenKind, Symbol)> = lexed.tokens_outside_directives().collect();
    let is_specifier =
        |word: Symbol| matches!(word.as_str(), "forall" | "static" | "inline" | "extern" | "__attribute__" | "const");
    let (mut names, mut depth, mut has_type) = (Vec::new(), 0usize, false);
    for (at, &(kind, text)) in tokens.iter().enumerate() {
        match kind {
            TokenKind::Punct(LBrace) if depth == 0 && !has_type => {}
            TokenKind::Punct(LParen | LBracket | LBrace) => depth += 1,
            TokenKind::Punct(RParen | RBracket) => depth = depth.saturating_sub(1),
            TokenKind::Punct(RBrace) => {
                depth = depth.saturating_sub(1);
                has_type &= depth > 0 || at > 0 && tokens[at - 1].0 == TokenKind::Punct(LBrace);
            }
            TokenKind::Punct(Semicolon) if depth == 0 => has_type = false,
            TokenKind::Identifier if depth == 0 && !is_specifier(text) => {
                let next = tokens.get(at + 1).map(|token| token.0);
                let is_declarator =
                    matches!(next, Some(TokenKind::Punct(LParen | LBracket | LBrace | Semicolon | Comma | Eq)));
                let is_unit = at > 0 && tokens[at - 1].0 == TokenKind::Punct(Backquote);
                if has_type && is_declarator && text.as_str() != "with" {
                    names.push(if is_unit { Symbol::new(&format!("?`{text}")) } else { text });
                }
                has_type = true;
            }
            _ => {}
        }
    }
    names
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
