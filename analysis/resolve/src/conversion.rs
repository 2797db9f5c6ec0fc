//! The cost of a built-in conversion, implicit or by a cast, in the compiler's parts. `None` means that there is none.
//!
//! Callers replace bound variables by their bindings first.

use cfa_hir::Basic;
use cfa_types::scope::Lookups;
use cfa_types::{Signature, Ty, TyKind};

use crate::common::inlining_depth;
use crate::graph::{arithmetic_cost, steps};
use crate::unify::{are_namesakes, same_unqualified};
use crate::{Cost, CostPart};

/// The type of an expression, and whether it has an address.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Value {
    pub ty: Ty,
    pub is_lvalue: bool,
}

impl Value {
    pub fn lvalue(ty: Ty) -> Value {
        Value { ty, is_lvalue: true }
    }

    pub fn rvalue(ty: Ty) -> Value {
        Value { ty, is_lvalue: false }
    }

    pub fn with_ty(self, ty: Ty) -> Value {
        Value { ty, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    Implicit,
    Cast,
}

#[derive(Clone, Copy)]
struct Conversion<'a> {
    scope: &'a Lookups<'a>,
    manner: Manner,
    is_lvalue: bool,
}

pub(crate) fn built_in_cost(scope: &Lookups, from: Value, to: Ty, manner: Manner) -> Option<Cost> {
    Conversion { scope, manner, is_lvalue: from.is_lvalue }.cost(from.ty, to)
}

pub(crate) fn variadic_cost(ty: Ty) -> Cost {
    Cost::UNSAFE + CostPart::Reference.times(ty.is_reference().into())
}

/// The cost that a function's own `forall` adds to each use.
pub fn polymorphism_cost(signature: &Signature) -> Cost {
    let assertions = i32::try_from(signature.assertions().len()).unwrap_or(i32::MAX);
    CostPart::Vars.count(signature.params().len()) + CostPart::Spec.times(-assertions)
}

/// The discount for a specific parameter: the more structure it has around a type variable, the cheaper it is.
pub fn specialization_cost(parameter: Ty) -> Cost {
    CostPart::Spec.times(-structure(parameter, None).unwrap_or(0))
}

/// The compiler keeps one running count, so a generic type counts from its last argument that has a variable, and
/// arguments after that one add their own pointers to it.
fn structure(ty: Ty, so_far: Option<i32>) -> Option<i32> {
    let deeper = |count: Option<i32>| count.map(|count| count + 1);
    let least = |parts: &mut dyn Iterator<Item = &Ty>| deeper(parts.filter_map(|&part| structure(part, None)).min());
    match ty.kind() {
        _ if so_far.is_none() && !ty.contents().parameter && !ty.contents().variable => None,
        TyKind::Parameter(_) | TyKind::Variable(..) => Some(0),
        TyKind::Pointer(target) | TyKind::Reference(target) => deeper(structure(*target, so_far)),
        TyKind::Array(element, length) => {
            let so_far = if let cfa_types::Length::SizeOf(ty) = length { structure(*ty, so_far) } else { so_far };
            deeper(structure(*element, so_far))
        }
        TyKind::Aggregate(_, arguments) => {
            deeper(arguments.iter().fold(least(&mut arguments.iter()), |so_far, &argument| structure(argument, so_far)))
        }
        TyKind::Tuple(elements) => least(&mut elements.iter()),
        TyKind::Function(signature) => least(&mut signature.parameters.iter().chain([&signature.result])),
        _ => so_far,
    }
}

impl Conversion<'_> {
    fn implicit(self) -> Self {
        Conversion { manner: Manner::Implicit, ..self }
    }

    fn same(self, first: Ty, second: Ty) -> bool {
        same_unqualified(self.scope, first, second)
    }

    fn cost(self, from: Ty, to: Ty) -> Option<Cost> {
        match to.kind() {
            TyKind::Variable(..) => None,
            TyKind::Zero | TyKind::One if self.manner == Manner::Cast && self.same(from, to) => {
                Some(CostPart::Spec.times(-1))
            }
            _ if self.same(from, to) => Some(Cost::ZERO),
            _ if to.tag().is_none() && are_namesakes(from, to) => Some(Cost::SAFE),
            TyKind::Void => Some(Cost::SAFE),
            TyKind::Reference(referent) => self.into_reference(from, to, *referent),
            _ if self.manner == Manner::Cast => self.by_cast(from, to),
            _ => self.between_values(from, to),
        }
    }

