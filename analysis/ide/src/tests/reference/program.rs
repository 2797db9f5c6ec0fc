//! Small random programs that are dense in overloads.

use std::fmt::{self, Write};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

pub const PREAMBLE: &str =
    "struct point { int x; }; struct inch { int n; }; struct foot { int n; }; struct yard { int n; };";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Type {
    Char,
    Int,
    Long,
    Double,
    Point,
    Inch,
    Foot,
    Yard,
    /// The function's one type variable.
    T,
}

pub const NUMBERS: [Type; 4] = [Type::Char, Type::Int, Type::Long, Type::Double];
const CONCRETE: [Type; 5] = [Type::Char, Type::Int, Type::Long, Type::Double, Type::Point];
/// The types that the random conversion graphs join.
const NODES: [Type; 7] = [Type::Int, Type::Long, Type::Double, Type::Point, Type::Inch, Type::Foot, Type::Yard];

#[derive(Clone, PartialEq, Debug)]
pub enum Declaration {
    Variable(&'static str, Type),
    Function(Function),
    /// `void probe( Type )`, which is what functions assert.
    Witness(Type),
    Conversion(Conversion),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Conversion {
    pub kind: Kind,
    pub from: Type,
    pub to: Type,
    /// For the chain idiom, the kind that it asserts.
    pub then: Option<Kind>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    Safe,
    Unsafe,
    Explicit,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Function {
    pub name: &'static str,
    pub parameters: Vec<Type>,
    pub result: Type,
    pub asserts: bool,
    pub is_deleted: bool,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Type),
    Variable(&'static str),
    Call(&'static str, Vec<Expr>),
    Sum(Box<Expr>, Box<Expr>),
    Cast(Type, Box<Expr>),
    Select(Type, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Discard(Expr),
    Initialize(Type, Expr),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
}

pub fn programs() -> impl Strategy<Value = Program> {
    programs_over(&CONCRETE, expr(&NUMBERS, 2), Just(Vec::new()))
}

/// Programs with a random conversion graph. They have no `+`, whose built-in overloads the plain rules leave out.
pub fn programs_with_conversions() -> impl Strategy<Value = Program> {
    programs_over(&NODES, expr(&NODES, 0), vec(conversion().prop_map(Declaration::Conversion), 3..12))
}

fn conversion() -> impl Strategy<Value = Conversion> {
    let implicit = || prop_oneof![3 => Just(Kind::Safe), 1 => Just(Kind::Unsafe)];
    let kind = prop_oneof![7 => implicit(), 1 => Just(Kind::Explicit)];
    (kind, select(&NODES[..]), select(&NODES[..]), proptest::option::weighted(0.7, implicit()))
        .prop_map(|(kind, from, to, then)| Conversion { kind, from, to, then: then.filter(|_| kind != Kind::Explicit) })
}

fn programs_over(
    types: &'static [Type],
    expr: BoxedStrategy<Expr>,
    conversions: impl Strategy<Value = Vec<Declaration>>,
) -> impl Strategy<Value = Program> {
    let variables = |name| vec(select(types).prop_map(move |ty| Declaration::Variable(name, ty)), 1..4);
    let functions = |name| vec(function(name, types).prop_map(Declaration::Function), 3..9);
    let witnesses = vec(select(types).prop_map(Declaration::Witness), 0..3);
    let statement = prop_oneof![
        expr.clone().prop_map(Statement::Discard),
        (select(types), expr).prop_map(|(ty, value)| Statement::Initialize(ty, value)),
    ];
    let groups = (variables("a"), variables("b"), functions("f"), functions("g"), witnesses, conversions);
    (groups, vec(statement, 12)).prop_map(|((a, b, f, g, witnesses, conversions), statements)| {
        let mut declarations: Vec<Declaration> = Vec::new();
        for new in [a, b, f, g, witnesses, conversions].concat() {
            if !declarations.iter().any(|old| old.identity() == new.identity()) {
                declarations.push(new);
            }
        }
        Program { declarations, statements }
    })
}

fn function(name: &'static str, types: &'static [Type]) -> impl Strategy<Value = Function> {
    let ty = || prop_oneof![5 => select(types), 2 => Just(Type::T)];
    (vec(ty(), 1..3), ty(), any::<bool>(), proptest::bool::weighted(0.12)).prop_map(
        move |(parameters, result, asserts, is_deleted)| {
            let is_polymorphic = parameters.contains(&Type::T);
            let result = if result == Type::T && !is_polymorphic { Type::Int } else { result };
            Function { name, parameters, result, asserts: asserts && is_polymorphic, is_deleted }
        },
    )
}

fn expr(casts: &'static [Type], weight_of_sums: u32) -> BoxedStrategy<Expr> {
    let leaf =
        prop_oneof![select(&NUMBERS[..]).prop_map(Expr::Literal), select(&["a", "b"][..]).prop_map(Expr::Variable)];
    leaf.prop_recursive(3, 10, 2, move |inner| {
        let boxed = || inner.clone().prop_map(Box::new);
        prop_oneof![
            8 => (select(&["f", "g"][..]), vec(inner.clone(), 1..3)).prop_map(|(name, arguments)| Expr::Call(name, arguments)),
            weight_of_sums => (boxed(), boxed()).prop_map(|(left, right)| Expr::Sum(left, right)),
            1 => (select(casts), boxed()).prop_map(|(ty, operand)| Expr::Cast(ty, operand)),
            1 => (select(casts), boxed()).prop_map(|(ty, operand)| Expr::Select(ty, operand)),
        ]
    })
    .boxed()
}

impl Declaration {
    /// Two declarations with the same identity would be one overload declared twice.
    fn identity(&self) -> Declaration {
        match self {
            Declaration::Function(function) => {
                Declaration::Function(Function { is_deleted: false, ..function.clone() })
            }
            other => other.clone(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["char", "int", "long", "double", "point", "inch", "foot", "yard", "T"][*self as usize])
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Declaration::Variable(name, ty) => write!(f, "{ty} {name};"),
            Declaration::Witness(ty) => write!(f, "void probe( {ty} );"),
            Declaration::Conversion(Conversion { kind, from, to, then }) => {
                let name = |kind: &Kind| ["?{safe}", "?{unsafe}", "?{explicit}"][*kind as usize];
                match then.as_ref().map(name) {
                    Some(then) => {
                        write!(f, "forall( T | {{ void {then}( T *, {to} ); }} ) void {}( T *, {from} );", name(kind))
                    }
                    None => write!(f, "void {}( {to} *, {from} );", name(kind)),
                }
            }
            Declaration::Function(Function { name, parameters, result, asserts, is_deleted }) => {
                if parameters.contains(&Type::T) {
                    write!(f, "forall( T {}) ", if *asserts { "| { void probe( T ); } " } else { "" })?;
                }
                let parameters: Vec<_> = parameters.iter().map(Type::to_string).collect();
                write!(f, "{result} {name}( {} ){};", parameters.join(", "), if *is_deleted { " = void" } else { "" })
            }
        }
    }
}

impl Statement {
    /// Returns the offset of each name and operator, every call before its arguments.
    pub fn write(&self, text: &mut String) -> Vec<usize> {
        let mut names = Vec::new();
        let value = match self {
            Statement::Discard(value) => {
                *text += "{ ";
                value
            }
            Statement::Initialize(ty, value) => {
                write!(text, "{{ {ty} local = ").unwrap();
                value
            }
        };
        value.write(text, &mut names);
        *text += "; }";
        names
    }
}

impl Expr {
    fn write(&self, text: &mut String, names: &mut Vec<usize>) {
        match self {
            Expr::Literal(ty) => *text += ["'c'", "7", "7L", "7.5"][*ty as usize],
            Expr::Variable(name) => {
                names.push(text.len());
                *text += name;
            }
            Expr::Call(name, arguments) => {
                names.push(text.len());
                for (argument, at) in arguments.iter().zip(0..) {
                    *text += &if at == 0 { format!("{name}( ") } else { ", ".to_owned() };
                    argument.write(text, names);
                }
                *text += " )";
            }
            Expr::Sum(left, right) => {
                let position = names.len();
                *text += "(";
                left.write(text, names);
                names.insert(position, text.len() + 1);
                *text += " + ";
                right.write(text, names);
                *text += ")";
            }
            Expr::Cast(ty, operand) | Expr::Select(ty, operand) => {
                write!(text, "({}{ty})", if matches!(self, Expr::Select(..)) { "return " } else { "" }).unwrap();
                operand.write(text, names);
            }
        }
    }
}
