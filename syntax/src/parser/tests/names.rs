use super::*;
use crate::{FileRange, Origin, TextRange, TokenKind, sym};

/// Whether `X * p;` declares, in a function after `before`.
fn is_type_after(before: &str, names: TypeNames) -> bool {
    let parse = parse_with(&format!("{before} void test() {{ X * p; }}"), names);
    last_body(&parse).map(Node::kind).eq([SyntaxKind::Declaration])
}

#[test]
fn scopes_of_type_names() {
    let cases = [
        ("typedef int X;", true),
        ("struct X * f();", true),
        ("enum X { A };", true),
        ("struct S { struct X {} x; };", true),
        ("forall( T ) { struct X; }", true),
        ("struct X; void f( int X ) { { int X; } }", true),
        ("void f() { typedef int X; }", false),
        ("forall( X ) void f( X );", false),
        ("forall( X ) { void f( X ); }", false),
        ("struct X; int X();  struct X x;", false),
        ("struct X; struct S { int X; };", false),
    ];
    for (before, is_type) in cases {
        assert_eq!(is_type_after(before, TypeNames::default()), is_type, "{before}");
    }
}

#[test]
fn tables_are_equal_when_their_names_are() {
    let names = |text| parse_text(text).names().clone();
    assert_eq!(names("struct A; typedef int B;"), names("typedef char B; int f() { struct C; } union A {};"));
    assert_ne!(names("struct A;"), names("forall( T ) struct A;"));
    assert_ne!(names(""), TypeNames::proposal());
}

#[test]
fn a_header_sees_the_block_around_it_and_its_names_outlive_that() {
    let mut tokens = expand("forall( X ) { here } G( int ) g;").tokens;
    let site = FileRange { file: FileId(0), range: TextRange::default() };
    let include = tokens.iter_mut().find(|token| token.text == sym!("here")).unwrap();
    *include = Token { kind: TokenKind::Header, origin: Origin::Included, site, ..*include };
    let header = expand("struct G { X * p; };").tokens;
    let mut calls = Vec::new();
    let main = parse("", &tokens, &[], TypeNames::default(), |number, names| {
        calls.push((number, is_type_after("", names.clone())));
        parse_header(&header, names.clone(), &[]).names().clone()
    });
    assert_eq!(calls, [(0, true)]);
    assert_eq!(main.names(), parse_text("forall( T ) struct G;").names());
}
