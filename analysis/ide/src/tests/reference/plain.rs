//! The rules of resolution taken literally: every function is tried on every combination of its arguments'
//! readings. It shares no code with the resolver.

use super::least;
use super::program::{Declaration, Expr, Function, NUMBERS, Statement, Type};

/// The parts of a cost: unsafe, implicit, poly, safe, sign, vars, spec, reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub struct Cost(pub [i32; 8]);

impl std::ops::Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost(std::array::from_fn(|part| self.0[part] + other.0[part]))
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct Use {
    /// The chosen declaration, or `None` for C's own `+`.
    pub declaration: Option<Declaration>,
    pub cost: Cost,
}

/// What each name and operator means, every call before its arguments; or the error's code.
pub type Verdict = Result<Vec<Use>, &'static str>;

#[derive(Clone)]
struct Reading {
    ty: Type,
    cost: Cost,
    own: Cost,
    uses: Vec<Use>,
    is_deleted: bool,
    is_satisfied: bool,
}

type Readings = Result<Vec<Reading>, &'static str>;

#[derive(Clone, Copy)]
enum Target {
    None,
    Preferred(Type),
    Required(Type),
}

pub fn verdict(declarations: &[Declaration], statement: &Statement) -> Verdict {
    let rules = Rules { declarations };
    let finalists = match statement {
        Statement::Discard(value) => {
            let discarded = |reading: Reading| Reading { ty: Type::T, own: Cost::default(), ..reading };
            rules.readings(value, Target::None)?.into_iter().map(discarded).collect()
        }
        Statement::Initialize(ty, value) => {
            let readings = rules.readings(value, Target::Preferred(*ty))?;
            let convertible = readings.into_iter().filter(|it| conversion(it.ty, *ty).is_some()).collect();
            least(convertible, |reading| reading.cost).into_iter().filter_map(|it| converted(it, *ty)).collect()
        }
    };
    let winner = pruned(finalists)?.remove(0);
    if winner.is_deleted { Err("deleted") } else { Ok(winner.uses) }
}

struct Rules<'a> {
    declarations: &'a [Declaration],
}

