use std::sync::Arc;

use cfa_syntax::preprocessor::{Found, Host, NotFound, Search, preprocess};
use cfa_syntax::{FileId, Lexed, TypeNames, parse};
use expect_test::{Expect, expect};

use super::*;
use crate::{Quals, *};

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

fn lower_with(text: &str, names: TypeNames) -> Lowered {
    let lexed = Arc::new(Lexed::new(text.into()));
    let expanded = preprocess(&mut OneFile(Arc::clone(&lexed)), FileId(0), lexed, Arc::default());
    lower(&parse(text, &expanded.tokens, &expanded.raw_trivia, names, |_, names| names.clone()))
}

fn lower_text(text: &str) -> Lowered {
    lower_with(text, TypeNames::default())
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn show_type(ty: &TypeRef) -> String {
    let quals = [(Quals::CONST, "const "), (Quals::VOLATILE, "volatile "), (Quals::MUTEX, "mutex ")];
    let quals: String = quals.into_iter().filter(|&(qual, _)| ty.quals.contains(qual)).map(|(_, text)| text).collect();
    let kind = match &ty.kind {
        TypeRefKind::Basic(basic) => format!("{basic:?}"),
        TypeRefKind::Named { name, arguments } => format!("{}<{}>", name.text, list(arguments, show_operand)),
        TypeRefKind::Qualified { outer, inner } => {
            format!("{}.{}", outer.as_deref().map(show_type).unwrap_or_default(), show_type(inner))
        }
        TypeRefKind::Aggregate(tag) => format!("{:?} {:?}", tag.kind, tag.name.map(|name| name.text)),
        TypeRefKind::Pointer(target) => format!("*{}", show_type(target)),
        TypeRefKind::Reference(target) => format!("&{}", show_type(target)),
        TypeRefKind::Array { element, length: ArrayLength::Given(length) } => {
            format!("[{}]{}", show_expr(length), show_type(element))
        }
        TypeRefKind::Array { element, length } => format!("[{length:?}]{}", show_type(element)),
        TypeRefKind::Tuple(elements) => format!("({})", list(elements, show_type)),
        TypeRefKind::Function(function) => {
            let names: Vec<_> = function.result_names.iter().flatten().map(|name| format!(" {}", name.text)).collect();
            let parameters = list(&function.parameters, |parameter| show_type(&parameter.ty));
            let rest = if function.variadic { ", ..." } else { "" };
            format!("fn({parameters}{rest}) -> {}{}", show_type(&function.result), names.concat())
        }
        other => format!("{other:?}"),
    };
    quals + &kind
}

fn show_operand(operand: &TypeOrExpr) -> String {
    match operand {
        TypeOrExpr::Type(ty) => show_type(ty),
        TypeOrExpr::Expr(value) => show_expr(value),
    }
}

fn show_member(member: &Member) -> String {
    match member {
        Member::Named(name) => name.text.to_string(),
        Member::Index(index, _) => format!("#{index}"),
        Member::Tuple(paths) => {
            format!("[{}]", list(paths, |path| path.iter().map(show_member).collect::<Vec<_>>().join(".")))
        }
    }
}

fn show_expr(value: &Expr) -> String {
    match &value.kind {
        ExprKind::Name(text) | ExprKind::Literal(Literal::Number(Number { text, .. })) => text.to_string(),
        ExprKind::Call { callee, arguments } => format!("{}({})", show_expr(callee), list(arguments, show_expr)),
        ExprKind::Operator { name, operands } => format!("{}({})", name.text, list(operands, show_expr)),
        ExprKind::Member { base, member } => format!("{}.{}", show_expr(base), show_member(member)),
        ExprKind::Address(operand) => format!("&{}", show_expr(operand)),
        ExprKind::Cast { kind, ty, operand } => format!("{kind:?}<{}>({})", show_type(ty), show_expr(operand)),
        ExprKind::KeywordCast { kind, operand } => format!("{kind:?}({})", show_expr(operand)),
        ExprKind::Comma(left, right) => format!("Comma({}, {})", show_expr(left), show_expr(right)),
        ExprKind::Tuple(elements) => format!("[{}]", list(elements, show_expr)),
        ExprKind::Measure { kind, operand } => format!("{kind:?}({})", show_operand(operand)),
        other => format!("{other:?}"),
    }
}

fn groups(lowered: &Lowered) -> impl Iterator<Item = &Group> {
    lowered.ids().filter_map(|id| match &lowered.item(id)?.kind {
        ItemKind::Declaration(Declaration::Group(group)) => Some(&**group),
        _ => None,
    })
}

#[track_caller]
fn check_declarations(lowered: &Lowered, expect: Expect) {
    let declarator =
        |it: &Declarator| format!("{}: {}", it.name.map_or("_", |name| name.text.as_str()), show_type(&it.ty));
    let lines =
        groups(lowered).map(|group| format!("{} | {}\n", show_type(&group.base), list(&group.declarators, declarator)));
    expect.assert_eq(&lines.collect::<String>());
}

fn body(statements: &str) -> Vec<Stmt> {
    let lowered = lower_text(&format!("enum E {{ A }}; void f() {{\n{statements}\n}}"));
    let body = lowered.ids().find_map(|id| lowered.body(id)).expect("a body");
    let StmtKind::Block(block) = &*body.block.kind else { panic!("no block") };
    block.clone()
}

#[track_caller]
fn check_expressions(statements: &str, expect: Expect) {
    let show = |statement: &Stmt| match &*statement.kind {
        StmtKind::Expr(value) => show_expr(value) + "\n",
        other => panic!("{other:?}"),
    };
    expect.assert_eq(&body(statements).iter().map(show).collect::<String>());
}

#[test]
fn declarators_turn_inside_out() {
    let text = "long const unsigned long a, * const b[2][3], (* c)[], && d;
        void (* signal( int, void (*)( signed char ) ))( long double _Complex, ... );
        forall( T, [N] ) struct G;
        void lock( G( int, 3 ) & mutex, .G.G, int[const *], int[G] );
        old( a, b ) char * b; {}";
    check_declarations(
        &lower_text(text),
        expect![[r#"
        const UnsignedLongLong | a: Base, b: [2][3]const *Base, c: *[Unspecified]Base, d: &&Base
        Void | signal: fn(Int, *fn(SignedChar) -> Void) -> *fn(LongDoubleComplex, ...) -> Base
        Struct Some(G) | 
        Void | lock: fn(mutex &G<Int, 3>, .G<>.G<>, const [Variable]Int, [Count(G<>)]Int) -> Base
        Int | old: fn(Int, *Char) -> Base
    "#]],
    );
}

#[test]
fn cforall_declarations_read_left_to_right() {
    let text = "const * [3] volatile int a, b; [int low, char] f( [int, int] ), g(); [] h(); * [int]( char ) p;";
    check_declarations(
        &lower_text(text),
        expect![[r#"
        const *[3]volatile Int | a: Base, b: Base
        (Int, Char) | f: fn((Int, Int)) -> (Int, Char) low, g: fn() -> (Int, Char) low
        () | h: fn() -> ()
        *fn(Char) -> (Int) | p: Base
    "#]],
    );
}

#[test]
fn the_papers_spellings_mean_references() {
    let text = "void ?{safe}( int *, _zero_t ), ?+=?( int *, _unit_t ), ?<=?( int *, int * ); lvalue int * f();";
    check_declarations(
        &lower_with(text, TypeNames::proposal()),
        expect![[r#"
        Void | ?{safe}: fn(&Int, Zero) -> Base, ?+=?: fn(&Int, One) -> Base, ?<=?: fn(*Int, *Int) -> Base
        Int | f: fn() -> &*Base
    "#]],
    );
}

#[test]
fn operators_are_calls() {
    check_expressions(
        "(a + __extension__ -b)++; a @= !b; m[i, j][k]; s{ 1 }; ^s{}; 3`km; p->m.0.x; t.[a, 1.b, c.[d, e]]; &&a;
        (return int)a; (thread &)a; a.monitor; sizeof( int * ) + alignof a;",
        expect![[r#"
            ?++(?+?(a, -?(b)))
            ?=?(a, !?(b))
            ?[?](?[?](m, [i, j]), k)
            ?{}(s, 1)
            ^?{}(s)
            ?`km(3)
            *?(p).m.#0.x
            t.[a, #1.b, c.[d, e]]
            &&a
            Select<Int>(a)
            Thread(a)
            Monitor(a)
            ?+?(Size(*Int), Alignment(a))
        "#]],
    );
}

#[test]
fn half_typed_expressions_are_kept_and_marked() {
    check_expressions(
        "f( a,\ng( b\ns.;\nh( c d );\nx = y\nz + ;\nwhole;",
        expect![[r#"
        f(a, Missing)
        g(b, Missing)
        Comma(s., Missing)
        h(c, Missing)
        Comma(?=?(x, y), Missing)
        ?+?(z, Missing)
        whole
    "#]],
    );
}

#[test]
fn loop_ranges_are_as_written() {
    let show_part = |part: &RangePart| match part {
        RangePart::Given(value) => show_expr(value),
        other => format!("{other:?}"),
    };
    let statements = body("for ( 9 : i; -~= 8 : int j; 1 ~ @ ~ 2 : k; 0 ~!= n : e; -~= E : @; a );");
    let StmtKind::For { controls, .. } = &*statements[0].kind else { panic!("no loop") };
    let shown = controls.iter().map(|control| match control {
        LoopControl::Range(range) => {
            let index = match &range.index {
                LoopIndex::Anonymous => "_".to_owned(),
                LoopIndex::Named(name) => name.text.to_string(),
                LoopIndex::Declared(group) => show_type(&group.base),
            };
            let [low, high, step] = [&range.low, &range.high, &range.step].map(show_part);
            format!("{index}: {low} {:?} {high} by {step}\n", range.comparison)
        }
        LoopControl::Enumeration { index, ty, descending } => {
            format!("{}: {} {descending}\n", index.text, show_type(ty))
        }
        LoopControl::Classic { start, test, step } => {
            format!("{start:?}; {:?}; {step:?}\n", test.as_ref().map(show_expr))
        }
    });
    expect![[r#"
        _: Omitted Less 9 by Omitted
        i: Omitted GreaterOrEqual 8 by Omitted
        Int: 1 Less Open by 2
        k: 0 NotEqual n by Omitted
        e: E<> true
        None; Some("a"); None
    "#]]
    .assert_eq(&shown.collect::<String>());
}

#[test]
fn blocks_flatten_into_items() {
    let lowered = lower_text("int a; extern \"C\" { forall( T ) static { int f() {} } extern \"Cforall\" int b; }");
    let items = lowered.ids().map(|id| {
        let (item, body) = (lowered.item(id).unwrap(), lowered.body(id));
        let start = lowered.tokens(id, Span::FIRST_TOKEN).unwrap().start;
        let kind = format!("{:?}", item.kind);
        format!("{start} {:?} {kind:.10} {}\n", item.linkage, body.is_some())
    });
    expect![[r#"
        0 None Declaratio false
        6 Some(C) EnterBlock false
        12 Some(C) Declaratio true
        18 Some(C) LeaveBlock false
        21 Some(Cforall) Declaratio false
    "#]]
    .assert_eq(&items.collect::<String>());
}

#[test]
fn spans_count_from_the_nearest_statement() {
    let statements = body("a; if ( b ) ?+?( c, d ) * e;");
    let StmtKind::If { then, .. } = &*statements[1].kind else { panic!("no if") };
    let StmtKind::Expr(Expr { kind: ExprKind::Operator { name, operands }, .. }) = &*then.kind else { panic!() };
    assert_eq!([(statements[1].offset, statements[1].length), (then.offset, then.length)], [(3, 15), (4, 11)]);
    assert_eq!([name.span, operands[0].span], [Span { start: 8, end: 9 }, Span { start: 0, end: 8 }]);
}

#[test]
fn an_edit_leaves_other_statements_and_items_equal() {
    let before = lower_text("int f() { a; b + 1; } int g;");
    let after = lower_text("/* new */ int f() { a * (2 ; b\n+ 1; } int g;");
    assert_eq!(before.item_tree(), after.item_tree());
    assert!(before.ids().any(|id| before.body(id) != after.body(id)));
    assert_eq!(body("a; b + 1;")[1].kind, body("a * (2 ; b\n+ 1;")[1].kind);
}

#[test]
fn damage_is_the_declarations_own() {
    let lowered = lower_text("int f( int a b ) {} int g() { ) } int h = ; int i;");
    assert_eq!(groups(&lowered).map(|group| group.damaged).collect::<Vec<_>>(), [true, false, true, false]);
}
