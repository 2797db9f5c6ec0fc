mod errors;
mod gaps;
mod grammar;
mod limits;
mod names;
mod tree;

use std::sync::Arc;

use expect_test::Expect;

use super::*;
use crate::ast::View;
use crate::preprocessor::{Found, Host, NotFound, Preprocessed, Search, preprocess};
use crate::{FileId, Lexed, SyntaxKind};

struct OneFile(Arc<Lexed>);

impl Host for OneFile {
    fn find(&mut self, _: &Search<'_>) -> Result<Found, NotFound> {
        Err(NotFound::Missing)
    }

    fn lexed(&mut self, _: FileId) -> Arc<Lexed> {
        Arc::clone(&self.0)
    }

    fn file_name(&mut self, _: FileId) -> String {
        "main.cfa".to_owned()
    }
}

fn expand(text: &str) -> Preprocessed {
    let lexed = Arc::new(Lexed::new(text.into()));
    preprocess(&mut OneFile(Arc::clone(&lexed)), FileId(0), lexed, Arc::default())
}

/// Also checks that the tree gives back the text.
fn parse_with(text: &str, names: TypeNames) -> Parse {
    let expanded = expand(text);
    let parse = parse(text, &expanded.tokens, &expanded.raw_trivia, names, |_, names| names.clone());
    assert_eq!(parse.written_text(), text);
    parse
}

fn parse_text(text: &str) -> Parse {
    parse_with(text, TypeNames::default())
}

/// A line for each problem.
fn problems(text: &str, parse: &Parse) -> String {
    let lines = parse.problems().iter().map(|Problem { kind, site, message }| {
        let line = text[..usize::from(site.range.start())].matches('\n').count() + 1;
        format!("{line}: {kind:?} at `{}`: {message}\n", &text[site.range])
    });
    lines.collect()
}

fn lines<'t>(nodes: impl Iterator<Item = Node<'t>>) -> String {
    nodes.map(|node| format!("{node:?}\n")).collect()
}

/// The statements of the last item, which is a function.
fn last_body(parse: &Parse) -> impl Iterator<Item = Node<'_>> {
    let Some(ast::Item::Group(function)) = parse.root().items().last() else { panic!("no function") };
    function.body().and_then(ast::FunctionBody::block).expect("a body").node().children()
}

/// Shows the statements of a function with this body, which follows the type names `T` and `G( ... )`.
#[track_caller]
fn check_statements(body: &str, expect: Expect) {
    let text = format!("typedef int T; forall( U ) struct G; void test() {{ {body}\n}}");
    let parse = parse_text(&text);
    expect.assert_eq(&(lines(last_body(&parse)) + &problems(&text, &parse)));
}

#[track_caller]
fn check_problems(text: &str, expect: Expect) {
    expect.assert_eq(&problems(text, &parse_text(text)));
}
