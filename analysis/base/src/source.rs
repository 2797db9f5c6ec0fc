//! Maps the expanded tokens of a main file or a header back to the source text.

use std::ops::Range;

use cfa_syntax::preprocessor::{MacroCall, Records};
use cfa_syntax::{FileRange, Origin, Problem, Token};

use crate::{Db, SourceFile, comment_on};

pub struct UnitSource {
    pub tokens: Vec<Token>,
    pub records: Records,
    /// The problems that the lexer and the preprocessor found.
    pub problems: Vec<Problem>,
}

impl UnitSource {
    /// The range where a reader sees these tokens, or `None` if there are none.
    ///
    /// One token from a macro's body is at the macro's name, and tokens from its arguments alone are where they are
    /// written. Otherwise a call counts whole. Tokens that end in another file are cut off where they leave the first.
    pub fn range(&self, indexes: Range<u32>) -> Option<FileRange> {
        let tokens = self.slice(indexes.clone());
        let first = tokens.first()?.site;
        if tokens.len() == 1 {
            return Some(first);
        }
        let call = self.call_of(indexes.start);
        let is_within_call = call.is_some_and(|call| indexes.end <= call.tokens.end);
        if is_within_call && tokens.iter().all(|token| token.origin == Origin::MacroArgument) {
            let range = tokens.iter().fold(first.range, |range, token| range.cover(token.site.range));
            return Some(FileRange { range, ..first });
        }
        let last = tokens.iter().rposition(|token| token.site.file == first.file)?;
        let start = call.map_or(first, |call| call.site);
        let end = self.call_of(indexes.start + last as u32).map_or(tokens[last].site, |call| call.site);
        Some(FileRange { range: start.range.cover(end.range), ..first })
    }

    /// The text of [`UnitSource::range`]: macro calls and comments as they are written.
    pub fn text<'db>(&self, db: &'db dyn Db, indexes: Range<u32>) -> Option<&'db str> {
        let site = self.range(indexes)?;
        SourceFile::by_id(db, site.file)?.text(db)?.get(Range::<usize>::from(site.range))
    }

    /// Spells the tokens as they are after expansion, on one line.
    pub fn spelling(&self, indexes: Range<u32>) -> String {
        let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '$');
        let mut text = String::new();
        for token in self.slice(indexes) {
            let next = token.text.as_str();
            if token.spaced && !text.is_empty() || text.ends_with(is_word) && next.starts_with(is_word) {
                text.push(' ');
            }
            text += next;
        }
        text
    }

    /// The documentation of the declaration that starts at this token: the comments just above its line, or else the
    /// one that ends that line. It is plain text, without the comment marks.
    pub fn doc_comment(&self, db: &dyn Db, index: u32) -> Option<String> {
        comment_on(db, self.tokens.get(index as usize)?.site)
    }

    /// The outermost macro call that gave this token.
    pub fn call_of(&self, index: u32) -> Option<&MacroCall> {
        let calls = &self.records.calls;
        calls.get(calls.partition_point(|call| call.tokens.end <= index)).filter(|call| call.tokens.contains(&index))
    }

    pub fn slice(&self, indexes: Range<u32>) -> &[Token] {
        self.tokens.get(indexes.start as usize..indexes.end as usize).unwrap_or_default()
    }
}
