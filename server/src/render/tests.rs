//! The wording and layout of each format, from plain data.

use std::path::Path;

use annotate_snippets::Renderer;
use cfa_ide::*;
use expect_test::expect;

use super::hover::HoverWriter;
use super::markup::{Block, Markup, Span, sentence};
use super::sources::Sources;
use super::{account, diagnostic, json, sarif, words};

const SHAPES: &str = "void paint( int shade );\nvoid paint( double shade );\nvoid use() {\n\tpaint( 9L );\n}\n";

/// Gives the sources of one file, and a function that finds the last place where some text stands in it.
fn with_file<T>(text: &str, test: impl FnOnce(&Sources, &dyn Fn(&str) -> FileRange) -> T) -> T {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/no/such/shapes.cfa"), text.into());
    let find = |part: &str| {
        let start = text.rfind(part).unwrap() as u32;
        FileRange { file, range: TextRange::at(start.into(), TextSize::of(part)) }
    };
    test(&Sources { analysis: &host.snapshot(), base: Path::new("/no/such") }, &find)
}

fn cost(narrowing: i32, safe: i32) -> CostParts {
    let rest = ["sign", "vars", "spec", "reference"].map(|name| (name, 0));
    CostParts([[("unsafe", narrowing), ("implicit", 0), ("poly", 0), ("safe", safe)], rest].concat())
}

fn declared(signature: &str, site: Option<FileRange>) -> Declared {
    let author = if site.is_some() { Author::Written } else { Author::BuiltIn };
    Declared { signature: signature.into(), documentation: None, site, author }
}

fn argument(text: &str, types: &[&str], cost: CostParts) -> Argument {
    let conversion = types.iter().map(|&ty| ConversionStep { ty: ty.into(), site: None }).collect();
    Argument { text: text.into(), conversion, cost }
}

fn witness(assertion: &str, implied_by: Option<&str>, nested: Vec<Witness>) -> Witness {
    let declaration = declared(assertion, None);
    Witness { assertion: assertion.into(), implied_by: implied_by.map(Into::into), declaration, nested }
}

fn paint(find: &dyn Fn(&str) -> FileRange) -> Choice {
    Choice {
        chosen: declared("void paint( double shade )", Some(find("paint( double"))),
        overloads: 3,
        cost: cost(0, 13),
        arguments: vec![argument("9L", &["long", "double"], cost(0, 13))],
        bindings: Vec::new(),
        witnesses: Vec::new(),
        runner_up: Some(RunnerUp {
            declaration: declared("void paint( int shade )", Some(find("paint( int"))),
            reason: "narrows `long` → `int`, and 1 unsafe outranks any safe cost".into(),
        }),
    }
}

fn make_polymorphic(choice: &mut Choice) {
    choice.bindings = vec![("T".into(), "int".into())];
    let implied = ["void ?{}( int & )", "void ?{}( int &, int )", "void ^?{}( int & )", "int ?=?( int &, int )"];
    choice.witnesses = implied.map(|assertion| witness(assertion, Some("T"), Vec::new())).into();
    choice.witnesses.push(witness("int twice( int )", None, vec![witness("int ?+?( int, int )", None, Vec::new())]));
}

fn hover(markup: Markup, change: impl FnOnce(&mut Choice)) -> String {
    with_file(SHAPES, |sources, find| {
        let mut choice = paint(find);
        change(&mut choice);
        markup.write(&HoverWriter { sources, link: &|_| None }.blocks(&HoverSubject::Choice(Box::new(choice)), &[]))
    })
}

fn error(site: FileRange, message: &str) -> Diagnostic {
    let related = vec![Related { site, message: message.into() }];
    Diagnostic {
        range: site.range,
        code: "no-match",
        severity: Severity::Error,
        message: message.into(),
        related,
        in_header: None,
    }
}

