//! `new( ... )` and its like, which hand their arguments on to a constructor through an assertion.

use cfa_resolve::NodeId;
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::{Key, lifecycle_object, object_of};
use cfa_types::{Decl, DeclKind, Origin, Param, Signature, Ty, TyKind};

use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix, wanted};
use crate::explain::{Explainer, rejection, words};

/// A call that hands arguments on.
struct Forwarding<'a> {
    cx: &'a Explainer<'a>,
    function: Decl,
    object: Ty,
    arguments: &'a [NodeId],
}

/// If a function's only assertion is a constructor that takes its last arguments, returns the constructed type
/// variable, and the position of the first of those arguments.
fn forwards(function: Decl) -> Option<(Param, usize)> {
    let signature = function.ty.signature()?;
    let [assertion] = signature.assertions() else { return None };
    let &[object, pack] = &assertion.ty.signature()?.parameters[..] else { return None };
    if assertion.name != sym!("?{}") || !pack.is_pack() || signature.parameters.last() != Some(&pack) {
        return None;
    }
    Some((object.referent()?.param()?, signature.parameters.len() - 1))
}

/// Explains a call that finds no constructor. `bindings` are those of the function's type variables.
pub(super) fn unconstructible(
    cx: &Explainer,
    callee: NodeId,
    function: Decl,
    bindings: &[(Symbol, Ty)],
) -> Option<DiagnosticBuilder> {
    let (variable, first) = forwards(function)?;
    let arguments = cx.arguments(callee).get(first..)?;
    let bound = bindings.iter().find(|it| it.0 == variable.name).map(|it| it.1);
    let Some(object) = bound.or_else(|| wanted::wanted_result(cx, cx.expression(callee))?.pointee()) else {
        let types = rejection::argument_types(cx, arguments);
        let mut builder = DiagnosticBuilder::new(format!("no constructor takes {types}"));
        builder
            .say(format!("`{}` hands its arguments to a constructor as they are, without conversion.", function.name));
        return Some(builder);
    };
    Some(Forwarding { cx, function, object, arguments }.explain())
}

/// Explains `p = new( 3 )` where only other types have such a constructor, so that the assignment is what fails.
pub(super) fn unconstructible_argument(cx: &Explainer, callee: NodeId) -> Option<(NodeId, DiagnosticBuilder)> {
    let (argument, inner, function) = cx.arguments(callee).iter().find_map(|&argument| {
        let inner = cx.callee(argument)?;
        let [only] = cx.expr.expression.overloads(cx.view.db, cx.term.node(inner).name()?)[..] else { return None };
        forwards(only.decl).map(|_| (argument, inner, only.decl))
    })?;
    let object = wanted::wanted_result(cx, argument)?.pointee().filter(|object| !object.is_void())?;
    if cx.types(argument).iter().any(|ty| ty.pointee().is_none_or(|it| it.bare() == object.bare())) {
        return None;
    }
    Some((argument, unconstructible(cx, inner, function, &[])?))
}

pub(super) fn none_takes(cx: &Explainer, object: Ty, arguments: &[NodeId]) -> String {
    match arguments {
        [] => format!("`{object}` has no constructor without arguments"),
        _ => format!("no constructor of `{object}` takes {}", rejection::argument_types(cx, arguments)),
    }
}