impl Rules<'_> {
    fn readings(&self, expr: &Expr, target: Target) -> Readings {
        let plain = |ty, uses| Reading {
            ty,
            cost: Cost::default(),
            own: Cost::default(),
            uses,
            is_deleted: false,
            is_satisfied: true,
        };
        match expr {
            Expr::Literal(ty) => Ok(vec![plain(*ty, Vec::new())]),
            Expr::Variable(name) => {
                Ok(Vec::from_iter(self.declarations.iter().filter_map(|declaration| match declaration {
                    Declaration::Variable(other, ty) if other == name => {
                        Some(plain(*ty, vec![Use { declaration: Some(declaration.clone()), cost: Cost::default() }]))
                    }
                    _ => None,
                })))
            }
            Expr::Call(name, arguments) => {
                let functions = self.declarations.iter().filter_map(|declaration| match declaration {
                    Declaration::Function(function) if function.name == *name => Some(function.clone()),
                    _ => None,
                });
                pruned(self.calls(&Vec::from_iter(functions), &Vec::from_iter(arguments), target)?)
            }
            Expr::Sum(left, right) => {
                let sum = |ty| Function {
                    name: "+",
                    parameters: vec![ty, ty],
                    result: ty,
                    asserts: false,
                    is_deleted: false,
                };
                pruned(least(self.calls(&NUMBERS.map(sum), &[left, right], target)?, |reading| reading.cost))
            }
            Expr::Cast(ty, operand) => {
                let readings = self.readings(operand, Target::Preferred(*ty))?;
                pruned(readings.into_iter().filter_map(|reading| converted(reading, *ty)).collect())
            }
            Expr::Select(ty, operand) => {
                pruned(self.readings(operand, Target::Required(*ty))?.into_iter().filter(|it| it.ty == *ty).collect())
            }
        }
    }

    fn calls(&self, functions: &[Function], arguments: &[&Expr], target: Target) -> Readings {
        let mut combinations: Vec<Vec<Reading>> = vec![Vec::new()];
        for argument in arguments {
            let readings = self.readings(argument, Target::None)?;
            let extended = |start: &Vec<Reading>| {
                Vec::from_iter(readings.iter().map(|last| [&start[..], std::slice::from_ref(last)].concat()))
            };
            combinations = combinations.iter().flat_map(extended).collect();
        }
        let attempt = |target| -> Vec<Reading> {
            let pairs = functions.iter().flat_map(|function| combinations.iter().map(move |it| (function, it)));
            pairs.filter_map(|(function, arguments)| self.call(function, arguments, target)).collect()
        };
        let found = attempt(target);
        Ok(if found.is_empty() && matches!(target, Target::Preferred(_)) { attempt(Target::None) } else { found })
    }

    fn call(&self, function: &Function, arguments: &[Reading], target: Target) -> Option<Reading> {
        if function.parameters.len() != arguments.len() {
            return None;
        }
        let pairs = || function.parameters.iter().copied().zip(arguments);
        let given = pairs().filter(|&(parameter, _)| parameter == Type::T).map(|(_, argument)| argument.ty);
        let bound = match (target, function.result) {
            (Target::Required(wanted), Type::T) => Some(wanted),
            (Target::Preferred(wanted), Type::T) => given.chain([wanted]).max(),
            (Target::Required(wanted), result) if wanted != result => return None,
            (Target::Preferred(wanted), result) if conversion(result, wanted).is_none() => return None,
            _ => given.max(),
        };
        let actual = |ty| if ty == Type::T { bound.unwrap() } else { ty };
        if let Target::Preferred(wanted) = target {
            conversion(actual(function.result), wanted)?;
        }
        let mut own = bound.map_or(Cost::default(), |_| Cost([0, 0, 0, 0, 0, 1, -4 - i32::from(function.asserts), 0]));
        for (parameter, argument) in pairs() {
            own = own
                + conversion(argument.ty, actual(parameter))?
                + Cost([0, 0, (parameter == Type::T).into(), 0, 0, 0, 0, 0]);
        }
        let cost = arguments.iter().fold(own, |cost, argument| cost + argument.cost);
        let declaration = (function.name != "+").then(|| Declaration::Function(function.clone()));
        Some(Reading {
            ty: actual(function.result),
            cost,
            own,
            uses: [Use { declaration, cost }]
                .into_iter()
                .chain(arguments.iter().flat_map(|it| it.uses.clone()))
                .collect(),
            is_deleted: function.is_deleted || arguments.iter().any(|argument| argument.is_deleted),
            is_satisfied: !function.asserts || self.declarations.contains(&Declaration::Witness(actual(Type::T))),
        })
    }
}

fn conversion(from: Type, to: Type) -> Option<Cost> {
    let steps_from_char = |ty| [0, 2, 3, 16].get(ty as usize).copied();
    if from == to {
        return Some(Cost::default());
    }
    let steps = steps_from_char(to)? - steps_from_char(from)?;
    Some(if steps < 0 { Cost([1, 0, 0, 0, 0, 0, 0, 0]) } else { Cost([0, 0, 0, steps, 0, 0, 0, 0]) })
}

fn converted(reading: Reading, ty: Type) -> Option<Reading> {
    Some(Reading { ty, cost: reading.cost + conversion(reading.ty, ty)?, own: Cost::default(), ..reading })
}

/// Keeps the best reading of each type. A tie drops its type, unless it is between deleted readings.
fn pruned(readings: Vec<Reading>) -> Readings {
    let satisfied: Vec<Reading> = readings.iter().filter(|reading| reading.is_satisfied).cloned().collect();
    let types = std::collections::BTreeSet::from_iter(satisfied.iter().map(|reading| reading.ty));
    let best_of = |ty| {
        let rivals = satisfied.iter().filter(|reading| reading.ty == ty).cloned().collect();
        let mut best = least(rivals, |reading| (reading.cost, reading.own, reading.is_deleted));
        (best.len() == 1 || best[0].is_deleted).then(|| best.remove(0))
    };
    let kept: Vec<Reading> = types.into_iter().filter_map(best_of).collect();
    if !kept.is_empty() {
        Ok(kept)
    } else if !satisfied.is_empty() {
        Err("ambiguous")
    } else if !readings.is_empty() {
        Err("unsatisfied-assertion")
    } else {
        Err("no-match")
    }
}
