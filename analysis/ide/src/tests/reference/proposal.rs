//! The proposal's rules taken literally: every sequence of declared conversions is tried, and every function on every
//! combination of its arguments' readings. It shares no code with the resolver.

use super::least;
use super::plain::{Cost, Use, Verdict};
use super::program::{Conversion, Declaration, Expr, Function, Kind, Statement, Type};

fn cost(unsafe_arcs: i32, poly: i32, safe_arcs: i32, count: i32) -> Cost {
    Cost([unsafe_arcs, poly, safe_arcs, count, 0, 0, 0, 0])
}

#[derive(Clone, PartialEq)]
struct Reading {
    ty: Type,
    cost: Cost,
    /// The chosen declaration, if the reading is of a name or a call.
    declaration: Option<Declaration>,
    witness: Option<Type>,
    operands: Vec<Reading>,
    is_deleted: bool,
    has_ambiguous_path: bool,
    is_satisfied: bool,
}

type Readings = Result<Vec<Reading>, &'static str>;

#[derive(Clone, Copy)]
struct Price {
    cost: Cost,
    is_ambiguous: bool,
}

pub fn verdict(declarations: &[Declaration], statement: &Statement) -> Verdict {
    let rules = Rules { declarations };
    let finalists = match statement {
        Statement::Discard(value) => {
            rules.readings(value, None)?.into_iter().map(|reading| Reading::over(Type::T, vec![reading])).collect()
        }
        Statement::Initialize(ty, value) => {
            let converted = rules.readings(value, None)?.into_iter().filter_map(|it| rules.converted(it, *ty, false));
            least(converted.collect(), |it| (it.cost, std::cmp::Reverse(it.operands[0].cost)))
        }
    };
    match pruned(finalists)?.remove(0) {
        winner if winner.is_deleted => Err("deleted"),
        winner if winner.has_ambiguous_path => Err("ambiguous"),
        winner => Ok(winner.uses()),
    }
}

/// Whether each declaration closes a cycle of safe chain arcs.
pub fn closes_cycle(declarations: &[Declaration]) -> Vec<bool> {
    let arc = |declaration: &Declaration| match *declaration {
        Declaration::Conversion(Conversion { kind: Kind::Safe, from, to, then: Some(_) }) => Some((from, to)),
        _ => None,
    };
    let closes = |(at, declaration)| {
        let Some((from, to)) = arc(declaration) else { return false };
        let widenings = [(Type::Char, Type::Int), (Type::Int, Type::Long), (Type::Long, Type::Double)];
        let arcs: Vec<_> = declarations[..at].iter().filter_map(arc).chain(widenings).collect();
        let mut reached = std::collections::BTreeSet::from([to]);
        for _ in &arcs {
            reached.extend(Vec::from_iter(arcs.iter().filter(|arc| reached.contains(&arc.0)).map(|arc| arc.1)));
        }
        reached.contains(&from)
    };
    declarations.iter().enumerate().map(closes).collect()
}

impl Reading {
    fn over(ty: Type, operands: Vec<Reading>) -> Reading {
        Reading {
            ty,
            cost: operands.iter().fold(Cost::default(), |cost, operand| cost + operand.cost),
            declaration: None,
            witness: None,
            is_deleted: operands.iter().any(|operand| operand.is_deleted),
            has_ambiguous_path: operands.iter().any(|operand| operand.has_ambiguous_path),
            is_satisfied: true,
            operands,
        }
    }

    fn paying(self, price: Price) -> Reading {
        let has_ambiguous_path = self.has_ambiguous_path || price.is_ambiguous;
        Reading { cost: self.cost + price.cost, has_ambiguous_path, ..self }
    }

    fn uses(&self) -> Vec<Use> {
        let own = self.declaration.clone().map(|it| Use { declaration: Some(it), cost: self.cost });
        own.into_iter().chain(self.operands.iter().flat_map(Reading::uses)).collect()
    }

