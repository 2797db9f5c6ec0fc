//! The words of the faults in declarations, types and initializers.

use cfa_check::{
    BitFieldFault, Clash, ConstantNeed, ConversionFault, DeclarationFault, DeclarationKind, FlexibleArrayFault,
    InitializerFault, Lifetime, Redefinition, SignatureFault, SizeNeed, TypeFault, Undeclared,
};
use cfa_types::{Ty, TyKind};

const WHAT_IS_CONSTANT: &str = "Numbers and enumerators are constants. Variables are not, even `const` ones.";

pub(super) fn undeclared(name: &Undeclared) -> String {
    match name {
        Undeclared::Type(name) => format!("no type is named `{name}`"),
        Undeclared::Trait(name) => format!("no trait is named `{name}`"),
        Undeclared::Enumeration(name) => format!("no enumeration is named `{name}`"),
        Undeclared::NestedType { outer, name } => format!("`{outer}` has no type named `{name}` inside it"),
        Undeclared::Member { owner, name } => format!("`{owner}` has no member named `{name}`"),
        Undeclared::Definition { ty, need, nested } => {
            let advice = match (nested.and_then(|tag| tag.parent), need) {
                (Some(outer), _) => format!("The one inside `{outer}` is called `{outer}.{ty}` here."),
                (None, SizeNeed::Measure) => "Define it first, or include its header.".into(),
                (None, _) => "Define it first, or use a pointer to it.".into(),
            };
            format!("`{ty}` is not defined at this point, so {}\n{advice}", without_size(*need))
        }
        Undeclared::Enumerator { owner, name } => {
            format!("`{owner}` is no enumeration, so it has no enumerator `{name}`")
        }
    }
}

fn without_size(need: SizeNeed) -> &'static str {
    match need {
        SizeNeed::Object => "no object can have that type",
        SizeNeed::Member => "no member can have that type",
        SizeNeed::Element => "there can be no array of it",
        SizeNeed::Parameter => "a function's definition cannot take it by value",
        SizeNeed::Result => "a function's definition cannot return it by value",
        SizeNeed::Measure => "it cannot be measured",
    }
}

fn no_size(ty: Ty, need: SizeNeed) -> String {
    let advice = match ty.kind() {
        TyKind::Parameter(param) => format!("Declare it as `{} *` in the `forall`, which makes it sized.", param.name),
        TyKind::Array(..) if need == SizeNeed::Object => "Give the array a length or an initializer.".into(),
        TyKind::Array(..) => "Give the array a length.".into(),
        _ => format!("Use a pointer, `{}`.", ty.pointer()),
    };
    format!("`{ty}` has no size, so {}\n{advice}", without_size(need))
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
        Redefinition::Parameter(name) => format!("there is already a parameter `{name}` of this type"),
        Redefinition::TypeParameter(name) => format!("this `forall` already has a type parameter `{name}`"),
        Redefinition::Vtable(function) => format!(
            "this exception already has a virtual table, and each defines its `{function}`\nUse that table, or declare this one `extern`."
        ),
        Redefinition::Main => "the program already has a `main`".into(),
        Redefinition::Value { earlier, clash } => match clash {
            Clash::SameMangledName => {
                format!("this conflicts with `{earlier}`\nReferences and array lengths do not tell overloads apart.")
            }
            Clash::StaticTooLate => {
                format!("`{earlier}` is already declared without `static`\nPut `static` on its first declaration.")
            }
            Clash::TagInParameters(tag) => format!(
                "`{tag}` is first named in the parameters of `{earlier}`, so it is another type here\nWrite `{} {tag};` before that declaration.",
                tag.kind.keyword()
            ),
            Clash::ThreadLocal => format!("only one of the declarations of `{earlier}` is thread-local"),
            Clash::ExternAndLocal if earlier.ty.as_function().is_some() => format!(
                "`{earlier}` is both a nested function and a prototype of one at file scope\nBegin the prototype of a nested function with `auto`."
            ),
            Clash::ExternAndLocal => format!("`{earlier}` is declared in this block both as a local and as `extern`"),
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
        DeclarationFault::BitField(fault) => match fault {
            BitFieldFault::NotInteger(ty) => format!("a bit-field must have an integer type, and `{ty}` is none"),
            BitFieldFault::Width { width, least, most, ty } => {
                format!("this bit-field of `{ty}` can be from {least} to {most} bits wide, not {width}")
            }
            BitFieldFault::Name(name) => {
                format!("the compiler cannot use `{name}` in the width of a bit-field\nWrite a number or a macro.")
            }
        },
        DeclarationFault::FlexibleArray(fault) => {
            let rule = match fault {
                FlexibleArrayFault::InUnion => "cannot be in a union",
                FlexibleArrayFault::NotLast => "must be the last member",
                FlexibleArrayFault::Alone => "must follow another member",
            };
            format!("an array without a length {rule}")
        }
        DeclarationFault::Specifier(keyword, kind) => {
            let kind = match kind {
                DeclarationKind::Parameter => "a parameter",

                DeclarationKind::GlobalVariable => "a variable at file scope",
                DeclarationKind::AutomaticVariable => "a local variable unless it is `static` or `extern`",
                DeclarationKind::Function => "a function",
                DeclarationKind::NonPointer => "a type that is no pointer",
                DeclarationKind::NestedFunction => "a function inside another",
            };
            format!("`{keyword}` cannot be used on {kind}")
        }
        DeclarationFault::FailedAssertion => "this static assertion is false".into(),
        DeclarationFault::NotConstant(need) => {
            let what = match need {
                ConstantNeed::Assertion => "the condition of a static assertion",
                ConstantNeed::Enumerator => "the value of an enumerator",
                ConstantNeed::Width => "the width of a bit-field",
                ConstantNeed::Index => "the index in a designator",
            };
            format!("{what} must be a constant\n{WHAT_IS_CONSTANT}")
        }
        DeclarationFault::GenericBitField => {
            "a generic type with a sized type parameter cannot have a bit-field".into()
        }
        DeclarationFault::NotAMonitor(ty) => {
            format!("`{ty}` is no monitor, so `mutex` cannot lock it\nDeclare it with `monitor`.")
        }
        DeclarationFault::HandlerNotException(ty) => {
            format!(
                "`{ty}` is no exception, so no handler can catch it\nCatch a type that is declared with `exception`."
            )
        }
        DeclarationFault::HandlerNotPointer(ty) => {
            format!("a handler takes a pointer to its exception\nWrite `{}`.", ty.without_references().pointer())
        }
    }
}

