//! Calls whose assertions ask for what a keyword such as `coroutine` generates.

use cfa_hir::AggregateKind;
use cfa_resolve::NodeId;
use cfa_types::{Assertion, AssertionSource, Decl, Ty, TyKind};

use super::{DiagnosticBuilder, habits, members, repairs};
use crate::explain::{Explainer, words};

const KEYWORDS: [&str; 4] = ["coroutine", "generator", "monitor", "thread"];

/// The keyword that would satisfy an assertion, and the type that is declared without it.
pub(super) fn missing_keyword(assertion: Assertion) -> Option<(&'static str, Ty)> {
    let known = |word: &str| KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
    // A coroutine or a thread also brings the virtual table of the exception that cancels it.
    if let TyKind::Aggregate(tag, arguments) = assertion.ty.without_references().kind() {
        return Some((known(tag.name?.as_str().strip_suffix("Cancelled_vtable")?)?, *arguments.first()?));
    }
    let name = if let AssertionSource::Trait(name) = assertion.source { name } else { assertion.name };
    let keyword = known(name.as_str().strip_prefix("is_").or(assertion.name.as_str().strip_prefix("get_"))?)?;
    Some((keyword, assertion.ty.signature()?.parameters.first()?.without_references()))
}

pub(super) fn not_declared_with(
    cx: &Explainer,
    callee: NodeId,
    function: Decl,
    keyword: &str,
    object: Ty,
) -> DiagnosticBuilder {
    let argument = cx.arguments(callee).iter().copied().find(|&it| words::plain(cx.ty(it)).bare() == object.bare());
    let kind = |ty: Ty| Some(members::definition(cx, ty)?.keyword).filter(|&kind| kind != AggregateKind::Struct);
    let (start, subject) = (format!("`{}` needs a {keyword}", function.name), argument.map(|it| cx.source.quote(it)));
    let mut builder = DiagnosticBuilder::new(match (subject, kind(object)) {
        (Some(subject), Some(AggregateKind::Thread)) => {
            format!("{start}, and {subject} is a thread\n{}", habits::THREADS_RUN)
        }
        (Some(subject), _) if object.pointee().is_some() => format!("{start}, and {subject} is a pointer"),
        _ if object.param().is_some() => {
            format!("{start}, and `{object}` may be any type\nGive its `forall` the assertions of `{}`.", function.name)
        }
        _ => format!("{start}, and `{object}` is not declared with `{keyword}`"),
    });
    let site = object.tag().and_then(|tag| cx.view.site_of(cx.expr.scope.place_of_tag(tag)?));
    builder.related.extend(site.map(|site| crate::Related { site, message: format!("`{object}` is defined here") }));
    builder.related.extend(cx.related(function, format!("`{}` is declared here", function.name)));
    builder.fixes.extend(argument.zip(object.pointee()).and_then(|(it, wanted)| repairs::repair(cx, it, wanted)));
    builder
}
