//! C's operators, and the constructors, destructors and assignments of its types, as overloads.

use cfa_hir::{Basic, Quals, TypeParameterKind};
use cfa_syntax::{Symbol, sym};

use crate::scope::Operation;
use crate::{Binder, BinderData, Decl, Lifecycle, Origin, Param, Signature, Ty, TyKind};

#[rustfmt::skip]
const ARITHMETIC: [Basic; 23] = {
    use Basic::*;
    [
        Char, SignedChar, UnsignedChar, Short, UnsignedShort, Int, UnsignedInt, Long, UnsignedLong,
        LongLong, UnsignedLongLong, Int128, UnsignedInt128, Float, Double, LongDouble, Float80, GnuFloat128, Float128,
        FloatComplex, DoubleComplex, LongDoubleComplex, Float128Complex,
    ]
};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// `T op( T, T )`.
    Value,
    /// `int op( T, T )`.
    Test,
    /// `T op( T &, T )`, and the same for a `volatile T &`.
    Update,
}

#[derive(Clone, Copy)]
enum Domain {
    Numbers,
    Reals,
    Integers,
}

const FAMILIES: [(Shape, Domain, &str); 6] = [
    (Shape::Value, Domain::Numbers, "+? -? ?*? ?/? ?+? ?-?"),
    (Shape::Value, Domain::Integers, "~? ?%? ?<<? ?>>? ?&? ?^? ?|?"),
    (Shape::Test, Domain::Numbers, "!? ?==? ?!=?"),
    (Shape::Test, Domain::Reals, "?<? ?<=? ?>? ?>=?"),
    (Shape::Update, Domain::Numbers, "?++ ?-- ++? --? ?+=? ?-=? ?*=? ?/=?"),
    (Shape::Update, Domain::Integers, "?%=? ?<<=? ?>>=? ?&=? ?|=? ?^=?"),
];

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    FAMILIES.iter().flat_map(|(.., names)| names.split(' ')).chain(["*?", "?[?]"]).map(Symbol::new)
}

pub fn lifecycle_objects() -> impl Iterator<Item = Ty> {
    let others = [Ty::basic(Basic::Bool), Ty::zero(), Ty::one(), Ty::void().pointer()];
    ARITHMETIC.into_iter().map(Ty::basic).chain(others)
}

pub(super) fn named(name: Symbol) -> Vec<Decl> {
    let mut family = Family { name, decls: Vec::new() };
    if name.as_str().contains('?') {
        family.add_arithmetic();
        family.add_pointer_arithmetic();
    }
    family.decls
}

pub fn lifecycle(object: Ty) -> Vec<Decl> {
    let mut family = Family { name: Lifecycle::Constructor.name(), decls: Vec::new() };
    if object.pointee().is_some() {
        family.add_pointer_lifecycle();
    } else if lifecycle_objects().any(|known| known == object) {
        for operation in Operation::ALL {
            family.name = operation.lifecycle().name();
            family.decls.push(Decl::function(family.name, operation.signature(object), Origin::Intrinsic));
        }
        if let Some(basic) = object.as_basic() {
            family.add(None, &[object.qualified(Quals::VOLATILE).reference(), object], object);
            family.name = Lifecycle::Constructor.name();
            if basic != Basic::Bool {
                family.add(None, &[object.reference(), Ty::zero()], Ty::void());
                family.add(None, &[object.reference(), Ty::one()], Ty::void());
            }
        }
    }
    family.decls
}

struct Family {
    name: Symbol,
    decls: Vec<Decl>,
}

impl Family {
    fn add(&mut self, param: Option<Param>, parameters: &[Ty], result: Ty) {
        let binder = param.map(|param| Binder::intern(BinderData { params: [param].into(), ..BinderData::default() }));
        let signature = Signature { binder, ..Signature::new(parameters, result) };
        self.decls.push(Decl::function(self.name, signature, Origin::Intrinsic));
    }

    fn arity(&self) -> usize {
        self.name.as_str().matches('?').count()
    }

    fn add_arithmetic(&mut self) {
        let (name, arity) = (self.name.as_str(), self.arity());
        let family = FAMILIES.iter().find(|(.., names)| names.split(' ').any(|known| known == name));
        let Some(&(shape, domain, _)) = family else { return };
        let in_domain = |basic: &Basic| match domain {
            Domain::Numbers => true,
            Domain::Reals => !basic.is_complex(),
            Domain::Integers => basic.is_integer(),
        };
        let others = match name {
            "?==?" | "?!=?" => vec![Ty::basic(Basic::Bool), Ty::zero(), Ty::one()],
            "!?" => vec![Ty::basic(Basic::Bool)],
            _ => Vec::new(),
        };
        for ty in ARITHMETIC.into_iter().filter(in_domain).map(Ty::basic).chain(others) {
            match shape {
                Shape::Value => self.add(None, &[ty, ty][..arity], ty),
                Shape::Test => self.add(None, &[ty, ty][..arity], Ty::int()),
                Shape::Update => targets(ty).for_each(|target| self.add(None, &[target, ty][..arity], ty)),
            }
        }
    }

