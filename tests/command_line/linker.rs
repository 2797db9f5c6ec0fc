//! `undefined-function`, as `check` reports it.

use crate::support::{Project, text_of};

const HEADER: &str = "struct Pen { int n; };\nvoid clean( Pen & );\nvoid feed( unsigned grams );\n";
const MAIN: &str = "#include \"zoo.hfa\"\nint main() { feed( 3u ); }\n";
const CLEAN: &str = "#include \"zoo.hfa\"\nvoid clean( Pen & ) {}\n";

/// Each warning as its place and its first line.
fn check(paths: &[&str], files: &[(&str, &str)]) -> Vec<String> {
    let run = Project::with(files).run(&[&["check", "--toolchain", "none", "--format", "json"], paths].concat());
    let all = run.json()["diagnostics"].take();
    let undefined = all.as_array().unwrap().iter().filter(|it| it["code"] == "undefined-function");
    let describe = |it: &serde_json::Value| {
        let (place, message) = (&it["location"], text_of(&it["message"]));
        format!("{}:{} {}", text_of(&place["path"]), place["line"], message.lines().next().unwrap())
    };
    undefined.map(describe).collect()
}

fn warnings(files: &[(&str, &str)]) -> Vec<String> {
    check(&["."], files)
}

fn with_source(text: &str) -> Vec<String> {
    warnings(&[("zoo.hfa", HEADER), ("main.cfa", MAIN), ("zoo.cfa", &format!("{CLEAN}{text}"))])
}

#[test]
fn a_near_miss_is_named_at_both_places() {
    assert_eq!(
        with_source("void feed( int grams ) {}\n"),
        [
            "zoo.hfa:3 `void feed( unsigned int grams )` is called but never defined: the one in zoo.cfa takes `grams` as `int` in place of `unsigned int`",
            "zoo.cfa:3 this does not define `void feed( unsigned int grams )`: it takes `grams` as `int` in place of `unsigned int`",
        ]
    );
    assert_eq!(with_source(""), ["zoo.hfa:3 `void feed( unsigned int grams )` is called but never defined"]);
    assert_eq!(with_source("typedef unsigned weight;\nvoid feed( const weight other ) {}\n"), [""; 0]);
}

#[test]
fn each_kind_of_difference_is_worded() {
    let monitors = "struct monitor$ { int n; };\nmonitor Bank { int n; };\nstruct Pen { int n; };\n";
    for (prototype, call, definition, difference) in [
        ("void f( Bank & mutex b )", "Bank b; f( b )", "void f( Bank & b )", "lacks `mutex` on `b`"),
        ("void f( Bank & b )", "Bank b; f( b )", "void f( Bank & mutex b )", "adds `mutex` to `b`"),
        (
            "void f( const Pen & )",
            "Pen p; f( p )",
            "void f( Pen )",
            "takes parameter 1 as `Pen` in place of `const Pen &`",
        ),
        (
            "long f( void )",
            "f()",
            "void f( int n )",
            "returns `void` in place of `long` and takes 1 parameter in place of 0",
        ),
        (
            "void ?{}( Pen &, int )",
            "Pen p = { 1 }",
            "void ?{}( Pen & p, char n )",
            "takes `n` as `char` in place of `int`",
        ),
        (
            "forall( T ) void f( T )",
            "f( 1 )",
            "forall( T & ) void f( T & t )",
            "has `forall( T & )` in place of `forall( T )`",
        ),
    ] {
        let found = warnings(&[
            ("a.hfa", &format!("{monitors}{prototype};\n")),
            ("a.cfa", &format!("#include \"a.hfa\"\n{definition} {{}}\n")),
            ("main.cfa", &format!("#include \"a.hfa\"\nint main() {{ {call}; }}\n")),
        ]);
        assert!(found.len() == 2 && found.iter().all(|it| it.ends_with(difference)), "{prototype}: {found:?}");
    }
    for (definition, difference) in [("static", "is `static`"), ("extern \"C\"", "is `extern \"C\"`")] {
        let source = format!("{definition} void f( int n ) {{}}\n");
        let found = warnings(&[("a.cfa", &source), ("main.cfa", "void f( int );\nint main() { f( 1 ); }\n")]);
        assert!(found.len() == 2 && found.iter().all(|it| it.ends_with(difference)), "{found:?}");
    }
}

#[test]
fn a_witness_is_needed_and_an_operand_of_sizeof_is_not() {
    let program = |body: &str| {
        let start = "int size( int );\nforall( T | { int size( T ); } ) void show( T ) {}\n";
        warnings(&[("main.cfa", &format!("{start}int main() {{ {body}; }}\n"))]).len()
    };
    let bodies = ["show( 2 )", "&size", "sizeof( size( 2 ) )", "int size( int ) { return 1; } size( 2 )", ""];
    assert_eq!(bodies.map(program), [1, 1, 0, 0, 0]);
}

