use expect_test::expect;

use super::{run, show};

#[test]
fn a_macro_is_not_expanded_within_itself() {
    assert_eq!(show("#define a a b\n#define b a\n#define id(x) x\nid(id(a))"), "a a");
    assert_eq!(show("#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)"), "2 * 9 * g");
    assert_eq!(show("#define f(x) x\n#define open f(open\nopen)"), "open");
}

#[test]
fn a_name_without_arguments_is_no_call() {
    assert_eq!(show("#define f(x) [x]\n#define g f\nf + g\n(1) f"), "f + [ 1 ] f");
}

#[test]
fn operands_of_paste_and_quote_are_not_expanded() {
    let macros = "#define one 1\n#define q(x) #x\n#define xq(x) q(x)\n#define cat(a, b, c) a ## b##c\n";
    let shown = |text| show(&format!("{macros}{text}"));
    assert_eq!(shown(r#"q( one  +"\n" ) xq(one) q()"#), r#""one +\"\\n\"" "1" """#);
    assert_eq!(shown("cat(one, 2, ) cat(,,) cat(o,,ne) cat(a b,c,d e) cat(<,<,=)"), "one2 1 a bcd e <<=");
    assert_eq!(shown("xq(a cat(,,)b(cat(,c,)) one)"), r#""a b(c) 1""#);
}

#[test]
fn variable_arguments() {
    let gnu = "#define f(a, rest...) g(a, ## rest)\n#define h(...) g(0, ##__VA_ARGS__)\nf(1) f(1,) f(1,2,3) h()";
    assert_eq!(show(gnu), "g ( 1 ) g ( 1 , ) g ( 1 , 2 , 3 ) g ( 0 )");
    let optional = "#define none\n#define f(a, ...) a ## __VA_OPT__(x a) #__VA_OPT__(a)\nf(p) f(p, none) f(p, 1)";
    assert_eq!(show(optional), r#"p "" p "" px p "p""#);
}

#[test]
fn computed_macros() {
    let text = "#define here __LINE__\n__FILE__ here __COUNTER__ __COUNTER__\n#line 40 \"a/b\"\n\nhere __FILE_NAME__";
    assert_eq!(show(text), r#""main.cfa" 2 0 1 41 "b""#);
    assert_eq!(show("#define g(x) __LINE__\n#define f(x) x __LINE__\nf(\ng(\n1)\n)"), "4 3");
    let text = "__has_attribute(__noreturn__) __has_attribute(nope) __has_builtin(__builtin_expect) __has_builtin(f)";
    assert_eq!(show(text), "1 0 1 0");
}

#[test]
fn directives_may_stand_among_arguments() {
    let text = "#define f(x) [x]\nf(\n#if f\n(1\n#else\n2\n#endif\n) 3";
    assert_eq!(show(text), "[ 2 ] 3");
}

#[test]
fn each_token_has_a_site_that_a_reader_sees() {
    let text = "#define inner(x) x+\n#define outer(x) inner(x)x\na outer( b ) outer";
    let output = run(&[("main.cfa", text)]);
    let tokens = output.tokens.iter().map(|it| format!("{} {:?} {}\n", it.text, it.origin, &text[it.site.range]));
    let trivia = crate::trivia(text, &output.tokens, &output.raw_trivia);
    let trivia = trivia.iter().map(|it| format!("{:?} {:?}\n", it.kind, &text[it.range]));
    let uses = output.records.uses.iter();
    let uses = uses.map(|it| format!("{} -> {}\n", &text[it.site.range], &text[it.definition.site.unwrap().range]));
    expect![[r##"
        a Source a
        b MacroArgument b
        + MacroBody outer
        b MacroArgument b
        outer Source outer
        Directive "#define inner(x) x+"
        Whitespace "\n"
        Directive "#define outer(x) inner(x)x"
        Whitespace "\n"
        Whitespace " "
        MacroCall "outer( b )"
        Whitespace " "
        outer -> outer(x) inner(x)x
    "##]]
    .assert_eq(&tokens.chain(trivia).chain(uses).collect::<String>());
}

#[test]
fn a_bad_call_costs_only_itself() {
    expect![[r#"
        f ; f ; f rest ( 1 ) ;
        Syntax at `f`: the macro `f` takes 2 arguments, but is given 1
        Syntax at `f`: `##` joins `+` and `-`, which do not make one token
        Syntax at `f`: this call of the macro `f` has no closing `)`"#]]
    .assert_eq(&show("#define f(a, b) a##b\nf(1); f(+, -); f(1, g(\nrest( 1 );"));
}

#[test]
fn bad_definitions() {
    let text = "#define\n#define a(\n#define b(x, x)\n#define c(x) #y\n#define d ## x\n#define e(...) __VA_OPT__";
    expect![[r#"

        Syntax at `#define`: expected the name of a macro after `#define`
        Syntax at `(`: this macro's parameter list has no closing `)`
        Syntax at `x`: this macro has two parameters named `x`
        Syntax at `#`: `#` must be followed by a parameter of the macro
        Syntax at `##`: `##` needs a token on each side
        Syntax at `__VA_OPT__`: expected `( ... )` after `__VA_OPT__`"#]]
    .assert_eq(&show(text));
}

#[test]
fn a_call_that_grows_without_bound_is_left_out() {
    let doubling = |body: &str| {
        let levels: String = (1..=40).map(|n| format!("#define m{n}(x) m{}(m0(x))\n", n - 1)).collect();
        show(&format!("#define cat(x) x##x\n#define quote(x) #x\n#define m0(x) {body}\n{levels}a m40(x) b"))
    };
    for body in ["x x", "cat(x)", "quote(x x)"] {
        assert!(doubling(body).starts_with("a m40 b\nTooComplex at `m40`"), "{body}");
    }
    let nested = format!("#define f(x) x\n{}1{} b", "f(".repeat(300), ")".repeat(300));
    assert_eq!(show(&nested), "f b\nTooComplex at `f`: this macro call is left out: its calls nest too deeply");
}

#[test]
fn line_numbers_count_three_kinds_of_line_end() {
    assert_eq!(show("__LINE__\n__LINE__\r\n__LINE__\r__LINE__"), "1 2 3 4");
}
