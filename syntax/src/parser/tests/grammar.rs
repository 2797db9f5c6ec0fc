use expect_test::expect;

use super::*;

pub const TOUR: &str = include_str!("tour.cfa");

#[test]
fn the_whole_grammar_parses() {
    assert_eq!(problems(TOUR, &parse_text(TOUR)), "");
}

#[test]
fn precedence_and_associativity() {
    check_statements(
        "a = b += c | d << -e \\ f \\ g * h; a ? b, c : d ?: e && f || g;",
        expect![[r#"
        ExprStmt(BinaryExpr(NameExpr(a) = BinaryExpr(NameExpr(b) += BinaryExpr(NameExpr(c) | BinaryExpr(NameExpr(d) << BinaryExpr(BinaryExpr(BinaryExpr(PrefixExpr(- NameExpr(e)) \ NameExpr(f)) \ NameExpr(g)) * NameExpr(h)))))) ;)
        ExprStmt(ConditionalExpr(NameExpr(a) ? BinaryExpr(NameExpr(b) , NameExpr(c)) : ConditionalExpr(NameExpr(d) ? : BinaryExpr(BinaryExpr(NameExpr(e) && NameExpr(f)) || NameExpr(g)))) ;)
    "#]],
    );
}

#[test]
fn unspaced_tokens_join() {
    check_statements(
        "*?*?( a ); ?[?]; ^?{}; -?; ?`km; ``int; a \\= b; a ? -b : c; i ++ ? j : k;",
        expect![[r#"
        ExprStmt(PrefixExpr(* CallExpr(NameExpr(?*?) ( NameExpr(a) ))) ;)
        ExprStmt(NameExpr(?[?]) ;)
        ExprStmt(NameExpr(^?{}) ;)
        ExprStmt(NameExpr(-?) ;)
        ExprStmt(NameExpr(?`km) ;)
        ExprStmt(NameExpr(int) ;)
        ExprStmt(BinaryExpr(NameExpr(a) \= NameExpr(b)) ;)
        ExprStmt(ConditionalExpr(NameExpr(a) ? PrefixExpr(- NameExpr(b)) : NameExpr(c)) ;)
        ExprStmt(ConditionalExpr(PostfixExpr(NameExpr(i) ++) ? NameExpr(j) : NameExpr(k)) ;)
    "#]],
    );
}

#[test]
fn a_type_name_changes_the_parse() {
    check_statements(
        "T * a; b * c; (T) - d; (e) - f; G( 3 ) g; h( 3 ); T.x; sizeof( T ){ 1 }.y;",
        expect![[r#"
        Declaration(Specifiers(NamedType(Name(T))) InitDeclarator(Declarator(Pointer(*) Name(a))) ;)
        ExprStmt(BinaryExpr(NameExpr(b) * NameExpr(c)) ;)
        ExprStmt(CastExpr(( TypeName(Specifiers(NamedType(Name(T)))) ) PrefixExpr(- NameExpr(d))) ;)
        ExprStmt(BinaryExpr(ParenExpr(( NameExpr(e) )) - NameExpr(f)) ;)
        Declaration(Specifiers(NamedType(Name(G) TypeArguments(( LiteralExpr(3) )))) InitDeclarator(Declarator(Name(g))) ;)
        ExprStmt(CallExpr(NameExpr(h) ( LiteralExpr(3) )) ;)
        ExprStmt(QualifiedExpr(NamedType(Name(T)) . Name(x)) ;)
        ExprStmt(MeasureExpr(sizeof MemberExpr(CompoundLiteralExpr(( TypeName(Specifiers(NamedType(Name(T)))) ) InitializerList({ LiteralExpr(1) })) . Name(y))) ;)
    "#]],
    );
}

#[test]
fn brackets_start_a_type_or_a_tuple() {
    check_statements(
        "[a, b] = c; [T, T] d; [3] T e; [] f(); * T g; * h;",
        expect![[r#"
        ExprStmt(BinaryExpr(TupleExpr([ NameExpr(a) , NameExpr(b) ]) = NameExpr(c)) ;)
        Declaration(Specifiers(TupleType([ Parameter(Specifiers(NamedType(Name(T)))) , Parameter(Specifiers(NamedType(Name(T)))) ])) InitDeclarator(Declarator(Name(d))) ;)
        Declaration(Specifiers(ArrayType(Dimension([ LiteralExpr(3) ]) Specifiers(NamedType(Name(T))))) InitDeclarator(Declarator(Name(e))) ;)
        Declaration(Specifiers(TupleType([ ])) InitDeclarator(Declarator(Name(f) ParameterList(( )))) ;)
        Declaration(Specifiers(PointerType(* Specifiers(NamedType(Name(T))))) InitDeclarator(Declarator(Name(g))) ;)
        ExprStmt(PrefixExpr(* NameExpr(h)) ;)
    "#]],
    );
}

#[test]
fn unknown_types_still_declare() {
    check_statements(
        "Foo a; Foo( int ) b; Foo * c = (Foo *)d; Foo (*e)( int ); (Foo)f;",
        expect![[r#"
        Declaration(Specifiers(NamedType(Name(Foo))) InitDeclarator(Declarator(Name(a))) ;)
        Declaration(Specifiers(NamedType(Name(Foo) TypeArguments(( TypeName(Specifiers(int)) )))) InitDeclarator(Declarator(Name(b))) ;)
        Declaration(Specifiers(NamedType(Name(Foo))) InitDeclarator(Declarator(Pointer(*) Name(c)) Initialization(= CastExpr(( TypeName(Specifiers(NamedType(Name(Foo))) Declarator(Pointer(*))) ) NameExpr(d)))) ;)
        Declaration(Specifiers(NamedType(Name(Foo))) InitDeclarator(Declarator(( Declarator(Pointer(*) Name(e)) ) ParameterList(( Parameter(Specifiers(int)) )))) ;)
        ExprStmt(CastExpr(( TypeName(Specifiers(NamedType(Name(Foo)))) ) NameExpr(f)) ;)
    "#]],
    );
}

#[test]
fn loop_controls() {
    check_statements(
        "for ( ~5 ); for ( i; -~= 5 ); for ( T i; 1 ~ @ ~ 2 : e; T ); for ( i; j; );",
        expect![[r#"
        ForStmt(for ( RangeControl(RangeHigh(PrefixExpr(~ LiteralExpr(5)))) ) EmptyStmt(;))
        ForStmt(for ( RangeControl(LoopStart(NameExpr(i)) ; -~= RangeHigh(LiteralExpr(5))) ) EmptyStmt(;))
        ForStmt(for ( RangeControl(LoopStart(Declaration(Specifiers(NamedType(Name(T))) InitDeclarator(Declarator(Name(i))))) ; RangeLow(LiteralExpr(1)) ~ RangeHigh(@) ~ LoopStep(LiteralExpr(2))) : EnumControl(LoopStart(NameExpr(e)) ; TypeName(Specifiers(NamedType(Name(T))))) ) EmptyStmt(;))
        ForStmt(for ( ClassicControl(LoopStart(NameExpr(i)) ; LoopTest(NameExpr(j)) ;) ) EmptyStmt(;))
    "#]],
    );
}

#[test]
fn a_header_skips_function_bodies() {
    let tokens = expand("int f( S s ) with( s ) { typedef int Local; ) } typedef int After;").tokens;
    let parse = parse_header(&tokens, TypeNames::default(), &[]);
    assert_eq!(parse.problems(), []);
    expect![[r#"
        Declaration(Specifiers(int) InitDeclarator(Declarator(Name(f) ParameterList(( Parameter(Specifiers(NamedType(Name(S))) Declarator(Name(s))) )))) FunctionBody(with ( s ) { typedef int Local ; ) }))
        Declaration(Specifiers(typedef int) InitDeclarator(Declarator(Name(After))) ;)
    "#]].assert_eq(&lines(parse.root().items().map(View::node)));
}
