//! Why a function does not fit the arguments, and how near it comes.

use cfa_base::Rules;
use cfa_resolve::{Node, NodeId, Rejection};
use cfa_syntax::sym;
use cfa_types::{Decl, Origin, Ty, TyKind};

use super::{Explainer, words};
use crate::explain::conversions;

/// How many of a call's arguments the user does not write as such: a constructor's object.
fn implied_arguments(cx: &Explainer, chooser: NodeId) -> usize {
    let call = cx.expression(chooser);
    let is_braced = cx.term.nodes.contains(&Node::Construct(call));
    let is_declaration =
        matches!(cx.expr.role, cfa_check::Role::Construction(_)) && cx.term.node(cx.term.root()).operands() == [call];
    usize::from(cx.name(chooser) == Some(sym!("?{}")) && (is_braced || is_declaration))
}

/// Says why a function does not fit a call, worded to follow its signature.
pub(crate) fn reason(cx: &Explainer, chooser: NodeId, decl: Decl, rejection: Rejection) -> String {
    let Some(signature) = decl.ty.signature() else { return "is not a function".to_owned() };
    let implied = implied_arguments(cx, chooser);
    let arity = |wanted: usize, bound: &str| {
        let given = value_count(cx, chooser).saturating_sub(implied);
        format!("takes {bound}{}, not {given}", words::count(wanted.saturating_sub(implied), "argument"))
    };
    let most = signature.parameters.iter().map(|&ty| leaf_count(ty)).sum::<usize>()
        - usize::from(signature.parameters.last().is_some_and(|it| it.is_pack()));
    let least = most.saturating_sub(decl.parameters.iter().filter(|it| it.default.is_some()).count());
    match rejection {
        Rejection::NotCallable => "is not a function".to_owned(),
        Rejection::TooManyArguments => arity(most, if least < most { "at most " } else { "" }),
        Rejection::TooFewArguments => {
            arity(least, if least < most || signature.variadic || signature.has_pack() { "at least " } else { "" })
        }
        Rejection::Result { wanted } => format!("returns `{}`, where `{wanted}` is wanted", signature.result),
        Rejection::Argument { index, parameter } => match argument(cx, chooser, decl, index) {
            Some(argument) => {
                format!("cannot take {}: {}", cx.source.quote(argument), misfit(cx, argument, decl, index, parameter))
            }
            None => format!("has nothing to bind to `{parameter}`"),
        },
    }
}

fn value_count(cx: &Explainer, chooser: NodeId) -> usize {
    cx.arguments(chooser).iter().map(|&argument| leaf_count(cx.ty(argument).without_references())).sum()
}

/// Finds the argument that `decl` gets at `index`. `?()` takes the callee as its first argument.
pub(crate) fn argument(cx: &Explainer, chooser: NodeId, decl: Decl, index: usize) -> Option<NodeId> {
    let Node::Call { callee, arguments } = cx.term.node(cx.expression(chooser)) else { return None };
    let is_operator = decl.name == sym!("?()") && cx.name(*callee) != Some(decl.name);
    is_operator.then_some(*callee).into_iter().chain(arguments.iter().copied()).nth(index)
}

/// Why an argument does not suit a parameter, which is given with the bindings that were made before it.
fn misfit(cx: &Explainer, argument: NodeId, decl: Decl, index: usize, parameter: Ty) -> String {
    let types = cx.types(argument);
    let shown = type_list(cx, argument);
    let signature = decl.ty.signature().filter(|signature| signature.binder.is_some());
    let declared = signature.and_then(|it| it.parameters.get(index).copied()).filter(|it| it.contents().parameter);
    let is_open = parameter.contents().variable;
    let value = types.first().map_or(Ty::unknown(), |ty| ty.without_references());
    match (declared, parameter.referent()) {
        _ if value.is_void() => "it has no value".to_owned(),
        (Some(declared), _) if !is_open && declared.to_string() != parameter.to_string() => {
            let is_exact = cx.expr.scope.rules() == Rules::Proposal && declared.without_references().param().is_some();
            let rule = if is_exact { ", and a type variable binds exactly" } else { "" };
            let is_literal = is_exact && matches!(value.kind(), TyKind::Zero | TyKind::One);
            let shown = if is_literal { words::code(value) } else { shown };
            format!("`{declared}` is already `{parameter}` here, not {shown}{rule}")
        }
        _ if is_open && is_incomplete(cx, value) => {
            format!("the size of `{}` is not known", value.pointee().unwrap_or(value))
        }
        _ if is_open => format!("{shown} does not have the form `{parameter}`"),
        (_, Some(referent)) if referent.bare() == value.bare() => {
            format!("`{parameter}` would let it change a `{value}`")
        }
        (_, Some(referent)) if value.as_basic().is_some() && referent.as_basic().is_some() => {
            format!("`{parameter}` refers only to `{referent}`, not to {shown}")
        }
        _ => no_conversion(cx, argument, parameter),
    }
}

