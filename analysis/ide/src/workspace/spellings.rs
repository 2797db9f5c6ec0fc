//! Where a text spells a name, whether or not that code is compiled.

use std::sync::Arc;

use cfa_syntax::{Lexed, TextRange};

use super::Renamed;
use crate::SymbolKind;
use crate::navigation::directives;

#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub range: TextRange,
    /// The name of the macro whose body holds this spelling.
    pub in_macro: Option<TextRange>,
}

impl Renamed {
    /// The identifiers with the old name, but for those whose position alone shows that they mean something else.
    pub fn spellings(&self, text: Arc<str>) -> Vec<Spelling> {
        use SymbolKind::{Function, Label, Macro, Parameter, Variable};
        let lexed = Lexed::new(text);
        let (text, directives) = (&**lexed.text(), directives(&lexed));
        let spelling = |(previous, range): (&str, TextRange)| {
            if matches!(previous, "." | "->") && matches!(self.kind, Function | Variable | Parameter | Label) {
                return None;
            }
            let after = directives.get(directives.partition_point(|it| it.range.end() <= range.start()));
            let Some(directive) = after.filter(|it| it.range.contains_range(range)) else {
                return Some(Spelling { range, in_macro: None });
            };
            let name = *directive.words.first().filter(|name| name.start() <= range.start())?;
            match directive.keyword {
                "define" if name != range => {
                    let rest = text[TextRange::new(name.end(), directive.range.end())].strip_prefix('(');
                    let parameters = rest.and_then(|rest| rest.split(')').next()).unwrap_or_default();
                    let is_parameter = parameters.split(',').any(|it| it.trim().trim_end_matches('.') == self.word);
                    (!is_parameter).then_some(Spelling { range, in_macro: Some(name) })
                }
                "define" => Some(Spelling { range, in_macro: None }),
                "undef" | "if" | "ifdef" | "ifndef" | "elif" | "elifdef" | "elifndef" | "include" => {
                    (self.kind == Macro).then_some(Spelling { range, in_macro: None })
                }
                _ => None,
            }
        };
        lexed.spellings_of(self.word).filter_map(spelling).collect()
    }
}
