//! What a hover shows first, what it links to, and which comment it finds.

use expect_test::expect;

use crate::support::{Session, position_of, text_of};

/// The Markdown of a hover, with links relative to the project.
fn hover(session: &mut Session, marked: &str) -> String {
    let root = session.uri.strip_suffix("main.cfa").unwrap().to_owned();
    text_of(&session.ask("hover", marked)["contents"]["value"]).replace(&root, "")
}

#[test]
fn the_runner_up_follows_the_cost_and_declarations_are_links() {
    let text = "#include \"tin.hfa\"\nvoid paint( int shade );\nvoid f( void ) { paint( 9L ); }\n";
    let mut session = Session::new(text, &[("tin.hfa", "// Paints a grey.\nvoid paint( double shade );\n")]);
    expect![[r#"
        ```cfa
        void paint( double shade )
        ```

        Chosen from 2 overloads · [tin.hfa:2](<tin.hfa#L2>)

        Cost `(0, 0, 0, 13, 0, 0, 0, 0)`: 13 safe

        Next best: [`void paint( int shade )`](<main.cfa#L2>) narrows `long` → `int`, and 1 unsafe outranks any safe cost.

        | Argument | Conversion | Cost |
        | --- | --- | --- |
        | `9L` | `long` → `double` | 13 safe |

        ---

        Paints a grey."#]].assert_eq(&hover(&mut session, "paint( 9L"));
    assert_eq!(session.ask("hover", "pa‸int( 9L")["range"]["start"], position_of(text, "paint"));
}

#[test]
fn a_long_signature_loses_its_assertions_and_keeps_its_name() {
    let needs: String = (0..20).map(|n| format!("int test{n}( T ); ")).collect();
    let text = format!(
        "{}\nforall( T | {{ {needs}}} ) void pick( T x );\nvoid f( int n ) {{ pick( n ); }}",
        needs.replace('T', "int")
    );
    let shown = hover(&mut Session::new(&text, &[]), "pick( n");
    assert!(shown.starts_with("```cfa\nforall( T | … ) void pick( T x )\n```"), "{shown}");
}

#[test]
fn a_variable_shows_its_type_and_comment_and_any_conversion() {
    let text = "\
// How many there are.
int count;
void take( const int * ); void bind( int & );
bool f( bool done, int * cell ) {
    count = 2; bind( count ); take( cell );
    if ( done ) { double share = count; }
    return done;
}
";
    let mut session = Session::new(text, &[]);
    for marked in ["count;", "count = 2", "count );"] {
        assert_eq!(hover(&mut session, marked), "```cfa\nint count\n```\n\n---\n\nHow many there are.", "{marked}");
    }
    assert_eq!(hover(&mut session, "cell );"), "```cfa\nint * cell\n```");
    for marked in ["done,", "done ) {", "done;"] {
        assert_eq!(hover(&mut session, marked), "```cfa\nbool done\n```", "{marked}");
    }
    let converted = hover(&mut session, "count; }");
    assert!(converted.contains("Converted here: `int` → `double`, which costs 14 safe."), "{converted}");
}

#[test]
fn each_declaration_finds_its_own_comment() {
    let text = "\
// The greater.
forall( T | { int ?<?( T, T ); } )
T greater( T left, T right );
// A stack.
forall( T )
struct stack { T * items; };
// Has an area.
forall( T )
trait shape { double area( T ); };
// Adds one.
forall( T ) {
    void push( stack( T ) &, T );
    void clear( stack( T ) & );
}
// Feeds.
void feed( int ); void feed( short );
void feed( double );
static inline void feed( char c ) {}
void starve( int );

void feed( long );
// By number.
void paint( int );
// By name.
void paint( char * );
void paint( float );
void mix( int ); // Whole parts.
void mix( double );
struct pen { int width; // In points.
    void (* draw)( void ); // Draws.
};
void feed( int grams ) { greater( grams, 2 ); feed( 2.5 ); }
";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let mut session = Session::new(&text, &[]);
        for (marked, comment) in [
            ("greater( T", "The greater."),
            ("greater( grams", "The greater."),
            ("left", ""),
            ("stack {", "A stack."),
            ("items", ""),
            ("shape", "Has an area."),
            ("push", "Adds one."),
            ("clear", ""),
            ("feed( double", "Feeds."),
            ("feed( char", "Feeds."),
            ("feed( 2.5", "Feeds."),
            ("feed( int grams", "Feeds."),
            ("starve", ""),
            ("feed( long", ""),
            ("paint( float", ""),
            ("mix( int", "Whole parts."),
            ("mix( double", ""),
            ("width", "In points."),
            ("draw", "Draws."),
        ] {
            let shown = hover(&mut session, marked);
            assert_eq!(shown.split_once("\n---\n\n").map_or("", |(_, it)| it), comment, "{marked}: {shown}");
        }
    }
}

#[test]
fn an_enumerator_shows_its_value_where_it_is_declared_and_used() {
    let text = "\
enum Colour { Red, Green = 2 + 3, Blue };
enum Mood { Calm, Blue };
enum( const char * ) Name { Fred = \"fred, junior\", Mary = \"mary\" };
enum( int ) Size { Small = 1 << 3, Large };
enum() Step { Add, Undo };
void f( void ) { Colour a = Green, b = Blue; Name c = Fred; Size d = Large; Step e = Undo; }
";
    let mut session = Session::new(text, &[]);
    for (marked, note) in [
        ("Green =", "Value: 5."),
        ("Green,", "Value: 5."),
        ("Blue;", "Value: 6."),
        ("Fred;", "Value: `\"fred, junior\"`. Position: 0."),
        ("Mary", "Value: `\"mary\"`. Position: 1."),
        ("Small", "Value: `1 << 3`, which is 8. Position: 0."),
        ("Large;", "Value: 9. Position: 1."),
        ("Undo;", "Position: 1."),
    ] {
        let shown = hover(&mut session, marked);
        assert!(shown.lines().any(|line| line == note), "{marked}: {shown}");
    }
}

#[test]
fn only_what_the_compiler_writes_is_called_generated() {
    let text = "\
struct generator$ { int state; };
generator Early { int n; }; generator Late { int n; }; generator Elsewhere { int n; };
void main( Early & early ) {}
struct tin { int size; };
void ?{}( tin & self );
forall( T ) void keep( T );
void f( Early & a, Late & b, Elsewhere & c, tin d ) { main( a ); main( b ); main( c ); keep( d ); d = d; }
void main( Late & late ) {}
";
    let mut session = Session::new(text, &[]);
    for (marked, place) in [("main( a", 3), ("main( b", 8), ("main( c", 2)] {
        let shown = hover(&mut session, marked);
        assert!(shown.contains(&format!("overloads · [main.cfa:{place}]")), "{shown}");
    }
    let mixed = "`T` · [main.cfa:5](<main.cfa#L5>); the rest generated for tin, [main.cfa:4](<main.cfa#L4>)";
    assert!(hover(&mut session, "keep( d").contains(mixed));
    assert!(hover(&mut session, "= d").contains("generated for tin"));
}

#[test]
fn an_implied_call_is_shown_on_its_parenthesis_or_keyword() {
    let text = "\
struct gauge { int level; };
int ?()( gauge, long step );
int ?!=?( gauge, zero_t );
void f( gauge dial, int n ) { if ( dial ) dial( n ); }
";
    let mut session = Session::new(text, &[]);
    let call = hover(&mut session, "dial‸( n");
    assert!(call.starts_with("```cfa\nint ?()( gauge, long step )") && call.contains("`int` → `long`"), "{call}");
    let test = hover(&mut session, "if");
    assert!(test.starts_with("```cfa\nint ?!=?( gauge, zero_t )") && test.contains("Cost"), "{test}");
    assert_eq!(hover(&mut session, "dial( n"), "```cfa\ngauge dial\n```");
}
