//! Calls of the `printf` and `scanf` families whose arguments do not suit the format.

use cfa_hir::{Basic, Quals, Span};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::Symbol;
use cfa_types::{Decl, DeclKind, Ty, TyKind};
use rustc_hash::FxHashMap;

use super::directives::{self, Conversion, Demand};
use super::flow::Event;
use super::{Body, Warnings, callee, nodes, picked};
use crate::{Dialect, FormatFault, FullExpr, Warning};

pub(super) fn formats(body: &Body, warnings: &mut Warnings) {
    let events = body.flows.iter().flat_map(|flow| &flow.events);
    let strings =
        events.filter_map(|&(_, it)| if let Event::String(span, parts) = it { Some((span, parts)) } else { None });
    let strings: FxHashMap<Span, &[Symbol]> = strings.collect();
    for expr in body.sound_exprs().filter(|_| !strings.is_empty()) {
        for (_, node) in nodes(expr) {
            if let Node::Call { callee: name, arguments } = node
                && let Some(function) = picked(expr, *name)
                && let Some(signature) = function.ty.signature().filter(|signature| signature.variadic)
                && let Some((&[.., format], values)) = arguments.split_at_checked(signature.parameters.len())
                && let Some(parts) = strings.get(&expr.source(format).span)
                && arguments.iter().all(|&it| expr.resolved.value(it).is_some_and(|it| is_one_value(it.ty)))
            {
                let (format, standard) = (expr.source(format).span, standard_dialect(function));
                for dialect in [Dialect::Printf, Dialect::Scanf] {
                    if standard.is_none_or(|standard| standard == dialect)
                        && let Some(conversions) = directives::parse(parts, format, dialect)
                    {
                        for (span, fault) in faults(expr, format, conversions, values, dialect) {
                            let custom = standard.is_none().then(|| callee(expr, function));
                            let related = (span != format).then(|| warnings.place(format));
                            warnings.add(span, Warning::Format { fault, dialect, custom }, related);
                        }
                    }
                }
            }
        }
    }
}

fn is_one_value(ty: Ty) -> bool {
    ty.without_references().as_tuple().is_none() && !ty.is_pack() && !ty.is_unknown()
}

/// gcc knows C's functions without any attribute. Cforall's `abort` and `exit` may take a message.
pub fn standard_dialect(function: Decl) -> Option<Dialect> {
    match function.name.as_str().trim_start_matches("__builtin_") {
        "printf" | "fprintf" | "sprintf" | "snprintf" | "dprintf" | "asprintf" | "abort" | "exit" => {
            Some(Dialect::Printf)
        }
        "scanf" | "fscanf" | "sscanf" => Some(Dialect::Scanf),
        _ => None,
    }
}

fn faults(
    expr: &FullExpr,
    format: Span,
    conversions: Vec<Conversion>,
    values: &[NodeId],
    dialect: Dialect,
) -> Vec<(Span, FormatFault)> {
    let (mut faults, mut rest) = (Vec::new(), values.iter());
    for conversion in conversions {
        let directive = || conversion.directive.clone();
        let wanted = match conversion.demand(dialect, expr.scope.data_model()) {
            Demand::Nothing => None,
            Demand::Argument(wanted) => Some(wanted),
            // Which arguments the rest would take is anyone's guess.
            Demand::Invalid => return vec![(format, FormatFault::UnknownDirective(directive()))],
        };
        let widths = if dialect == Dialect::Printf { conversion.prefix.matches('*').count() } else { 0 };
        for (nth, wanted) in std::iter::repeat_n(Ty::int(), widths).chain(wanted).enumerate() {
            let Some(&value) = rest.next() else {
                faults.push((format, FormatFault::MissingArgument(directive())));
                return faults;
            };
            let found = passed_type(expr, value);
            if suits(wanted, found, &conversion, dialect) {
                continue;
            }
            let fault = match nth < widths {
                true => FormatFault::Width(directive(), found),
                false => {
                    let suited = conversion.suited_to(found, dialect);
                    FormatFault::Mismatch { directive: directive(), wanted, found, suited }
                }
            };
            faults.push((expr.source(value).span, fault));
        }
    }
    if let Some(&extra) = rest.as_slice().first() {
        let (wanted, given) = (values.len() - rest.len(), values.len());
        faults.push((expr.source(extra).span, FormatFault::ExtraArguments { wanted, given }));
    }
    faults
}

/// The type that `...` gets, which is unknown if it is not the one that the resolver sees.
fn passed_type(expr: &FullExpr, node: NodeId) -> Ty {
    let ty = expr.resolved.value(node).map_or(Ty::unknown(), |value| value.ty).without_references().decayed();
    // gcc passes a narrow bit-field as an `int`, whatever its declared type.
    let is_bit_field = picked(expr, node).is_some_and(|decl| match decl.kind {
        DeclKind::Member { owner, .. } => {
            expr.scope.aggregate(owner).is_some_and(|it| it.fields_named(Some(decl.name)).any(|it| it.is_bit_field))
        }
        _ => false,
    });
    match ty.kind() {
        _ if is_bit_field => Ty::unknown(),
        TyKind::Zero | TyKind::One => Ty::int(),
        _ => ty.unqualified(),
    }
}

fn suits(wanted: Ty, found: Ty, conversion: &Conversion, dialect: Dialect) -> bool {
    // The width of these types depends on the target.
    let is_sized_by_name = |ty: Ty| {
        matches!(conversion.length, "z" | "Z" | "t" | "j")
            && ty
                .typedef_name()
                .is_some_and(|name| ["size_t", "ptrdiff_t", "intmax_t"].iter().any(|it| name.as_str().ends_with(it)))
    };
    match (wanted.pointee(), found.pointee()) {
        _ if is_opaque(found) => true,
        (None, None) => is_sized_by_name(found) || class(wanted).map(promoted) == class(found).map(promoted),
        (Some(wanted), Some(_)) if wanted.is_void() => true,
        (Some(wanted), Some(found)) => {
            let writes = dialect == Dialect::Scanf || conversion.letter == 'n';
            let fits = match wanted.pointee() {
                Some(_) => found.pointee().is_some(),
                None => is_opaque(found) || is_sized_by_name(found) || class(wanted) == class(found),
            };
            fits && !(writes && found.quals().contains(Quals::CONST))
        }
        _ => false,
    }
}

/// Whether the generated C may have another type here than the program does.
fn is_opaque(ty: Ty) -> bool {
    use Basic::{Float32, Float32x, Float64, Float64x, Float80};
    match ty.kind() {
        TyKind::Basic(basic) => matches!(basic, Float32 | Float32x | Float64 | Float64x | Float80),
        TyKind::Enum(_) => !ty.is_c_enum(),
        TyKind::Parameter(_) | TyKind::Aggregate(..) => ty.contents().parameter,
        _ => ty.is_unknown(),
    }
}

/// An arithmetic type without its sign, which gcc does not hold against a format.
fn class(ty: Ty) -> Option<Basic> {
    use Basic::*;
    Some(match if ty.is_c_enum() { Int } else { ty.as_basic()? } {
        SignedChar | UnsignedChar => Char,
        UnsignedShort => Short,
        UnsignedInt => Int,
        UnsignedLong => Long,
        UnsignedLongLong => LongLong,
        other => other,
    })
}

fn promoted(basic: Basic) -> Basic {
    if basic == Basic::Float { Basic::Double } else { basic.max(Basic::Int) }
}
