//! The questions that an editor asks.

use cfa_syntax::{FileId, TextRange, TextSize};

use crate::errors::{diagnostics, index_library};
use crate::explain::tree;
use crate::fixes::verified;
use crate::view::View;
use crate::{Account, Analysis, Cancelled, Diagnostic, Fix, Hover, InlayHint, fixes, hover, inlay};

impl Analysis {
    /// Returns a file's errors, and its warnings at their default severity.
    pub fn diagnostics(&self, file: FileId) -> Result<Vec<Diagnostic>, Cancelled> {
        self.with_file(file, |db, file| diagnostics(db, file).clone())
    }

    /// Indexes the names that the library's headers declare, so that the first edits need not wait for that.
    pub fn prepare_for_edits(&self, file: FileId) -> Result<(), Cancelled> {
        self.with_file(file, index_library)
    }

    pub fn hover(&self, file: FileId, offset: TextSize) -> Result<Option<Hover>, Cancelled> {
        self.with_file(file, |db, file| hover::hover(View::new(db, file), offset))
    }

    /// Explains the innermost call at an empty range, or every full expression that a longer range touches.
    pub fn explain(&self, file: FileId, range: TextRange) -> Result<Vec<Account>, Cancelled> {
        self.with_file(file, |db, file| tree::explain(View::new(db, file), range))
    }

    /// Returns fixes for the diagnostics that a range touches. Each has been tried on a copy of the text.
    pub fn fixes(&self, file: FileId, range: TextRange) -> Result<Vec<Fix>, Cancelled> {
        self.with_file(file, |db, file| verified(&self.db, file, fixes::plans(View::new(db, file), range)))
    }

    pub fn inlay_hints(&self, file: FileId, range: TextRange) -> Result<Vec<InlayHint>, Cancelled> {
        self.with_file(file, |db, file| inlay::inlay_hints(View::new(db, file), range))
    }
}
