//! What the fuzz targets share.

use std::sync::Arc;

use cfa_syntax::preprocessor::{Found, Host, NotFound, Preprocessed, Search, preprocess};
use cfa_syntax::{FileId, FileRange, Lexed, TextRange};

/// A main file, `a`, and a header, `h`. In a fuzzer's input a zero byte parts them.
pub struct Files(pub [Arc<str>; 2]);

pub const NAMES: [&str; 2] = ["a", "h"];

impl Files {
    pub fn new(input: &[u8]) -> Files {
        let text = String::from_utf8_lossy(input);
        let (main, header) = text.split_once('\0').unwrap_or((&text, ""));
        Files([main.into(), header.into()])
    }

    pub fn main(&self) -> &str {
        &self.0[0]
    }

    pub fn preprocess(&mut self) -> Preprocessed {
        let lexed = self.lexed(FileId(0));
        preprocess(self, FileId(0), lexed, Arc::default())
    }

    #[track_caller]
    pub fn assert_inside(&self, site: FileRange) {
        assert_inside(&self.0[site.file.0 as usize], site.range);
    }
}

impl Host for Files {
    fn find(&mut self, search: &Search<'_>) -> Result<Found, NotFound> {
        let index = NAMES.iter().position(|&name| name == search.name).ok_or(NotFound::Missing)?;
        Ok(Found::alone(FileId(index as u32)))
    }

    fn lexed(&mut self, file: FileId) -> Arc<Lexed> {
        Arc::new(Lexed::new(Arc::clone(&self.0[file.0 as usize])))
    }

    fn file_name(&mut self, file: FileId) -> String {
        NAMES[file.0 as usize].to_owned()
    }
}

/// As large as the server's. Nesting within the limits overflows a usual one, and libFuzzer then dies without a report.
pub fn on_a_large_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work).unwrap();
    });
}

/// It must not split a character either.
#[track_caller]
pub fn assert_inside(text: &str, range: TextRange) {
    assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "{range:?} is not a part of the text");
}
