//! The words of the faults in declarations, types and initializers.

use cfa_check::{
    Clash, ConversionFault, DeclarationFault, InitializerFault, Redefinition, SignatureFault, TypeFault, Undeclared,
};

pub(super) fn undeclared(name: &Undeclared) -> String {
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

pub(super) fn redefinition(name: &Redefinition) -> String {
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

pub(super) fn invalid_declaration(fault: &DeclarationFault) -> String {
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

pub(super) fn invalid_type(fault: &TypeFault) -> String {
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

pub(super) fn invalid_initializer(fault: &InitializerFault) -> String {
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