    fn between_values(self, from: Ty, to: Ty) -> Option<Cost> {
        match (from.kind(), to.kind()) {
            (TyKind::Reference(referent), _) => Some(self.cost(*referent, to)? + Cost::REFERENCE),
            (TyKind::Basic(from), TyKind::Basic(to)) => Some(arithmetic_cost(*from, *to)),
            (TyKind::Zero | TyKind::One, TyKind::Basic(to)) => Some(match steps(Basic::Int, *to) {
                Some(_) => arithmetic_cost(Basic::Int, *to) + Cost::SAFE,
                None => Cost::UNSAFE,
            }),
            // This costs more than any safe arithmetic conversion, so that `0` is a null pointer only as a last resort.
            (TyKind::Zero, TyKind::Pointer(_)) => {
                Some(CostPart::Safe.times(i32::from(steps(Basic::Int, Basic::Float128xComplex)?) + 2))
            }
            (TyKind::Basic(_) | TyKind::Zero | TyKind::One, TyKind::Enum(_)) => to.is_c_enum().then_some(Cost::SAFE),
            (TyKind::Enum(from), TyKind::Enum(to)) => {
                Some(CostPart::Safe.count(inlining_depth(self.scope, *to, *from)? + 1))
            }
            (TyKind::Enum(_), _) if from.is_c_enum() => self.cost(Ty::int(), to),
            (TyKind::Pointer(from), TyKind::Pointer(to)) => {
                let keeps_quals = to.quals().contains(from.quals());
                let added = CostPart::Safe.times((from.quals() != to.quals()).into());
                if keeps_quals && self.same(*from, *to) {
                    Some(added)
                } else if to.is_void() {
                    Some(Cost::UNSAFE)
                } else {
                    (keeps_quals && is_enum_as_basic(*from, *to)).then_some(added + Cost::SAFE)
                }
            }
            (TyKind::Tuple(from), TyKind::Tuple(to)) if from.len() >= to.len() => {
                from.iter().zip(to).map(|(&from, &to)| self.cost(from, to)).sum()
            }
            _ => None,
        }
    }

    fn by_cast(self, from: Ty, to: Ty) -> Option<Cost> {
        match (from.kind(), to.kind()) {
            (TyKind::Enum(tag), _) => {
                let base = self.scope.enumeration(*tag).and_then(|definition| definition.base);
                let as_int = self.cost(Ty::int(), to).map(|cost| cost + Cost::SAFE);
                [self.implicit().cost(from, to), base.and_then(|base| self.cost(base, to)), as_int]
                    .into_iter()
                    .flatten()
                    .min()
            }
            (TyKind::Basic(_), TyKind::Pointer(_)) if from.is_integer() => Some(Cost::UNSAFE),
            (TyKind::Pointer(_), TyKind::Basic(_)) if to.is_integer() => Some(Cost::UNSAFE),
            (TyKind::Basic(_) | TyKind::Zero | TyKind::One, TyKind::Enum(_)) if !to.is_c_enum() => Some(Cost::UNSAFE),
            (TyKind::Pointer(from), TyKind::Pointer(to)) => {
                (self.same(*from, *to) || reinterpretation(*from, *to) == Some(Cost::SAFE)).then_some(Cost::SAFE)
            }
            _ => self.between_values(from, to),
        }
    }

    fn into_reference(self, from: Ty, to: Ty, referent: Ty) -> Option<Cost> {
        let (from_depth, to_depth) = (from.reference_depth(), to.reference_depth());
        if from_depth > to_depth {
            return Some(self.into_reference(from.referent()?, to, referent)? + Cost::REFERENCE);
        }
        if to_depth > from_depth + 1 {
            return Some(self.into_reference(from, referent, referent.referent()?)? + Cost::REFERENCE);
        }
        if from_depth == to_depth {
            let source = from.referent()?;
            return match self.manner {
                _ if referent.quals().contains(source.quals()) && self.same(source, referent) => {
                    Some(if source.quals() == referent.quals() { Cost::ZERO } else { Cost::SAFE })
                }
                Manner::Cast => reinterpretation(source, referent),
                Manner::Implicit if referent.is_void() => Some(Cost::UNSAFE),
                Manner::Implicit => is_enum_as_basic(source, referent).then_some(Cost::SAFE),
            };
        }
        self.binding(from, referent)
    }

    /// The cost of binding a reference to a value.
    fn binding(self, from: Ty, referent: Ty) -> Option<Cost> {
        let source = if is_enum_as_basic(from, referent) { Ty::basic(Basic::UnsignedInt) } else { from };
        let to_lvalue = match referent.quals() {
            quals if quals == from.quals() => Cost::REFERENCE,
            quals if quals.contains(from.quals()) => Cost::SAFE,
            _ => Cost::UNSAFE,
        };
        if referent.quals().contains(cfa_hir::Quals::CONST) {
            let conversion = self.implicit().cost(source, referent)?;
            return Some(if conversion == Cost::ZERO && self.is_lvalue {
                to_lvalue
            } else {
                conversion + Cost::REFERENCE
            });
        }
        self.same(source, referent).then_some(if self.is_lvalue { to_lvalue } else { Cost::UNSAFE })
    }
}

fn is_enum_as_basic(from: Ty, to: Ty) -> bool {
    matches!((from.kind(), to.kind()), (TyKind::Enum(_), TyKind::Basic(_)))
}

/// The cost of a cast that reinterprets the target of a pointer or reference as another type.
fn reinterpretation(from: Ty, to: Ty) -> Option<Cost> {
    match (from.kind(), to.kind()) {
        (TyKind::Enum(_), TyKind::Basic(Basic::Int)) | (_, TyKind::Variable(..)) => None,
        _ => Some(if from.is_function() == to.is_function() { Cost::SAFE } else { Cost::UNSAFE }),
    }
}
