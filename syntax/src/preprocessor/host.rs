//! What the preprocessor asks of whoever has the files.

use std::sync::Arc;

use super::State;
use crate::{FileId, Lexed, Symbol};

pub trait Host {
    fn find(&mut self, search: &Search<'_>) -> Result<Found, NotFound>;

    fn lexed(&mut self, file: FileId) -> Arc<Lexed>;

    /// The value of `__FILE__`, without quotes.
    fn file_name(&mut self, file: FileId) -> String;

    /// The macro that guards a file. A host that remembers the answer saves reading the file again.
    fn include_guard(&mut self, file: FileId) -> Option<Symbol> {
        self.lexed(file).include_guard()
    }

    /// Offers an `#include` that stands between the main file's declarations. A host that takes it calls
    /// [`State::include_apart`] and returns true, and a [`crate::TokenKind::Header`] stands for the file.
    fn take_header(&mut self, _header: Found, _state: &mut State) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub name: &'a str,
    pub start: SearchStart,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum SearchStart {
    /// `"name"`: beside this file, and then in every folder.
    Beside(FileId),
    /// `<name>`.
    Angled,
    /// `#include_next`: in the folders from this one on.
    Folder(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Found {
    pub file: FileId,
    /// Where an `#include_next` in it starts: after the folder that holds it, or at 0 if none of them does.
    pub next_folder: u32,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum NotFound {
    Missing,
    /// The header belongs to a C library, and the machine has none.
    NoSystem,
    /// The file cannot be read. The reason is worded as the end of a sentence.
    Unreadable(String),
    TooLarge(String),
}