    fn add_pointer_arithmetic(&mut self) {
        let (name, arity) = (self.name.as_str(), self.arity());
        let difference = Ty::basic(Basic::Long).named(sym!("ptrdiff_t"));
        let is_sized = matches!(name, "?++" | "?--" | "++?" | "--?" | "?+=?" | "?-=?" | "?+?" | "?-?" | "?[?]");
        let param = if is_sized { SIZED } else { DATA }();
        for quals in qualifier_sets() {
            let pointee = parameter(param).qualified(quals);
            let pointer = pointee.pointer();
            let mut add = |parameters: &[Ty], result| self.add(Some(param), &parameters[..arity], result);
            match name {
                "?++" | "?--" | "++?" | "--?" | "?+=?" | "?-=?" => {
                    targets(pointer).for_each(|target| add(&[target, difference], pointer));
                }
                "!?" | "?==?" | "?!=?" | "?<?" | "?<=?" | "?>?" | "?>=?" => add(&[pointer, pointer], Ty::int()),
                "*?" => add(&[pointer], pointee.reference()),
                "?-?" => {
                    add(&[pointer, pointer], difference);
                    add(&[pointer, difference], pointer);
                }
                "?+?" | "?[?]" => {
                    let result = if name == "?+?" { pointer } else { pointee.reference() };
                    add(&[pointer, difference], result);
                    add(&[difference, pointer], result);
                }
                _ => {}
            }
        }
        let function = parameter(FUNCTION());
        match name {
            "!?" | "?==?" | "?!=?" => self.add(Some(FUNCTION()), &[function.pointer(); 2][..arity], Ty::int()),
            "*?" => self.add(Some(FUNCTION()), &[function.pointer()], function.reference()),
            _ => {}
        }
    }

    fn add_pointer_lifecycle(&mut self) {
        let (data, function) = (parameter(DATA()), parameter(FUNCTION()).pointer());
        for lifecycle in Lifecycle::ALL {
            self.name = lifecycle.name();
            let result = |pointer: Ty| if lifecycle == Lifecycle::Assignment { pointer } else { Ty::void() };
            for (pointee, quals) in qualifier_sets().flat_map(|quals| [(data, quals), (Ty::void(), quals)]) {
                let pointer = pointee.qualified(quals).pointer();
                for target in targets(pointer) {
                    if lifecycle != Lifecycle::Assignment {
                        self.add(pointee.param(), &[target], Ty::void());
                    }
                    let sources = qualifier_sets().filter(|&source| quals.contains(source));
                    let sources = sources.map(|source| data.qualified(source).pointer());
                    for source in sources.chain((pointee == data).then(Ty::zero)) {
                        if lifecycle != Lifecycle::Destructor {
                            self.add(Some(DATA()), &[target, source], result(pointer));
                        }
                    }
                }
            }
            if lifecycle != Lifecycle::Assignment {
                self.add(Some(FUNCTION()), &[function.reference()], Ty::void());
            }
            if lifecycle == Lifecycle::Destructor {
                continue;
            }
            for target in targets(function) {
                self.add(Some(FUNCTION()), &[target, function], result(function));
                if lifecycle == Lifecycle::Assignment || target == function.reference() {
                    self.add(Some(FUNCTION()), &[target, Ty::zero()], result(function));
                }
            }
        }
    }
}

const DATA: fn() -> Param = || Param { name: sym!("DT"), kind: TypeParameterKind::Data, sized: false };
const SIZED: fn() -> Param = || Param { name: sym!("DT"), kind: TypeParameterKind::Sized, sized: true };
const FUNCTION: fn() -> Param = || Param { name: sym!("FT"), kind: TypeParameterKind::Function, sized: false };

fn parameter(param: Param) -> Ty {
    Ty::new(TyKind::Parameter(param))
}

fn qualifier_sets() -> impl Iterator<Item = Quals> {
    [Quals::NONE, Quals::CONST, Quals::VOLATILE, Quals::CONST | Quals::VOLATILE].into_iter()
}

/// The references through which an object can be changed.
fn targets(ty: Ty) -> impl Iterator<Item = Ty> {
    [ty.reference(), ty.qualified(Quals::VOLATILE).reference()].into_iter()
}
