//! A long `main` of seeded random statements, few of which are twins. Most use the local `total`.

use fastrand::Rng;

const TYPES: [&str; 7] = ["int", "long", "double", "float", "unsigned", "short", "char"];
const FUNCTIONS: usize = 40;
const LOCALS_IN_USE: usize = 40;

/// Declarations, assignments, tests and output, over arithmetic on seven types.
pub fn arithmetic(lines: usize) -> String {
    Author::new(false).main(lines)
}

/// The same, with members, loops, and calls of plain, overloaded and polymorphic functions.
pub fn mixed(lines: usize) -> String {
    let overloads = String::from_iter(TYPES.map(|ty| format!("void show( {ty} );\n")));
    let function = |n: usize| format!("{} f{n}( {} );\n", TYPES[n % 7], TYPES[n * 3 % 7]);
    let others = "struct Point { int x; double y; } p;\nforall( T | { int ?<?( T, T ); } ) T lesser( T, T );\n";
    [others, &overloads, &String::from_iter((0..FUNCTIONS).map(function)), &Author::new(true).main(lines)].concat()
}

struct Author {
    random: Rng,
    is_mixed: bool,
    locals: usize,
}

impl Author {
    fn new(is_mixed: bool) -> Author {
        Author { random: Rng::with_seed(1), is_mixed, locals: 1 }
    }

    fn main(mut self, lines: usize) -> String {
        let statements = String::from_iter((1..lines).map(|_| format!("\t{}\n", self.statement())));
        format!("int main() {{\n\tint total = 0;\n\tlong v0 = total;\n{statements}}}\n")
    }

    fn statement(&mut self) -> String {
        let (local, depth) = (self.local(), self.random.usize(1..=3));
        let value = self.expression(depth);
        match self.random.usize(..if self.is_mixed { 12 } else { 10 }) {
            0..3 => {
                self.locals += 1;
                format!("{} v{} = {value};", self.one_of(&TYPES), self.locals - 1)
            }
            3..6 => format!("{local} {} {value};", self.one_of(&["=", "+=", "-=", "*="])),
            6..8 => {
                let comparison = self.one_of(&["<", ">", "==", "!="]);
                format!("if ( {value} {comparison} {} ) {local} = {};", self.operand(), self.expression(1))
            }
            8..10 => format!("sout | \"value\" | {} | {};", self.operand(), self.expression(1)),
            10 => format!("show( {local} );"),
            _ => format!("for ( i; total ) {local} += i;"),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.operand();
        }
        let (left, operator) = (self.expression(depth - 1), self.one_of(&["+", "-", "*", "/"]));
        match self.random.usize(..depth) {
            0 => format!("{left} {operator} {}", self.operand()),
            inner => format!("{left} {operator} ( {} )", self.expression(inner)),
        }
    }

    fn operand(&mut self) -> String {
        match self.random.usize(..if self.is_mixed { 13 } else { 10 }) {
            0..3 => "total".to_owned(),
            3..8 => self.local(),
            8..10 => format!("{}{}", self.random.usize(2..1000), self.one_of(&["", ".5", "L", "u"])),
            10 => self.one_of(&["p.x", "p.y"]).to_owned(),
            11 => format!("f{}( {} )", self.random.usize(..FUNCTIONS), self.operand()),
            _ => format!("lesser( total, {} )", self.random.usize(2..100)),
        }
    }

    fn local(&mut self) -> String {
        format!("v{}", self.random.usize(self.locals.saturating_sub(LOCALS_IN_USE)..self.locals))
    }

    fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.usize(..words.len())]
    }
}
