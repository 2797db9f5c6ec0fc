//! Where a fix or a completion adds an `#include`.

use cfa_base::lexed;
use cfa_syntax::{TextRange, TextSize};

use crate::Edit;
use crate::navigation::directives;
use crate::view::View;

/// Where a new `#include` goes, and the line breaks that it needs there.
pub(crate) struct IncludeSlot {
    offset: TextSize,
    before: &'static str,
    after: &'static str,
}

impl IncludeSlot {
    /// Finds the place after the last unconditional include above the code. Without one, it is after the include guard
    /// and the macros that configure a library, or else after the comment that heads the file.
    pub fn above(view: View, used: TextSize) -> IncludeSlot {
        let lexed = lexed(view.db, view.file);
        let text: &str = lexed.text();
        let line_break = Edit::line_break(text);
        let mut lines = lexed.tokens().chunk_by(|_, next| !next.starts_line);
        let code = lines.find(|line| !line[0].starts_directive()).map(|line| line[0].range.start());
        let limit = code.map_or(used, |code| code.min(used));
        let (guard, mut depth, mut anchor) = (lexed.include_guard(), 0, None);
        for directive in directives(lexed).into_iter().take_while(|it| it.range.end() < limit) {
            let name = directive.words.first().map_or("", |&word| &text[word]);
            let is_anchor = match directive.keyword {
                "include" => true,
                "pragma" => name == "once",
                "define" => name.starts_with('_') || name == "NDEBUG" || guard.is_some_and(|it| it.as_str() == name),
                _ => false,
            };
            depth += directive.nesting();
            if is_anchor && depth == i32::from(guard.is_some()) {
                anchor = Some(directive.range.end());
            }
        }
        // A comment with no blank line under it documents the first declaration.
        let first = lexed.tokens().first().map_or(limit, |token| token.range.start().min(limit));
        let is_heading = |comment: &&TextRange| {
            let rest = text[comment.end().into()..].trim_start_matches([' ', '\t']).strip_prefix(line_break);
            rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with(line_break))
        };
        let heading = lexed.comments().iter().take_while(|comment| comment.end() < first).find(is_heading);
        match anchor.or(heading.map(|comment| comment.end())) {
            Some(offset) => IncludeSlot { offset, before: line_break, after: "" },
            None => {
                let offset = TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}'));
                IncludeSlot { offset, before: "", after: line_break }
            }
        }
    }

    pub fn edit(&self, header: &str) -> Edit {
        Edit::insertion(self.offset, format!("{}#include <{header}>{}", self.before, self.after))
    }
}
