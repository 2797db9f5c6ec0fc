//! A header that is the main file is read in its place in an includer's text.
//!
//! The includer's tokens come first, like those of a file that is read in line. What follows the header is read only
//! if it has to close something, such as the `forall` block or the struct that holds the `#include`.

use super::{Embedding, Preprocessor, Role};

impl Preprocessor<'_> {
    /// Takes the file that has just been opened for the main file.
    pub(super) fn enter_main_file(&mut self) {
        let (token, include) = (self.output.tokens.len() as u32, self.output.records.includes.len());
        let includer = self.includers[0].id;
        self.output.records.embedding = Some(Embedding { includer, tokens: token..token, includes: include..include });
        self.role = Role::Main { depth: self.includers.len(), is_nested: self.nesting.is_open(&self.output.tokens) };
        // The main file reports a missing header on its own line, whatever the includer has said.
        self.missing_headers.clear();
        // Only the includer's gaps matter to the main file, and its other faults must not use up the room for problems.
        self.output.problems.retain(|problem| problem.kind.leaves_out_text());
    }

    /// Ends the main file, and returns whether the rest of its includer is to be read.
    pub(super) fn leave_main_file(&mut self) -> bool {
        let records = &mut self.output.records;
        if let Some(embedding) = &mut records.embedding {
            embedding.tokens.end = self.output.tokens.len() as u32;
            embedding.includes.end = records.includes.len();
        }
        matches!(std::mem::replace(&mut self.role, Role::AfterMain), Role::Main { is_nested: true, .. })
    }
}
