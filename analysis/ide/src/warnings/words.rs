//! The codes and the words of the checks' warnings.

use cfa_check::{Binding, Dialect, FormatFault, Warning};

pub(crate) fn code_of(warning: &Warning) -> &'static str {
    match warning {
        Warning::MissingReturn { .. } => "missing-return",
        Warning::Unused { .. } => "unused",
        Warning::Format { .. } => "format",
        Warning::SelfAssignment { .. } => "self-assignment",
        Warning::TemporaryReference(..) | Warning::ReturnsLocal(_) => "temporary-reference",
        Warning::LostAcrossSuspend { .. } => "lost-across-suspend",
        Warning::SuperfluousElse => "superfluous-else",
        Warning::EmptyDeclaration => "empty-declaration",
        Warning::UnnamedMember(_) => "unnamed-member",
        Warning::DeprecatedTrait(_) => "deprecated-trait",
    }
}

pub(crate) fn message(warning: &Warning) -> String {
    match warning {
        Warning::MissingReturn { function, .. } => format!(
            "`{}` can reach its end without returning its `{}`\nThe caller would get an arbitrary value.",
            function.name,
            function.result()
        ),
        Warning::Unused { name, .. } => format!("`{name}` is never used"),
        Warning::Format { fault, dialect, .. } => format(fault, *dialect),
        Warning::SelfAssignment { opened: None, .. } => "this assigns an object to itself".into(),
        Warning::SelfAssignment { .. } => "this assigns a variable to itself, and not to the member of the same name\n\
             A parameter or a local hides a member that `with` opens."
            .into(),
        Warning::TemporaryReference(Binding::Result, ty) => {
            format!("this returns its `{ty}` to a temporary, which is gone when the caller gets it\nReturn by value.")
        }
        Warning::TemporaryReference(Binding::Parameter(function), _)
            if function.name.as_str().starts_with("$throw") =>
        {
            "this value is no exception object, so no handler can catch it\n\
             Declare `exception failure {};` and `vtable( failure ) table;`, and throw `(failure){ &table }`."
                .into()
        }
        Warning::TemporaryReference(binding, ty) => {
            let taker = match binding {
                Binding::Parameter(function) => format!("the `{ty}` that `{}` takes", function.name),
                _ => format!("the `{ty}`"),
            };
            format!(
                "this value is no variable, so {taker} refers to a temporary copy\n\
                 Any change to it is lost. Use a variable, or make the reference `const`."
            )
        }
        Warning::ReturnsLocal(name) => {
            format!("the result refers to `{name}`, which is gone once the function returns\nReturn by value.")
        }
        Warning::LostAcrossSuspend { name: Some(name), .. } => format!(
            "`{name}` is read after `suspend`, which does not keep a generator's locals\n\
             Make it a member of the generator."
        ),
        Warning::LostAcrossSuspend { name: None, .. } => {
            "this loop loses its count at `suspend`, which does not keep a generator's locals\n\
             Count in a member of the generator."
                .into()
        }
        Warning::SuperfluousElse => "this `else` never runs, because the loop has no condition to fail".into(),
        Warning::EmptyDeclaration => {
            "this declares no member\nGive it a name, or write `inline` before a struct to take in its members.".into()
        }
        Warning::UnnamedMember(name) => format!(
            "this is a member of type `{name}` with no name, and not a forward declaration\n\
             Write `inline` before it if that is meant. Otherwise move it out of the braces."
        ),
        Warning::DeprecatedTrait(name) => {
            format!("type parameters after a trait's name are deprecated\nWrite `forall( ... ) trait {name}`.")
        }
    }
}

/// What stands at the warning's related place.
pub(super) fn related(warning: &Warning) -> &'static str {
    match warning {
        Warning::Format { .. } => "the format is here",
        Warning::SelfAssignment { .. } => "this member is hidden",
        _ => "declared here",
    }
}

fn format(fault: &FormatFault, dialect: Dialect) -> String {
    match fault {
        FormatFault::Mismatch { directive, wanted, found, suited } => {
            let advice = match suited {
                Some(suited) if *suited != directive.text => format!("\nThe directive for that is `{suited}`."),
                _ if dialect == Dialect::Scanf && found.pointee().is_none() => "\n`&` takes its address.".into(),
                _ => String::new(),
            };
            format!("`{}` takes `{wanted}`, but this is `{found}`{advice}", directive.text)
        }
        FormatFault::Width(directive, found) => {
            format!("the `*` in `{}` takes `int`, but this is `{found}`", directive.text)
        }
        FormatFault::MissingArgument(directive) => format!("no argument is left for `{}`", directive.text),
        FormatFault::ExtraArguments { wanted, given } => {
            let plural = if *wanted == 1 { "" } else { "s" };
            format!("the format takes {wanted} argument{plural}, but is given {given}")
        }
        FormatFault::UnknownDirective(directive) => {
            format!("`{}` is not a whole directive\nFor a percent sign, write `%%`.", directive.text)
        }
    }
}