#[test]
fn a_thread_needs_its_main_and_a_coroutine_does_once_it_is_resumed() {
    let library = "struct thread$ { int n; };\nstruct coroutine$ { int n; };\n\
        forall( T & ) struct ThreadCancelled; forall( T & ) struct ThreadCancelled_vtable;\n\
        forall( T & ) struct CoroutineCancelled; forall( T & ) struct CoroutineCancelled_vtable;\n\
        forall( T & | { void main( T & ); } ) void resume( T & ) {}\n";
    let program = |text: &str| warnings(&[("lib.hfa", library), ("a.cfa", &format!("#include \"lib.hfa\"\n{text}\n"))]);
    assert_eq!(program("thread Cook {};\nint main() {}"), ["a.cfa:2 the thread `Cook` has no `main`"]);
    assert_eq!(program("thread Cook {};\nvoid main( Cook & ) {}\nint main() {}"), [""; 0]);
    assert_eq!(program("coroutine Tap {};\nint main() { Tap t; }"), [""; 0]);
    assert_eq!(program("coroutine Tap {};\nint main() { Tap t; resume( t ); }").len(), 1);
    assert_eq!(
        program("thread Cook {};\nvoid main( Cook * c ) {}\nint main() {}")[1],
        "a.cfa:3 this is not the `main` of the thread `Cook`: it takes `c` as `Cook *` in place of `Cook &`"
    );
}

#[test]
fn what_another_definition_may_satisfy_is_silent() {
    for prototype in
        ["extern \"C\" void f( int );", "void f( int ) __attribute__(( weak ));", "void f( int ) asm( \"g\" );"]
    {
        let program = format!("{prototype}\nint main() {{ f( 1 ); }}\n");
        assert_eq!(warnings(&[("main.cfa", &program)]), [""; 0], "{prototype}");
    }
    let generated = "enum() Hue { Red };\nint posn( Hue );\nint main() { posn( Red ); }\n";
    assert_eq!(warnings(&[("main.cfa", generated)]), [""; 0]);
    for source in ["#ifdef HUNGRY\nvoid feed( unsigned ) {}\n#endif\n", "void feed( unsigned grams {\n"] {
        assert_eq!(with_source(source), [""; 0], "{source}");
    }
    assert_eq!(with_source("void trace() {\n#ifdef HUNGRY\nfeed( 1u );\n#endif\n}\n").len(), 1);
    let main = "#include \"zoo.hfa\"\nint main() { Pen p; clean( p ); }\n";
    let skipped = "#include \"zoo.hfa\"\n#ifdef TIDY\nvoid clean( int ) {}\n#endif\n";
    assert_eq!(warnings(&[("zoo.hfa", HEADER), ("main.cfa", main), ("zoo.cfa", skipped)]).len(), 1);
    let files = [("lib/zoo.hfa", HEADER), ("main.cfa", MAIN), ("zoo.cfa", CLEAN)];
    assert_eq!(check(&[".", "--", "-isystem", "lib"], &files), [""; 0]);
    assert_eq!(check(&[".", "--", "-Ilib"], &files).len(), 1);
}

#[test]
fn a_part_of_a_program_is_silent_but_for_a_near_miss() {
    assert_eq!(warnings(&[("zoo.hfa", HEADER), ("main.cfa", MAIN)]), [""; 0]);
    let keeper = "#include \"zoo.hfa\"\nvoid tour() { feed( 3u ); }\n";
    assert_eq!(warnings(&[("zoo.hfa", HEADER), ("keeper.cfa", keeper), ("zoo.cfa", CLEAN)]), [""; 0]);
    let near = format!("{CLEAN}void feed( int ) {{}}\n");
    assert_eq!(warnings(&[("zoo.hfa", HEADER), ("keeper.cfa", keeper), ("zoo.cfa", &near)]).len(), 2);

    let main = "void tour();\nint main() { tour(); }\n";
    let whole = [("zoo.hfa", HEADER), ("keeper.cfa", keeper), ("zoo.cfa", CLEAN), ("main.cfa", main)];
    assert_eq!(warnings(&whole).len(), 1);
    let food = "#include \"../zoo.hfa\"\nvoid feed( unsigned ) {}\n";
    let files = [("zoo.hfa", HEADER), ("main.cfa", MAIN), ("zoo.cfa", CLEAN), ("more/food.cfa", food)];
    assert_eq!(check(&["main.cfa", "zoo.cfa"], &files), [""; 0]);
}

#[test]
fn one_program_neither_defines_nor_nearly_defines_for_another() {
    let lacking = "void step( int );\nint main() { step( 1 ); }\n";
    for other in [
        "void step( int ) {}\nint main() {}\n",
        "void step( long ) {}\nint main() {}\n",
        "void step( int ) {}\nint main() { ( }\n",
    ] {
        let found = warnings(&[("one.cfa", lacking), ("two.cfa", other)]);
        assert_eq!(found, ["one.cfa:1 `void step( int )` is called but never defined"]);
    }
    let module = "void step( int ) {}\n#ifdef TEST\n#else\nint main() {}\n#endif\n";
    assert_eq!(warnings(&[("one.cfa", lacking), ("two.cfa", module)]), [""; 0]);
}
