//! What the preprocessor asks of whoever has the files.

use std::sync::Arc;

use super::State;
use crate::{FileId, Lexed, Symbol};

pub trait Host {
    fn find(&mut self, search: &Search<'_>) -> Result<Found, NotFound>;

    /// Looks for the file of an `#include` outside the include path, after [`Host::find`] has missed it.
    fn guess(&mut self, _name: &str) -> Guess {
        Guess::None
    }

    /// The file where reading starts: the main file, or for a header the file that includes it.
    fn start(&mut self, main: FileId) -> Found {
        Found::alone(main)
    }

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
    /// `"name"`: in this [`Found::folder`], and then in every include folder.
    Quoted(Option<FileId>),
    /// `<name>`.
    Angled,
    /// `#include_next`: in the folders from this one on.
    Folder(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Found {
    pub file: FileId,
    /// The folder of the path that led to the file. For a symbolic link it is the link's folder, not its target's.
    pub folder: Option<FileId>,
    /// The include folder where an `#include_next` in the file starts. Without one, it is a plain `#include`.
    pub next_folder: Option<u32>,
}

impl Found {
    /// A file that no search led to, and that has nothing beside it.
    pub fn alone(file: FileId) -> Found {
        Found { file, folder: None, next_folder: None }
    }
}

/// The project's files that have a missing header's name. Each comes with the folder that `-I` would have to name.
pub enum Guess {
    None,
    One(Found, String),
    Several(Vec<String>),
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
