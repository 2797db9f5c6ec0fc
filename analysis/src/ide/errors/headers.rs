//! Which Cforall header on the include path declares a name.
//!
//! Analysing them all would take seconds, so their tokens are skimmed. A fix that adds an include is tried in full.

use cfa_syntax::{Lexed, Punct, Symbol, TokenKind};
use rustc_hash::FxHashMap;

use crate::db::Db;
use crate::disk::read_text;
use crate::files::SourceFile;
use crate::listings::Listing;

/// The header that has the name in its own comes first, then the first on the path.
pub(super) fn declaring_headers(db: &dyn Db, file: SourceFile, name: Symbol) -> Vec<String> {
    let declaring = |&listing| index(db, listing).get(&name);
    let mut headers: Vec<String> = listings(db, file).iter().filter_map(declaring).flatten().cloned().collect();
    headers.sort_by_key(|header| header.strip_suffix(".hfa") != Some(name.as_str()));
    headers.dedup();
    headers
}

pub(in crate::ide) fn skim_library(db: &dyn Db, file: SourceFile) {
    listings(db, file).iter().for_each(|&listing| _ = index(db, listing));
}

#[salsa::tracked]
fn listings(db: &dyn Db, file: SourceFile) -> Vec<Listing> {
    file.config(db).include_folders.iter().map(|folder| Listing::of(db, folder)).collect()
}

#[salsa::tracked(no_eq)]
fn index(db: &dyn Db, listing: Listing) -> FxHashMap<Symbol, Vec<String>> {
    let mut index: FxHashMap<Symbol, Vec<String>> = FxHashMap::default();
    for (header, _) in listing.headers(db) {
        db.unwind_if_revision_cancelled();
        let Ok(text) = read_text(&listing.folder(db).join(header)) else { continue };
        for name in declared_names(&Lexed::new(text.into())) {
            let known = index.entry(name).or_default();
            if known.last() != Some(header) {
                known.push(header.clone());
            }
        }
    }
    index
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

    use crate::testing::path;
    use crate::{AnalysisHost, Config};

    #[test]
    fn an_undeclared_name_skims_the_library_unless_that_has_been_done() {
        let skims_on_edit = |is_prepared: bool| {
            let mut host = AnalysisHost::default();
            let file = host.set_overlay(&path("main.cfa"), "int x;".into());
            host.set_config(file, Arc::new(Config { include_folders: vec![path("include")], ..Config::default() }));
            host.snapshot().diagnostics(file).unwrap();
            if is_prepared {
                host.snapshot().prepare_for_edits(file).unwrap();
            }
            host.db.take_executed();
            host.set_overlay(&path("main.cfa"), "int x = y;".into());
            assert_eq!(host.snapshot().diagnostics(file).unwrap()[0].code, "undeclared");
            host.db.take_executed().contains_key("index")
        };
        assert_eq!([false, true].map(skims_on_edit), [true, false]);
    }
}