    /// Breaks a tie by comparing the outermost functions in which two readings differ.
    fn beats(&self, other: &Reading) -> bool {
        match (&self.declaration, &other.declaration) {
            (Some(Declaration::Function(f)), Some(Declaration::Function(g))) if f != g => is_less_polymorphic(f, g),
            (own, others) => {
                let mut pairs = self.operands.iter().zip(&other.operands);
                own == others && self.operands != other.operands && pairs.all(|(a, b)| a == b || a.beats(b))
            }
        }
    }
}

fn is_less_polymorphic(f: &Function, g: &Function) -> bool {
    let is_instance = |special: &[Type], general: &[Type]| {
        let with = |bound: Type| Vec::from_iter(general.iter().map(|&ty| if ty == Type::T { bound } else { ty }));
        special.iter().any(|&bound| with(bound) == special)
    };
    let parameters = (is_instance(&f.parameters, &g.parameters), is_instance(&g.parameters, &f.parameters));
    let results = (is_instance(&[f.result], &[g.result]), is_instance(&[g.result], &[f.result]));
    let assertions = (f.asserts || !g.asserts, g.asserts || !f.asserts);
    [parameters, results, assertions].into_iter().find(|&both| both != (true, true)) == Some((true, false))
}

struct Rules<'a> {
    declarations: &'a [Declaration],
}

