//! The names of parameters, and the extent of a conversion.

use serde_json::json;

use crate::support::{Session, offset_of, position_of, text_of};

const DECLARATIONS: &str = "\
void box( int width, int height ), label( char * text, int size ), narrow( short );
void log( int __level, char * format, ... ), spread( int first, int second, int third );
void later( int, int ); void later( int row, int column ) {}
struct Pen { int width; }; void ?{}( Pen & pen, int width ), ?{}( Pen & pen, int width, char tip );
#define TWICE( x ) x; x
#define SQUARE( n ) box( n, n )
#define SUM( a, b ) a + b
";

/// A line with its hints between `«` and `»`.
fn hinted(session: &mut Session, line: &str) -> String {
    let head = format!("{DECLARATIONS}void use( int a, int b, char * s, Pen pen, [int, int] t ) {{\n");
    let mut text = format!("{head}{line}\n}}");
    session.retype(&text);
    let hints =
        session.client.over("textDocument/inlayHint", &session.uri, position_of(&head, ""), position_of(&text, ""));
    for hint in hints.as_array().unwrap().iter().rev() {
        text.insert_str(offset_of(&text, &hint["position"]), &format!("«{}»", text_of(&hint["label"])));
    }
    text[head.len()..text.len() - 2].to_owned()
}

/// Checks lines that are written with their hints.
fn check(session: &mut Session, lines: &[&str]) {
    for &line in lines {
        let plain: String = line.split(['«', '»']).step_by(2).collect();
        assert_eq!(hinted(session, &plain), line);
    }
}

#[test]
fn a_parameter_is_named_at_a_literal_or_where_arguments_could_be_swapped() {
    let mut session = Session::new("", &[]);
    check(
        &mut session,
        &[
            "box( «width:»3, «height:»-4 );",
            "box( «width:»a, «height:»(b + 1) );",
            "label( s, a );",
            "#define NULL ((char *)0)\n#define BIG 9\nlabel( «text:»NULL, BIG );",
            "label( «text:»\"hi\", a );",
            "box( pen.width, «height:»a );",
            "int max_height = 1; box( /* width= */ 3, max_height );",
            "log( «level:»2, \"%d\", 1 );",
            "spread( «first:»1, t );",
            "later( «row:»1, «column:»2 );",
            "Pen p{ «width:»1, «tip:»'c' }, q = { «width:»2 }, r = 3;",
            "TWICE( box( «width:»1, «height:»2 ) ); SQUARE( 3 );",
        ],
    );
    session.client.configure(json!({ "inlayHints": { "parameterNames": false } }));
    check(&mut session, &["box( 3, 4 );"]);
}

#[test]
fn a_conversion_of_more_than_a_postfix_expression_is_put_in_parentheses() {
    check(
        &mut Session::new("", &[]),
        &[
            "narrow( pen.width«→ short» );",
            "narrow( a++«→ short» );",
            "narrow( «(»a + b«) → short» );",
            "narrow( «(»-a«) → short» );",
            "narrow( «(»(long)a«) → short» );",
            "narrow( «(»a ? a : b«) → short» );",
            "narrow( SUM( a, b )«→ short» );",
            "TWICE( narrow( «(»a * b«) → short» ) );",
            "label( s, «(»a * 1.5«) → int» ); box( «width:»«(»a * 1.5«) → int», «height:»b );",
        ],
    );
}
