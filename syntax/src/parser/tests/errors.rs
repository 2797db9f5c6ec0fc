use expect_test::expect;

use super::*;

#[test]
fn a_half_typed_line_costs_only_itself() {
    let half_typed = [
        "f( a, ",
        "f(",
        "f( g( a ",
        "s.",
        "p->",
        "T.",
        "a +",
        "a = b",
        "a[ 1",
        "x{ 1,",
        "int",
        "int x =",
        "T * p = f(",
        "int a[] = { 1, 2,",
        "G( int",
        "a ? b",
        "(T)",
        "3`",
        "return a +",
        "a b c )",
        ") ]",
        "else",
        "sout | \"x\" |",
        "struct { int x; }",
        "for ( i; 0 ~",
        "if ( a <",
        "while ( f( a )",
        "^a",
        "goto",
    ];
    for line in half_typed {
        let text = format!(
            "typedef int T; forall( U ) struct G;\nvoid f() {{\n\t{line}\n\tint next = 1;\n}}\nvoid g() {{ last; }}"
        );
        let parse = parse_text(&text);
        let shown = problems(&text, &parse);
        assert!(shown.lines().count() == 1 && shown.starts_with("3:"), "{line}\n{shown}");
        let tree = lines(parse.root().items().map(View::node));
        assert!(tree.contains("Declaration(Specifiers(int) InitDeclarator(Declarator(Name(next))"), "{line}\n{tree}");
        assert_eq!(lines(last_body(&parse)), "ExprStmt(NameExpr(last) ;)\n", "{line}");
    }
}

