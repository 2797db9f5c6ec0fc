mod errors;
mod grammar;
mod limits;
mod names;
mod reuse;

use std::sync::Arc;

use expect_test::Expect;

use super::*;
use crate::ast::View;
use crate::preprocessor::{Found, Host, NotFound, Preprocessed, Search, preprocess};
use crate::{FileId, Lexed, Node, SyntaxKind};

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

fn parse_with(text: &str, names: TypeNames) -> Parse {
    parse_after(text, names, &Precedent::default())
}

/// Also checks that the tree gives back the text.
fn parse_after(text: &str, names: TypeNames, precedent: &Precedent) -> Parse {
    let expanded = expand(text);
    let parse = parse(text, expanded.tokens, expanded.covers, names, precedent, |_, names| names.clone());
    assert_eq!(parse.written_text().as_deref(), Some(text));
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

#[test]
fn expansions_are_extra_leaves_of_the_lossless_tree() {
    let parse = parse_text("#define TWICE( x ) x + x\nint ?+?( S ) /* sum */ = TWICE( 1 );\n");
    let leaves = parse.syntax().unwrap().descendants_with_tokens().filter_map(|element| element.into_token());
    let shown: Vec<_> = leaves
        .filter(|leaf| leaf.kind() != SyntaxKind::Whitespace)
        .map(|leaf| format!("{:?} {:?}\n", leaf.kind(), leaf.text()))
        .collect();
    expect_test::expect![[r##"
        Directive "#define TWICE( x ) x + x"
        IntKw "int"
        Identifier "?+?"
        LParen "("
        Identifier "S"
        RParen ")"
        Comment "/* sum */"
        Eq "="
        MacroCall "TWICE( 1 )"
        Expansion "1"
        Expansion "+"
        Expansion "1"
        Semicolon ";"
    "##]]
    .assert_eq(&shown.concat());
}
