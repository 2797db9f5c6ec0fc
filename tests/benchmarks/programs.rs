//! Valid programs that grow in one way each. They need a `sout` and its `?|?`, declared before them.

use std::fmt::Write;

pub struct Shape {
    pub name: &'static str,
    /// The smaller of the two sizes that are compared.
    pub size: usize,
    pub program: fn(usize) -> String,
}

pub const SHAPES: [Shape; 9] = [
    Shape { name: "statements in one function", size: 1000, program: statements },
    Shape { name: "functions", size: 1000, program: functions },
    Shape { name: "overloads of one name, by struct", size: 1000, program: overloads },
    Shape { name: "overloads, by a later enumeration", size: 1000, program: overloads_by_enumeration },
    Shape { name: "overloads, by a generic type's argument", size: 1000, program: overloads_by_instance },
    Shape { name: "members of one struct", size: 1000, program: members },
    Shape { name: "members of a typed enumeration", size: 1000, program: enumerators },
    Shape { name: "operands in a stream chain", size: 100, program: stream_chain },
    Shape { name: "depth of overloaded calls", size: 100, program: nested_calls },
];

fn repeat(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// One line. No two are the same.
fn statement(n: usize) -> String {
    match (n % 4, n - n % 4) {
        (0, _) => format!("\tint v{n} = total + {n};\n"),
        (1, v) => format!("\ttotal += v{v} * 2;\n"),
        (2, v) => format!("\tif ( v{v} > total ) total = v{v};\n"),
        (_, v) => format!("\tsout | \"value\" | v{v};\n"),
    }
}

pub fn statements(count: usize) -> String {
    format!("int main() {{\n\tint total = 0;\n{}}}\n", repeat(count, statement))
}

/// Five lines each.
pub fn functions(count: usize) -> String {
    repeat(count, |n| {
        format!("int f{n}( int a{n} ) {{\n\tint b{n} = a{n} * 2;\n\tsout | b{n};\n\treturn f{}( b{n} );\n}}\n", n / 2)
    })
}

/// Each is called once, before the next is declared.
pub fn overloads(count: usize) -> String {
    repeat(count, |n| format!("struct S{n};\nvoid draw( S{n} & shape ) {{ draw( shape ); }}\n"))
}

fn overloads_by_enumeration(count: usize) -> String {
    repeat(count, |n| format!("enum E{n} {{ e{n} }};\nvoid draw( int times, E{n} pen ) {{ draw( times, pen ); }}\n"))
}

fn overloads_by_instance(count: usize) -> String {
    let overload = |n| format!("struct S{n};\nvoid draw( Box( S{n} ) & box ) {{ draw( box ); }}\n");
    format!("forall( T & ) struct Box {{ T * item; }};\n{}", repeat(count, overload))
}

fn members(count: usize) -> String {
    let (members, uses) = (repeat(count, |n| format!("\tint m{n};\n")), repeat(count, |n| format!("\tw.m{n} = 1;\n")));
    format!("struct Wide {{\n{members}}};\nvoid fill( Wide & w ) {{\n{uses}}}\n")
}

/// Every other value is worked out from the one before, and each enumerator is used.
fn enumerators(count: usize) -> String {
    let value = |n: usize| if n.is_multiple_of(2) { n.to_string() } else { format!("e{} + 1", n - 1) };
    let (members, uses) =
        (repeat(count, |n| format!("\te{n} = {},\n", value(n))), repeat(count, |n| format!("\te = Wide.e{n};\n")));
    format!("enum( int ) Wide {{\n{members}}};\nvoid pick( Wide e ) {{\n{uses}}}\n")
}

fn stream_chain(count: usize) -> String {
    let operands = repeat(count, |n| format!(" | {}", ["1", "2.5", "\"text\"", "'c'"][n % 4]));
    format!("int main() {{\n\tsout{operands};\n}}\n")
}

fn nested_calls(depth: usize) -> String {
    let mut text = String::new();
    for ty in ["char", "int", "long", "double"] {
        writeln!(text, "{ty} twice( {ty} );").unwrap();
    }
    format!("{text}int main() {{\n\tint n = {}1{};\n\treturn n;\n}}\n", "twice( ".repeat(depth), " )".repeat(depth))
}
