//! Small random programs that are dense in overloads.

use std::fmt::{self, Write};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

pub const PREAMBLE: &str = "struct point { int x; };";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Type {
    Char,
    Int,
    Long,
    Double,
    Point,
    /// The function's one type variable.
    T,
}

pub const NUMBERS: [Type; 4] = [Type::Char, Type::Int, Type::Long, Type::Double];
const CONCRETE: [Type; 5] = [Type::Char, Type::Int, Type::Long, Type::Double, Type::Point];

#[derive(Clone, PartialEq, Debug)]
pub enum Declaration {
    Variable(&'static str, Type),
    Function(Function),
    /// `void probe( Type )`, which is what functions assert.
    Witness(Type),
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
    let variables = |name| vec(select(&CONCRETE[..]).prop_map(move |ty| Declaration::Variable(name, ty)), 1..4);
    let functions = |name| vec(function(name).prop_map(Declaration::Function), 3..9);
    let witnesses = vec(select(&CONCRETE[..]).prop_map(Declaration::Witness), 0..3);
    let statement = prop_oneof![
        expr().prop_map(Statement::Discard),
        (select(&CONCRETE[..]), expr()).prop_map(|(ty, value)| Statement::Initialize(ty, value)),
    ];
    let groups = (variables("a"), variables("b"), functions("f"), functions("g"), witnesses);
    (groups, vec(statement, 12)).prop_map(|((a, b, f, g, witnesses), statements)| {
        let mut declarations: Vec<Declaration> = Vec::new();
        for new in [a, b, f, g, witnesses].concat() {
            if !declarations.iter().any(|old| old.identity() == new.identity()) {
                declarations.push(new);
            }
        }
        Program { declarations, statements }
    })
}

fn function(name: &'static str) -> impl Strategy<Value = Function> {
    let ty = || prop_oneof![5 => select(&CONCRETE[..]), 2 => Just(Type::T)];
    (vec(ty(), 1..3), ty(), any::<bool>(), proptest::bool::weighted(0.12)).prop_map(
        move |(parameters, result, asserts, is_deleted)| {
            let is_polymorphic = parameters.contains(&Type::T);
            let result = if result == Type::T && !is_polymorphic { Type::Int } else { result };
            Function { name, parameters, result, asserts: asserts && is_polymorphic, is_deleted }
        },
    )
}

fn expr() -> impl Strategy<Value = Expr> {
    let leaf =
        prop_oneof![select(&NUMBERS[..]).prop_map(Expr::Literal), select(&["a", "b"][..]).prop_map(Expr::Variable)];
    leaf.prop_recursive(3, 10, 2, |inner| {
        let boxed = || inner.clone().prop_map(Box::new);
        prop_oneof![
            8 => (select(&["f", "g"][..]), vec(inner.clone(), 1..3)).prop_map(|(name, arguments)| Expr::Call(name, arguments)),
            2 => (boxed(), boxed()).prop_map(|(left, right)| Expr::Sum(left, right)),
            1 => (select(&NUMBERS[..]), boxed()).prop_map(|(ty, operand)| Expr::Cast(ty, operand)),
            1 => (select(&NUMBERS[..]), boxed()).prop_map(|(ty, operand)| Expr::Select(ty, operand)),
        ]
    })
}

impl Declaration {
    /// Two with the same identity would be one overload declared twice.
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
        f.write_str(["char", "int", "long", "double", "point", "T"][*self as usize])
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Declaration::Variable(name, ty) => write!(f, "{ty} {name};"),
            Declaration::Witness(ty) => write!(f, "void probe( {ty} );"),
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
