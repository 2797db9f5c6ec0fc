use std::fs;

use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, VersionedTextDocumentIdentifier};

use super::*;
use crate::lsp::renewal::in_background;

fn open(state: &mut State, path: &Path, text: &str) -> Uri {
    let uri = Uri::from_file_path(path).unwrap();
    state.open(TextDocumentItem::new(uri.clone(), "cforall".into(), 1, text.into()));
    uri
}

fn edit(state: &mut State, uri: &Uri, text: &str) {
    let content_changes = vec![TextDocumentContentChangeEvent { range: None, range_length: None, text: text.into() }];
    let text_document = VersionedTextDocumentIdentifier::new(uri.clone(), 2);
    state.edit(DidChangeTextDocumentParams { text_document, content_changes });
}

#[test]
fn a_new_database_knows_all_that_changed_while_it_was_being_made() {
    let folder = tempfile::tempdir().unwrap();
    let [main, saved, closed, opened] =
        ["main.cfa", "saved.h", "closed.h", "opened.h"].map(|it| folder.path().join(it));
    [&saved, &closed, &opened].iter().for_each(|path| fs::write(path, "").unwrap());
    let includes = "#include \"saved.h\"\n#include \"closed.h\"\n#include \"opened.h\"\n";
    let mut state = State::new();
    let (uri, closed) = (open(&mut state, &main, includes), open(&mut state, &closed, "int dropped;"));
    state.add_wear(u32::MAX);
    let (sender, ready) = std::sync::mpsc::channel();
    in_background(move || sender.send(()).unwrap());
    ready.recv().unwrap();

    fs::write(&saved, "int written;").unwrap();
    state.refresh(&[saved]);
    open(&mut state, &opened, "int typed;");
    state.close(&closed);
    let text = format!("{includes}void f( void ) {{ written; typed; dropped; }}");
    edit(&mut state, &uri, &text);
    let Snapshot { analysis, file, .. } = state.snapshot(&uri).unwrap();
    let marked = Vec::from_iter(analysis.diagnostics(file).unwrap().iter().map(|it| &text[it.range]));
    assert_eq!(marked, ["dropped"]);
    assert!(state.renewal.add_wear(u32::MAX), "the successor has taken over, so another may begin");
}
