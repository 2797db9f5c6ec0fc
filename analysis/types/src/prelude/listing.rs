//! The built-in declarations written out as a file, so that going to one's definition leads somewhere.

use std::fmt::Write;
use std::sync::{Arc, LazyLock};

use cfa_base::{Db, SourceFile};
use cfa_syntax::{FileRange, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{gcc, operators};
use crate::Decl;

struct PreludeText {
    text: String,
    names: FxHashMap<Decl, TextRange>,
}

static PRELUDE_TEXT: LazyLock<PreludeText> = LazyLock::new(|| {
    let mut listing = PreludeText { text: String::new(), names: FxHashMap::default() };
    listing.section("C's operators", operators::names().map(operators::named));
    listing
        .section("Constructors, destructors and assignment", operators::lifecycle_objects().map(operators::lifecycle));
    let mut seen = FxHashSet::default();
    listing.section("GCC's built-in functions", gcc::names().filter(|&name| seen.insert(name)).map(gcc::named));
    listing
});

impl PreludeText {
    fn section(&mut self, title: &str, groups: impl Iterator<Item = Vec<Decl>>) {
        _ = writeln!(self.text, "// {title}\n");
        for group in groups {
            for decl in group {
                let (line, name) = (decl.to_string(), decl.name.as_str());
                let start = self.text.len() + line.find(name).unwrap_or(0);
                self.names.insert(decl, TextRange::at(TextSize::new(start as u32), TextSize::of(name)));
                _ = writeln!(self.text, "{line};");
            }
            self.text.push('\n');
        }
    }
}

pub fn site_of(db: &dyn Db, decl: Decl) -> Option<FileRange> {
    let range = *PRELUDE_TEXT.names.get(&decl)?;
    let file = SourceFile::built_in(db, "prelude-operators.cfa", || Arc::from(PRELUDE_TEXT.text.as_str()));
    Some(FileRange { file: file.id(db), range })
}