#[test]
fn half_typed_expressions_keep_their_shape() {
    check_statements(
        "f( a,\ng( b );\ns.\nT t;\nh( a b, c );\nk( a,\n\tb;",
        expect![[r#"
            ExprStmt(CallExpr(NameExpr(f) ( NameExpr(a) , MissingExpr()))
            ExprStmt(CallExpr(NameExpr(g) ( NameExpr(b) )) ;)
            ExprStmt(MemberExpr(NameExpr(s) .))
            Declaration(Specifiers(NamedType(Name(T))) InitDeclarator(Declarator(Name(t))) ;)
            ExprStmt(CallExpr(NameExpr(h) ( NameExpr(a) Error(b , c) )) ;)
            ExprStmt(CallExpr(NameExpr(k) ( NameExpr(a) , NameExpr(b)) ;)
            1: Syntax at `,`: expected a value after `,`
            3: Syntax at `.`: expected a member's name after `.`
            5: Syntax at `b`: expected `,` or `)` before `b`
            7: Syntax at `;`: expected `)` before `;`
        "#]],
    );
}

fn check_problems_and_last_body(text: &str, expected: expect_test::Expect) {
    let parse = parse_text(text);
    expected.assert_eq(&(problems(text, &parse) + &lines(last_body(&parse))));
}

#[test]
fn indentation_finds_the_brace_left_open() {
    let text = "void f() {\n\tif ( a ) {\n\t\tb;\n\tc;\n}\nvoid g() { last; }";
    check_problems_and_last_body(
        text,
        expect![[r#"
            2: Syntax at `{`: this `{` is never closed: a `}` is missing
            ExprStmt(NameExpr(last) ;)
        "#]],
    );
}

#[test]
fn a_block_left_open_ends_with_its_indentation() {
    let text = "void f() {\n\tif ( a ) {\n\t\tb;\nagain:\n\t\tc;\n\td;\n}";
    check_problems_and_last_body(
        text,
        expect![[r#"
            2: Syntax at `{`: this `{` is never closed: a `}` is missing
            IfStmt(if ( Condition(NameExpr(a)) ) BlockStmt({ ExprStmt(NameExpr(b) ;) LabelledStmt(Name(again) : ExprStmt(NameExpr(c) ;))))
            ExprStmt(NameExpr(d) ;)
        "#]],
    );
}

#[test]
fn a_function_left_open_holds_no_later_one() {
    let text = "void f( int a,\n\t\tint b ) {\n\tfirst;\nint v;\nvoid g() {\n\tlast;\n}";
    check_problems_and_last_body(
        text,
        expect![[r#"
            2: Syntax at `{`: this `{` is never closed: a `}` is missing
            ExprStmt(NameExpr(last) ;)
        "#]],
    );
}

#[test]
fn a_body_with_no_indentation_keeps_its_statements_while_it_is_open() {
    let text = "void f() {\nint v;\nv;\nif ( v ) {\n\tv;\n}";
    check_problems_and_last_body(
        text,
        expect![[r#"
            1: Syntax at `{`: this `{` is never closed: a `}` is missing
            Declaration(Specifiers(int) InitDeclarator(Declarator(Name(v))) ;)
            ExprStmt(NameExpr(v) ;)
            IfStmt(if ( Condition(NameExpr(v)) ) BlockStmt({ ExprStmt(NameExpr(v) ;) }))
        "#]],
    );
}

#[test]
fn indentation_finds_the_brace_too_many() {
    let text = "struct S { int i;\n\tint j; };\n}\nvoid f() {\n\ta; }\n\tif ( b ) {\n\t\tc;\n\t}\n}";
    check_problems_and_last_body(
        text,
        expect![[r#"
            3: Syntax at `}`: this `}` has no `{` to close
            5: Syntax at `}`: this `}` ends the block too soon: there is one `}` too many
            ExprStmt(NameExpr(a) ;)
            Error(})
            IfStmt(if ( Condition(NameExpr(b)) ) BlockStmt({ ExprStmt(NameExpr(c) ;) }))
        "#]],
    );
}

#[test]
fn slips_in_declarations() {
    check_problems(
        "struct A { int x };
        struct Open {}
        struct B { int y = 1; static int z; };
        int thread;
        const x;
        sout | 1;
        enum E {};
        int grid[3, 4], fine[3][4];
        int rows[3][];
        void f( int a int b ) {}
        void (*g)( int = 1 );
        struct { int i; } exported;
        const { int c; }
        int A; A a;
        }",
        expect![[r#"
            1: Syntax at `}`: expected `;` before `}`
            2: Syntax at `}`: expected `;` after the `}` of a type's definition
            3: Syntax at `=`: a member cannot have an initializer: give it its value in a constructor
            3: Syntax at `static`: a member cannot be `static`
            4: Syntax at `thread`: `thread` is a keyword in Cforall: rename it, or put two backquotes before it
            5: Syntax at `x`: `x` is declared without a type
            6: Syntax at `sout`: a statement must stand inside a function
            7: Syntax at `{`: an enumeration needs at least one enumerator
            8: Syntax at `,`: each dimension of an array needs its own brackets, as in `[3][4]`
            9: Syntax at `[`: each dimension of an array after the first holds its length and nothing else
            10: Syntax at `int`: expected `,` or `)` before `int`
            11: Syntax at `1`: a pointer to a function cannot have default arguments: only a function's own declaration can
            12: Syntax at `exported`: a variable that other files can see needs a type with a name: name the type, or add `static`
            13: Syntax at `const`: `const` cannot apply to a block: only `forall` and storage classes can
            14: Syntax at `A`: `A` is no longer a type here: a variable, function or member of that name hides it
            15: Syntax at `}`: this `}` has no `{` to close
        "#]],
    );
}

#[test]
fn slips_in_statements() {
    check_problems(
        "void f() {
            if a > 1 {
                b;
            }
            if ( a ) int x;
            if ( a + 1 = b ) ; ; else c;
            a = { 1 };
            f( int );
            a = 08 + 1;
            a = 2x;
            a = b-~c;
            ^a.b{};
            [a] = b;
            case 1: ;
            switch ( a ) { case 1: ; int y; }
            try {}
            mutex () {}
            waitfor ( f ) ; or timeout( t ) ; or else ;
        }",
        expect![[r#"
            2: Syntax at `a`: expected `(` before `a`
            5: Syntax at `int`: a declaration cannot stand here on its own: put braces around it, or `;` before it
            6: Syntax at `=`: the left side of `=` is not something to assign to: add parentheses, or write `==` to compare
            6: Syntax at `else`: this `else` follows no `if`: look for a stray `;` or a missing pair of braces above it
            7: Syntax at `{`: a list in braces can initialize but cannot be assigned: put its type before it, as in `(S){ ... }`
            8: Syntax at `int`: `int` is a type, but a value is needed here
            9: Syntax at `08`: `08` is not a number: a leading 0 makes it octal, whose digits end at 7
            10: Syntax at `2x`: `2x` is not a number: its ending is not one of an integer constant, and a name cannot start with a digit
            11: Syntax at `-~`: `-~` is a loop's range operator: for a complement, put a space before the `~`
            12: Syntax at `.`: put the object to destroy in parentheses, as in `^(a.b){}`
            13: Syntax at `[`: a tuple of one element needs a comma after it, as in `[x,]`
            14: Syntax at `case`: `case` must stand directly inside a `switch` or `choose`
            15: Syntax at `int`: a declaration cannot follow a `case`: put braces around the case's statements
            16: Syntax at `}`: expected `catch` or `finally` after `}`
            17: Syntax at `(`: `mutex` needs at least one thing to lock
            18: Syntax at `else`: with this `else` the `timeout` would never be reached: guard the `else` with `when`
        "#]],
    );
}

#[test]
fn clashing_specifiers() {
    check_problems(
        "static extern int a;
        const int const b;
        long long long c;
        unsigned float d;
        short char e;
        int double f;
        inline int g;
        int typedef h;
        const struct S;
        forall( T ) T i;
        long _Complex double fine; extern __thread long unsigned long int also;",
        expect![[r#"
            1: Syntax at `extern`: `static` and `extern` cannot be combined
            2: Syntax at `const`: `const` is written too many times
            3: Syntax at `long`: `long` is written too many times
            4: Syntax at `float`: `unsigned` and `float` cannot be combined
            5: Syntax at `char`: `short` and `char` cannot be combined
            6: Syntax at `double`: `int` and `double` cannot be combined
            7: Syntax at `inline`: only a function can be `inline`
            8: Syntax at `typedef`: `typedef` must come first, before the type and its qualifiers
            9: Syntax at `const`: `const` has no effect here: nothing is declared but a type
            10: Syntax at `forall`: a variable cannot be polymorphic: `forall` applies to functions, aggregates and traits
        "#]],
    );
}

#[test]
fn bad_loop_ranges() {
    check_problems(
        "enum E { A }; void f() {
            for ( i; @ ~ 3 );
            for ( i; 3 -~ @ );
            for ( 0 ~ @ );
            for ( i; 0 ~= @ );
            for ( i = 0; i < 3 );
            for ( int i = 0; 3 );
            for ( e; -~ E );
        }",
        expect![[r#"
            2: Syntax at `~`: a range that counts up starts at its low bound, so that cannot be `@`
            3: Syntax at `-~`: a range that counts down starts at its high bound, so that cannot be `@`
            4: Syntax at `~`: `@` leaves the counting to the loop's body, which needs a named index, as in `for ( i; 0 ~ @ )`
            5: Syntax at `~=`: there is no high bound for the index to equal: write `~`
            6: Syntax at `i`: a range's index is one bare name or declaration, as in `for ( i; 0 ~ 10 )`, and a C loop needs two `;`
            7: Syntax at `int`: a range's index is one bare name or declaration, as in `for ( i; 0 ~ 10 )`, and a C loop needs two `;`
            8: Syntax at `-~`: a loop over an enumeration includes both ends: write `-~=`
        "#]],
    );
}

#[test]
fn the_papers_spellings_need_the_proposal_rules() {
    let text = "forall( otype T, dtype U, ttype V ) void ?{safe}( T *, _zero_t ) = delete;
        lvalue int first( _unit_t );
        int lvalue, _zero_t; void (*release)( int * ) = delete;";
    assert_eq!(problems(text, &parse_with(text, TypeNames::proposal())), "");
    check_problems(
        text,
        expect![[r#"
        1: ProposalSyntax at `otype`: `otype T` is retired: write `T`
        This spelling is accepted only when the `rules` setting is `proposal`.
        1: ProposalSyntax at `dtype`: `dtype U` is retired: write `U &`
        This spelling is accepted only when the `rules` setting is `proposal`.
        1: ProposalSyntax at `ttype`: `ttype V` is retired: write `V ...`
        This spelling is accepted only when the `rules` setting is `proposal`.
        1: ProposalSyntax at `?{safe}`: Cforall has no user-defined conversions such as `?{safe}`
        This spelling is accepted only when the `rules` setting is `proposal`.
        1: ProposalSyntax at `_zero_t`: `_zero_t` is written `zero_t`
        This spelling is accepted only when the `rules` setting is `proposal`.
        1: ProposalSyntax at `delete`: a deleted function is written `= void`, not `= delete`
        This spelling is accepted only when the `rules` setting is `proposal`.
        2: ProposalSyntax at `lvalue`: a result that is a reference is written `T &`, not `lvalue T`
        This spelling is accepted only when the `rules` setting is `proposal`.
        2: ProposalSyntax at `_unit_t`: `_unit_t` is written `one_t`
        This spelling is accepted only when the `rules` setting is `proposal`.
    "#]],
    );
}
