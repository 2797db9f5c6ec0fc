//! The headers that a file includes before its first declaration. They are known without parsing the file.

use std::sync::Arc;

use cfa_syntax::Lexed;
use cfa_syntax::preprocessor::preprocess;

use super::prelude::{predefined_segment, start_of_file};
use super::search::{Folders, Includer};
use super::segment::{Chain, Segment, preprocessed};
use super::{Header, HeaderRole, header_unit, lexed};
use crate::db::Db;
use crate::files::SourceFile;

#[salsa::tracked]
pub(crate) fn preprocess_leading_headers(db: &dyn Db, file: SourceFile) {
    visit_segments(db, file, &mut |_| {});
}

/// Each is visited before the next is preprocessed.
pub(crate) fn visit_leading_headers<'db>(db: &'db dyn Db, file: SourceFile, mut visit: impl FnMut(Header<'db>)) {
    let mut previous = start_of_file(db, file.config(db));
    visit_segments(db, file, &mut |segment| {
        previous = Header::new(db, HeaderRole::Included, segment, header_unit(db, previous).names.clone());
        visit(previous);
    });
}

fn visit_segments<'db>(db: &'db dyn Db, file: SourceFile, visit: &mut dyn FnMut(Segment<'db>)) {
    let (config, lexed) = (file.config(db), lexed(db, file));
    // Cut short, it would have no guard, and so give its headers other macros.
    if lexed.include_guard().is_some() {
        return;
    }
    let start = predefined_segment(db, config);
    let mut chain = Chain::after(start);
    let mut includer = Includer { db, folders: Folders::of(db, config), chain: Some(&mut chain), visit: Some(visit) };
    let directives = Arc::new(Lexed::new(lexed.leading_directives().into()));
    preprocess(&mut includer, file.id(db), directives, Arc::clone(&preprocessed(db, start).outcome));
}
