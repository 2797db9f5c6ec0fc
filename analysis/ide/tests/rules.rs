//! The rules of the language, each as a small program in rules/ with the answers in its comments.
//!
//! | Comment | Means |
//! | --- | --- |
//! | `// [label]` | Names the declaration on this line |
//! | `// f -> label` | The first `f` on this line resolves to that declaration |
//! | `// f costs 1 safe, 1 sign` | And has that cost; `nothing` is zero |
//! | `// error code` | The line is rejected. Any line without this must be accepted |
//!
//! Several may share a comment, with `;` between them.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use cfa_ide::{Analysis, AnalysisHost, Config, FileId, HoverSubject, Rules, Severity, TextSize};

struct Program {
    analysis: Analysis,
    file: FileId,
    text: &'static str,
}

impl Program {
    fn line_of(&self, offset: TextSize) -> usize {
        self.text[..offset.into()].matches('\n').count()
    }

    fn declaration_line(&self, offset: TextSize) -> Option<usize> {
        let site = self.analysis.definitions(self.file, offset).unwrap().first()?.site;
        (site.file == self.file).then(|| self.line_of(site.range.start()))
    }

    fn cost(&self, offset: TextSize) -> Option<String> {
        let HoverSubject::Choice(choice) = self.analysis.hover(self.file, offset).unwrap()?.subject else {
            return None;
        };
        let parts: Vec<_> =
            choice.cost.0.iter().filter(|part| part.1 != 0).map(|(name, count)| format!("{count} {name}")).collect();
        Some(if parts.is_empty() { "nothing".to_owned() } else { parts.join(", ") })
    }

    fn errors(&self) -> BTreeMap<usize, Vec<(&'static str, String)>> {
        let mut errors = BTreeMap::<_, Vec<_>>::new();
        for error in
            self.analysis.diagnostics(self.file).unwrap().into_iter().filter(|it| it.severity == Severity::Error)
        {
            errors.entry(self.line_of(error.range.start())).or_default().push((error.code, error.message));
        }
        errors
    }
}

/// The first place where `token` stands on its own.
fn column_of(code: &str, token: &str) -> usize {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let stands_alone = |&(at, _): &(usize, &str)| {
        !token.starts_with(is_word) || !code[..at].ends_with(is_word) && !code[at + token.len()..].starts_with(is_word)
    };
    code.match_indices(token).find(stands_alone).unwrap_or_else(|| panic!("no `{token}` in `{code}`")).0
}

fn check(text: &'static str, rules: Rules) {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/rules/program.cfa"), Arc::from(text));
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    let program = Program { analysis: host.snapshot(), file, text };
    let (mut errors, mut faults, mut start, mut claims) = (program.errors(), Vec::new(), 0, 0);
    for (number, line) in text.split_inclusive('\n').enumerate() {
        let (code, comment) = line.split_once("// ").filter(|(code, _)| !code.trim().is_empty()).unwrap_or((line, ""));
        let offset = |token| TextSize::new((start + column_of(code, token)) as u32);
        let mut found = errors.remove(&number).unwrap_or_default();
        for claim in comment.split(';').map(str::trim).filter(|claim| !claim.is_empty() && !claim.starts_with('[')) {
            claims += 1;
            let (holds, actual) = match claim.splitn(3, ' ').collect::<Vec<_>>()[..] {
                ["error", code] => {
                    let codes: Vec<_> = found.drain(..).map(|(code, _)| code).collect();
                    (codes == [code], format!("{codes:?}"))
                }
                [token, "->", label] => {
                    let declared = program.declaration_line(offset(token)).and_then(|line| text.lines().nth(line));
                    (declared.is_some_and(|line| line.contains(&format!("[{label}]"))), format!("{declared:?}"))
                }
                [token, "costs", cost] => {
                    let actual = program.cost(offset(token));
                    (actual.as_deref() == Some(cost), format!("{actual:?}"))
                }
                _ => panic!("line {}: cannot read `{claim}`", number + 1),
            };
            if !holds {
                faults.push(format!("line {}: expected `{claim}`, found {actual}", number + 1));
            }
        }
        faults.extend(found.into_iter().map(|(code, message)| format!("line {}: false {code}: {message}", number + 1)));
        start += line.len();
    }
    assert!(claims > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! programs {
    ($folder:literal under $rules:expr; $($name:ident),* $(,)?) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!($folder, stringify!($name), ".cfa")), $rules);
        }
    )*};
}

programs! {
    "rules/" under Rules::Compiler;
    builtins, cases, gotos, operands, temporaries,
    calls, concurrency, declarations, dimensions, enumerations, exceptions, initializers, jumps, lifecycle, literals,
    loops, members, monitors, references, traits, tuples,
}

programs! { "rules/" under Rules::Compiler; constants, designators, sizes, storage }

mod proposal {
    use super::{Rules, check};

    programs! { "rules/proposal/" under Rules::Proposal; assertions, choices, declarations, paths }
}
