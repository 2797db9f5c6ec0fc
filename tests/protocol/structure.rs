//! Symbols, semantic tokens, and ranges to fold and select.

use serde_json::{Value, json};

use crate::support::{Session, each, text_of};

const TEXT: &str = "\
#include \"a.hfa\"
#include \"b.hfa\"
// Two lines
// of comment.
#define LIMIT 3
struct Point { int x, y; };
enum Colour { Red };
forall( T & ) trait Shape { void draw( T & ); };
#if LIMIT > 5
int unused;
#endif
const int origin = 0;
Point ?+?( Point a, Point b );
int area( Point p ) {
    int local = ( p + p ).x * LIMIT;
    return local + Red;
}
";
const HEADERS: &[(&str, &str)] = &[("a.hfa", ""), ("b.hfa", "")];

fn tree(symbols: &Value) -> String {
    let describe = |it: &Value| match tree(&it["children"]) {
        children if children.is_empty() => format!("{}:{}", text_of(&it["name"]), it["kind"]),
        children => format!("{}:{}( {children} )", text_of(&it["name"]), it["kind"]),
    };
    each(symbols, describe).join(" ")
}

#[test]
fn document_symbols_nest_for_a_client_that_can_show_it() {
    let declared = json!({ "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [23] } });
    let mut session = Session::starting(TEXT, HEADERS, |start| start.declare("textDocument.documentSymbol", declared));
    let symbols = session.ask("documentSymbol", "");
    assert_eq!(
        tree(&symbols),
        "LIMIT:14 Point:23( x:8 y:8 ) Colour:10( Red:22 ) Shape:11( draw:12 ) origin:13 ?+?:25 area:12"
    );
    assert_eq!(symbols[6]["detail"], "int area( Point p )");
    assert_eq!([&symbols[6]["range"]["start"]["line"], &symbols[6]["range"]["end"]["line"]], [13, 16]);

    let flat = Session::new(TEXT, HEADERS).ask("documentSymbol", "");
    assert_eq!(tree(&flat), "LIMIT:14 Point:5 x:8 y:8 Colour:10 Red:14 Shape:11 draw:12 origin:13 ?+?:12 area:12");
    assert_eq!(flat[2]["containerName"], "Point");
}

/// Each token as `text:type`, with a mark for each modifier.
fn decode(program: &str, tokens: &Value, legend: &Value) -> String {
    let numbers = each(&tokens["data"], |it| it.as_u64().unwrap() as usize);
    let (mut line, mut column) = (0, 0);
    let describe = |token: &[usize]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let text = &program.lines().nth(line).unwrap()[column..column + token[2]];
        format!("{text}:{}{}", text_of(&legend["tokenTypes"][token[3]]), ["", "!", "=", "!="][token[4]])
    };
    numbers.chunks(5).map(describe).collect::<Vec<_>>().join(" ")
}

#[test]
fn semantic_tokens_use_the_types_that_the_client_knows_and_dim_what_is_skipped() {
    let declared = json!({
        "requests": { "full": true, "range": true },
        "formats": ["relative"],
        "tokenTypes": ["macro", "struct", "property", "comment", "variable", "parameter", "function", "operator"],
        "tokenModifiers": ["readonly", "declaration"],
    });
    let mut session = Session::starting(TEXT, HEADERS, |start| start.declare("textDocument.semanticTokens", declared));
    let legend = session.client.offered["semanticTokensProvider"]["legend"].clone();
    assert_eq!(
        decode(TEXT, &session.ask("semanticTokens/full", ""), &legend),
        "LIMIT:macro! Point:struct! x:property! y:property! draw:function! LIMIT:macro int unused;:comment \
         origin:variable!= Point:struct ?+?:operator! Point:struct a:parameter! Point:struct b:parameter! \
         area:function! Point:struct p:parameter! local:variable! p:parameter +:operator p:parameter x:property \
         LIMIT:macro local:variable"
    );
    let [start, end] = [15, 16].map(|line| json!({ "line": line, "character": 0 }));
    let part = session.client.over("textDocument/semanticTokens/range", &session.uri, start, end);
    assert_eq!(decode(TEXT, &part, &legend), "local:variable");
    assert_eq!(Session::new("", &[]).client.offered["semanticTokensProvider"], Value::Null);
}

#[test]
fn blocks_comments_includes_and_branches_fold() {
    let describe = |it: &Value| format!("{}-{} {}", it["startLine"], it["endLine"], it["kind"].as_str().unwrap_or(""));
    let folds = Session::new(TEXT, HEADERS).ask("foldingRange", "");
    assert_eq!(each(&folds, describe), ["0-1 imports", "2-3 comment", "8-9 ", "13-15 "]);
    let mut limited =
        Session::starting(TEXT, HEADERS, |it| it.declare("textDocument.foldingRange.rangeLimit", json!(1)));
    assert_eq!(each(&limited.ask("foldingRange", ""), describe), ["0-1 imports"]);
}

#[test]
fn a_selection_grows_by_the_tree() {
    let mut session = Session::new(TEXT, HEADERS);
    let mut params = session.params("p + p");
    params["positions"] = json!([params["position"]]);
    let found = session.client.request("textDocument/selectionRange", params);
    let steps = std::iter::successors(Some(&found[0]), |step| step.get("parent"));
    let texts: Vec<String> = steps.map(|step| session.covered(&json!(session.uri), &step["range"])).collect();
    assert_eq!(texts[..5], ["p", "p + p", "( p + p )", "( p + p ).x", "( p + p ).x * LIMIT"]);
    assert_eq!(texts.last().unwrap(), TEXT);
}

#[test]
fn the_directives_of_a_format_are_coloured() {
    let text = r#"int printf( const char *, ... ), sscanf( const char *, const char *, ... ), other( const char *, ... );
        void note( int, const char *, ... ) __attribute__(( format( printf, 2, 3 ) ));
        #define WIDE "lu"
        void f( char * s ) {
            printf( "%-5d%% of %s %y", 1, "%c" ); other( "%x", 1 );
            sscanf( "%o", "%[^%]", s ); note( 1, "%" WIDE " %.*f", 1lu, 2, 3. );
            printf( "%e", half_typ
        }"#;
    let declared = json!({ "requests": {}, "formats": ["relative"], "tokenTypes": ["regexp"], "tokenModifiers": [] });
    let mut session = Session::starting(text, &[], |start| start.declare("textDocument.semanticTokens", declared));
    let legend = session.client.offered["semanticTokensProvider"]["legend"].clone();
    let found = decode(text, &session.ask("semanticTokens/full", ""), &legend);
    assert_eq!(found.replace(":regexp", ""), "%-5d %% %s %[^%] % %.*f %e");
}