impl Forwarding<'_> {
    fn explain(&self) -> DiagnosticBuilder {
        let &Forwarding { cx, object, arguments, .. } = self;
        let visible = cx.lookups().visible(Key::Lifecycle(lifecycle_object(object))).iter();
        let live = visible.filter(|it| it.deleted.is_none()).map(|it| it.decl);
        let mut constructors = Vec::from_iter(live.filter(|&it| it.name == sym!("?{}") && !words::is_internal(it)));
        constructors.sort_by_cached_key(|&it| {
            let distance = parameters(it).len().abs_diff(arguments.len());
            (distance != 0, it.origin != Origin::Written, distance, self.misfits(it).len())
        });
        let is_near = |&it: &Decl| parameters(it).len() == arguments.len() && !self.is_copy(it);
        let nearest = constructors.first().copied().filter(is_near);
        let mut builder = DiagnosticBuilder::new(match nearest {
            Some(nearest) => format!("the nearest constructor of `{object}` {}", self.reason(nearest)),
            None => none_takes(cx, object, arguments),
        });
        if let Some(nearest) = nearest {
            let others = if constructors.len() > 1 { " Of the others:" } else { "" };
            builder.say(format!("It is declared as {}.{others}", words::signature(nearest)));
            let misfits = self.misfits(nearest);
            let is_harmless = |&(argument, ty): &(NodeId, Ty)| {
                let value = cx.ty(argument).without_references();
                ty.as_basic().is_some() && words::plain(value).as_basic().is_some()
                    || ty.pointee().is_some() && value == Ty::zero()
                    || ty.referent().is_some_and(|referent| referent.bare() == value.bare())
            };
            if !misfits.is_empty() && misfits.iter().all(is_harmless) {
                builder.fixes.push(ProposedFix::Cast(misfits));
            }
        }
        let others = &constructors[usize::from(nearest.is_some())..];
        builder.list(others.iter().map(|&it| format!("{} {}", words::signature(it), self.reason(it))), others.len());
        let written = constructors.iter().take(MAX_LISTED).filter(|it| it.origin == Origin::Written);
        builder.related.extend(written.filter_map(|&it| cx.related(it, format!("this one {}", self.reason(it)))));
        let types = arguments.iter().map(|&argument| words::plain(cx.ty(argument)).unqualified());
        let ty = Signature::new(Vec::from_iter([object.reference()].into_iter().chain(types)), Ty::void()).into_ty();
        if nearest.is_none() && (object.tag().is_some() || object.param().is_some()) {
            let wanted = Decl::new(sym!("?{}"), ty, DeclKind::Function, Origin::Written);
            wanted::advise_supplying(cx, vec![wanted], Vec::new(), &mut builder);
            if let Some(&literal) = arguments.iter().find(|&&it| is_literal(cx.ty(it))) {
                let text = cx.source.text(literal);
                builder.say(format!("`{text}` has a type of its own, so an `int` is written `(int){text}` here."));
            }
        }
        builder
    }

    fn is_copy(&self, constructor: Decl) -> bool {
        matches!(parameters(constructor), [other] if lifecycle_object(*other) == lifecycle_object(self.object))
    }

    /// The arguments that do not have the type of their parameter, each with that type.
    fn misfits(&self, constructor: Decl) -> Vec<(NodeId, Ty)> {
        let object_arguments =
            |ty: Ty| if let TyKind::Aggregate(_, arguments) = ty.kind() { &arguments[..] } else { &[] };
        let declared = object_of(constructor).map_or(&[][..], object_arguments);
        let bound =
            |param| Some(*declared.iter().zip(object_arguments(self.object)).find(|it| it.0.param() == Some(param))?.1);
        let fits = |&(argument, parameter): &(NodeId, Ty)| {
            let value = self.cx.ty(argument).without_references();
            let adds_qualifier = value
                .pointee()
                .zip(parameter.pointee())
                .is_some_and(|(from, to)| from.bare() == to.bare() && to.quals().contains(from.quals()));
            let is_generic = parameter.contents().parameter && !self.object.contents().parameter;
            let is_same = value.bare() == parameter.without_references().bare();
            is_generic
                || adds_qualifier
                || is_same && (!parameter.is_reference() || self.cx.ty(argument).is_reference())
        };
        let parameters = parameters(constructor).iter().map(|ty| ty.replace_parameters(&bound).unqualified());
        self.arguments.iter().copied().zip(parameters).filter(|pair| !fits(pair)).collect()
    }

    /// Says why a constructor does not fit, worded to follow its signature.
    fn reason(&self, constructor: Decl) -> String {
        let (wanted, given, name) = (parameters(constructor).len(), self.arguments.len(), self.function.name);
        if wanted != given {
            let has_defaults = constructor.parameters.iter().any(|it| it.default.is_some()) && given < wanted;
            let defaults = if has_defaults { format!(", and `{name}` fills in no defaults") } else { String::new() };
            return format!("takes {}, not {given}{defaults}", words::count(wanted, "argument"));
        }
        let misfits = self.misfits(constructor);
        // A `0` or a `1` is the least of the faults, since it only needs a cast.
        let Some(&(argument, ty)) = misfits.iter().min_by_key(|it| is_literal(self.cx.ty(it.0))) else {
            return "has assertions that do not hold".to_owned();
        };
        let (text, value) = (self.cx.source.quote(argument), self.cx.ty(argument).without_references());
        format!("cannot take {text}: it needs `{ty}`, not `{value}`, and `{name}` converts nothing")
    }
}

/// A constructor's parameters after its object.
fn parameters(constructor: Decl) -> &'static [Ty] {
    constructor.ty.signature().and_then(|signature| signature.parameters.get(1..)).unwrap_or_default()
}

fn is_literal(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Zero | TyKind::One)
}
