//! The codes and the words of the errors that are found outside overload resolution.

use cfa_check::{
    Barrier, Clash, ConversionFault, DeclarationFault, DiagnosticKind, Feature, InitializerFault, JumpFault, Limit,
    Redefinition, SignatureFault, TypeFault, Undeclared,
};
use cfa_hir::JumpKind;
use cfa_types::prelude::keyword;

pub(crate) fn code_of(kind: &DiagnosticKind) -> &'static str {
    match kind {
        DiagnosticKind::Undeclared(_) => "undeclared",
        DiagnosticKind::Redefinition(_) => "redefinition",
        DiagnosticKind::InvalidDeclaration(_) => "invalid-declaration",
        DiagnosticKind::InvalidType(_) => "invalid-type",
        DiagnosticKind::InvalidInitializer(_) => "invalid-initializer",
        DiagnosticKind::InvalidJump(_) => "invalid-jump",
        DiagnosticKind::ConversionCycle(_) => "conversion-cycle",
        DiagnosticKind::NeedsHeader(_) => "needs-header",
        DiagnosticKind::Limit(_) => "too-complex",
    }
}

pub(super) fn message(kind: &DiagnosticKind) -> String {
    match kind {
        DiagnosticKind::Undeclared(name) => undeclared(name),
        DiagnosticKind::Redefinition(name) => redefinition(name),
        DiagnosticKind::InvalidDeclaration(fault) => invalid_declaration(fault),
        DiagnosticKind::InvalidType(fault) => invalid_type(fault),
        DiagnosticKind::InvalidInitializer(fault) => invalid_initializer(fault),
        DiagnosticKind::InvalidJump(fault) => invalid_jump(fault),
        DiagnosticKind::ConversionCycle(cycle) => format!(
            "this conversion closes a cycle of safe conversions: {cycle}\n\
             Make one of them `?{{unsafe}}`, or declare one without the chain idiom so that it ends a path."
        ),
        DiagnosticKind::NeedsHeader(feature) => {
            let article = if matches!(feature, Feature::Keyword(_)) { "a " } else { "" };
            format!("{article}`{}` needs `#include <{}>`", word_and_module(*feature).0, header_for(*feature))
        }
        DiagnosticKind::Limit(limit) => too_complex(limit),
    }
}

pub(super) fn header_for(feature: Feature) -> String {
    format!("{}.hfa", word_and_module(feature).1)
}

fn word_and_module(feature: Feature) -> (&'static str, &'static str) {
    match feature {
        Feature::Keyword(kind) => keyword(kind).map(|keyword| (keyword.word, keyword.word)).unwrap_or_default(),
        Feature::MutexParameter => ("mutex", "monitor"),
        Feature::MutexStatement => ("mutex", "mutex_stmt"),
        Feature::Suspend => ("suspend", "coroutine"),
        Feature::Cofor => ("cofor", "cofor"),
        Feature::Corun => ("corun", "cofor"),
        Feature::Waituntil => ("waituntil", "select"),
    }
}

fn undeclared(name: &Undeclared) -> String {
    match name {
        Undeclared::Type(name) => format!("no type is named `{name}`"),
        Undeclared::Trait(name) => format!("no trait is named `{name}`"),
        Undeclared::Enumeration(name) => format!("no enumeration is named `{name}`"),
        Undeclared::NestedType { outer, name } => format!("`{outer}` has no type named `{name}` inside it"),
        Undeclared::Member { owner, name } => format!("`{owner}` has no member named `{name}`"),
        Undeclared::Enumerator { owner, name } => {
            format!("`{owner}` is no enumeration, so it has no enumerator `{name}`")
        }
    }
}

fn redefinition(name: &Redefinition) -> String {
    match name {
        Redefinition::Tag(kind, name) => format!("`{} {name}` is already defined", kind.keyword()),
        Redefinition::Typedef { name, earlier } => {
            format!("`{name}` is already a name for the type `{}`", earlier.canonical())
        }
        Redefinition::Trait(name) => format!("trait `{name}` is already defined"),
        Redefinition::Member(name) => format!("there is already a member `{name}` of this type"),
        Redefinition::Label(name) => format!("the label `{name}` is already defined"),
        Redefinition::Value { earlier, clash } => match clash {
            Clash::OverloadedInC => format!(
                "`{}` has C linkage, so it cannot be overloaded\nIt is already declared as `{earlier}`.",
                earlier.name
            ),
            Clash::Linkage => format!(
                "`{}` is already declared with this type and C linkage\nPut this declaration in `extern \"C\"` too.",
                earlier.name
            ),
            Clash::AlreadyDeleted => format!("`{earlier}` is already deleted"),
            Clash::DeletedTooLate => format!("`{earlier}` is already declared, so it cannot be deleted"),
            Clash::AlreadyDefined => format!("`{earlier}` is already defined"),
        },
    }
}