pub(super) fn invalid_type(fault: &TypeFault) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match *fault {
        TypeFault::VoidParameter => "a parameter cannot have the type `void`".into(),
        TypeFault::NoSize(ty, need) => no_size(ty, need),
        TypeFault::Result(ty) => format!("a function cannot return `{ty}`\nReturn a pointer, `{}`.", ty.decayed()),
        TypeFault::NegativeLength(length) => format!("the length of an array cannot be negative, and this is {length}"),
        TypeFault::VariableLength(ref lifetime) => {
            let array = match lifetime {
                Lifetime::FileScope => "an array at file scope",
                Lifetime::Static => "a `static` array",
                Lifetime::Extern => "an `extern` array",
            };
            format!("{array} must have a constant length\n{WHAT_IS_CONSTANT}")
        }
        TypeFault::Star => "`[*]` can be used only in a prototype\nGive the array a length.".into(),
        TypeFault::WrongTag(tag, written) => {
            format!("`{tag}` is declared with `{}`, not `{}`", tag.kind.keyword(), written.keyword())
        }
        TypeFault::NotGeneric(name) => format!("`{name}` is not generic, so it takes no arguments"),
        TypeFault::TypeForDimension { generic, param, given } => {
            format!("`{generic}` needs a number for `{param}`, but is given the type `{given}`")
        }
        TypeFault::ValueForType { generic, param } => {
            format!("`{generic}` needs a type for `{}`, but is given a value", param.name)
        }
        TypeFault::ArgumentCount { generic, wanted, given: 0 } => {
            let example = vec!["int"; wanted.min(4)].join(", ");
            format!("`{generic}` needs {}, as in `{generic}( {example} )`", counted(wanted, "type argument"))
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
        InitializerFault::SeveralDimensions => constructed("cannot fill an array of arrays"),
InitializerFault::TooMany(ty) => format!("there are more values than `{ty}` has room for"),
InitializerFault::EmptyScalar(ty) => format!("empty braces cannot initialize `{ty}`\nGive it a value, such as `0`."),
InitializerFault::ArrayWithoutBraces => "an array is initialized by values in braces, or by a string literal".into(),
InitializerFault::StringInBraces => "the compiler cannot initialize an array from a string inside braces\nList the characters, or use a pointer.".into(),
InitializerFault::ComputedLength => "this array's length is computed, so the compiler can initialize it only with `= { ... }`\nWrite the length as a number or an enumerator.".into(),
InitializerFault::AfterAggregate(ty) => format!("the compiler takes this value for a member of the `{ty}` before it\nGive it a designator, or write the members of the `{ty}` in braces."),
InitializerFault::IndexOutOfBounds { index, length } => format!("the index {index} is outside this array, whose length is {length}\nWithout a written length, an array has one element for each value in its braces."),
InitializerFault::WrongDesignator(ty) => format!("this kind of designator does not fit `{ty}`\nAn array takes `[index]`, and a struct or a union takes `.member`."),
InitializerFault::AnonymousMember(name) => format!("a designator cannot reach `{name}`, which is inside a member that has no name"),
InitializerFault::OverloadedMember(name) => format!("several members are named `{name}`, so a designator cannot choose one"),
InitializerFault::LocalExtern => "an `extern` variable inside a function cannot have an initializer".into(),
InitializerFault::NotConstant => "this value is needed before the program runs, so it must be a constant".into(),
InitializerFault::EnumeratorOverflow => "the value of this enumerator is too large for an `int`".into(),
InitializerFault::Designators => constructed("cannot have designators"),
        InitializerFault::NestedBraces => constructed("cannot nest braces this deep"),
    }
}
