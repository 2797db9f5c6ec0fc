//! Forms that the parser can read and the compiler rejects, each beside one that it accepts.

use super::*;

const TYPES: &str = "typedef int T; struct S; enum E { A };";

/// Each row is a rejected form, a part of its one message, and an accepted form.
#[track_caller]
fn check_rows(rows: &[[&str; 3]], place: fn(&str) -> String) {
    for [rejected, phrase, accepted] in rows {
        let text = format!("{TYPES} {} void last() {{ kept; }}", place(rejected));
        let parse = parse_text(&text);
        let shown = problems(&text, &parse);
        assert!(shown.lines().count() == 1 && shown.contains(phrase), "{rejected}\n{shown}");
        assert_eq!(lines(last_body(&parse)), "ExprStmt(NameExpr(kept) ;)\n", "{rejected}");

        let text = format!("{TYPES} {}", place(accepted));
        assert_eq!(problems(&text, &parse_text(&text)), "", "{accepted}");
    }
}

fn in_function(statements: &str) -> String {
    format!("void test() {{ {statements} }}")
}

#[test]
#[rustfmt::skip]
fn prefix_types() {
    check_rows(&[
        ["void f( [int, int] a );", "a tuple can be a parameter only", "[void] f( [int, int] a );"],
        ["[int] f( int h( [int] a ) );", "a tuple can be a parameter only", "[int] f( [int] h( [int] a ) );"],
        ["void f( & int a );", "backwards", "[] f( & int a );"],
        ["* int f( void );", "backwards", "[* int] f( void );"],
        ["* int a[3];", "only a name", "[3] * int a;"],
        ["[int, int] * a;", "only a name", "* [int, int] a;"],
        ["[int a, int b] c;", "names only", "[int a, int b] c();"],
        ["[] a;", "function's result", "[] a();"],
        ["const [int, int] a;", "each element", "[const int, const int] a;"],
        ["[int, int] static a;", "goes before", "static [int, int] a;"],
        ["[int] f( int ) = void;", "cannot be deleted", "int f( int ) = void;"],
        ["struct Q { * int a : 3; };", "bit-field", "struct Q { * int a; };"],
    ], str::to_owned);
}

#[test]
#[rustfmt::skip]
fn declarations() {
    check_rows(&[
        ["_Alignas( 16 ) int a;", "aligned", "__attribute__(( aligned( 16 ) )) int a;"],
        ["_Atomic( int ) a;", "qualifier", "_Atomic int a;"],
        ["struct S __attribute__(( unused )) a;", "attribute", "S __attribute__(( unused )) a;"],
        ["int __attribute__(( unused )) const a;", "attribute", "int const __attribute__(( unused )) a;"],
        ["struct Q { int a : 3 __attribute__(( packed )); };", "before the `:`",
            "struct Q { int a __attribute__(( packed )) : 3; };"],
        ["enum Q { C __attribute__(( unused )) };", "enumerator", "enum Q { C } __attribute__(( unused ));"],
        ["enum( const int ) Q { C = 1 };", "constant already", "enum( const char * ) Q { C = 0 };"],
        ["enum { C } a;", "a type with a name", "static enum { C } a;"],
        ["struct { int a; } b, * c;", "a type with a name", "struct { int a; } * c, b;"],
        ["struct Q { int f( int ); };", "cannot be a function", "struct Q { int (*f)( int ); };"],
        ["void f( struct Q { int a; } ( int ) );", "define it above", "void f( struct S ( * )( int ) );"],
        ["typedef int P = 3;", "ends with its name", "typedef int P;"],
        ["int f() = 3;", "initializer", "int (*f)() = 0;"],
        ["int a[const 3];", "parameter", "void f( int a[const 3] );"],
        ["void f( int a[E] );", "countof( E )", "int a[E];"],
        ["S & mutex a;", "parameter", "void f( S & mutex a );"],
        ["void f( S & const mutex a );", "straight between", "void f( const S & mutex a );"],
        ["int f( a ) int b; {}", "parameter list", "int f( a, b ) int b; {}"],
        ["forall( X & ) X * a;", "polymorphic", "forall( X & ) X * a( X * );"],
        ["forall( [N] ) void f( int N );", "dimension", "forall( [N] ) void f( int a[N] );"],
        ["forall( X | { static X f( X ); } ) void h();", "`static`", "forall( X | { X f( X ); } ) static void h();"],
        ["forall( X ) trait t { X a = 0; };", "no more", "forall( X ) trait t { X a; };"],
        ["static forall( X ) trait t {};", "`static`", "__attribute__(( unused ));"],
    ], str::to_owned);
}

#[test]
#[rustfmt::skip]
fn statements() {
    check_rows(&[
        ["__builtin_offsetof( S, in.b );", "one member", "__builtin_offsetof( S, in );"],
        ["__builtin_va_arg( x, int );", "va_arg", "__builtin_va_end( x );"],
        ["p->T;", "(*p).T", "(*p).T;"],
        ["S a = { .T = 1 };", "names a type", "S a = { .a = 1, };"],
        ["s{ 1, };", "comma", "S a{ 1, };"],
        ["++(int)x;", "parentheses", "++((int)x);"],
        ["x; __label__ l; l: ;", "first", "__label__ k; __label__ l; l: ;"],
        ["for ( i; 0 ~== 9 ~ 3 );", "step", "for ( (i); 0 ~ 9 ~ 3 );"],
        ["for ( __extension__ int i;; );", "cannot start", "for ( _Static_assert( 1 );; );"],
        [r#"asm inline ( "" );"#, "in that order", r#"asm volatile ( "" : "=r"( x ) :: "a", "b" );"#],
        [r#"asm goto ( "" : "=r"( x ) ::: l );"#, "outputs", r#"asm goto ( "" :: "r"( x ) :: l );"#],
        ["waitfor( g ); and waitfor( g );", "write `or`", "waituntil( g ) waitfor( g ); and waituntil( g );"],
        ["waitfor( g ); or timeout( 1 ); or waitfor( g );", "only `else`",
            "waitfor( g ); or waitfor( g ); or timeout( 1 );"],
        ["waituntil( g ); or timeout( 1 );", "time limit", "waituntil( g ); or waituntil( timeout( 1 ) );"],
        ["waituntil( g ); or waitfor( g );", "joined", "waituntil( g ) waitfor( g ); or waitfor( g );"],
    ], in_function);
}

#[test]
#[rustfmt::skip]
fn literals() {
    check_rows(&[
        ["0lul;", "integer constant", "0ull;"],
        ["0lL;", "integer constant", "0uLL;"],
        ["0lu8;", "integer constant", "0l8u;"],
        ["1_;", "between digits", "1__0_u;"],
        ["0x1.8;", "exponent", "0x_.8_p_-1_f;"],
        ["0b1e3;", "binary", "0b_1_0;"],
        ["1.0f80;", "floating-point", "1.0w;"],
        ["'';", "empty", r"'\'';"],
        [r#""\E";"#, "escape sequence", r#"L"\E"; '\E'; "\e\\E";"#],
        [r#""\xg";"#, "hexadecimal digits", r#""\x_f";"#],
        [r#""c:\users";"#, "4 hexadecimal", r#""\u00_e9";"#],
        [r#""\u0041";"#, "U+0041", r#""\u0024";"#],
        [r#"u"a" L"b";"#, "joined", r#""a" L"b" L"c";"#],
    ], in_function);
}