fn invalid_declaration(fault: &DeclarationFault) -> String {
    match fault {
        DeclarationFault::Signature(name, fault) => {
            let rule = match fault {
                SignatureFault::OperatorNotFunction => "is an operator, so it must be a function or a pointer to one",
                SignatureFault::ObjectNotByReference => "must take a reference to its object as its first parameter",
                SignatureFault::ResultNotVoid => "must return `void`",
                SignatureFault::ConstructorLocks => "cannot lock the object that it constructs: remove `mutex`",
                SignatureFault::DestructorDoesNotLock => "must lock its object, as in `M & mutex m`",
                SignatureFault::DestructorLocksSeveral => "can have only one `mutex` parameter",
                SignatureFault::MutexNotOnReference => "can have `mutex` only on a reference, as in `M & mutex m`",
            };
            format!("`{name}` {rule}")
        }
        DeclarationFault::Conversion(name, fault) => {
            let rule = match fault {
                ConversionFault::ResultNotByReference => {
                    "must take a pointer or a reference to its result as its first parameter"
                }
                ConversionFault::ResultNotVoid => "must return `void`",
                ConversionFault::ParameterCount => "must take exactly two parameters",
            };
            format!("`{name}` {rule}\nA conversion is declared as `void {name}( To *, From )`.")
        }
        DeclarationFault::VariadicAssertion(name) => format!(
            "the assertion `{name}` cannot both take `...` and pass a type variable by value\n\
             Use a `va_list` parameter instead."
        ),
        DeclarationFault::GenericBitField => {
            "a generic type with a sized type parameter cannot have a bit-field".into()
        }
        DeclarationFault::NotAMonitor(ty) => format!("`{ty}` is no monitor, so `mutex` cannot lock it"),
        DeclarationFault::HandlerNotPointer(ty) => {
            format!("a handler takes a pointer to its exception\nWrite `{}`.", ty.without_references().pointer())
        }
    }
}

fn invalid_type(fault: &TypeFault) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match *fault {
        TypeFault::VoidParameter => "a parameter cannot have the type `void`".into(),
        TypeFault::NotGeneric(name) => format!("`{name}` is not generic, so it takes no arguments"),
        TypeFault::TypeForDimension { generic, param, given } => {
            format!("`{generic}` needs a number for `{param}`, but is given the type `{given}`")
        }
        TypeFault::ValueForType { generic, param } => {
            format!("`{generic}` needs a type for `{}`, but is given a value", param.name)
        }
        TypeFault::ArgumentCount { generic, wanted, given } => {
            format!("`{generic}` takes {}, but is given {given}", counted(wanted, "type argument"))
        }
        TypeFault::TraitArgumentCount { name, wanted, given } => {
            format!("trait `{name}` takes {}, but is given {given}", counted(wanted, "type"))
        }
    }
}

fn invalid_initializer(fault: &InitializerFault) -> String {
    let constructed = |rule: &str| {
        format!(
            "this object is built by a constructor, so its initializer {rule}\nWrite `@=` to initialize it as C would."
        )
    };
    match fault {
        InitializerFault::OpaqueEnumerator => {
            "an enumerator of an `enum()` has no value\nGive the enumeration a type, as in `enum( int )`.".into()
        }
        InitializerFault::Designators => constructed("cannot have designators"),
        InitializerFault::NestedBraces => constructed("cannot nest braces this deep"),
    }
}

fn invalid_jump(fault: &JumpFault) -> String {
    match *fault {
        JumpFault::NoTarget(kind, None) => {
            let target = match kind {
                JumpKind::Break => "loop, `switch` or `choose`",
                JumpKind::Continue => "loop",
                _ => "`switch` or `choose`",
            };
            format!("`{}` is not inside a {target}", jump_keyword(kind))
        }
        JumpFault::NoTarget(kind, Some(label)) => {
            let target = if kind == JumpKind::Continue { "loop" } else { "statement" };
            format!("`{} {label}` needs an enclosing {target} with that label", jump_keyword(kind))
        }
        JumpFault::LeavesBarrier(kind, block) => format!("`{}` cannot leave {}", jump_keyword(kind), barrier(block)),
        JumpFault::ReturnLeavesBarrier(block) => format!("`return` cannot leave {}", barrier(block)),
        JumpFault::ReturnWithoutValue(result) => format!("this function returns `{result}`, so `return` needs a value"),
        JumpFault::FallsBackwards(label) => {
            let target = label.map_or("`default`".to_owned(), |label| format!("label `{label}`"));
            format!("`fallthrough` can only go forwards, and no {target} follows it")
        }
        JumpFault::UndefinedLabel(label) => format!("this function has no label `{label}`"),
        JumpFault::SuspendOutsideGenerator => "`suspend generator` is not inside a generator's `main`".into(),
        JumpFault::SuspendWithBlock => "only a generator's `suspend` can have a block".into(),
    }
}

fn jump_keyword(kind: JumpKind) -> &'static str {
    match kind {
        JumpKind::Goto => "goto",
        JumpKind::Break => "break",
        JumpKind::Continue => "continue",
        JumpKind::Fallthrough | JumpKind::FallthroughDefault => "fallthrough",
    }
}

fn barrier(barrier: Barrier) -> &'static str {
    match barrier {
        Barrier::Try => "a `try` block that has a `catch` clause",
        Barrier::ResumeHandler => "a `catchResume` clause",
        Barrier::Finally => "a `finally` clause",
    }
}

fn too_complex(limit: &Limit) -> String {
    match limit {
        Limit::File => "checking stops here, because the code up to here took too much work".into(),
        Limit::InnerExpressions => "this expression has too many others nested in its types and statements".into(),
        Limit::TypeSize(name) => format!("the type of `{name}` is too large to work with"),
        Limit::Assertions { name, most } => format!("with `{name}`, this `forall` has more than {most} assertions"),
        Limit::InlineMembers { ty, most } => {
            format!("`with` cannot open `{ty}`, which has over {most} `inline` members in all")
        }
    }
}