#[test]
fn hover_on_a_call() {
    expect![[r#"
        ```cfa
        void paint( double shade )
        ```

        Chosen from 3 overloads · shapes.cfa:2

        Cost `(0, 0, 0, 13, 0, 0, 0, 0)`: 13 safe

        Next best: `void paint( int shade )` narrows `long` → `int`, and 1 unsafe outranks any safe cost.

        | Argument | Conversion | Cost |
        | --- | --- | --- |
        | `9L` | `long` → `double` | 13 safe |"#]]
    .assert_eq(&hover(Markup::Markdown, |_| {}));
}

#[test]
fn hover_in_plain_text_folds_the_lifecycle_witnesses() {
    expect![[r#"
        void paint( double shade )

        Chosen from 3 overloads · shapes.cfa:2

        Cost (0, 0, 0, 13, 0, 0, 0, 0): 13 safe

        Next best: void paint( int shade ) narrows long → int, and 1 unsafe outranks any safe cost.

        9L: long → double (13 safe)

        With T = int

        - int twice( int ) · built in
        - Constructors, destructor and assignment of T · built in"#]]
    .assert_eq(&hover(Markup::Plain, make_polymorphic));
}

#[test]
fn a_hover_stops_growing() {
    let lines = |count: usize| {
        let text = hover(Markup::Markdown, |choice| {
            choice.arguments = vec![argument(&"x + ".repeat(count), &vec!["int"; count], cost(0, 0)); count];
            choice.witnesses = vec![witness("int f( int )", None, Vec::new()); count];
            choice.bindings = vec![("T".into(), "int".into()); count];
            choice.chosen.documentation = Some("Words (1, 2, 3, 4).\n".repeat(count));
        });
        assert!(text.find("(0, 0, 0, 13") < text.find("(1, 2, 3, 4)"));
        (text.lines().count(), text.len())
    };
    assert_eq!(lines(200), lines(900));
}

#[test]
fn source_text_stays_text_in_markdown() {
    let code = |code: &str| vec![Span::Code(code.into())];
    let comment = ["# [a](b) <b>*c*</b> \x1b[1m", "1. https://example.org", "    - `d`"];
    let blocks = [
        Block::Code(vec!["char * s = \"```\";".into()]),
        Block::Paragraph(sentence("`void ?`km( int )` takes `3`km`, not <i> or `this")),
        Block::Table { head: ["a", "b", "c"], rows: vec![[code("sout | x"), code(r#""\|*x*""#), code("")]] },
        Block::Comment(comment.map(Into::into).into()),
    ];
    expect![[r#"
        ````cfa
        char * s = "```";
        ````

        `` void ?`km( int ) `` takes `` 3`km ``, not \<i\> or \`this

        | a | b | c |
        | --- | --- | --- |
        | `sout \| x` | "\\\|\*x\*" |  |

        ---

        \# \[a\](b) \<b\>\*c\*\</b\> ␛\[1m  
        1\. https\://example.org  
        \- \`d\`"#]]
    .assert_eq(&Markup::Markdown.write(&blocks));
}

#[test]
fn account_as_text() {
    let text = with_file(SHAPES, |sources, find| {
        let mut choice = paint(find);
        let loser = choice.runner_up.clone().unwrap();
        let leaf = Account {
            range: find("9L").range,
            focus: find("9L").range,
            text: "9L".into(),
            ty: None,
            choice: None,
            candidates: Vec::new(),
            folded: Vec::new(),
            operands: Vec::new(),
        };
        let candidate = |declaration, standing, cost, reason| Candidate { declaration, standing, cost, reason };
        make_polymorphic(&mut choice);
        let call = Account {
            range: find("paint( 9L )").range,
            focus: find("paint").range,
            text: "paint( 9L )".into(),
            ty: Some("void".into()),
            candidates: vec![
                candidate(choice.chosen.clone(), Standing::Chosen, Some(cost(0, 13)), String::new()),
                candidate(loser.declaration, Standing::Lost, Some(cost(1, 0)), loser.reason),
            ],
            choice: Some(choice),
            folded: vec![("take 2 arguments".into(), 12)],
            operands: vec![leaf],
        };
        account::text(find("9L").file, &[call], sources, &Renderer::plain())
    });
    expect![[r#"
        `paint( 9L )` has type `void`
         --> shapes.cfa:4:2
          |
        4 |     paint( 9L );
          |     ^^^^^------
          |     |
          |     void paint( double shade )
        Chosen from 3 overloads · shapes.cfa:2
        Cost (0, 0, 0, 13, 0, 0, 0, 0): 13 safe
        Arguments
          9L: long → double · 13 safe
        With T = int
        Assertions
          ├─ int twice( int ) · built in
          │  └─ int ?+?( int, int ) · built in
          └─ constructors, destructor and assignment of T · built in
        Candidates
          chosen    void paint( double shade ) · shapes.cfa:2
                      cost (0, 0, 0, 13, 0, 0, 0, 0): 13 safe
          lost      void paint( int shade ) · shapes.cfa:1
                      cost (1, 0, 0, 0, 0, 0, 0, 0): 1 unsafe
                      narrows `long` → `int`, and 1 unsafe outranks any safe cost
          12 more   take 2 arguments
        │
        │ `9L` does not resolve
        │  --> shapes.cfa:4:9
        │   |
        │ 4 |     paint( 9L );
        │   |            ^^
    "#]]
    .assert_eq(&text);
}

#[test]
fn a_diagnostic_shows_control_characters_and_any_line_ending() {
    let text = with_file("int a;\rint b;\r\n/* \x1b[2J\u{9b}\u{202e} */ f( 1 );\r", |sources, find| {
        diagnostic::text(find("f(").file, &error(find("f( 1 )"), "no `f` \x07fits\nsecond line"), sources)
    });
    expect![[r#"
        error[no-match]: no `f` ␇fits
         --> shapes.cfa:3:14
          |
        3 | /* ␛[2J�� */ f( 1 );
          |              ^^^^^^
          |
          = second line
        note: no `f` ␇fits second line
         --> shapes.cfa:3:14
          |
        3 | /* ␛[2J�� */ f( 1 );
          |              ^^^^^^"#]]
    .assert_eq(&anstream::adapter::strip_str(&text).to_string());
}

#[test]
fn a_diagnostic_on_a_huge_line_is_short_and_keeps_its_column() {
    let text = with_file(&format!("{0}bad{0}", "é + ".repeat(100_000)), |sources, find| {
        diagnostic::text(find("bad").file, &error(find("bad"), &"long ".repeat(100_000)), sources)
    });
    assert!(text.len() < 4000 && text.contains("shapes.cfa:1:400001"), "{text}");
}

#[test]
fn every_range_can_be_shown() {
    let text = "é\r\n\n\t😀\rx\n";
    with_file(text, |sources, find| {
        let file = find("x").file;
        for (start, end) in (0..=text.len() as u32 + 1).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let site = FileRange { file, range: TextRange::new(start.into(), end.into()) };
            assert!(diagnostic::text(file, &error(site, "here"), sources).contains("shapes.cfa:"));
        }
    });
}

#[test]
fn sarif_and_json_carry_no_markup_or_control_character() {
    let result =
        with_file(SHAPES, |sources, find| sarif::result(find("9L").file, &error(find("9L"), "{0} [a](b)"), sources));
    assert_eq!(result["message"]["text"], "{{0}} [a] (b)");
    assert_eq!(json::to_line(&"\x1b\u{9b}é".into()), "\"\\u001b\\u009bé\"\n");
    assert_eq!(words::cost_parts(&cost(1, 2)), "1 unsafe, 2 safe");
}