impl Rules<'_> {
    /// `required` is the type in `(return T)`.
    fn readings(&self, expr: &Expr, required: Option<Type>) -> Readings {
        match expr {
            Expr::Literal(ty) => Ok(vec![Reading::over(*ty, Vec::new())]),
            Expr::Variable(name) => Ok(Vec::from_iter(self.declarations.iter().filter_map(|it| match it {
                Declaration::Variable(other, ty) if other == name => {
                    Some(Reading { declaration: Some(it.clone()), ..Reading::over(*ty, Vec::new()) })
                }
                _ => None,
            }))),
            Expr::Call(name, arguments) => {
                let mut combinations: Vec<Vec<Reading>> = vec![Vec::new()];
                for argument in arguments {
                    let readings = self.readings(argument, None)?;
                    let extended = |start: &Vec<Reading>| {
                        Vec::from_iter(readings.iter().map(|last| [&start[..], std::slice::from_ref(last)].concat()))
                    };
                    combinations = combinations.iter().flat_map(extended).collect();
                }
                let mut calls = Vec::new();
                for declaration in self.declarations {
                    if let Declaration::Function(function) = declaration
                        && function.name == *name
                    {
                        calls.extend(combinations.iter().filter_map(|it| self.calls(function, it)).flatten());
                    }
                }
                calls.retain(|call| required.is_none_or(|ty| ty == call.ty));
                pruned(calls)
            }
            Expr::Cast(ty, operand) => pruned(
                self.readings(operand, None)?.into_iter().filter_map(|it| self.converted(it, *ty, true)).collect(),
            ),
            Expr::Select(ty, operand) => {
                let selected = self.readings(operand, Some(*ty))?.into_iter().filter(|it| it.ty == *ty);
                pruned(selected.map(|reading| Reading::over(*ty, vec![reading])).collect())
            }
            Expr::Sum(..) => Err("a sum, which only shrinking can bring in"),
        }
    }

    /// Returns one reading of a call for each cheapest witness, or `None` if the arguments do not fit.
    fn calls(&self, function: &Function, arguments: &[Reading]) -> Option<Vec<Reading>> {
        let pairs = || function.parameters.iter().copied().zip(arguments.iter().map(|argument| argument.ty));
        let bound = pairs().find(|&(parameter, _)| parameter == Type::T).map_or(Type::T, |(_, argument)| argument);
        let result = if function.result == Type::T { bound } else { function.result };
        if function.parameters.len() != arguments.len() {
            return None;
        }
        let mut call = Reading::over(result, arguments.to_vec());
        call.declaration = Some(Declaration::Function(function.clone()));
        call.is_deleted |= function.is_deleted;
        for (parameter, argument) in pairs() {
            call = call.paying(match parameter {
                Type::T => (argument == bound).then_some(Price { cost: cost(0, 1, 0, 0), is_ambiguous: false })?,
                _ => self.price(argument, parameter, false)?,
            });
        }
        let witnesses = self.declarations.iter().filter_map(|declaration| match *declaration {
            Declaration::Witness(ty) => Some((ty, self.price(bound, ty, false).filter(|it| !it.is_ambiguous)?.cost)),
            _ => None,
        });
        Some(match least(witnesses.collect(), |&(_, cost)| cost) {
            _ if !function.asserts => vec![call],
            none if none.is_empty() => vec![Reading { is_satisfied: false, ..call }],
            some => some.into_iter().map(|(ty, _)| Reading { witness: Some(ty), ..call.clone() }).collect(),
        })
    }

    fn converted(&self, reading: Reading, ty: Type, is_cast: bool) -> Option<Reading> {
        let price = self.price(reading.ty, ty, is_cast)?;
        Some(Reading::over(ty, vec![reading]).paying(price))
    }

    fn conversions(&self) -> impl Iterator<Item = Conversion> {
        self.declarations.iter().filter_map(|it| if let Declaration::Conversion(it) = it { Some(*it) } else { None })
    }

    fn price(&self, from: Type, to: Type, is_cast: bool) -> Option<Price> {
        let sure = |cost| Some(Price { cost, is_ambiguous: false });
        if from == to {
            return sure(Cost::default());
        }
        if is_cast && self.conversions().any(|it| (it.kind, it.from, it.to) == (Kind::Explicit, from, to)) {
            return sure(cost(0, 0, 0, 1));
        }
        let mut paths = Vec::new();
        self.walk(from, to, &[Kind::Safe, Kind::Unsafe], Cost::default(), &mut Vec::new(), &mut paths);
        let shortest = least(paths, |&(length, _)| length);
        let declared = shortest.iter().filter(|&&(_, declared_arcs)| declared_arcs > 0).count();
        Some(Price { cost: shortest.first()?.0 + cost(0, 0, 0, 1), is_ambiguous: declared > 1 })
    }

    /// Adds each path from `here` to `goal`: its whole length, and how many declared arcs it takes.
    fn walk(
        &self,
        here: Type,
        goal: Type,
        allowed: &[Kind],
        length: Cost,
        taken: &mut Vec<Conversion>,
        paths: &mut Vec<(Cost, usize)>,
    ) {
        let built_in = |to: Type| {
            let steps_from_char = |ty| [0, 2, 3, 16].get(ty as usize).copied();
            match if here == to { 0 } else { steps_from_char(to)? - steps_from_char(here)? } {
                0 => Some((length, allowed)),
                steps @ 1.. => allowed.contains(&Kind::Safe).then_some((length + cost(0, 0, steps, 0), allowed)),
                _ => allowed
                    .contains(&Kind::Unsafe)
                    .then_some((length + cost(1, 0, 0, 0), &[Kind::Safe, Kind::Unsafe][..])),
            }
        };
        paths.extend(built_in(goal).map(|(length, _)| (length, taken.len())));
        for arc in self.conversions() {
            if let Some((length, allowed)) = built_in(arc.from)
                && allowed.contains(&arc.kind)
                && !taken.contains(&arc)
            {
                let own = if arc.kind == Kind::Safe { cost(0, 0, 1, 0) } else { cost(1, 0, 0, 0) };
                taken.push(arc);
                self.walk(arc.to, goal, arc.then.as_slice(), length + own, taken, paths);
                taken.pop();
            }
        }
    }
}

/// Keeps the best reading of each type. A tie drops its type, unless it is between deleted readings.
fn pruned(readings: Vec<Reading>) -> Readings {
    let satisfied: Vec<Reading> = readings.iter().filter(|reading| reading.is_satisfied).cloned().collect();
    let types = std::collections::BTreeSet::from_iter(satisfied.iter().map(|reading| reading.ty));
    let best_of = |ty| {
        let cheapest = least(satisfied.iter().filter(|reading| reading.ty == ty).collect(), |reading| reading.cost);
        let unbeaten = cheapest.iter().filter(|reading| !cheapest.iter().any(|other| other.beats(reading)));
        let best = least(unbeaten.copied().collect(), |reading| reading.is_deleted);
        (best.len() == 1 || best[0].is_deleted).then(|| best[0].clone())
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