/// Says "`long` does not convert to `char *`", with the likely mistake if there is one.
pub(crate) fn no_conversion(cx: &Explainer, node: NodeId, target: Ty) -> String {
    let (value, wanted) = (cx.ty(node).without_references(), target.without_references());
    let same = |first: Option<Ty>, second: Option<Ty>| first.zip(second).is_some_and(|(a, b)| a.bare() == b.bare());
    let slip = if same(wanted.pointee(), Some(value)) {
        " (`&` takes its address)"
    } else if same(value.pointee(), Some(wanted)) {
        " (`*` gives what it points to)"
    } else if same(value.pointee(), wanted.pointee()) {
        ", which would drop a qualifier"
    } else if value.pointee().is_some_and(Ty::is_void) && wanted.pointee().is_some() {
        " without a cast, unlike in C"
    } else {
        ""
    };
    let slip = conversions::near_conversion(cx, value, target).unwrap_or_else(|| slip.to_owned());
    format!("{} does not convert to `{target}`{slip}", type_list(cx, node))
}

/// Lists a node's types: "`int`", or "`int` or `double`" for an overloaded expression.
pub(crate) fn type_list(cx: &Explainer, node: NodeId) -> String {
    let mut names: Vec<String> = Vec::new();
    let is_internal = |ty: &Ty| ty.tag().and_then(|tag| tag.name).is_some_and(words::is_internal_name);
    for (at, ty) in cx.types(node).into_iter().map(words::plain).enumerate() {
        let name = words::code(ty);
        if !names.contains(&name) && (at == 0 || !is_internal(&ty) && !ty.is_void()) {
            names.push(name);
        }
    }
    if names.len() > 3 {
        names.splice(2.., ["another of its types".to_owned()]);
    }
    words::list(names, "or")
}

/// Lists the types of some arguments, as in "`( int, double )`".
pub(crate) fn argument_types(cx: &Explainer, arguments: &[NodeId]) -> String {
    let types: Vec<_> = arguments.iter().map(|&it| words::plain(cx.ty(it)).to_string()).collect();
    if types.is_empty() { "no arguments".to_owned() } else { format!("`( {} )`", types.join(", ")) }
}

fn is_incomplete(cx: &Explainer, ty: Ty) -> bool {
    !cx.lookups().is_complete(ty.pointee().unwrap_or(ty))
}

/// Words a rejection for a group of candidates that share it.
pub(crate) fn kind_of_rejection(cx: &Explainer, chooser: NodeId, rejection: Rejection) -> String {
    match rejection {
        Rejection::NotCallable => "they are not functions".to_owned(),
        Rejection::TooFewArguments => "they take more arguments".to_owned(),
        Rejection::TooManyArguments => "they take fewer arguments".to_owned(),
        Rejection::Result { wanted } => format!("they do not return `{wanted}`"),
        Rejection::Argument { index, .. } => match cx.arguments(chooser).get(index) {
            Some(&argument) => format!("they cannot take {}", cx.source.quote(argument)),
            None => "they cannot take these arguments".to_owned(),
        },
    }
}

/// Ranks a rejected function. The greater the result, the likelier it is that the user meant this one.
pub(crate) fn nearness(cx: &Explainer, chooser: NodeId, decl: Decl, rejection: Rejection) -> impl Ord + use<> {
    let parameters = decl.ty.signature().map_or(&[][..], |signature| &signature.parameters);
    let arguments = cx.arguments(chooser);
    let is_exact = |(parameter, argument): &(&Ty, &NodeId)| {
        parameter.without_references().bare() == words::plain(cx.ty(**argument)).bare()
    };
    let progress = match rejection {
        Rejection::Result { .. } => usize::MAX,
        Rejection::Argument { index, .. } => 2 + index,
        Rejection::TooFewArguments | Rejection::TooManyArguments => 1,
        Rejection::NotCallable => 0,
    };
    let exact = parameters.iter().zip(arguments).filter(is_exact).count();
    let distance = std::cmp::Reverse(parameters.len().abs_diff(arguments.len()));
    let is_written = decl.origin == Origin::Written;
    (progress > 1, shares_a_type(cx, chooser, decl), is_written, exact, progress, distance)
}

/// Whether a parameter of `decl` names a struct or an enumeration that one of the arguments has.
pub(crate) fn shares_a_type(cx: &Explainer, chooser: NodeId, decl: Decl) -> bool {
    let tag = |ty: Ty| {
        let ty = ty.without_references();
        ty.pointee().unwrap_or(ty).tag()
    };
    let parameters = decl.ty.signature().into_iter().flat_map(|signature| signature.parameters.iter().copied());
    parameters.filter_map(tag).any(|own| cx.arguments(chooser).iter().any(|&it| tag(cx.ty(it)) == Some(own)))
}

fn leaf_count(ty: Ty) -> usize {
    if let TyKind::Tuple(elements) = ty.kind() { elements.iter().map(|&element| leaf_count(element)).sum() } else { 1 }
}
